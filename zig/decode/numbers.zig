//! Decodes numbers: the usual spellings quickly, and all others exactly.

const std = @import("std");
const abi = @import("../abi.zig");
const decodeChecked = @import("value.zig").decodeChecked;
const digits = @import("../convert/digits.zig");
const float = @import("../convert/float.zig");
const number = @import("../scan/number.zig");
const slots = @import("slot.zig");
const strings = @import("strings.zig");
const Decimal = @import("../convert/Decimal.zig");
const Decoder = @import("Decoder.zig");
const Node = @import("../plan/node.zig").Node;
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;

pub const max_safe_integer = (1 << 53) - 1;

/// Reads an integer literal of up to 19 digits, without its sign.
pub inline fn readPlainInteger(start: Cursor, magnitude: *u64) ?Cursor {
    const first = start + @intFromBool(start[0] == '-');
    magnitude.*, const end = digits.read(first, 0);
    const count = end - first;
    if (count -% 1 >= 19 or (first[0] == '0' and count > 1) or end[0] == '.' or end[0] | 0x20 == 'e') return null;
    return end;
}

pub inline fn decodeInt(d: *Decoder, node: *const Node, start: Cursor) ?Cursor {
    var value: i32 = undefined;
    if (digits.readShortInteger(start, &value)) |end| {
        if (value >= node.as.range.min and value <= node.as.range.max) return d.yield(slots.tagged(.int, @bitCast(value)), end);
    }
    return decodeLongerInt(d, node, start);
}

noinline fn decodeLongerInt(d: *Decoder, node: *const Node, start: Cursor) ?Cursor {
    if (node.check != null) return decodeChecked(d, node, start, 0);
    var magnitude: u64 = undefined;
    if (readPlainInteger(start, &magnitude)) |end| {
        if (start[0] == '-' and magnitude == 0) return decodeExactly(d, node, start);
        if (integerSlot(.int, node, start[0] == '-', magnitude)) |slot| return d.yield(slot, end);
    }
    return decodeExactly(d, node, start);
}

pub noinline fn decodeLong(d: *Decoder, node: *const Node, start: Cursor) ?Cursor {
    const first = start + @intFromBool(start[0] == '"' and node.quoted);
    var magnitude: u64 = undefined;
    if (readPlainInteger(first, &magnitude)) |end| {
        if (integerSlot(node.kind, node, first[0] == '-', magnitude)) |slot| {
            if (first == start or end[0] == '"') return yieldLong(d, node.kind, slot, end + (first - start));
        }
    }
    return decodeExactly(d, node, start);
}

/// A 64-bit integer uses every bit of a slot, so its tag is in a second one.
pub inline fn yieldLong(d: *Decoder, kind: abi.Kind, bits: u64, end: Cursor) ?Cursor {
    d.slot = bits;
    return d.box(slots.tagBits(if (kind == .i64) .i64 else .u64), end);
}

pub inline fn integerSlot(kind: abi.Kind, node: *const Node, negative: bool, magnitude: u64) ?slots.Slot {
    const bits = if (negative) 0 -% magnitude else magnitude;
    if (kind == .u64) return if (negative and magnitude != 0) null else bits;
    if (kind == .i64) return if (magnitude > @as(u64, std.math.maxInt(i64)) + @intFromBool(negative)) null else bits;
    const value: i64 = @bitCast(bits);
    if (magnitude > max_safe_integer or value < node.as.range.min or value > node.as.range.max) return null;
    return slots.integer(value);
}

pub noinline fn decodeFloat(d: *Decoder, node: *const Node, start: Cursor) ?Cursor {
    var value: f64 = undefined;
    const end = float.read(start, &value) orelse return decodeExactly(d, node, start);
    if (node.kind == .f32) {
        value = float.narrow(value) orelse return decodeExactly(d, node, start);
        if (std.math.isInf(value)) return d.refuse(.Overflow, start, node);
    }
    return d.yield(@bitCast(value), end);
}

/// The slow path, which reads any spelling for any number node.
pub noinline fn decodeExactly(d: *Decoder, node: *const Node, start: Cursor) ?Cursor {
    d.slow_numbers +%= 1;
    const end = readSpelling(d, node, start) orelse return null;
    const text = d.text;
    if (number.nonFinite(text.ptr)) |word| {
        return if (isFloat(node)) d.yield(@bitCast(word.value), end) else d.refuse(.InvalidNumber, start, node);
    }
    if (node.kind == .number_string) return strings.storeVerbatim(d, text, start, end);
    const decimal: Decimal = .init(text);
    if (isFloat(node)) {
        const value: f64 = decimal.toFloat(if (node.kind == .f32) .single else .double);
        return if (std.math.isInf(value)) d.refuse(.Overflow, start, node) else d.yield(@bitCast(value), end);
    }
    if (node.kind == .bigint) return storeBigint(d, node, decimal, start, end);
    if (node.rounds) {
        const value = decimal.toFloat(.double);
        if (@abs(value) > max_safe_integer) return d.refuse(.Overflow, start, node);
        return if (@trunc(value) == value) d.yield(@bitCast(value), end) else d.refuse(.InvalidNumber, start, node);
    }
    if (node.widens and (decimal.magnitude() catch std.math.maxInt(u64)) > max_safe_integer) {
        return storeBigint(d, node, decimal, start, end);
    }
    const magnitude = decimal.magnitude() catch |err| {
        return d.refuse(if (err == error.Overflow) .Overflow else .InvalidNumber, start, node);
    };
    const slot = integerSlot(node.kind, node, decimal.negative, magnitude) orelse return d.refuse(.Overflow, start, node);
    return if (node.kind == .int) d.yield(slot, end) else yieldLong(d, node.kind, slot, end);
}

fn isFloat(node: *const Node) bool {
    return node.kind == .f32 or node.kind == .f64;
}

/// Leaves in `d.text` a well-formed number, from between quotes where those are allowed.
fn readSpelling(d: *Decoder, node: *const Node, start: Cursor) ?Cursor {
    if (start[0] != '"') {
        if (Source.classOf(start[0]) != .number) return d.refuse(.UnexpectedToken, start, node);
        const end = number.skip(&d.source, start) orelse return null;
        d.text = start[0 .. end - start];
        return end;
    }
    const end = strings.readText(d, start) orelse return null;
    const text_end = d.text.ptr + d.text.len;
    if (d.source.flags.non_finite_numbers and isFloat(node)) {
        if (number.nonFinite(d.text.ptr)) |word| if (word.end == text_end) return end;
    }
    if (!node.quoted and !d.source.flags.numbers_from_strings) return d.refuse(.UnexpectedToken, start, node);
    var content: Source = .{ .text = d.text, .flags = .{}, .key_guesses = d.source.key_guesses };
    return if (number.skip(&content, d.text.ptr) == text_end) end else d.refuse(.InvalidNumber, start, node);
}

/// Stores digits and an exponent as a string, so that `1e4000` takes a few bytes and not thousands.
pub noinline fn storeBigint(d: *Decoder, node: *const Node, decimal: Decimal, start: Cursor, end: Cursor) ?Cursor {
    const count = decimal.wholeDigits() catch return d.refuse(.InvalidNumber, start, node);
    if (count > abi.max_bigint_digits) return d.refuse(.Overflow, start, node);
    var buffer: [1 + abi.max_bigint_digits + abi.padding]u8 = undefined;
    buffer[0] = if (decimal.negative and count > 0) '-' else '0';
    var len = 1 + decimal.copyDigits(buffer[1..]);
    if (decimal.exponent > 0) {
        Decimal.writeExponent(buffer[len..][0..6], decimal.exponent);
        len += 6;
    }
    return d.box(slots.tagBits(.bigint), strings.storeVerbatim(d, buffer[0..len], start, end) orelse return null);
}
