//! Reads runs of digits eight at a time, inside one 64-bit word.

const std = @import("std");

const Cursor = [*]const u8;

const powers_of_ten = [_]u32{ 1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000 };

/// Appends the digits at `from` to `prefix`, wrapping around past 19 of them.
pub inline fn read(from: Cursor, prefix: u64) struct { u64, Cursor } {
    var at = from;
    var value = prefix;
    while (true) : (at += 8) {
        const word = std.mem.readInt(u64, at[0..8], .little);
        const digits = word -% zeros;
        const others = nonDigits(word);
        if (others == 0) {
            value = value *% 100_000_000 +% combine(digits);
            continue;
        }
        const count: u3 = @intCast(@ctz(others) >> 3);
        // Shifting the other bytes out brings in leading zeros: "123," becomes "00000123".
        const aligned = digits << 8 << (56 - 8 * @as(u6, count));
        return .{ value *% powers_of_ten[count] +% combine(aligned), at + count };
    }
}

/// Reads a whole JSON number if it is one to nine digits, perhaps after a minus, and is not -0.
pub inline fn readShortInteger(number: Cursor, out: *i32) ?Cursor {
    var end = number + 1;
    if (number[0] -% '0' <= 9 and number[1] -% '0' > 9) {
        out.* = number[0] - '0';
    } else {
        // This avoids a branch on the sign, which the processor cannot predict in real data.
        const sign: u32 = @intFromBool(number[0] == '-');
        const start = number + sign;
        if (start[0] -% '1' > 8) return null;
        const word = std.mem.readInt(u64, start[0..8], .little);
        const count: u32 = @ctz(nonDigits(word)) >> 3;
        var magnitude: u32 = @intCast(combine((word -% zeros) << @truncate(0 -% 8 * count)));
        end = start + count;
        if (end[0] -% '0' <= 9) {
            magnitude = 10 * magnitude + (end[0] - '0');
            end += 1;
            if (end[0] -% '0' <= 9) return null;
        }
        out.* = @bitCast((magnitude ^ (0 -% sign)) +% sign);
    }
    return if (end[0] == '.' or end[0] | 0x20 == 'e') null else end;
}

const zeros = 0x3030303030303030;

/// The top bit of the first byte that is no digit. One below '0' borrows in the subtraction, and one above '9' reaches
/// 0x80 in the addition.
inline fn nonDigits(word: u64) u64 {
    return ((word -% zeros) | (word +% 0x4646464646464646)) & 0x8080808080808080;
}

/// Each multiplication joins neighbours: 1 2 3 4 5 6 7 8, then 12 34 56 78, then 1234 5678, then 12345678.
inline fn combine(digits: u64) u64 {
    const pairs = (digits *% (10 << 8 | 1)) >> 8 & 0x00FF00FF00FF00FF;
    const quads = (pairs *% (100 << 16 | 1)) >> 16 & 0x0000FFFF0000FFFF;
    return (quads *% (10_000 << 32 | 1)) >> 32;
}
