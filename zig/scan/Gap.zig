//! A guess at the bytes from one value of an object to the next: the comma, the key, the colon and all space between.
//! Documents repeat these exactly, so one comparison takes the place of five steps, none of which waits for the others.

const abi = @import("../abi.zig");
const simd = @import("simd.zig");
const hasLoneSurrogate = @import("utf8.zig").hasLoneSurrogate;
const Gap = @This();

const half = 2 * simd.width;

bytes: [2 * half]u8,
/// The lanes of each half of `bytes` that count.
near_lanes: u32,
far_lanes: u32,
/// 0 while there is no guess.
len: usize,

pub const never: Gap = .{ .bytes = undefined, .near_lanes = 0, .far_lanes = 0, .len = 0 };

comptime {
    if (2 * half > abi.padding) @compileError("A gap is compared without looking at the end of the input");
}

pub inline fn matches(gap: *const Gap, at: [*]const u8) bool {
    if (gap.len == 0 or gap.near_lanes & ~sameLanes(&gap.bytes, at) != 0) return false;
    return gap.far_lanes == 0 or gap.far_lanes & ~sameLanes(gap.bytes[half..], at + half) == 0;
}

inline fn sameLanes(a: [*]const u8, b: [*]const u8) u32 {
    const upper = simd.mask(simd.load(a + simd.width) == simd.load(b + simd.width));
    return simd.mask(simd.load(a) == simd.load(b)) | upper << simd.width;
}

pub fn forget(gap: *Gap) void {
    gap.len = 0;
}

/// Takes checked text as the new guess, if it fits.
pub noinline fn learn(gap: *Gap, start: [*]const u8, end: [*]const u8, flags: abi.Flags) void {
    const len = end - start;
    // What is good in a string may be bad in the bytes of a later call.
    if (flags.lone_surrogates and len < gap.bytes.len and hasLoneSurrogate(start[0..len])) return gap.forget();
    if (len >= gap.bytes.len) return gap.forget();
    inline for (0..4) |i| simd.store(gap.bytes[i * simd.width ..], simd.load(start + i * simd.width));
    const lanes = (@as(u64, 1) << @intCast(len)) - 1;
    gap.near_lanes = @truncate(lanes);
    gap.far_lanes = @intCast(lanes >> half);
    gap.len = len;
}
