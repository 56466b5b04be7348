//! Decodes values that have no type.

const std = @import("std");
const abi = @import("../abi.zig");
const collections = @import("collections.zig");
const digits = @import("../convert/digits.zig");
const float = @import("../convert/float.zig");
const number = @import("../scan/number.zig");
const numbers = @import("numbers.zig");
const objects = @import("objects.zig");
const slots = @import("slot.zig");
const strings = @import("strings.zig");
const Decimal = @import("../convert/Decimal.zig");
const Decoder = @import("Decoder.zig");
const Node = @import("../plan/node.zig").Node;
const Shape = @import("Shapes.zig").Shape;
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;

/// Faults in untyped values are reported against this node, since they do not depend on the place in the plan.
pub const untyped: Node = .{ .id = abi.no_node, .kind = .any };

/// `guess` predicts the first key from the latest object in this place.
pub noinline fn decode(d: *Decoder, at: Cursor, depth: u32, guess: **Shape) ?Cursor {
    return decodeInline(d, at, depth, guess);
}

pub inline fn decodeInline(d: *Decoder, at: Cursor, depth: u32, guess: **Shape) ?Cursor {
    if (at[0] == '"') return strings.decode(d, at);
    if (at[0] < '[') return decodeNumber(d, at);
    if (at[0] == '{') return objects.decode(d, &untyped, at, depth, guess);
    if (at[0] == '[') return decodeArray(d, at, depth, guess);
    if (Source.startsWith(at, "null")) return d.yield(slots.tagged(.null, 0), at + 4);
    if (Source.startsWith(at, "true")) return d.yield(slots.tagged(.true, 0), at + 4);
    d.slot = slots.tagged(.false, 0);
    return d.source.skipWord(at, "false");
}

inline fn decodeNumber(d: *Decoder, start: Cursor) ?Cursor {
    if (d.source.flags.numbers_as_strings) return decodeNumberText(d, start);
    var value: i32 = undefined;
    const end = digits.readShortInteger(start, &value) orelse return decodeLongerNumber(d, start);
    return d.yield(slots.tagged(.int, @bitCast(value)), end);
}

noinline fn decodeNumberText(d: *Decoder, start: Cursor) ?Cursor {
    const end = number.skip(&d.source, start) orelse return null;
    const is_lossless = d.source.flags.lossless_numbers;
    if (is_lossless and isWrittenBack(start + @intFromBool(start[0] == '-'), end)) return decodeLongerNumber(d, start);
    d.slow_numbers +%= 1;
    _ = strings.storeVerbatim(d, start[0 .. end - start], start, end) orelse return null;
    return if (is_lossless) d.box(slots.tagBits(.number_text), end) else end;
}

/// Whether JavaScript is certain to write this number with the same spelling. A double keeps any 15 digits, and is
/// written without an exponent from 0.000001 up.
inline fn isWrittenBack(first: Cursor, end: Cursor) bool {
    var points: usize = 0;
    for (first[0 .. end - first]) |byte| {
        if (byte | 0x20 == 'e') return false;
        points += @intFromBool(byte == '.');
    }
    if (points == 0) return end - first <= abi.max_bigint_digits;
    return end - first <= 16 and (end - 1)[0] != '0' and !Source.startsWith(first, "0.000000");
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
    if (!negative) return numbers.yieldLong(d, .u64, magnitude, end);
    const bits = numbers.integerSlot(.i64, &untyped, true, magnitude) orelse return decodeNumberExactly(d, start);
    return numbers.yieldLong(d, .i64, bits, end);
}

/// Every integer literal that `float.read` accepts has been read as an integer before this is called.
inline fn decodeFloat(d: *Decoder, start: Cursor) ?Cursor {
    var value: f64 = undefined;
    const end = float.read(start, &value) orelse return decodeNumberExactly(d, start);
    return d.yield(@bitCast(value), end);
}

noinline fn decodeNumberExactly(d: *Decoder, start: Cursor) ?Cursor {
    d.slow_numbers +%= 1;
    const end = number.skip(&d.source, start) orelse return null;
    const text = start[0 .. end - start];
    if (number.nonFinite(start)) |word| return d.yield(@bitCast(word.value), end);
    const decimal: Decimal = .init(text);
    const is_exact = !d.source.flags.numbers_as_doubles;
    if (is_exact and number.skipDigits(start + @intFromBool(decimal.negative)) == end) {
        return numbers.storeBigint(d, &untyped, decimal, start, end);
    }
    const value = decimal.toFloat(.double);
    return if (is_exact and std.math.isInf(value))
        d.refuse(.Overflow, start, &untyped)
    else
        d.yield(@bitCast(value), end);
}

noinline fn decodeArray(d: *Decoder, start: Cursor, depth: u32, guess: **Shape) ?Cursor {
    var at = d.open('[', &untyped, start, depth) orelse return null;
    if (at[0] == ']') return d.yield(collections.empty_array, at + 1);
    const header = d.extend(&d.stack, 1) catch return d.outOfMemory(start);
    while (true) {
        at = decodeInline(d, at, depth - 1, guess) orelse return null;
        d.push(&d.stack, d.slot) catch return d.outOfMemory(at);
        if (!Decoder.nextMember(&at)) return collections.closeArray(d, &d.stack, header, at);
    }
}
