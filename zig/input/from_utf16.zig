//! Encodes the code units of a JavaScript string as UTF-8, keeping lone surrogates as WTF-8 does.

const simd = @import("../scan/simd.zig");
const utf8 = @import("../scan/utf8.zig");

/// `out` has room for three bytes a unit, and for the padding. `units` is readable for a vector past its end.
pub fn encode(units: []const u16, out_start: [*]u8) [*]u8 {
    var out = out_start;
    var at: usize = 0;
    while (at < units.len) {
        const narrowed = simd.loadNarrowed(units.ptr + at);
        simd.store(out, narrowed);
        const wide = simd.nonAscii(narrowed);
        if (wide == 0 and at + simd.width <= units.len) {
            at += simd.width;
            out += simd.width;
            continue;
        }
        const ascii = @min(@ctz(wide), units.len - at);
        at += ascii;
        out += ascii;
        // Lone ASCII characters, such as the spaces between words, are not worth a return to the vector loop.
        while (at < units.len and units[at] | units.ptr[at + 1] >= 0x80) {
            var code_point: u32 = units[at];
            at += 1;
            if (code_point & 0xFC00 == 0xD800 and at < units.len and units[at] & 0xFC00 == 0xDC00) {
                code_point = utf8.joinSurrogates(code_point, units[at]);
                at += 1;
            }
            out = utf8.write(out, code_point);
        }
    }
    return out;
}
