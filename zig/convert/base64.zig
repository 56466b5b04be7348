//! Base64 in either alphabet, padded or not.

const std = @import("std");

const invalid = 0xFF;

const sextets: [256]u8 = table: {
    var table: [256]u8 = @splat(invalid);
    for (std.base64.standard_alphabet_chars, std.base64.url_safe_alphabet_chars, 0..) |standard, url_safe, value| {
        table[standard] = value;
        table[url_safe] = value;
    }
    break :table table;
};

pub fn maxLen(text: []const u8) usize {
    return text.len / 4 * 3 + 3;
}

/// Returns the count of bytes. `out` has room for `maxLen`.
pub fn decode(text: []const u8, out: [*]u8) error{Malformed}!usize {
    var rest = text;
    if (text.len % 4 == 0) {
        for (0..2) |_| {
            if (rest.len > 0 and rest[rest.len - 1] == '=') rest.len -= 1;
        }
    }
    var len: usize = 0;
    while (rest.len >= 4) : (rest = rest[4..]) {
        out[len..][0..3].* = try decodeGroup(rest[0..4]);
        len += 3;
    }
    if (rest.len == 0) return len;
    if (rest.len == 1) return error.Malformed;
    out[len..][0..3].* = try decodeGroup(&.{ rest[0], rest[1], if (rest.len == 3) rest[2] else 'A', 'A' });
    return len + rest.len - 1;
}

inline fn decodeGroup(group: *const [4]u8) error{Malformed}![3]u8 {
    const a, const b, const c, const d = .{
        sextets[group[0]],
        sextets[group[1]],
        sextets[group[2]],
        sextets[group[3]],
    };
    if (a | b | c | d == invalid) return error.Malformed;
    return .{ a << 2 | b >> 4, b << 4 | c >> 2, c << 6 | d };
}
