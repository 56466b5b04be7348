//! Finds and counts the ends of lines. A line ends with LF, CRLF or CR.

const simd = @import("../scan/simd.zig");

pub inline fn isEnd(byte: u8) bool {
    return byte == '\n' or byte == '\r';
}

/// The first control character up to CR that is no tab. In good JSON that is a line end, or the NUL after the text.
pub inline fn findEnd(from: [*]const u8) [*]const u8 {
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

/// A block of this many bytes is skipped in one step if it is all ASCII and has no line end.
const block_len = 4 * simd.width;

/// `text` is followed by the padding.
pub fn measure(text: []const u8) Extent {
    var extent: Extent = .{ .line_ends = 0, .characters = 0 };
    var after_cr: u32 = 0;
    var at: usize = 0;
    while (at < text.len) {
        if (text.len - at >= block_len and isPlain(text.ptr + at)) {
            extent.characters += block_len;
            after_cr = 0;
            at += block_len;
            continue;
        }
        const block_end = @min(at + block_len, text.len);
        while (at < block_end) : (at += simd.width) {
            const bytes = simd.load(text.ptr + at);
            const within = (@as(u32, 1) << @intCast(@min(text.len - at, simd.width))) - 1;
            const cr = simd.mask(simd.equal(bytes, '\r')) & within;
            const lf = simd.mask(simd.equal(bytes, '\n')) & within;
            // Every byte starts a character but those from 0x80 to 0xBF, which are the lowest as signed bytes.
            var starts = ~simd.mask(simd.belowSigned(bytes, -64)) & within;
            if (cr | lf != 0) {
                extent.line_ends += @popCount(cr | (lf & ~((cr << 1) | after_cr)));
                extent.characters = 0;
                starts >>= @intCast(32 - @clz(cr | lf));
            }
            extent.characters += @popCount(starts);
            after_cr = cr >> (simd.width - 1);
        }
    }
    return extent;
}

inline fn isPlain(block: [*]const u8) bool {
    var found = simd.belowSigned(simd.load(block), '\r' + 1);
    inline for (1..block_len / simd.width) |index| {
        found = found | simd.belowSigned(simd.load(block + index * simd.width), '\r' + 1);
    }
    return simd.mask(found) == 0;
}
