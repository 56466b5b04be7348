//! Decodes objects whose keys no type declares: as a shape and its values where the list of keys is known, and
//! otherwise as a dictionary.

const any = @import("any.zig");
const dictionaries = @import("dictionaries.zig");
const loose_empty = @import("loose_empty.zig");
const slots = @import("slot.zig");
const strings = @import("strings.zig");
const value = @import("value.zig");
const Decoder = @import("Decoder.zig");
const Node = @import("../plan/node.zig").Node;
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;
const Shape = @import("Shapes.zig").Shape;

pub fn decodeRecord(d: *Decoder, node: *const Node, start: Cursor, depth: u32) ?Cursor {
    if (start[0] != '{') return loose_empty.decode(d, node, start, depth);
    return decode(d, node.as.inner, start, depth, d.shapes.guessFor(node.id));
}

/// Each value is read as `member`. `first` predicts the first key from the latest object in this place.
pub noinline fn decode(d: *Decoder, member: *const Node, start: Cursor, depth: u32, first: **Shape) ?Cursor {
    if (depth == 0) return d.source.fail(.TooDeep, start);
    const base = d.stack.items.len;
    var shape: ?*Shape = null;
    var guess = first;
    var at = start + 1;
    while (true) {
        if (guess.*.separator.matches(at)) {
            at = Source.skipRareSpace(at + guess.*.separator.len);
        } else {
            const separator = at;
            if (at[0] != ',') at = Source.skipSpace(at);
            if (at[0] == '}') break;
            if (shape != null and !Decoder.nextMember(&at)) return d.source.fail(.SyntaxError, at);
            at = guessAgain(d, shape, guess, separator, at, depth) orelse
                return dictionaries.decode(d, member, shape, start, base, at, depth);
        }
        const next = guess.*;
        shape = next;
        guess = &next.next;
        at = (if (member == &any.untyped)
            any.decodeInline(d, at, depth - 1, &next.inner)
        else
            value.decode(d, member, at, depth - 1)) orelse return null;
        d.push(&d.stack, d.slot) catch return d.outOfMemory(at);
    }
    const index = d.moveToRecords(base) catch return d.outOfMemory(at);
    return d.yield(slots.reference(index, slots.tagBits(.object) - if (shape) |whole| whole.id else 0), at + 1);
}

/// Makes the key at `quote` the new guess, and returns the start of its value. Returns null if the key has no shape or
/// is malformed; `dictionaries.decode` then reads it again.
noinline fn guessAgain(d: *Decoder, shape: ?*Shape, guess: **Shape, separator: Cursor, quote: Cursor, depth: u32) ?Cursor {
    const at = d.source.skipColon(strings.readText(d, quote) orelse return null) orelse return null;
    if (!guess.*.endsWith(d.text)) guess.* = d.shapes.find(shape, depth, d.text) orelse return null;
    guess.*.separator.learn(separator, at, d.source.flags);
    return at;
}
