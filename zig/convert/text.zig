//! Rewrites text that has been checked: to UTF-16 for JavaScript, or to plain UTF-8 for comparing.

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

pub const Escapes = enum { resolve, keep };

/// Returns the count of code units. `out_start` has room for one a byte, and a vector more.
pub noinline fn toUtf16(text: []const u8, escapes: Escapes, out_start: [*]u16) usize {
    // No valid text holds 0xFF.
    const backslash: u8 = if (escapes == .resolve) '\\' else 0xFF;
    var out = out_start;
    var at = text.ptr;
    const end = text.ptr + text.len;
    while (@intFromPtr(at) < @intFromPtr(end)) {
        if (at[0] == backslash) {
            const unit, const len = string.readEscape(at);
            out[0] = @intCast(unit);
            out += 1;
            at += len;
        } else if (at[0] >= 0xF0) {
            const plane: u32 = @as(u32, at[0] & 7) << 8 | @as(u32, at[1] & 0x3F) << 2 | (at[2] >> 4 & 3);
            out[0..2].* = .{ @intCast(0xD800 - 0x40 + plane), 0xDC00 | @as(u16, at[2] & 0x0F) << 6 | (at[3] & 0x3F) };
            out += 2;
            at += 4;
        } else {
            const bytes = simd.load(at);
            const stops = simd.mask(simd.equal(bytes, backslash) | (bytes >= simd.splat(0xF0)));
            const starts = simd.mask(simd.belowSigned(bytes, -64)) ^ 0xFFFF;
            if (stops == 0 and end - at >= simd.width) {
                out = convertEight(at + 8, starts >> 8, convertEight(at, starts & 0xFF, out));
                at += simd.width;
                continue;
            }
            const len: u5 = @intCast(@min(@ctz(stops), end - at));
            const wanted = starts & ((@as(u32, 1) << len) - 1);
            out = convertEight(at, wanted & 0xFF, out);
            if (len > 8) out = convertEight(at + 8, wanted >> 8, out);
            at += len;
        }
    }
    return out - out_start;
}

/// Works out a character of one, two or three bytes at each of eight places, and keeps those at `starts`.
inline fn convertEight(at: [*]const u8, starts: u32, out: [*]u16) [*]u16 {
    const lead = simd.loadWidened(at);
    const of_two = (lead & simd.splatUnit(0x1F)) << @splat(6) | (simd.loadWidened(at + 1) & simd.splatUnit(0x3F));
    const of_three = of_two << @splat(6) | (simd.loadWidened(at + 2) & simd.splatUnit(0x3F));
    const signed: @Vector(8, i16) = @bitCast(lead);
    const wide = @select(u16, signed > @as(@Vector(8, i16), @splat(0xDF)), of_three, of_two);
    const units = @select(u16, signed > @as(@Vector(8, i16), @splat(0x7F)), wide, lead);
    simd.store(@ptrCast(out), simd.lookup(@bitCast(units), compactions[starts]));
    return out + @popCount(starts);
}

/// Resolves escapes, spelling a lone surrogate as WTF-8 does. The result is never longer than `text`.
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
