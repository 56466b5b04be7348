//! Known keys, recognised in the input by a guess or through a hash table.

const std = @import("std");
const simd = @import("../scan/simd.zig");
const Separator = @import("../scan/separator.zig").Separator;
const Allocator = std.mem.Allocator;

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

pub const Key = extern struct {
    /// The key that followed this one last time.
    next: *Key,
    /// The field, member or arm that the key stands for.
    index: u32,
    /// The separator that led to `next` last time.
    separator: Separator = .never,
    text: [*]const u8,
    len: usize,

    pub inline fn name(key: *const Key) []const u8 {
        return key.text[0..key.len];
    }
};

pub const Table = struct {
    /// A sentinel that precedes the first key of an object. Its name equals no key.
    start: Key,
    buckets: []?*Key,
    /// Has bit `len % 64` set for each key, which rejects most unknown keys before they are hashed.
    lengths: u64,

    pub fn init(table: *Table, arena: Allocator, key_count: usize) Allocator.Error!void {
        const buckets = try arena.alloc(?*Key, std.math.ceilPowerOfTwoAssert(usize, 2 * key_count + 1));
        @memset(buckets, null);
        table.* = .{
            .start = .{ .next = &table.start, .index = 0, .text = "\xFE" ** simd.width, .len = 1 },
            .buckets = buckets,
            .lengths = 0,
        };
    }

    /// `name` lives as long as the table, and can be read for a vector past its end.
    pub fn add(table: *Table, key: *Key, name: []const u8, index: u32) void {
        key.* = .{ .next = &table.start, .index = index, .text = name.ptr, .len = name.len };
        table.bucketFor(name).* = key;
        table.lengths |= lengthBit(name);
    }

    pub inline fn find(table: *const Table, name: []const u8) ?*Key {
        return if (table.lengths & lengthBit(name) == 0) null else table.bucketFor(name).*;
    }

    /// Of the keys that differ from `name` only in ASCII case, the one that was declared first.
    pub noinline fn findInAnyCase(table: *const Table, name: []const u8) ?*Key {
        var first: ?*Key = null;
        for (table.buckets) |bucket| {
            const key = bucket orelse continue;
            if (key.len != name.len or (first != null and first.?.index < key.index)) continue;
            for (name, key.text) |a, b| {
                if (a != b and (a ^ b != 0x20 or (a | 0x20) -% 'a' >= 26)) break;
            } else first = key;
        }
        return first;
    }

    fn bucketFor(table: *const Table, name: []const u8) *?*Key {
        var probe: usize = hash(name);
        while (true) : (probe +%= 1) {
            const bucket = &table.buckets[probe & (table.buckets.len - 1)];
            if (equal((bucket.* orelse return bucket).name(), name)) return bucket;
        }
    }

    inline fn lengthBit(name: []const u8) u64 {
        return @as(u64, 1) << @truncate(name.len);
    }
};
