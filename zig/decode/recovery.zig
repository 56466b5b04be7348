//! Continues after a value that does not fit, so that the binding can list many faults and a filter reads each record
//! once. Once it has found enough faults, it skips the rest.

const rules = @import("../check/rules.zig");
const slots = @import("slot.zig");
const value = @import("value.zig");
const walk = @import("../scan/walk.zig");
const Decoder = @import("Decoder.zig");
const Node = @import("../plan/node.zig").Node;
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;

/// A value that does not fit is skipped. Its record is the offset and node of the fault, and then its code and detail.
pub noinline fn decode(d: *Decoder, node: *const Node, at: Cursor, depth: u32) ?Cursor {
    const stack_len, const faults_wanted = .{ d.stack.items.len, d.faults_wanted };
    const end = value.decode(d, node.as.inner, at, depth) orelse skipped: {
        const fault = d.source.fault;
        if (!fault.code.isMismatch()) return null;
        // This fault takes the place of those within the value.
        d.stack.items.len = stack_len;
        d.faults_wanted = faults_wanted -| 1;
        const after = walk.skipAnyValue(&d.source, at, depth) orelse return null;
        d.slot = slots.pair(fault.offset, fault.node);
        break :skipped d.wrap(node, slots.pair(@intFromEnum(fault.code), fault.detail), after) orelse return null;
    };
    d.skipped = 0;
    return if (node.recovers) endMember(d, end, depth) else end;
}

/// Runs at the end of a member. If no more faults are wanted, it skips the remaining members of the container.
pub noinline fn endMember(d: *Decoder, end: Cursor, depth: u32) ?Cursor {
    if (d.faults_wanted > 0) return end;
    var at = end;
    d.skipped = 0;
    var key_count: u32 = 0;
    while (Decoder.nextMember(&at)) : (d.skipped += 1) {
        const is_string = at[0] == '"';
        at = Source.skipSpace(walk.skipValue(&d.source, at, depth) orelse return null);
        if (!is_string or at[0] != ':') continue;
        at = walk.skipValue(&d.source, Source.skipSpace(at + 1), depth) orelse return null;
        key_count += 1;
    }
    // The caller checks that the closing bracket is its own.
    return if (key_count == if (at[0] == '}') d.skipped else 0) at else d.source.fail(.SyntaxError, at);
}

/// Handles a checked value that had faults within it. `faults_wanted` is the count from before the value.
pub noinline fn locateChecked(d: *Decoder, node: *const Node, start: Cursor, faults_wanted: u32, end: Cursor) ?Cursor {
    const is_too_long = if (rules.arrayLen(d)) |len| len + d.skipped > node.check.?.max_len else false;
    defer if (is_too_long) {
        // The binding lists only the broken rule, so the faults within the value do not count.
        d.faults_wanted = faults_wanted;
        d.skipped = 0;
    };
    return d.locate(node, start, false, end);
}
