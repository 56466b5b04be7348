//! Rewrites text: to UTF-16 for JavaScript, or to plain UTF-8 for comparing.

const simd = @import("../scan/simd.zig");
const string = @import("../scan/string.zig");
const utf8 = @import("../scan/utf8.zig");

/// For each set of eight lanes, the shuffle that moves those code units to the front.
const compactions: [256][simd.width]u8 = table: {
    @setEvalBranchQuota(10_000);
    var table: [256][simd.width]u8 = @splat(@splat(0));
    for (&table, 0..) |*shuffle, lanes| {
        var kept = 0;
        for (0..8) |lane| {
            if (lanes >> lane & 1 == 0) continue;
            shuffle[2 * kept ..][0..2].* = .{ 2 * lane, 2 * lane + 1 };
            kept += 1;
        }
    }
    break :table table;
};

/// Converts sixteen bytes of ASCII.
pub inline fn widen(at: [*]const u8, out: [*]u16) void {
    simd.store(@ptrCast(out), @bitCast(simd.loadWidened(at)));
    simd.store(@ptrCast(out + 8), @bitCast(simd.loadWidened(at + 8)));
}

/// Checks and converts the whole characters in one vector, which must start at a character. Stops at a quote, a
/// backslash, a control character or a four-byte character. Declines if it converts nothing or the UTF-8 is invalid.
pub inline fn checkedBlock(
    at: [*]const u8,
    bytes: simd.Bytes,
    specials: u32,
    out: [*]u16,
) ?struct { bytes: usize, units: usize } {
    const stops = (specials & ~simd.nonAscii(bytes)) | simd.mask(bytes >= simd.splat(0xF0));
    const starts = characterStarts(bytes);
    // The last character may run on into the next vector, so it is left for the next call.
    const len: u5 = @intCast(@min(@ctz(stops), 31 - @clz(starts | 1)));
    const before = (@as(u32, 1) << len) - 1;
    if (len == 0 or utf8.faults(simd.splat(0), bytes) & (2 * before + 1) != 0) return null;
    const wanted = starts & before;
    return .{ .bytes = len, .units = convertEight(at + 8, wanted >> 8, convertEight(at, wanted & 0xFF, out)) - out };
}

inline fn characterStarts(bytes: simd.Bytes) u32 {
    return simd.mask(simd.belowSigned(bytes, -64)) ^ 0xFFFF;
}

/// Converts one checked character, and returns the count of code units.
pub noinline fn character(bytes: []const u8, out: [*]u16) usize {
    var code_point: u32 = if (bytes.len == 1) bytes[0] else bytes[0] & @as(u8, 0x7F) >> @intCast(bytes.len);
    for (bytes[1..]) |byte| code_point = code_point << 6 | (byte & 0x3F);
    out[0] = @intCast(if (bytes.len < 4) code_point else 0xD800 - 0x40 + (code_point >> 10));
    out[1] = @intCast(0xDC00 | (code_point & 0x3FF));
    return if (bytes.len < 4) 1 else 2;
}

/// Converts checked text without unescaping it, and returns the count of code units. `out_start` must have room for one
/// unit a byte, and a vector more.
pub noinline fn toUtf16(text: []const u8, out_start: [*]u16) usize {
    var out = out_start;
    var at: usize = 0;
    while (at < text.len) {
        if (text[at] >= 0xF0) {
            out += character(text[at..][0..4], out);
            at += 4;
            continue;
        }
        const bytes = simd.load(text.ptr + at);
        if (simd.nonAscii(bytes) == 0 and at + simd.width <= text.len) {
            widen(text.ptr + at, out);
            at += simd.width;
            out += simd.width;
            continue;
        }
        const len: u5 = @intCast(@min(8, @ctz(simd.mask(bytes >= simd.splat(0xF0))), text.len - at));
        out = convertEight(text.ptr + at, characterStarts(bytes) & ((@as(u32, 1) << len) - 1), out);
        at += len;
    }
    return out - out_start;
}

/// Decodes a character of up to three bytes at each of eight offsets, and keeps those at `starts`.
inline fn convertEight(at: [*]const u8, starts: u32, out: [*]u16) [*]u16 {
    const lead = simd.loadWidened(at);
    const of_two = (lead & simd.splatUnit(0x1F)) << @splat(6) | (simd.loadWidened(at + 1) & simd.splatUnit(0x3F));
    const of_three = of_two << @splat(6) | (simd.loadWidened(at + 2) & simd.splatUnit(0x3F));
    const signed: @Vector(8, i16) = @bitCast(lead);
    const wide = @select(u16, signed > @as(@TypeOf(signed), @bitCast(simd.splatUnit(0xDF))), of_three, of_two);
    const units = @select(u16, signed > @as(@TypeOf(signed), @bitCast(simd.splatUnit(0x7F))), wide, lead);
    simd.store(@ptrCast(out), simd.lookup(@bitCast(units), compactions[starts]));
    return out + @popCount(starts);
}

/// Resolves checked escapes, spelling a lone surrogate as WTF-8 does. The result is never longer than `text`.
pub noinline fn unescape(text: []const u8, out_start: [*]u8) []const u8 {
    var out = out_start;
    var at: usize = 0;
    while (at < text.len) {
        var unit: u32 = text[at];
        var len: usize = 1;
        if (unit == '\\') {
            unit, len = string.readEscape(text.ptr + at);
        } else if (unit == 0xED) {
            unit, len = .{ unitAfterEd(text.ptr + at), 3 };
        }
        at += len;
        if (len == 1) {
            out[0] = @intCast(unit);
            out += 1;
            continue;
        }
        if (unit & 0xFC00 == 0xDC00 and out - out_start >= 3 and (out - 3)[0] == 0xED and (out - 2)[0] >> 4 == 0xA) {
            out -= 3;
            unit = utf8.joinSurrogates(unitAfterEd(out), unit);
        }
        out = utf8.write(out, unit);
    }
    return out_start[0 .. out - out_start];
}

fn unitAfterEd(at: [*]const u8) u32 {
    return 0xD000 | @as(u32, at[1] & 0x3F) << 6 | (at[2] & 0x3F);
}

pub fn isAscii(text: []const u8) bool {
    var at: usize = 0;
    while (at < text.len) : (at += simd.width) {
        const found = simd.nonAscii(simd.load(text.ptr + at));
        if (found != 0) return at + @ctz(found) >= text.len;
    }
    return true;
}
