//! Decodes values that have no type, into slots that say what they hold.

const std = @import("std");
const abi = @import("../abi.zig");
const collections = @import("collections.zig");
const digits = @import("../convert/digits.zig");
const float = @import("../convert/float.zig");
const number = @import("../scan/number.zig");
const numbers = @import("numbers.zig");
const slots = @import("slot.zig");
const strings = @import("strings.zig");
const Decimal = @import("../convert/Decimal.zig");
const Decoder = @import("Decoder.zig");
const Node = @import("../plan/node.zig").Node;
const Shape = @import("Shapes.zig").Shape;
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;

/// Takes the blame for faults, which do not depend on where in the plan an untyped value is.
const untyped: Node = .{ .id = abi.no_node, .kind = .any };

/// `context` tells where the value stands, for `Shapes` to guess its keys.
pub noinline fn decode(d: *Decoder, at: Cursor, depth: u32, context: u32) ?Cursor {
    return decodeInline(d, at, depth, context);
}

inline fn decodeInline(d: *Decoder, at: Cursor, depth: u32, context: u32) ?Cursor {
    if (at[0] == '"') return strings.tagString(d, strings.decode(d, at) orelse return null);
    if (at[0] < '[') return decodeNumber(d, at);
    if (at[0] == '{') return decodeObject(d, at, depth, context);
    if (at[0] == '[') return decodeArray(d, at, depth, context);
    if (Source.startsWith(at, "null")) return d.yield(slots.tagged(.null, 0), at + 4);
    if (Source.startsWith(at, "true")) return d.yield(slots.tagged(.true, 0), at + 4);
    d.slot = slots.tagged(.false, 0);
    return d.source.skipWord(at, "false");
}

inline fn decodeNumber(d: *Decoder, start: Cursor) ?Cursor {
    if (d.source.flags.numbers_as_strings) return decodeNumberExactly(d, start);
    var value: u32 = undefined;
    const end = digits.readShortInteger(start, &value) orelse return decodeLongerNumber(d, start);
    return d.yield(slots.tagged(.int, value), end);
}

noinline fn decodeLongerNumber(d: *Decoder, start: Cursor) ?Cursor {
    const negative = start[0] == '-';
    var magnitude: u64 = undefined;
    const end = numbers.readPlainInteger(start, &magnitude) orelse return decodeFloat(d, start);
    if (magnitude <= numbers.max_safe_integer and magnitude != 0) {
        return d.yield(slots.integer(if (negative) -@as(i64, @intCast(magnitude)) else @intCast(magnitude)), end);
    }
    if (magnitude == 0 or d.source.flags.numbers_as_doubles) {
        const rounded: f64 = @floatFromInt(magnitude);
        return d.yield(@bitCast(if (negative) -rounded else rounded), end);
    }
    d.slot = if (negative) numbers.integerSlot(.i64, &untyped, true, magnitude) orelse
        return decodeNumberExactly(d, start) else magnitude;
    return d.box(slots.tagBits(if (negative) .i64 else .u64), end);
}

/// Every integer literal that `float.read` accepts has been read as an integer before this is called.
inline fn decodeFloat(d: *Decoder, start: Cursor) ?Cursor {
    var value: f64 = undefined;
    const end = float.read(start, &value) orelse return decodeNumberExactly(d, start);
    return d.yield(@bitCast(value), end);
}

noinline fn decodeNumberExactly(d: *Decoder, start: Cursor) ?Cursor {
    const end = number.skip(&d.source, start) orelse return null;
    const text = start[0 .. end - start];
    if (d.source.flags.numbers_as_strings) {
        return strings.tagString(d, strings.storeVerbatim(d, text, start, end) orelse return null);
    }
    if (number.nonFinite(start)) |word| return d.yield(@bitCast(word.value), end);
    const decimal: Decimal = .init(text);
    const is_exact = !d.source.flags.numbers_as_doubles;
    if (is_exact and number.skipDigits(start + @intFromBool(decimal.negative)) == end) {
        return d.box(slots.tagBits(.bigint), numbers.storeBigint(d, &untyped, decimal, start, end) orelse return null);
    }
    const value = decimal.toFloat(.double);
    return if (is_exact and std.math.isInf(value))
        d.refuse(.Overflow, start, &untyped)
    else
        d.yield(@bitCast(value), end);
}

/// The record is the count, and then the elements.
noinline fn decodeArray(d: *Decoder, start: Cursor, depth: u32, context: u32) ?Cursor {
    var at = d.open('[', &untyped, start, depth) orelse return null;
    if (at[0] == ']') return d.yield(slots.tagged(.array, 0), at + 1);
    const base = d.extend(&d.stack, 1) catch return d.outOfMemory(start);
    var doubles: usize = 0;
    while (true) {
        at = decodeInline(d, at, depth - 1, context) orelse return null;
        doubles += @intFromBool(slots.isDouble(d.slot));
        d.push(&d.stack, d.slot) catch return d.outOfMemory(at);
        if (!Decoder.nextMember(&at)) break;
    }
    const elements = d.stack.items[base + 1 ..];
    d.stack.items[base] = elements.len;
    const tag: abi.Tag = if (doubles == elements.len or (doubles > 0 and widenNumbers(elements)))
        .float_array
    else
        .array;
    d.slot = slots.reference(d.settle(base) catch return d.outOfMemory(at), slots.tagBits(tag));
    return d.close(']', at);
}

/// If all elements are numbers, makes them all doubles.
noinline fn widenNumbers(elements: []slots.Slot) bool {
    for (elements) |slot| {
        if (!slots.isDouble(slot) and !slots.isInt(slot)) return false;
    }
    for (elements) |*slot| {
        const low: i32 = @bitCast(@as(u32, @truncate(slot.*)));
        if (slots.isInt(slot.*)) slot.* = @bitCast(@as(f64, @floatFromInt(low)));
    }
    return true;
}

noinline fn decodeObject(d: *Decoder, start: Cursor, depth: u32, context: u32) ?Cursor {
    if (depth == 0) return d.source.fail(.TooDeep, start);
    var shape = d.shapes.root(d.gpa, context) catch return d.outOfMemory(start);
    const base = d.stack.items.len;
    var at = start + 1;
    while (true) {
        if (shape.gap.matches(at)) {
            at = Source.skipRareSpace(at + shape.gap.len);
        } else {
            const gap = at;
            if (at[0] != ',') at = Source.skipSpace(at);
            if (at[0] == '}') break;
            if (shape.parent != null and !Decoder.nextMember(&at)) return d.source.fail(.SyntaxError, at);
            at = guessAgain(d, shape, gap, at) orelse return decodeDictionary(d, shape, base, at, depth - 1, context);
        }
        shape = shape.next;
        at = decodeInline(d, at, depth - 1, shape.context) orelse return null;
        d.push(&d.stack, d.slot) catch return d.outOfMemory(at);
    }
    const index = d.settle(base) catch return d.outOfMemory(at);
    return d.yield(slots.reference(index, slots.tagBits(.object) - shape.id), at + 1);
}

/// Makes the key at `quote` the guess of `shape`, and returns the start of its value. Null where the key has no shape,
/// or has a fault, which `decodeDictionary` then meets again.
noinline fn guessAgain(d: *Decoder, shape: *Shape, gap: Cursor, quote: Cursor) ?Cursor {
    const usual = &shape.next.pattern;
    const is_usual = usual.matches(quote);
    const at = (if (is_usual) d.source.skipColon(quote + usual.len) else strings.readKey(d, quote)) orelse return null;
    if (!is_usual) shape.next = d.shapes.child(shape, d.text) orelse return null;
    shape.gap.learn(gap, at, d.source.flags);
    return at;
}

/// The record is the values of `shape`, a slot with `shape` and the count of entries, to which the slot refers, and
/// the entries.
noinline fn decodeDictionary(
    d: *Decoder,
    shape: *const Shape,
    base: usize,
    quote: Cursor,
    depth: u32,
    context: u32,
) ?Cursor {
    const header = d.extend(&d.stack, 1) catch return d.outOfMemory(quote);
    var at = quote;
    while (true) {
        at = decodeEntry(d, at, depth, context +% 1) orelse return null;
        if (!Decoder.nextMember(&at)) break;
    }
    d.stack.items[header] = slots.pair(shape.id, (d.stack.items.len - header - 1) / collections.entry_slots);
    const index = d.settle(base) catch return d.outOfMemory(at);
    d.slot = slots.reference(index + shape.key_count, slots.tagBits(.dictionary));
    return d.close('}', at);
}

/// Pushes the member at `quote` as an entry.
pub fn decodeEntry(d: *Decoder, quote: Cursor, depth: u32, context: u32) ?Cursor {
    if (quote[0] != '"') return d.source.fail(.SyntaxError, quote);
    const entry = d.extend(&d.stack, collections.entry_slots) catch return d.outOfMemory(quote);
    d.stack.items[entry + 2] = d.source.offsetOf(quote);
    const key_end = strings.readText(d, quote) orelse return null;
    if (d.shapes.endingWith(d.text)) |shape| {
        d.slot = slots.pair(shape.id, slots.tagBits(.object));
    } else _ = strings.decodeKey(d, quote) orelse return null;
    d.stack.items[entry] = d.slot;
    const end = decode(d, d.source.skipColon(key_end) orelse return null, depth, context) orelse return null;
    d.stack.items[entry + 1] = d.slot;
    return end;
}
