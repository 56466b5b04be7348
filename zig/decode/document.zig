//! Reads a whole document, and chooses which fault to report.

const abi = @import("../abi.zig");
const extract = @import("extract.zig");
const long_values = @import("../scan/long_values.zig");
const value = @import("value.zig");
const walk = @import("../scan/walk.zig");
const Decoder = @import("Decoder.zig");
const Node = @import("../plan/node.zig").Node;
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;

pub const Limits = struct { max_depth: u32 = 1024, max_value_len: usize = 256 << 20, max_faults: u32 = 0 };

pub const Request = struct {
    /// Without a node, the document is only checked.
    node: ?*const Node,
    path: extract.Path = "",
    limits: Limits = .{},
};

pub const Result = struct { bytes_read: usize, found: bool };

/// Reads `d.source`, or returns null after a fault. Bad syntax anywhere in the value is reported in place of a
/// mismatch.
pub inline fn read(d: *Decoder, request: Request) ?Result {
    const source = &d.source;
    const start = source.firstToken();
    const depth = @min(request.limits.max_depth, abi.depth_ceiling);
    var found = true;
    const decoded = if (request.node) |node| decode(d, node, request, start, depth, &found) else null;
    const mismatch = source.fault;
    const checked = decoded orelse walk.skipAnyValue(source, start, depth);

    const reached = if (checked) |end| source.offsetOf(end) else source.fault.offset;
    if (reached > request.limits.max_value_len) {
        if (long_values.find(source.text[0..reached], request.limits.max_value_len)) |offset| {
            source.fault = .{ .code = .ValueTooLong, .offset = offset };
            return null;
        }
    }
    const end = checked orelse return null;
    if (decoded == null and request.node != null) {
        source.fault = mismatch;
        return null;
    }
    if (source.flags.allow_trailing_data) return .{ .bytes_read = reached, .found = found };
    const rest = source.offsetOf(Source.skipSpace(end));
    if (rest == source.text.len) return .{ .bytes_read = rest, .found = found };
    source.fault = .{ .code = .TrailingData, .offset = rest };
    return null;
}

inline fn decode(d: *Decoder, node: *const Node, request: Request, start: Cursor, depth: u32, found: *bool) ?Cursor {
    d.reset(d.source.text.len) catch return d.outOfMemory(start);
    if (request.limits.max_faults > 0) d.faults_wanted = request.limits.max_faults;
    const decoded = if (request.path.len == 0)
        value.decode(d, node, start, depth)
    else
        decodeAt(d, node, request.path, start, depth, found);
    const end = decoded orelse return null;
    d.records.items[0] = d.slot;
    d.pools.finish();
    return end;
}

noinline fn decodeAt(
    d: *Decoder,
    node: *const Node,
    path: extract.Path,
    start: Cursor,
    depth: u32,
    found: *bool,
) ?Cursor {
    var extraction: extract.Extraction = .{ .d = d, .node = node };
    const end = extraction.follow(path, start, depth) orelse return null;
    found.* = extraction.result != null;
    switch (extraction.result orelse return end) {
        .slot => |slot| return d.yield(slot, end),
        .fault => |fault| d.source.fault = fault,
    }
    return null;
}
