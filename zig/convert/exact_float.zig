//! Converts decimal to binary floating point by long arithmetic, for the rare numbers that `float.zig` declines. std's
//! parser would make the module a third larger. The tests compare the two.

const std = @import("std");

/// No halfway point between two doubles has more digits than this. Of later digits, it only matters whether any is not
/// zero.
pub const deciding_digits = 768;

pub const Format = struct {
    precision: i32,
    /// The exponent of the smallest subnormal.
    min_exponent: i32,
    max: f64,

    pub const single: Format = .{ .precision = 24, .min_exponent = -149, .max = std.math.floatMax(f32) };
    pub const double: Format = .{ .precision = 53, .min_exponent = -1074, .max = std.math.floatMax(f64) };
};

/// The nearest value of `format` to `digits` times ten to the `exponent`. The first digit is not zero.
pub fn round(digits: []const u8, exponent: i64, format: Format) f64 {
    std.debug.assert(digits.len > 0 and digits.len <= deciding_digits + 1);
    const magnitude = exponent + @as(i64, @intCast(digits.len));
    if (magnitude > 310) return std.math.inf(f64);
    if (magnitude < -325) return 0;

    var number: Natural = .{};
    var rest = digits;
    while (rest.len > 0) {
        const count = @min(rest.len, 9);
        var group: u32 = 0;
        for (rest[0..count]) |digit| group = group * 10 + (digit - '0');
        number.multiplyAdd(powers_of_five[count] << @intCast(count), group);
        rest = rest[count..];
    }
    // Ten is five times two, and the twos only move the point. Before dividing, room is made for 64 bits of quotient:
    // a five takes less than 2.375 bits.
    var fives: u32 = @intCast(@abs(exponent));
    const added_limbs = (if (exponent < 0) (fives * 19 / 8) / 32 + 4 else 2) -| (number.len - 1);
    number.shiftLimbs(added_limbs);
    var is_inexact = false;
    while (fives > 0) {
        const step = @min(fives, powers_of_five.len - 1);
        if (exponent > 0) {
            number.multiplyAdd(powers_of_five[step], 0);
        } else if (number.divide(powers_of_five[step])) {
            is_inexact = true;
        }
        fives -= step;
    }
    return number.toFloat(@intCast(exponent - 32 * @as(i64, @intCast(added_limbs))), is_inexact, format);
}

const powers_of_five: [14]u32 = table: {
    var table: [14]u32 = @splat(1);
    for (1..table.len) |i| table[i] = table[i - 1] * 5;
    break :table table;
};

const Natural = struct {
    /// The least significant limb comes first. There are enough for the most digits and the largest shift in `round`.
    limbs: [96]u32 = undefined,
    len: usize = 0,

    fn multiplyAdd(number: *Natural, factor: u32, addend: u32) void {
        var carry: u64 = addend;
        for (number.limbs[0..number.len]) |*limb| {
            carry += @as(u64, limb.*) * factor;
            limb.* = @truncate(carry);
            carry >>= 32;
        }
        number.limbs[number.len] = @intCast(carry);
        number.len += @intFromBool(carry != 0);
    }

    /// Returns whether there was a remainder.
    fn divide(number: *Natural, divisor: u32) bool {
        var remainder: u64 = 0;
        for (0..number.len) |from_top| {
            const limb = &number.limbs[number.len - 1 - from_top];
            const dividend = remainder << 32 | limb.*;
            limb.* = @intCast(dividend / divisor);
            remainder = dividend - @as(u64, limb.*) * divisor;
        }
        number.len -= @intFromBool(number.limbs[number.len - 1] == 0);
        return remainder != 0;
    }

    fn shiftLimbs(number: *Natural, count: usize) void {
        @memmove(number.limbs[count..][0..number.len], number.limbs[0..number.len]);
        @memset(number.limbs[0..count], 0);
        number.len += count;
    }

    /// Rounds the number, of three limbs or more, times two to the `exponent`; `is_inexact` says it is a little more.
    fn toFloat(number: *const Natural, exponent: i32, is_inexact: bool, format: Format) f64 {
        const low, const middle, const high = number.limbs[number.len - 3 ..][0..3].*;
        const zeros: u6 = @clz(high);
        const top = (@as(u64, high) << 32 | middle) << zeros | @as(u64, low) << zeros >> 32;
        const lower_limbs = number.limbs[0 .. number.len - 3];
        const has_more = is_inexact or low << @intCast(zeros) != 0 or !std.mem.allEqual(u32, lower_limbs, 0);
        const top_exponent = exponent + 32 * @as(i32, @intCast(number.len - 2)) - zeros;

        const dropped = @max(64 - format.precision, format.min_exponent - top_exponent);
        if (dropped > 64) return 0;
        const halves = top >> @intCast(dropped - 1);
        const is_tie = !has_more and halves << @intCast(dropped - 1) == top;
        const kept = if (is_tie and halves & 2 == 0) halves >> 1 else (halves + 1) >> 1;
        // One power of two cannot span the range, so this scales in two steps. Both are exact unless they overflow.
        const scale = top_exponent + dropped;
        const value = @as(f64, @floatFromInt(kept)) * powerOfTwo(scale >> 1) * powerOfTwo(scale - (scale >> 1));
        return if (value > format.max) std.math.inf(f64) else value;
    }
};

fn powerOfTwo(exponent: i32) f64 {
    return @bitCast(@as(u64, @intCast(exponent + 1023)) << 52);
}
