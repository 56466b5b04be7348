//! Validates UTF-8 sixteen bytes at a time, and finds the offset of a fault one character at a time.

const simd = @import("simd.zig");
const Source = @import("Source.zig");
const Cursor = Source.Cursor;

// The method of Keiser and Lemire. Each bit below is one way for two neighbouring bytes to be wrong. Three lookups (by
// the high and low half of the first byte, and the high half of the second) give the ways that each half allows, and a
// bit that survives all three is a fault. For `E0 80`, only `overlong_3` is in all of [E], [0] and [8].
const too_short = 1 << 0;
const too_long = 1 << 1;
const overlong_3 = 1 << 2;
const too_large = 1 << 3;
const surrogate = 1 << 4;
const overlong_2 = 1 << 5;
const four_then_8x = 1 << 6;
/// Two continuation bytes in a row are required at the third and fourth byte of a character, and a fault elsewhere.
const two_continuations = 1 << 7;

const by_first_high: simd.Bytes = [_]u8{too_long} ** 8 ++ [_]u8{two_continuations} ** 4 ++ [_]u8{
    too_short | overlong_2,
    too_short,
    too_short | overlong_3 | surrogate,
    too_short | too_large | four_then_8x,
};

const any_low = too_short | too_long | two_continuations;
const beyond_f4 = any_low | too_large | four_then_8x;
const by_first_low: simd.Bytes = [_]u8{
    any_low | overlong_2 | overlong_3 | four_then_8x,
    any_low | overlong_2,
    any_low,
    any_low,
    any_low | too_large,
} ++ [_]u8{beyond_f4} ** 8 ++ [_]u8{ beyond_f4 | surrogate, beyond_f4, beyond_f4 };

const continuation = too_long | overlong_2 | two_continuations;
const by_second_high: simd.Bytes = [_]u8{too_short} ** 8 ++ [_]u8{
    continuation | overlong_3 | four_then_8x,
    continuation | overlong_3 | too_large,
    continuation | surrogate | too_large,
    continuation | surrogate | too_large,
} ++ [_]u8{too_short} ** 4;

/// The lanes of `bytes` that cannot follow what comes before them.
pub inline fn faults(previous: simd.Bytes, bytes: simd.Bytes) u32 {
    const first = simd.shiftIn(1, previous, bytes);
    const pairs = simd.lookup(simd.constant(by_first_high), simd.highHalves(first)) &
        simd.lookup(simd.constant(by_first_low), first & simd.splat(0x0F)) &
        simd.lookup(simd.constant(by_second_high), simd.highHalves(bytes));
    const is_third = simd.shiftIn(2, previous, bytes) -| simd.splat(0xE0 - 0x80);
    const is_fourth = simd.shiftIn(3, previous, bytes) -| simd.splat(0xF0 - 0x80);
    return simd.mask(pairs == (is_third | is_fourth) & simd.splat(two_continuations)) ^ 0xFFFF;
}

/// Passes one character that is not ASCII.
pub fn skipCharacter(source: *Source, at: Cursor) ?Cursor {
    const len: usize, const low: u8, const high: u8 = switch (at[0]) {
        0xC2...0xDF => .{ 2, 0x80, 0xBF },
        0xE0 => .{ 3, 0xA0, 0xBF },
        0xED => .{ 3, 0x80, if (source.flags.lone_surrogates) 0xBF else 0x9F },
        0xE1...0xEC, 0xEE, 0xEF => .{ 3, 0x80, 0xBF },
        0xF0 => .{ 4, 0x90, 0xBF },
        0xF1...0xF3 => .{ 4, 0x80, 0xBF },
        0xF4 => .{ 4, 0x80, 0x8F },
        else => return source.fail(.InvalidUtf8, at),
    };
    for (1..len) |i| {
        const fits = if (i == 1) at[i] >= low and at[i] <= high else at[i] & 0xC0 == 0x80;
        if (!fits) return source.fail(.InvalidUtf8, if (source.offsetOf(at + i) == source.text.len) at + i else at);
    }
    return at + len;
}

/// Writes a code point, or a lone surrogate, and returns the end.
pub inline fn write(out: [*]u8, code_point: u32) [*]u8 {
    if (code_point < 0x80) {
        out[0] = @intCast(code_point);
        return out + 1;
    }
    if (code_point < 0x800) {
        out[0..2].* = .{ @intCast(0xC0 | code_point >> 6), tail(code_point) };
        return out + 2;
    }
    if (code_point < 0x10000) {
        out[0..3].* = .{ @intCast(0xE0 | code_point >> 12), tail(code_point >> 6), tail(code_point) };
        return out + 3;
    }
    out[0..4].* = .{
        @intCast(0xF0 | code_point >> 18),
        tail(code_point >> 12),
        tail(code_point >> 6),
        tail(code_point),
    };
    return out + 4;
}

inline fn tail(bits: u32) u8 {
    return @intCast(0x80 | (bits & 0x3F));
}

pub inline fn joinSurrogates(lead: u32, trail: u32) u32 {
    return 0x10000 + ((lead & 0x3FF) << 10 | (trail & 0x3FF));
}

/// `text` is WTF-8, and must be readable for a vector past its end.
pub noinline fn hasLoneSurrogate(text: []const u8) bool {
    var at: usize = 0;
    while (at < text.len) : (at += simd.width) {
        const leads = simd.equal(simd.load(text.ptr + at), 0xED);
        const found = simd.mask(leads & (simd.load(text.ptr + at + 1) >= simd.splat(0xA0)));
        if (found != 0) return at + @ctz(found) < text.len;
    }
    return false;
}
