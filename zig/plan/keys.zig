//! Known keys, recognised in the input by a guess or through a hash table.

const std = @import("std");
const simd = @import("../scan/simd.zig");
const utf8 = @import("../scan/utf8.zig");
const Gap = @import("../scan/Gap.zig");
const Allocator = std.mem.Allocator;

/// A key as it usually stands in the input: in quotes, without escapes.
pub const Pattern = struct {
    /// The first bytes of `text`, here to save following the pointer.
    head: [simd.width]u8,
    /// The lanes of `head` that count. A bit beyond the vector makes a key that needs escapes never match.
    head_lanes: u32,
    len: usize,
    text: [*]const u8,

    const unmatchable = 1 << simd.width;
    pub const never: Pattern = .{ .head = @splat(0), .head_lanes = unmatchable, .len = 2, .text = "\"\"" };

    pub fn storageLen(key: []const u8) usize {
        return key.len + 2 + simd.width;
    }

    pub noinline fn init(key: []const u8, storage: []u8) Pattern {
        std.debug.assert(storage.len == storageLen(key));
        const len = key.len + 2;
        storage[0] = '"';
        @memcpy(storage[1..][0..key.len], key);
        storage[len - 1 ..][0 .. 1 + simd.width].* = ("\"" ++ "\x00" ** simd.width).*;
        const lanes = (@as(u32, 1) << @min(len, simd.width)) - 1;
        const head_lanes = if (isPlain(storage[1..][0..key.len])) lanes else unmatchable;
        return .{ .head = storage[0..simd.width].*, .head_lanes = head_lanes, .len = len, .text = storage.ptr };
    }

    pub fn name(pattern: *const Pattern) []const u8 {
        return pattern.text[1 .. pattern.len - 1];
    }

    pub inline fn matches(pattern: *const Pattern, at: [*]const u8) bool {
        const same = simd.mask(simd.load(at) == simd.load(&pattern.head));
        if (pattern.head_lanes & ~same != 0) return false;
        var done: usize = simd.width;
        while (done < pattern.len) : (done += simd.width) {
            // The last block overlaps the one before, so that it ends with the key.
            const from = @min(done, pattern.len - simd.width);
            if (!@reduce(.And, simd.load(at + from) == simd.load(pattern.text + from))) return false;
        }
        return true;
    }
};

fn isPlain(key: []const u8) bool {
    for (key) |byte| {
        if (byte < ' ' or byte == '"' or byte == '\\') return false;
    }
    return !utf8.hasLoneSurrogate(key);
}

/// Like `equal`, this reads up to a vector past the end of the key.
pub inline fn hash(key: []const u8) u32 {
    var state: u64 = key.len;
    var at: usize = 0;
    while (key.len - at >= 8) : (at += 8) state = mix(state ^ std.mem.readInt(u64, key[at..][0..8], .little));
    const rest = (@as(u64, 1) << @intCast(8 * (key.len - at))) - 1;
    return @truncate(mix(state ^ (std.mem.readInt(u64, key.ptr[at..][0..8], .little) & rest) << 8));
}

pub inline fn mix(bits: u64) u64 {
    const product = (bits ^ bits >> 32) *% 0x9E37_79B9_7F4A_7C15;
    return product >> 32 | product << 32;
}

pub inline fn equal(a: []const u8, b: []const u8) bool {
    if (a.len != b.len) return false;
    var at: usize = 0;
    while (at < a.len) : (at += simd.width) {
        const different = simd.mask(simd.load(a.ptr + at) == simd.load(b.ptr + at)) ^ 0xFFFF;
        if (different != 0) return at + @ctz(different) >= a.len;
    }
    return true;
}

pub const Key = struct {
    pattern: Pattern,
    /// The field, member or arm that the key stands for.
    index: u32,
    /// The key that followed this one last time, and how it was spelt.
    next: *Key,
    gap: Gap = .never,
};

pub const Table = struct {
    /// Stands before the first key of an object.
    start: Key,
    buckets: []?*Key,
    /// Bit `len % 64` for each key, which turns most unknown keys away before they are hashed.
    lengths: u64,

    pub fn init(table: *Table, arena: Allocator, key_count: usize) Allocator.Error!void {
        const buckets = try arena.alloc(?*Key, std.math.ceilPowerOfTwoAssert(usize, 2 * key_count + 1));
        @memset(buckets, null);
        table.* = .{
            .start = .{ .pattern = .never, .index = 0, .next = &table.start },
            .buckets = buckets,
            .lengths = 0,
        };
    }

    pub fn add(table: *Table, arena: Allocator, name: []const u8, index: u32) Allocator.Error!*Key {
        const key = try arena.create(Key);
        const pattern: Pattern = .init(name, try arena.alloc(u8, Pattern.storageLen(name)));
        key.* = .{ .pattern = pattern, .index = index, .next = &table.start };
        table.bucketFor(pattern.name()).* = key;
        table.lengths |= lengthBit(name);
        return key;
    }

    pub inline fn find(table: *const Table, name: []const u8) ?*Key {
        return if (table.lengths & lengthBit(name) == 0) null else table.bucketFor(name).*;
    }

    fn bucketFor(table: *const Table, name: []const u8) *?*Key {
        var probe: usize = hash(name);
        while (true) : (probe +%= 1) {
            const bucket = &table.buckets[probe & (table.buckets.len - 1)];
            if (equal((bucket.* orelse return bucket).pattern.name(), name)) return bucket;
        }
    }

    inline fn lengthBit(name: []const u8) u64 {
        return @as(u64, 1) << @truncate(name.len);
    }
};
