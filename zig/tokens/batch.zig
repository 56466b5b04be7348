//! Hands the binding many tokens in one call. It takes only what is plainly whole and good, and reports no fault: the
//! binding waits for the rest of the token at which a batch stops, and then asks for that one alone.

const std = @import("std");
const abi = @import("../abi.zig");
const strings = @import("../decode/strings.zig");
const Decoder = @import("../decode/Decoder.zig");
const Tokenizer = @import("Tokenizer.zig");

/// Fills the records with an `abi.TokenRecord` for each token, and one more, with no `end`, for where it stopped.
/// Unless the text `is_whole`, a number or a word at its end may go on in the next chunk.
pub inline fn read(d: *Decoder, t: *Tokenizer, max_len: usize, is_whole: bool) std.mem.Allocator.Error!void {
    try d.reset(0);
    defer d.pools.finish();
    d.records.items.len = 0;
    while (true) {
        const first = try d.extend(&d.records, @sizeOf(abi.TokenRecord) / 8);
        const record: *abi.TokenRecord = @ptrCast(&d.records.items[first]);
        const kind = t.peek();
        const start = t.at;
        record.kind = kind;
        record.start = @intCast(d.source.offsetOf(start));
        record.end = 0;
        record.before = t.expected;
        if (!t.pass(kind) or t.at - start > max_len) return;
        const end = d.source.offsetOf(t.at);
        if (start[0] == '"') {
            _ = strings.decode(d, start) orelse return;
        } else if (@intFromEnum(kind) >= @intFromEnum(abi.TokenKind.number)) {
            if (!endsWord(t.at[0]) and !(is_whole and end == d.source.text.len)) return;
            if (kind == .number) _ = strings.storeVerbatim(d, start[0 .. t.at - start], start, t.at) orelse return;
        }
        d.records.items[first] = d.slot;
        record.end = @intCast(end);
        record.after = t.expected;
    }
}

fn endsWord(byte: u8) bool {
    return byte == ',' or byte | 0x20 == '}' or byte == ' ' or byte == '\n' or byte == '\r' or byte == '\t';
}
