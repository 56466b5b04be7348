//! Decodes a run of consecutive records in one call. It stops at the first that is incomplete or invalid, and reports
//! no fault: the binding then reads that record alone, as a document.

const std = @import("std");
const abi = @import("../abi.zig");
const lines = @import("lines.zig");
const slots = @import("../decode/slot.zig");
const strings = @import("../decode/strings.zig");
const value = @import("../decode/value.zig");
const walk = @import("../scan/walk.zig");
const Decoder = @import("../decode/Decoder.zig");
const Node = @import("../plan/node.zig").Node;
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;

/// Starts each record in RFC 7464.
const record_separator = 0x1E;

pub const Request = struct {
    /// Without a node, the records are only checked.
    node: ?*const Node,
    layout: abi.Layout,
    max_depth: u32,
    /// The length limit of one record.
    max_len: usize,
    max_count: usize,
    /// The offset of each record to read. Without them, each follows the one before.
    starts: ?[*]const u32 = null,
};

pub const Run = struct {
    count: usize = 0,
    bytes_read: usize = 0,
    /// Under `lines`: whether more than one line end may stand between two of the records.
    has_blank_lines: bool = false,
};

/// `text` is the text of `d.source`, and starts at a value. Slot 0 becomes an array of the records. Under `members`,
/// each record but the first comes after its key.
///
/// Under `verdict_only` the node is a filter that recovers, and refused records leave nothing. Every other record
/// leaves its slot, or 0 if it is certain to fit; the count and the end of the records refused since the last match;
/// and its own start and end.
pub inline fn read(d: *Decoder, text: []u8, request: Request) std.mem.Allocator.Error!Run {
    try d.reset(0);
    const filters = d.source.flags.verdict_only;
    var run: Run = .{};
    var refused: usize = 0;
    var at: Cursor = text.ptr;
    while (run.count < request.max_count) {
        if (request.starts) |starts| at = text.ptr + starts[run.count];
        const stack_len, const records_len = .{ d.stack.items.len, d.records.items.len };
        const lazy_len, const pools = .{ d.lazy.entries.items.len, d.pools.mark() };
        const deferred = d.deferrals +% d.unverified_keys;
        if (filters) d.faults_wanted = 1;
        const read_end = readRecord(d, text, at, request.layout == .members and run.count > 0, request);
        const is_kept = read_end != null and d.faults_wanted > 0;
        const is_certain = filters and deferred == d.deferrals +% d.unverified_keys;
        if (!is_kept or filters) d.stack.items.len = stack_len;
        if (!is_kept or is_certain) {
            d.records.items.len = records_len;
            d.lazy.entries.items.len = lazy_len;
            d.pools.rewind(pools);
        }
        refused += @intFromBool(!is_kept);
        const end = read_end orelse break;
        if (is_kept and filters) {
            const entry = try d.extend(&d.stack, 3);
            d.stack.items[entry..][0..3].* = .{ if (is_certain) 0 else d.slot, slots.pair(refused, run.bytes_read), slots.pair(at - text.ptr, end - text.ptr) };
            refused = 0;
        }
        run.count += 1;
        run.bytes_read = end - text.ptr;
        at = nextRecord(end, request.layout) orelse break;
        if (at - end > 1 and !(at - end == 2 and Source.startsWith(end, "\r\n"))) run.has_blank_lines = true;
    }
    const len = if (filters) d.stack.items.len / 3 else run.count;
    const first = try d.moveToRecords(0);
    d.records.items[0] = slots.reference(first, len);
    d.pools.finish();
    return run;
}

inline fn readRecord(d: *Decoder, text: []u8, start: Cursor, has_key: bool, request: Request) ?Cursor {
    var at = start;
    if (has_key) {
        if (at[0] != '"') return null;
        at = d.source.skipColon(strings.decode(d, at) orelse return null) orelse return null;
        d.push(&d.stack, d.slot) catch return null;
    }
    const end = (if (request.layout == .lines) readLine(d, text, at, request) else readDelimited(d, at, request)) orelse
        return null;
    if (end - start > request.max_len) return null;
    d.push(&d.stack, d.slot) catch return null;
    return end;
}

fn readValue(d: *Decoder, at: Cursor, request: Request) ?Cursor {
    const node = request.node orelse return walk.skipAnyValue(&d.source, at, request.max_depth);
    return value.decode(d, node, at, request.max_depth);
}

/// The line end is replaced with a NUL during the call, so that no value runs on into the next line.
inline fn readLine(d: *Decoder, text: []u8, at: Cursor, request: Request) ?Cursor {
    const line_end = text.ptr + (lines.findEnd(at) - text.ptr);
    const ending = line_end[0];
    if (!lines.isEnd(ending)) return null;
    line_end[0] = 0;
    defer line_end[0] = ending;
    const end = Source.skipSpace(readValue(d, at, request) orelse return null);
    return if (end == line_end) end else null;
}

/// A number or a word may go on in the next chunk, so it needs a delimiter after it.
inline fn readDelimited(d: *Decoder, at: Cursor, request: Request) ?Cursor {
    const end = readValue(d, at, request) orelse return null;
    if (at[0] == '"' or at[0] | 0x20 == '{') return end;
    return if (end[0] == ',' or end[0] | 0x20 == '}' or Source.skipSpace(end) != end) end else null;
}

inline fn nextRecord(end: Cursor, layout: abi.Layout) ?Cursor {
    const at = Source.skipSpace(end);
    if (layout == .lines) return at;
    if (layout == .sequence) return if (at[0] == record_separator) Source.skipSpace(at + 1) else at;
    return if (at[0] == ',') Source.skipSpace(at + 1) else null;
}
