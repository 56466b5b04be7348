//! Numbers the undeclared keys that recur, so that the binding makes one string for each. Engines set a property much
//! faster with a string that has been a key before than with an equal new one.

const std = @import("std");
const keys = @import("../plan/keys.zig");
const simd = @import("../scan/simd.zig");
const KnownKeys = @This();

const max_keys = 1 << 14;
const max_key_len = 128;
const max_probes = 8;
const text_capacity = 16 * max_keys;

pub const Key = struct { name: []const u8, id: u32 };

/// Tells whether a hash was seen recently. It may forget or be mistaken, which costs only time.
pub const Sightings = struct {
    latest: [1 << 13]u16,

    pub inline fn isSecond(sightings: *Sightings, hash: u32) bool {
        const cell = &sightings.latest[hash % sightings.latest.len];
        defer cell.* = @intCast(hash >> 16);
        return cell.* == hash >> 16;
    }
};

pub const Storage = struct {
    /// Each holds an index into `keys` plus one, or 0 if it is empty.
    buckets: [2 * max_keys]u16,
    sightings: Sightings,
    keys: [max_keys]Key,
    text: [text_capacity + simd.width]u8,
};

storage: *Storage = undefined,
count: usize = 0,
text_len: usize = 0,
/// How often a recurring key or shape did not fit in its table.
overflows: usize = 0,

pub fn init(storage: *Storage) KnownKeys {
    @memset(&storage.buckets, 0);
    @memset(&storage.sightings.latest, 0);
    return .{ .storage = storage };
}

pub inline fn get(known: *const KnownKeys, id: u32) *Key {
    return &known.storage.keys[id];
}

/// Returns the key if it is known, or learns it if this is its second sighting.
pub inline fn notice(known: *KnownKeys, name: []const u8, hash: u32) ?*Key {
    return known.lookUp(name, hash, false);
}

pub inline fn learn(known: *KnownKeys, name: []const u8, hash: u32) ?*Key {
    return known.lookUp(name, hash, true);
}

noinline fn lookUp(known: *KnownKeys, name: []const u8, hash: u32, is_wanted: bool) ?*Key {
    if (name.len > max_key_len) return null;
    const storage = known.storage;
    for (0..max_probes) |probe| {
        const bucket = &storage.buckets[(hash +% probe) % storage.buckets.len];
        if (bucket.* == 0) return if (is_wanted or storage.sightings.isSecond(hash)) known.add(bucket, name) else null;
        const key = &storage.keys[bucket.* - 1];
        if (keys.equal(key.name, name)) return key;
    }
    return null;
}

fn add(known: *KnownKeys, bucket: *u16, name: []const u8) ?*Key {
    if (known.count == max_keys or known.text_len + name.len > text_capacity) {
        known.overflows +|= 1;
        return null;
    }
    const text = known.storage.text[known.text_len..][0..name.len];
    @memcpy(text, name);
    known.text_len += name.len;
    const key = known.get(@intCast(known.count));
    key.* = .{ .name = text, .id = @intCast(known.count) };
    known.count += 1;
    bucket.* = @intCast(known.count);
    return key;
}
