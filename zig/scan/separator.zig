//! A separator is the text from one value of an object to the next: the comma, the key, the colon and all whitespace.
//! Documents repeat separators exactly, so one comparison with a guess replaces five scanning steps.

const abi = @import("../abi.zig");
const simd = @import("simd.zig");
const hasLoneSurrogate = @import("utf8.zig").hasLoneSurrogate;

const half = 2 * simd.width;

comptime {
    if (2 * half > abi.padding) @compileError("A separator is compared without looking at the end of the input");
}

/// `len` comes first, so that a short separator shares a cache line with the pointer to the next key.
pub const Separator = extern struct {
    /// 0 while there is no guess.
    len: u32,
    bytes: [2 * half]u8,

    pub const never: Separator = .{ .len = 0, .bytes = undefined };

    pub inline fn matches(separator: *const Separator, at: [*]const u8) bool {
        const last = separator.len -% 1;
        const same = sameLen(&separator.bytes, at);
        return same > last or (same == half and half + sameLen(separator.bytes[half..], at + half) > last);
    }

    pub fn forget(separator: *Separator) void {
        separator.len = 0;
    }

    /// Takes checked text as the new guess, if it fits.
    pub noinline fn learn(separator: *Separator, start: [*]const u8, end: [*]const u8, flags: abi.Flags) void {
        const len = end - start;
        // Text that only this call's flags allow is not learnt, because a later call must refuse it.
        if (flags.control_characters or len >= separator.bytes.len or (flags.lone_surrogates and hasLoneSurrogate(start[0..len]))) return separator.forget();
        inline for (0..4) |i| simd.store(separator.bytes[i * simd.width ..], simd.load(start + i * simd.width));
        separator.len = @intCast(len);
    }
};

/// How many of the first `half` bytes are the same.
inline fn sameLen(a: [*]const u8, b: [*]const u8) u32 {
    const upper = simd.mask(simd.load(a + simd.width) == simd.load(b + simd.width));
    return @ctz(~(simd.mask(simd.load(a) == simd.load(b)) | upper << simd.width));
}
