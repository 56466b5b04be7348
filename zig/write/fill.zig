//! Finishes written JSON by replacing each placeholder with its string, escaped and encoded.

const abi = @import("../abi.zig");
const simd = @import("../scan/simd.zig");
const utf8 = @import("../scan/utf8.zig");

pub const Filled = struct { read: usize, written: usize };

/// Copies `json` up to a placeholder that is truncated or belongs to another piece. `units` is the text of `piece`.
/// `json` ends in a NUL, and `output` has room for it, for six bytes a unit, and for the padding.
pub fn fill(json: []const u8, piece: u32, units: [*]const u16, output: [*]u8) Filled {
    var at: usize = 0;
    var out = output;
    while (at < json.len) {
        const bytes = simd.load(json.ptr + at);
        simd.store(out, bytes);
        const found = simd.mask(simd.equal(bytes, abi.placeholder_mark) | simd.equal(bytes, 0));
        if (found == 0) {
            at += simd.width;
            out += simd.width;
            continue;
        }
        at += @ctz(found);
        out += @ctz(found);
        if (at + abi.placeholder_bytes > json.len) break;
        const placeholder: *align(1) const abi.Placeholder = @ptrCast(json.ptr + at + 1);
        if (placeholder.piece != piece) break;
        out = escape((units + placeholder.start)[0..placeholder.len], out);
        at += abi.placeholder_bytes;
    }
    return .{ .read = at, .written = out - output };
}

/// Escapes exactly as JSON.stringify does.
inline fn escape(units: []const u16, start: [*]u8) [*]u8 {
    var out = start;
    var at: usize = 0;
    while (true) {
        const bytes = simd.loadNarrowed(units.ptr + at);
        simd.store(out, bytes);
        const special = simd.mask(simd.belowSigned(bytes, ' ') | simd.equal(bytes, '"') | simd.equal(bytes, '\\'));
        if (special == 0 and at + simd.width < units.len) {
            at += simd.width;
            out += simd.width;
            continue;
        }
        const plain = @min(@ctz(special), units.len - at);
        at += plain;
        out += plain;
        while (true) {
            if (at == units.len) return out;
            var point: u32 = units[at];
            at += 1;
            if (point & 0xFC00 == 0xD800 and at < units.len and units[at] & 0xFC00 == 0xDC00) {
                point = utf8.joinSurrogates(point, units[at]);
                at += 1;
            }
            out = character(point, out);
            // A space between words of another script is not worth a return to the vector loop.
            if (units.ptr[at] | units.ptr[at + 1] < 0x80) break;
        }
    }
}

inline fn character(point: u32, out: [*]u8) [*]u8 {
    if (point >= ' ' and point != '"' and point != '\\' and point >> 11 != 0xD800 >> 11) return utf8.write(out, point);
    out[0] = '\\';
    out[1] = if (point < ' ') ("uuuuuuuubtnufr" ++ "u" ** 18)[point] else if (point < 0x80) @intCast(point) else 'u';
    if (out[1] != 'u') return out + 2;
    for (0..4) |digit| out[2 + digit] = "0123456789abcdef"[point >> @intCast(12 - 4 * digit) & 15];
    return out + 6;
}
