//! Decodes arrays and tuples. The record of either is the count, and then the elements.

const abi = @import("../abi.zig");
const loose_empty = @import("loose_empty.zig");
const numbers = @import("numbers.zig");
const slots = @import("slot.zig");
const value = @import("value.zig");
const Decoder = @import("Decoder.zig");
const Node = @import("../plan/node.zig").Node;
const Cursor = @import("../scan/Source.zig").Cursor;

pub const empty_array = slots.tagged(.array, 0);

pub noinline fn decodeArray(d: *Decoder, node: *const Node, start: Cursor, depth: u32) ?Cursor {
    if (start[0] != '[') return loose_empty.decode(d, node, start, depth);
    var at = d.open('[', node, start, depth) orelse return null;
    if (at[0] == ']') return d.yield(empty_array, at + 1);
    const element = node.as.inner;
    if (element.kind == .f64 and !element.nullable) return decodeFloats(d, element, at);
    // Elements without records of their own can go straight to their place.
    const list = if (element.is_flat) &d.records else &d.stack;
    const header = d.extend(list, 1) catch return d.outOfMemory(start);
    while (true) {
        at = value.decodeInline(d, element, at, depth - 1) orelse return null;
        d.push(list, d.slot) catch return d.outOfMemory(at);
        if (!Decoder.nextMember(&at)) return closeArray(d, list, header, at);
    }
}

/// Floats have their own loop because coordinates come in many short arrays, whose overhead costs as much as the
/// digits.
inline fn decodeFloats(d: *Decoder, element: *const Node, first: Cursor) ?Cursor {
    const header = d.extend(&d.records, 1) catch return d.outOfMemory(first);
    var at = first;
    while (true) {
        at = numbers.decodeFloat(d, element, at) orelse return null;
        d.push(&d.records, d.slot) catch return d.outOfMemory(at);
        if (!Decoder.nextMember(&at)) break;
    }
    d.records.items[header] = d.records.items.len - header - 1;
    d.slot = slots.reference(header, slots.tagBits(.float_array));
    return d.close(']', at);
}

pub noinline fn decodeTuple(d: *Decoder, node: *const Node, start: Cursor, depth: u32) ?Cursor {
    var at = d.open('[', node, start, depth) orelse return null;
    const tuple = node.as.tuple;
    const header = d.extend(&d.stack, 1) catch return d.outOfMemory(start);
    var count: usize = 0;
    var has_more = at[0] != ']';
    while (has_more) : (has_more = Decoder.nextMember(&at)) {
        if (count == tuple.elements.len and !tuple.has_rest) return d.refuseWith(.LengthMismatch, start, node, count + 1);
        at = value.decode(d, tuple.elements[@min(count, tuple.elements.len - 1)], at, depth - 1) orelse return null;
        d.push(&d.stack, d.slot) catch return d.outOfMemory(at);
        count += 1;
    }
    if (count < tuple.fewest) return d.refuseWith(.LengthMismatch, start, node, count);
    return closeArray(d, &d.stack, header, at);
}

/// The elements follow `header` in `list`, and `d.slot` is the last of them.
pub inline fn closeArray(d: *Decoder, list: *slots.Slots, header: usize, bracket: Cursor) ?Cursor {
    const elements = list.items[header + 1 ..];
    list.items[header] = elements.len;
    const tag = if (slots.isInt(d.slot) or slots.isDouble(d.slot)) tagForNumbers(elements) else .array;
    const index = if (list == &d.records) header else d.moveToRecords(header) catch return d.outOfMemory(bracket);
    d.slot = slots.reference(index, slots.tagBits(tag));
    return d.close(']', bracket);
}

/// Picks a tag that tells the binding to make an array of numbers, which engines store unboxed.
inline fn tagForNumbers(elements: []slots.Slot) abi.Tag {
    var ints: usize = 0;
    for (elements) |slot| {
        if (slots.isInt(slot)) ints += 1 else if (!slots.isDouble(slot)) return .array;
    }
    if (ints == elements.len) return .int_array;
    if (ints > 0) widenInts(elements);
    return .float_array;
}

noinline fn widenInts(elements: []slots.Slot) void {
    for (elements) |*slot| {
        const low: i32 = @bitCast(@as(u32, @truncate(slot.*)));
        if (slots.isInt(slot.*)) slot.* = @bitCast(@as(f64, @floatFromInt(low)));
    }
}
