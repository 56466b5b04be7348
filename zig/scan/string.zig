//! Finds the end of a string, checking its escapes and its UTF-8.

const simd = @import("simd.zig");
const utf8 = @import("utf8.zig");
const Source = @import("Source.zig");
const Cursor = Source.Cursor;

/// The lanes that hold anything but plain ASCII text. Flipping bit 1 moves the quote (0x22) to 0x20, next to the
/// control characters, and the space to 0x22, so one comparison finds quotes, controls and all beyond ASCII.
pub inline fn specials(bytes: simd.Bytes) u32 {
    return simd.mask(simd.belowSigned(bytes ^ simd.splat(2), 0x21) | simd.equal(bytes, '\\'));
}

/// The lanes that hold a quote, a backslash or a control character.
pub inline fn stops(bytes: simd.Bytes) u32 {
    return specials(bytes) & ~simd.nonAscii(bytes);
}

/// Skips from the opening quote to after the closing one.
pub inline fn skip(source: *Source, quote: Cursor) ?Cursor {
    const at = skipPlain(quote + 1);
    return if (at[0] == '"') at + 1 else skipRest(source, at);
}

inline fn skipPlain(from: Cursor) Cursor {
    var at = from;
    var found = specials(simd.load(at));
    while (found == 0) {
        at += simd.width;
        found = specials(simd.load(at));
    }
    return at + @ctz(found);
}

/// Skips from the start of any character within a string to after the closing quote.
pub noinline fn skipRest(source: *Source, from: Cursor) ?Cursor {
    var at = from;
    while (true) {
        if (at[0] >= 0x80) at = skipUnicode(source, at) orelse return null;
        if (at[0] == '"') return at + 1;
        if (at[0] < ' ') {
            if (!Source.allowsControl(source.flags, at[0])) return source.fail(.SyntaxError, at);
            at += 1;
        }
        if (at[0] == '\\') at = skipEscape(source, at) orelse return null;
        if (at[0] != '\\') at = skipPlain(at);
    }
}

/// Passes text of any script, up to the next quote, backslash or control character.
inline fn skipUnicode(source: *Source, from: Cursor) ?Cursor {
    var at = from;
    var previous = simd.splat(0);
    while (true) : (at += simd.width) {
        const bytes = simd.load(at);
        const found = stops(bytes);
        if (utf8.faults(previous, bytes) & simd.upToFirst(found) != 0) return skipUnicodeSlowly(source, from);
        if (found != 0) return at + @ctz(found);
        previous = bytes;
    }
}

noinline fn skipUnicodeSlowly(source: *Source, from: Cursor) ?Cursor {
    var at = from;
    while (at[0] >= ' ' and at[0] != '"' and at[0] != '\\') {
        at = if (at[0] < 0x80) at + 1 else utf8.skipCharacter(source, at) orelse return null;
    }
    return at;
}

inline fn skipEscape(source: *Source, backslash: Cursor) ?Cursor {
    source.saw_escape = true;
    if (short_escapes[backslash[1]] != 0) return backslash + 2;
    if (backslash[1] != 'u') return source.fail(.SyntaxError, backslash + 1);
    if (hexUnit(backslash + 2) <= 0xFFFF) return backslash + 6;
    var at = backslash + 2;
    while (hex_digits[at[0]] >= 0) at += 1;
    return source.fail(.SyntaxError, at);
}

/// What a backslash and one more byte stand for, or 0.
pub const short_escapes: [256]u8 = table: {
    var table: [256]u8 = @splat(0);
    for ("\"\\/bfnrt", "\"\\/\x08\x0C\n\r\t") |letter, meaning| table[letter] = meaning;
    break :table table;
};

const hex_digits: [256]i8 = table: {
    var table: [256]i8 = @splat(-1);
    for ("0123456789abcdef", "0123456789ABCDEF", 0..) |lower, upper, value| {
        table[lower] = value;
        table[upper] = value;
    }
    break :table table;
};

/// Four hexadecimal digits. The result is above 0xFFFF if they are anything else.
pub inline fn hexUnit(at: Cursor) u32 {
    var unit: u32 = 0;
    inline for (0..4) |i| unit |= @as(u32, @bitCast(@as(i32, hex_digits[at[i]]))) << (12 - 4 * i);
    return unit;
}

/// The code unit that an escape stands for, which is above 0xFFFF for a bad one, and the escape's length.
pub inline fn readEscape(backslash: Cursor) struct { u32, usize } {
    if (backslash[1] == 'u') return .{ hexUnit(backslash + 2), 6 };
    const unit = short_escapes[backslash[1]];
    return .{ if (unit == 0) 0x10000 else unit, 2 };
}

/// Finds the end of the string at `quote` without checking it. Returns null if it is still open at `limit`.
pub fn findEnd(quote: Cursor, limit: Cursor) ?Cursor {
    var at = quote + 1;
    while (@intFromPtr(at) < @intFromPtr(limit)) {
        const bytes = simd.load(at);
        const found = simd.mask(simd.equal(bytes, '"') | simd.equal(bytes, '\\'));
        at += @min(@ctz(found), simd.width);
        if (found == 0) continue;
        if (at[0] == '"') return if (@intFromPtr(at) < @intFromPtr(limit)) at + 1 else null;
        at += 2;
    }
    return null;
}
