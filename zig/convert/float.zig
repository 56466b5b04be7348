//! The quick ways from decimal to binary floating point. Each gives the correctly rounded result, or declines.

const std = @import("std");
const digits = @import("digits.zig");
const isDigit = @import("../scan/number.zig").isDigit;

const Cursor = [*]const u8;

/// Reads a well-formed number of up to 19 digits and a modest exponent, and returns its end.
pub inline fn read(start: Cursor, out: *f64) ?Cursor {
    const negative = start[0] == '-';
    const first = start + @intFromBool(negative);
    if (!isDigit(first[0])) return null;
    var mantissa: u64 = first[0] - '0';
    var at = first + 1;
    var count: usize = 0;
    if (mantissa != 0) {
        while (isDigit(at[0])) : (at += 1) mantissa = mantissa *% 10 +% (at[0] - '0');
        count = at - first;
    }
    var exponent: i32 = 0;
    if (at[0] == '.') {
        const fraction = at + 1;
        mantissa, at = digits.read(fraction, mantissa);
        if (at == fraction) return null;
        count += at - fraction;
        if (count > 19 and !(count < 40 and first[0] == '0' and count - leadingZeros(fraction) <= 19)) return null;
        exponent = -@as(i32, @intCast(at - fraction));
    } else if (count > 19) return null;
    if (at[0] | 0x20 == 'e') {
        const from = if (at[1] == '+' or at[1] == '-') at + 2 else at + 1;
        const written, const end = digits.read(from, 0);
        if (end == from or end - from > 3) return null;
        exponent += if (at[1] == '-') -@as(i32, @intCast(written)) else @intCast(written);
        at = end;
    }
    const value = scale(mantissa, exponent) orelse return null;
    out.* = @bitCast(@as(u64, @bitCast(value)) | @as(u64, @intFromBool(negative)) << 63);
    return at;
}

fn leadingZeros(from: Cursor) usize {
    var count: usize = 0;
    while (from[count] == '0') count += 1;
    return count;
}

const exact_powers: [23]f64 = table: {
    var table: [23]f64 = @splat(1);
    for (1..table.len) |i| table[i] = table[i - 1] * 10;
    break :table table;
};

inline fn scale(mantissa: u64, exponent: i32) ?f64 {
    // Both operands are exact doubles, so the one operation rounds correctly (Clinger).
    if (mantissa <= 1 << 53 and @abs(exponent) < exact_powers.len) {
        const value: f64 = @floatFromInt(@as(i64, @intCast(mantissa)));
        return if (exponent < 0) value / exact_powers[@abs(exponent)] else value * exact_powers[@abs(exponent)];
    }
    if (mantissa == 0 or @abs(exponent) > max_power) return null;
    return eiselLemire(mantissa, exponent);
}

const max_power = 64;

/// The top 64 bits of each power of ten, rounded down.
const powers: [2 * max_power + 1]u64 = table: {
    @setEvalBranchQuota(100_000);
    var table: [2 * max_power + 1]u64 = undefined;
    var five: u512 = 1;
    for (0..max_power + 1) |power| {
        table[max_power - power] = topBits((1 << 400) / five);
        table[max_power + power] = topBits(five);
        five *= 5;
    }
    break :table table;
};

fn topBits(value: u512) u64 {
    return @intCast(value << @intCast(@clz(value)) >> (512 - 64));
}

/// The first step of Eisel and Lemire's method. The top 64 bits of the product fall short of the truth by less than
/// two, which decides the rounding unless the bits to be dropped are at, or one below, the halfway point.
inline fn eiselLemire(mantissa: u64, exponent: i32) ?f64 {
    const zeros: u6 = @intCast(@clz(mantissa));
    const product = multiplyHigh(mantissa << zeros, powers[@intCast(exponent + max_power)]);
    const top_bit: u6 = @intCast(product >> 63);
    const dropped = 10 + top_bit;
    const half = @as(u64, 1) << (dropped - 1);
    if ((product & (2 * half - 1)) -% (half - 1) <= 1) return null;
    const rounded = ((product >> (dropped - 1)) + 1) >> 1;
    // 217706 / 65536 is log2(10). The leading bit of `rounded` adds one to the exponent, or two if rounding carried.
    const biased: u64 = @intCast((217706 * exponent >> 16) + 63 + 1022 + top_bit - zeros);
    return @bitCast((biased << 52) + rounded);
}

/// From 32-bit halves, since wasm has no wide multiplication.
inline fn multiplyHigh(a: u64, b: u64) u64 {
    const low = 0xFFFF_FFFF;
    const middle = (a >> 32) * (b & low) + ((a & low) * (b & low) >> 32);
    const other_middle = (a & low) * (b >> 32) + (middle & low);
    return (a >> 32) * (b >> 32) + (middle >> 32) + (other_middle >> 32);
}

/// Rounds a correctly rounded double again, unless the first rounding may have moved it onto a tie.
pub fn narrow(value: f64) ?f32 {
    const is_tie = @as(u64, @bitCast(value)) & 0x1FFF_FFFF == 0x1000_0000;
    const is_subnormal = value != 0 and @abs(value) < std.math.floatMin(f32);
    return if (is_tie or is_subnormal) null else @floatCast(value);
}
