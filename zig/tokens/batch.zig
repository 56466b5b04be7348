//! Hands the binding many tokens in one call. It stops at the first that is incomplete or invalid, and reports no
//! fault: the binding waits for the rest of that token, and then asks for it alone.

const std = @import("std");
const abi = @import("../abi.zig");
const strings = @import("../decode/strings.zig");
const Decoder = @import("../decode/Decoder.zig");
const LenientScanner = @import("LenientScanner.zig");

/// Fills the records with an `abi.TokenRecord` for each token, and one more, with no `end`, for where it stopped.
/// Unless the text `is_whole`, a number or a word at its end may go on in the next chunk.
pub inline fn read(d: *Decoder, lenient: *LenientScanner, max_len: usize, is_whole: bool) std.mem.Allocator.Error!void {
    try d.reset(0);
    defer d.pools.finish();
    d.records.items.len = 0;
    const text = d.source.text;
    while (true) {
        const first = try d.extend(&d.records, @sizeOf(abi.TokenRecord) / 8);
        const record: *abi.TokenRecord = @ptrCast(&d.records.items[first]);
        const kind = lenient.peek(&record.before);
        const start = lenient.offset();
        record.kind = kind;
        record.start = @intCast(start);
        record.end = 0;
        lenient.pass(kind) catch return;
        const end = lenient.offset();
        if (end - start > max_len) return;
        if (text[start] == '"') {
            _ = strings.decode(d, text.ptr + start) orelse return;
        } else if (@intFromEnum(kind) >= @intFromEnum(abi.TokenKind.number)) {
            if (!endsWord(lenient.byte()) and !(is_whole and end == text.len)) return;
            if (kind == .number) _ = strings.storeAscii(d, text[start..end], text.ptr + start, text.ptr + end) orelse return;
        }
        d.records.items[first] = d.slot;
        record.end = @intCast(end);
        record.after = lenient.expected();
    }
}

fn endsWord(byte: u8) bool {
    return byte == ',' or byte | 0x20 == '}' or byte == ' ' or byte == '\n' or byte == '\r' or byte == '\t';
}
