//! A well-formed number of any length, as significant digits times a power of ten. This is the slow, exact path.

const std = @import("std");
const exact_float = @import("exact_float.zig");
const Decimal = @This();

negative: bool,
/// From the first digit that is not zero to the last. There may be a point among them.
significand: []const u8,
digit_count: usize,
exponent: i64,

/// Exponents are clamped here. No input is this long, so no run of zeros can cancel a clamped exponent.
const exponent_limit = 1 << 40;

pub noinline fn init(text: []const u8) Decimal {
    var first: ?usize = null;
    var last: usize = 0;
    var point: ?usize = null;
    var end: usize = 0;
    while (end < text.len and text[end] | 0x20 != 'e') : (end += 1) {
        if (text[end] == '.') point = end;
        if (text[end] <= '0') continue;
        first = first orelse end;
        last = end;
    }
    const negative = text[0] == '-';
    const start = first orelse return .{ .negative = negative, .significand = "", .digit_count = 0, .exponent = 0 };

    var written: i64 = 0;
    for (text[end..]) |byte| {
        if (std.ascii.isDigit(byte)) written = @min(written * 10 + (byte - '0'), exponent_limit);
    }
    if (end < text.len and text[end + 1] == '-') written = -written;

    const units_end = point orelse end;
    return .{
        .negative = negative,
        .significand = text[start .. last + 1],
        .digit_count = last + 1 - start - @intFromBool(start < units_end and units_end < last),
        .exponent = written + @as(i64, @intCast(units_end)) - @as(i64, @intCast(last)) - @intFromBool(last < units_end),
    };
}

/// How many digits the number has when written out as an integer.
pub fn wholeDigits(decimal: Decimal) error{InvalidNumber}!u64 {
    return if (decimal.exponent < 0)
        error.InvalidNumber
    else
        decimal.digit_count + @as(u64, @intCast(decimal.exponent));
}

pub fn magnitude(decimal: Decimal) error{ InvalidNumber, Overflow }!u64 {
    const count = try decimal.wholeDigits();
    if (count > 20) return error.Overflow;
    var buffer: [20]u8 = @splat('0');
    _ = decimal.copyDigits(&buffer);
    var value: u64 = 0;
    for (buffer[0..@intCast(count)]) |digit| {
        if (value > std.math.maxInt(u64) / 10) return error.Overflow;
        value = try std.math.add(u64, value * 10, digit - '0');
    }
    return value;
}

/// Copies as many digits as fit, and returns their count.
pub noinline fn copyDigits(decimal: Decimal, out: []u8) usize {
    var len: usize = 0;
    for (decimal.significand) |byte| {
        if (len == out.len) break;
        out[len] = byte;
        len += @intFromBool(byte != '.');
    }
    return len;
}

/// Writes `e`, a sign and four digits.
pub fn writeExponent(out: *[6]u8, exponent: i64) void {
    var rest = @min(@abs(exponent), 9999);
    out[0..2].* = .{ 'e', if (exponent < 0) '-' else '+' };
    for (0..4) |i| {
        out[5 - i] = @intCast('0' + rest % 10);
        rest /= 10;
    }
}

/// Returns the correctly rounded value, or infinity if it is too large.
pub noinline fn toFloat(decimal: Decimal, format: exact_float.Format) f64 {
    var buffer: [exact_float.deciding_digits + 1]u8 = undefined;
    const len = decimal.copyDigits(&buffer);
    if (len < decimal.digit_count) buffer[len - 1] = '1';
    const exponent = decimal.exponent + @as(i64, @intCast(decimal.digit_count - len));
    const value = if (len == 0) 0 else exact_float.round(buffer[0..len], exponent, format);
    return if (decimal.negative) -value else value;
}
