//! Implements `loose_empty`, which accepts Go's `null` for an empty collection and PHP's `[]` for an empty object.

const value = @import("value.zig");
const Decoder = @import("Decoder.zig");
const Node = @import("../plan/node.zig").Node;
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;

/// Handles a value that lacks the bracket which `node` wants. An empty one is rewritten with the right brackets while
/// it is decoded, so that the usual code handles defaults and missing fields.
pub noinline fn decode(d: *Decoder, node: *const Node, start: Cursor, depth: u32) ?Cursor {
    @branchHint(.cold);
    const is_null = Source.startsWith(start, "null") and node.kind != .@"struct";
    const is_empty = is_null or (start[0] == '[' and Source.skipSpace(start + 1)[0] == ']');
    if (!is_empty or !d.source.flags.loose_empty) return d.refuse(.UnexpectedToken, start, node);
    const text: [*]volatile u8 = @constCast(d.source.text.ptr);
    const first = d.source.offsetOf(start);
    if (is_null) {
        const word: *align(1) volatile u32 = @ptrCast(text + first);
        defer word.* = @bitCast(@as([4]u8, "null".*));
        word.* = @bitCast(@as([4]u8, if (node.kind == .array) "[  ]".* else "{  }".*));
        return value.decode(d, node, start, 1);
    }
    const last = d.source.offsetOf(Source.skipSpace(start + 1));
    text[first], text[last] = .{ '{', '}' };
    defer text[first], text[last] = .{ '[', ']' };
    return value.decode(d, node, start, depth);
}
