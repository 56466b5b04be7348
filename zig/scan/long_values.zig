//! Enforces `maxValueLen` in a pass of its own, which only an input longer than the limit pays for.

const std = @import("std");
const string = @import("string.zig");

/// The offset of the first string or number of more than `limit` bytes, in text that is well-formed as far as it goes.
pub noinline fn find(text: []const u8, limit: usize) ?usize {
    if (text.len <= limit or endsStringsOften(text, limit)) return null;
    var at: usize = 0;
    while (at < text.len) {
        var end = at + 1;
        var quotes: usize = 0;
        if (text[at] == '"') {
            const closed = string.findEnd(text.ptr + at, text.ptr + text.len);
            end = if (closed) |after| after - text.ptr else text.len;
            quotes = if (closed != null) 2 else 1;
        } else if (text[at] == '-' or std.ascii.isDigit(text[at])) {
            while (end < text.len and isInNumber(text[end])) end += 1;
        } else {
            quotes = 1;
        }
        if (end - at - quotes > limit) return at;
        at = end;
    }
    return null;
}

/// A quick test: a string over the limit would cover a whole block of half the limit, which then has no unescaped
/// quote.
fn endsStringsOften(text: []const u8, limit: usize) bool {
    const block = limit / 2;
    if (block == 0) return false;
    var start: usize = 0;
    while (text.len - start >= block) : (start += block) {
        for (start + 1..start + block) |at| {
            if (text[at] == '"' and text[at - 1] != '\\') break;
        } else return false;
    }
    return true;
}

fn isInNumber(byte: u8) bool {
    return std.ascii.isDigit(byte) or byte == '.' or byte == '+' or byte == '-' or byte | 0x20 == 'e';
}
