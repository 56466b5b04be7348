//! Decodes objects with declared fields.

const any = @import("any.zig");
const collections = @import("collections.zig");
const lists = @import("../memory/lists.zig");
const plan = @import("../plan/node.zig");
const slots = @import("slot.zig");
const strings = @import("strings.zig");
const value = @import("value.zig");
const walk = @import("../scan/walk.zig");
const Decoder = @import("Decoder.zig");
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;
const Node = plan.Node;

/// While a struct is open the stack holds a bit for each field seen; for a sparse one also a slot for each field, and
/// then the entries that are kept. A dense struct is decoded straight into its record.
pub noinline fn decode(d: *Decoder, node: *const Node, start: Cursor, depth: u32) ?Cursor {
    var at = d.open('{', node, start, depth) orelse return null;
    const fields = node.as.fields;
    const seen = d.extend(&d.stack, presenceSlots(fields)) catch return d.outOfMemory(start);
    d.stack.items[seen] = 0;
    if (fields.list.len > 64) @memset(d.stack.items[seen..], 0);
    const list = if (fields.is_sparse) &d.stack else &d.records;
    const base = d.extend(list, fields.list.len) catch return d.outOfMemory(start);

    var missing = fields.required_count;
    var previous = &fields.table.start;
    var has_more = at[0] != '}';
    while (has_more) : (has_more = Decoder.nextMember(&at)) {
        const quote = at;
        var key = previous.next;
        if (key.pattern.matches(at)) {
            at = Source.skipGap(at + key.pattern.len);
        } else {
            at = d.source.skipColon(strings.readText(d, quote) orelse return null) orelse return null;
            key = fields.table.find(d.text) orelse {
                at = passUnknown(d, node, quote, at, depth - 1) orelse return null;
                continue;
            };
            previous.next = key;
        }
        previous = key;

        const index = key.index;
        const field = &fields.list[index];
        const presence = &d.stack.items[seen + index / 64];
        const bit = @as(u64, 1) << @truncate(index);
        if (presence.* & bit != 0) {
            at = decodeRepeat(d, node, index, quote, at, depth - 1) orelse return null;
            if (d.source.flags.use_last) list.items[base + index] = d.slot;
            continue;
        }
        presence.* |= bit;
        missing -= @intFromBool(field.is_required);
        at = value.decodeInline(d, field.node, at, depth - 1) orelse return null;
        list.items[base + index] = d.slot;
    }
    if (missing != 0) return refuseMissing(d, node, seen, at);
    const index = if (fields.is_sparse) settleSparse(d, fields, seen) catch return d.outOfMemory(at) else base;
    d.slot = slots.reference(index, 0);
    if (fields.unknown == .keep) {
        const kept = seen + presenceSlots(fields) + if (fields.is_sparse) fields.list.len else 0;
        if (d.stack.items.len > kept) settleKept(d, kept) catch return d.outOfMemory(at);
    }
    d.stack.items.len = seen;
    return d.close('}', at);
}

inline fn presenceSlots(fields: *const plan.Fields) usize {
    return (fields.list.len -| 1) / 64 + 1;
}

inline fn passUnknown(d: *Decoder, node: *const Node, quote: Cursor, at: Cursor, depth: u32) ?Cursor {
    const unknown = node.as.fields.unknown;
    if (unknown == .ignore or (unknown == .by_option and d.source.flags.ignore_unknown_fields)) {
        return walk.skipValue(&d.source, at, depth);
    }
    return if (unknown == .keep) any.decodeEntry(d, quote, depth, node.id) else d.refuse(.UnknownField, quote, node);
}

/// As in std.json, the value that loses must still fit the type.
noinline fn decodeRepeat(d: *Decoder, node: *const Node, index: usize, quote: Cursor, at: Cursor, depth: u32) ?Cursor {
    @branchHint(.cold);
    if (!d.source.flags.use_first and !d.source.flags.use_last) return d.refuseWith(.DuplicateField, quote, node, index);
    return value.decode(d, node.as.fields.list[index].node, at, depth);
}

noinline fn refuseMissing(d: *Decoder, node: *const Node, seen: usize, brace: Cursor) ?Cursor {
    for (node.as.fields.list, 0..) |field, index| {
        const is_present = d.stack.items[seen + index / 64] >> @truncate(index) & 1 != 0;
        if (field.is_required and !is_present) return d.refuseWith(.MissingField, brace, node, index);
    }
    unreachable;
}

/// Writes the presence bits, and the fields that are present.
fn settleSparse(d: *Decoder, fields: *const plan.Fields, seen: usize) error{OutOfMemory}!usize {
    const base = seen + presenceSlots(fields);
    try lists.reserve(&d.records, d.gpa, presenceSlots(fields) + fields.list.len);
    const index = d.records.items.len;
    const record = d.records.items.ptr + index;
    var len = presenceSlots(fields);
    for (d.stack.items[seen..base], 0..) |presence, group| {
        record[group] = presence;
        var rest = presence;
        while (rest != 0) : (rest &= rest - 1) {
            record[len] = d.stack.items[base + 64 * group + @ctz(rest)];
            len += 1;
        }
    }
    d.records.items.len += len;
    return index;
}

/// A struct with kept entries has 1 in its slot, which refers to the ordinary slot and then to that of the entries.
noinline fn settleKept(d: *Decoder, base: usize) error{OutOfMemory}!void {
    const count = (d.stack.items.len - base) / collections.entry_slots;
    const entries = slots.reference(try d.settle(base), count);
    const index = try d.extend(&d.records, 2);
    d.records.items[index..][0..2].* = .{ d.slot, entries };
    d.slot = slots.reference(index, 1);
}
