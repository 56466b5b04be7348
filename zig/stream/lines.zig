//! Finds and counts the ends of lines. A line ends with LF, CRLF or CR.

const simd = @import("../scan/simd.zig");

pub inline fn isEnd(byte: u8) bool {
    return byte == '\n' or byte == '\r';
}

/// The first control character up to CR that is no tab. In good JSON that is a line end, or the NUL after the text.
pub fn findEnd(from: [*]const u8) [*]const u8 {
    var at = from;
    while (true) : (at += simd.width) {
        const found = simd.mask(simd.load(at) <= simd.splat('\r'));
        if (found == 0) continue;
        const others = found & ~simd.mask(simd.equal(simd.load(at), '\t'));
        if (others != 0) return at + @ctz(others);
    }
}

pub const Extent = struct {
    line_ends: usize,
    /// Characters after the last line end.
    characters: usize,
};

/// `text` is followed by NUL and the padding.
pub fn measure(text: []const u8) Extent {
    var line_ends: usize = 0;
    var line_start: usize = 0;
    var at = findEnd(text.ptr) - text.ptr;
    while (at < text.len) : (at = findEnd(text.ptr + at + 1) - text.ptr) {
        if (!isEnd(text[at])) continue;
        line_ends += @intFromBool(text[at] == '\r' or at == 0 or text[at - 1] != '\r');
        line_start = at + 1;
    }
    return .{ .line_ends = line_ends, .characters = countCharacters(text[line_start..]) };
}

/// Every byte starts a character but those from 0x80 to 0xBF, which are the lowest as signed bytes.
fn countCharacters(text: []const u8) usize {
    var count = text.len;
    var at: usize = 0;
    while (at < text.len) : (at += simd.width) {
        const within = (@as(u32, 1) << @intCast(@min(text.len - at, simd.width))) - 1;
        count -= @popCount(simd.mask(simd.belowSigned(simd.load(text.ptr + at), -64)) & within);
    }
    return count;
}
