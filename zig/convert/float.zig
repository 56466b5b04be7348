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
    } else if (isDigit(at[0])) return null;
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
    if (mantissa == 0) return 0;
    if (@abs(exponent) > max_power) return scaleFar(mantissa, exponent);
    return eiselLemire(mantissa, powers[@intCast(exponent + max_power)], log2OfPower(exponent), 1);
}

const max_power = 64;

/// The top 64 bits of a power of ten, rounded down.
fn topOfPower(comptime exponent: comptime_int) u64 {
    var five: u1024 = 1;
    for (0..@abs(exponent)) |_| five *= 5;
    const value = if (exponent < 0) (1 << 1000) / five else five;
    return @intCast(value << @intCast(@clz(value)) >> (1024 - 64));
}

const powers: [2 * max_power + 1]u64 = table: {
    @setEvalBranchQuota(100_000);
    var table: [2 * max_power + 1]u64 = undefined;
    for (&table, 0..) |*power, index| power.* = topOfPower(@as(comptime_int, index) - max_power);
    break :table table;
};

const far_powers: [5]u64 = table: {
    @setEvalBranchQuota(100_000);
    break :table .{ topOfPower(-256), topOfPower(-128), topOfPower(0), topOfPower(128), topOfPower(256) };
};

/// Returns the floor of log2(10 ^ exponent). 217706 / 65536 is log2(10).
inline fn log2OfPower(exponent: i32) i32 {
    return 217706 * exponent >> 16;
}

/// Multiplies two stored powers, so the module needs no table of them all. Declines near either end of a double's
/// range.
noinline fn scaleFar(mantissa: u64, exponent: i32) ?f64 {
    if (exponent < -307 or exponent > 288) return null;
    const far = (exponent + max_power) >> 7;
    const near = exponent - 128 * far;
    const product = multiplyHigh(far_powers[@intCast(far + 2)], powers[@intCast(near + max_power)]);
    const top_bit: u1 = @intCast(product >> 63);
    // The product is short by less than three, and by less than six once doubled.
    return eiselLemire(mantissa, product << (1 - top_bit), log2OfPower(128 * far) + log2OfPower(near) + top_bit, 6);
}

/// The first step of Eisel and Lemire's method. With `power` short of the truth by less than `slack`, the top 64 bits
/// of the product are short by less than `slack + 1`. That decides the rounding, unless the bits to be dropped are at
/// the halfway point or within `slack` below it.
inline fn eiselLemire(mantissa: u64, power: u64, power_log2: i32, comptime slack: u64) ?f64 {
    const zeros: u6 = @intCast(@clz(mantissa));
    const product = multiplyHigh(mantissa << zeros, power);
    const top_bit: u6 = @intCast(product >> 63);
    const dropped = 10 + top_bit;
    const half = @as(u64, 1) << (dropped - 1);
    if ((product & (2 * half - 1)) -% (half - slack) <= slack) return null;
    const rounded = ((product >> (dropped - 1)) + 1) >> 1;
    // The leading bit of `rounded` adds one to the exponent, or two if rounding carried.
    const biased: u64 = @intCast(power_log2 + 63 + 1022 + top_bit - zeros);
    return @bitCast((biased << 52) + rounded);
}

/// Multiplies 32-bit halves, since wasm has no wide multiplication.
inline fn multiplyHigh(a: u64, b: u64) u64 {
    const low = 0xFFFF_FFFF;
    const middle = (a >> 32) * (b & low) + ((a & low) * (b & low) >> 32);
    const other_middle = (a & low) * (b >> 32) + (middle & low);
    return (a >> 32) * (b >> 32) + (middle >> 32) + (other_middle >> 32);
}

/// Rounds a double to an f32. Declines if the first rounding may have moved it onto a tie.
pub fn narrow(value: f64) ?f32 {
    const is_tie = @as(u64, @bitCast(value)) & 0x1FFF_FFFF == 0x1000_0000;
    const is_subnormal = value != 0 and @abs(value) < std.math.floatMin(f32);
    return if (is_tie or is_subnormal) null else @floatCast(value);
}
