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
        const digits = word -% 0x3030303030303030;
        // A byte below '0' borrows in the subtraction, and one above '9' reaches 0x80 in the addition.
        const others = (digits | (word +% 0x4646464646464646)) & 0x8080808080808080;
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

/// Each multiplication joins neighbours: 1 2 3 4 5 6 7 8, then 12 34 56 78, then 1234 5678, then 12345678.
inline fn combine(digits: u64) u64 {
    const pairs = (digits *% (10 << 8 | 1)) >> 8 & 0x00FF00FF00FF00FF;
    const quads = (pairs *% (100 << 16 | 1)) >> 16 & 0x0000FFFF0000FFFF;
    return (quads *% (10_000 << 32 | 1)) >> 32;
}
