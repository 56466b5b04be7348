//! The grammar of numbers.

const std = @import("std");
const simd = @import("simd.zig");
const Source = @import("Source.zig");
const Cursor = Source.Cursor;

pub inline fn isDigit(byte: u8) bool {
    return byte -% '0' < 10;
}

pub inline fn skipDigits(from: Cursor) Cursor {
    var at = from;
    while (true) : (at += simd.width) {
        // Adding 0x50 takes the digits, and nothing else, to the ten lowest signed bytes.
        const others = simd.mask(simd.belowSigned(simd.load(at) +% simd.splat(0x50), -118)) ^ 0xFFFF;
        if (others != 0) return at + @ctz(others);
    }
}

pub inline fn skip(source: *Source, start: Cursor) ?Cursor {
    var at = if (start[0] == '-') start + 1 else start;
    if (!isDigit(at[0])) return skipNonFinite(source, start, at);
    // A leading zero is refused here, or `01` would be read as a zero and then trailing data.
    if (at[0] == '0' and isDigit(at[1])) return source.fail(.SyntaxError, at + 1);
    at = skipDigits(at);
    if (at[0] == '.') {
        if (!isDigit(at[1])) return source.fail(.SyntaxError, at + 1);
        at = skipDigits(at + 1);
    }
    if (at[0] | 0x20 != 'e') return at;
    at += if (at[1] == '+' or at[1] == '-') 2 else 1;
    return if (isDigit(at[0])) skipDigits(at) else source.fail(.SyntaxError, at);
}

noinline fn skipNonFinite(source: *Source, start: Cursor, after_sign: Cursor) ?Cursor {
    if (source.flags.non_finite_numbers) {
        if (nonFinite(start)) |word| return word.end;
    }
    return source.fail(.SyntaxError, after_sign);
}

pub fn nonFinite(at: Cursor) ?struct { value: f64, end: Cursor } {
    if (Source.startsWith(at, "NaN")) return .{ .value = std.math.nan(f64), .end = at + 3 };
    if (Source.startsWith(at, "Infinity")) return .{ .value = std.math.inf(f64), .end = at + 8 };
    if (at[0] == '-' and Source.startsWith(at + 1, "Infinity")) return .{ .value = -std.math.inf(f64), .end = at + 9 };
    return null;
}
