//! Turns JSON with comments and trailing commas into JSON in place, so that every offset stays as it was.

const string = @import("../scan/string.zig");
const utf8 = @import("../scan/utf8.zig");
const Source = @import("../scan/Source.zig");

/// Malformed text is left unchanged, so that the parser refuses it at the right offset.
pub noinline fn blank(text: []u8, source: *Source) void {
    var after_value = false;
    var pending_comma: ?usize = null;
    var at: usize = 0;
    while (at < text.len) {
        var next = at + 1;
        switch (text[at]) {
            ' ', '\t', '\n', '\r' => {},
            '/' => {
                next = commentEnd(text, at, source) orelse return;
                for (text[at..next]) |*byte| {
                    if (byte.* != '\n' and byte.* != '\r') byte.* = ' ';
                }
            },
            else => |byte| {
                if (byte == '"') next = (string.findEnd(text.ptr + at, text.ptr + text.len) orelse return) - text.ptr;
                if (byte == ']' or byte == '}') {
                    if (pending_comma) |comma| text[comma] = ' ';
                }
                pending_comma = if (byte == ',' and after_value) at else null;
                after_value = byte != ',' and byte != ':' and byte != '[' and byte != '{';
            },
        }
        at = next;
    }
}

fn commentEnd(text: []const u8, slash: usize, source: *Source) ?usize {
    const opener = text.ptr[slash + 1];
    if (opener != '/' and opener != '*') return null;
    var at = slash + 2;
    while (at < text.len) {
        if (opener == '/' and (text[at] == '\n' or text[at] == '\r')) return at;
        if (opener == '*' and text[at] == '*' and text.ptr[at + 1] == '/') return at + 2;
        at = if (text[at] < 0x80) at + 1 else (utf8.skipCharacter(source, text.ptr + at) orelse return null) - text.ptr;
    }
    return if (opener == '/') at else null;
}
