//! Decodes arrays, tuples and objects with any keys.

const slots = @import("slot.zig");
const strings = @import("strings.zig");
const value = @import("value.zig");
const walk = @import("../scan/walk.zig");
const Decoder = @import("Decoder.zig");
const Node = @import("../plan/node.zig").Node;
const Cursor = @import("../scan/Source.zig").Cursor;

pub noinline fn decodeArray(d: *Decoder, node: *const Node, start: Cursor, depth: u32) ?Cursor {
    var at = d.open('[', node, start, depth) orelse return null;
    if (at[0] == ']') return d.yield(0, at + 1);
    const element = node.as.inner;
    // Elements without records of their own can go straight to their place.
    const list = if (element.isFlat()) &d.records else &d.stack;
    const base = list.items.len;
    while (true) {
        at = value.decodeInline(d, element, at, depth - 1) orelse return null;
        d.push(list, d.slot) catch return d.outOfMemory(at);
        if (!Decoder.nextMember(&at)) break;
    }
    const count = list.items.len - base;
    const index = if (list == &d.records) base else d.settle(base) catch return d.outOfMemory(at);
    d.slot = slots.reference(index, count);
    return d.close(']', at);
}

pub noinline fn decodeTuple(d: *Decoder, node: *const Node, start: Cursor, depth: u32) ?Cursor {
    var at = d.open('[', node, start, depth) orelse return null;
    const elements = node.as.elements;
    // A long record is placed only once it is full: an arm of a union that fails cannot always give it back.
    const list = if (elements.len > 64) &d.stack else &d.records;
    const base = d.extend(list, elements.len) catch return d.outOfMemory(start);
    var has_more = at[0] != ']';
    for (elements, 0..) |element, count| {
        if (!has_more) return d.refuseWith(.LengthMismatch, start, node, count);
        at = value.decodeInline(d, element, at, depth - 1) orelse return null;
        list.items[base + count] = d.slot;
        has_more = Decoder.nextMember(&at);
    }
    if (has_more) return d.refuseWith(.LengthMismatch, start, node, elements.len + 1);
    const index = if (list == &d.records) base else d.settle(base) catch return d.outOfMemory(at);
    d.slot = slots.reference(index, elements.len);
    return d.close(']', at);
}

/// The slots of an entry: the key, the value, and the offset of the key, for the binding to report a repeat.
pub const entry_slots = 3;

pub noinline fn decodeRecord(d: *Decoder, node: *const Node, start: Cursor, depth: u32) ?Cursor {
    var at = d.open('{', node, start, depth) orelse return null;
    if (at[0] == '}') return d.yield(0, at + 1);
    const base = d.stack.items.len;
    while (true) {
        if (at[0] != '"') return d.source.fail(.SyntaxError, at);
        if (node.as.entries.skipped) |skipped| {
            const member = strings.readKey(d, at) orelse return null;
            if (skipped.find(d.text) != null) {
                at = walk.skipValue(&d.source, member, depth - 1) orelse return null;
                if (Decoder.nextMember(&at)) continue else break;
            }
        }
        const entry = d.extend(&d.stack, entry_slots) catch return d.outOfMemory(at);
        d.stack.items[entry + 2] = d.source.offsetOf(at);
        at = value.decode(d, node.as.entries.key, at, depth - 1) orelse return null;
        d.stack.items[entry] = d.slot;
        at = value.decode(d, node.as.entries.value, d.source.skipColon(at) orelse return null, depth - 1) orelse
            return null;
        d.stack.items[entry + 1] = d.slot;
        if (!Decoder.nextMember(&at)) break;
    }
    const count = (d.stack.items.len - base) / entry_slots;
    d.slot = slots.reference(d.settle(base) catch return d.outOfMemory(at), count);
    return d.close('}', at);
}
