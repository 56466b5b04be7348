//! Recognises the usual spellings of string formats. ts/definitions/string-formats.ts judges all others, such as a
//! quoted or bracketed part of an email address, a URL with a user or an IPv6 address, and a leap second.
//!
//! Each reader returns the cursor after what it has read, or null. A NUL follows the text and stops every reader.

const abi = @import("../abi.zig");
const date = @import("../convert/date.zig");
const number = @import("../scan/number.zig");
const simd = @import("../scan/simd.zig");
const Cursor = [*]const u8;

pub fn matches(format: abi.Format, text: []const u8) bool {
    const at = text.ptr;
    const end = switch (format) {
        .none => unreachable,
        .email => if (text.len <= 254) readEmail(at) else null,
        .uuid => readUuid(at),
        .uri => readUri(at),
        .hostname => if (text.len <= 253) readHostname(at) else null,
        .ipv4 => readIpv4(at),
        .ipv6 => readIpv6(at),
        .date => readDate(at),
        .time => readTime(at),
        .date_time => readDateTime(at),
        .duration => readDuration(at),
    };
    return end == at + text.len;
}

/// A set of ASCII characters. Byte `c & 15` has bit `c >> 4` for each character `c`.
fn set(comptime characters: []const u8) *const [simd.width]u8 {
    return comptime table: {
        var rows: [simd.width]u8 = @splat(0);
        for (characters) |character| rows[character & 15] |= 1 << (character >> 4);
        const whole = rows;
        break :table &whole;
    };
}

const digits = "0123456789";
const alphanumerics = digits ++ "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
const hex_digits = set(digits ++ "abcdefABCDEF");
const host_characters = alphanumerics ++ "_.~!$&'()*+,;=-";

/// Passes the characters that are in `allowed`, which `set` has made.
noinline fn skip(from: Cursor, allowed: *const [simd.width]u8) Cursor {
    const bits = simd.constant(.{ 1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0 });
    var at = from;
    while (true) : (at += simd.width) {
        const bytes = simd.load(at);
        const found = simd.lookup(simd.load(allowed), bytes & simd.splat(15)) & simd.lookup(bits, simd.highHalves(bytes));
        const others = simd.mask(simd.equal(found, 0));
        if (others != 0) return at + @ctz(others);
    }
}

fn readUuid(start: Cursor) ?Cursor {
    // Each group is at a fixed offset, so the processor can check them all in parallel.
    inline for (.{ 0, 9, 14, 19 }, .{ 8, 13, 18, 23 }) |first, dash| {
        if (skip(start + first, hex_digits) != start + dash or start[dash] != '-') return null;
    }
    return if (skip(start + 24, hex_digits) == start + 36) start + 36 else null;
}

fn readEmail(start: Cursor) ?Cursor {
    var at = start;
    while (true) {
        const end = skip(at, set(alphanumerics ++ "_!#$%&'*+/=?^`{|}~-"));
        if (end == at) return null;
        at = end + 1;
        if (end[0] != '.') return if (end[0] == '@' and end - start <= 64) readHostname(at) else null;
    }
}

noinline fn readHostname(start: Cursor) ?Cursor {
    var at = start;
    while (true) {
        const end = skip(at, set(alphanumerics ++ "-"));
        if ((end - at) -% 1 >= 63 or at[0] == '-' or (end - 1)[0] == '-') return null;
        if (end[0] != '.') return end;
        at = end + 1;
    }
}

fn readUri(start: Cursor) ?Cursor {
    var at = skip(start, set(alphanumerics ++ "+.-"));
    if ((start[0] | 0x20) -% 'a' >= 26 or at[0] != ':') return null;
    at += 1;
    if (at[0] == '/' and at[1] == '/') {
        at = skip(at + 2, set(host_characters));
        if (at[0] == ':') at = number.skipDigits(at + 1);
        if (at[0] != '/' and at[0] != '?' and at[0] != '#') return at;
    }
    var has_fragment = false;
    while (true) : (at += 1) {
        at = skip(at, set(host_characters ++ ":@/?"));
        if (at[0] == '#' and !has_fragment) {
            has_fragment = true;
        } else if (at[0] != '%' or skip(at + 1, hex_digits) - at < 3) return at;
    }
}

noinline fn readIpv4(start: Cursor) ?Cursor {
    var at = start;
    var parts_left: u32 = 4;
    while (true) : (at += 1) {
        const first = at;
        var part: u32 = 0;
        while (number.isDigit(at[0]) and part <= 255) : (at += 1) part = 10 * part + (at[0] - '0');
        if (at == first or part > 255 or (first[0] == '0' and at - first > 1)) return null;
        parts_left -= 1;
        if (parts_left == 0) return at;
        if (at[0] != '.') return null;
    }
}

fn readIpv6(start: Cursor) ?Cursor {
    // `::` stands for one group at least.
    var is_shortened = start[0] == ':' and start[1] == ':';
    var groups: u32 = @intFromBool(is_shortened);
    var at = start + 2 * groups;
    var may_end = is_shortened;
    while (groups < 9) {
        const end = skip(at, hex_digits);
        if (end == at and may_end) break;
        if ((end - at) -% 1 >= 4) return null;
        groups += @as(u32, if (end[0] == '.') 2 else 1);
        at = if (end[0] == '.') readIpv4(at) orelse return null else end;
        if (end[0] != ':') break;
        may_end = at[1] == ':' and !is_shortened;
        is_shortened = is_shortened or may_end;
        groups += @intFromBool(may_end);
        at += @as(usize, 1) + @intFromBool(may_end);
    }
    return if (groups == 8 or (is_shortened and groups < 8)) at else null;
}

noinline fn readDate(start: Cursor) ?Cursor {
    var at = start;
    _ = date.readDay(&at) catch return null;
    return if (at - start == 10) at else null;
}

fn readDateTime(start: Cursor) ?Cursor {
    const at = readDate(start) orelse return null;
    return if (at[0] | 0x20 == 't') readTime(at + 1) else null;
}

noinline fn readTime(start: Cursor) ?Cursor {
    var at = readHourAndMinute(start) orelse return null;
    if (at[0] != ':' or date.two(at + 1) > 59) return null;
    at += 3;
    if (at[0] == '.' and number.isDigit(at[1])) at = number.skipDigits(at + 1);
    if (at[0] | 0x20 == 'z') return at + 1;
    return if (date.isSign(at[0])) readHourAndMinute(at + 1) else null;
}

fn readHourAndMinute(at: Cursor) ?Cursor {
    return if (date.two(at) <= 23 and at[2] == ':' and date.two(at + 3) <= 59) at + 5 else null;
}

/// Reads a duration of RFC 3339, which may not leave out a unit between two others.
fn readDuration(start: Cursor) ?Cursor {
    if (start[0] != 'P') return null;
    const at = readUnits(start + 1, "YMD");
    if (at[0] != 'T') return if (at == start + 1) null else at;
    const end = readUnits(at + 1, "HMS");
    return if (end == at + 1) null else end;
}

noinline fn readUnits(start: Cursor, units: *const [3]u8) Cursor {
    var at = start;
    for (units) |unit| {
        const end = number.skipDigits(at);
        if (end != at and end[0] == unit) at = end + 1 else if (at != start) break;
    }
    return at;
}
