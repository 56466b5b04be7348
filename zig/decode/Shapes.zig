//! A trie of the lists of undeclared keys that recur. An object with such a list is stored as a shape and its values.
//!
//! A list is learnt only when all of it is seen a second time, so senders who invent keys cannot fill the tables. Every
//! table has a fixed size, and when one has long been full the binding clears them all.

const std = @import("std");
const keys = @import("../plan/keys.zig");
const Separator = @import("../scan/separator.zig").Separator;
const KnownKeys = @import("KnownKeys.zig");
const Allocator = std.mem.Allocator;
const Shapes = @This();

const max_shapes = 1 << 15;
const max_keys = 256;
pub const max_index = 1000;
const max_probes = 8;
/// Objects at different depths are indented differently, and are seldom alike, so each depth has a trie of its own.
const root_count = 16;
/// After this many keys or shapes have found no room, the tables count as out of date.
const max_overflows = 1 << 19;

pub const Shape = extern struct {
    /// The shape that followed this one last time.
    next: *Shape,
    /// The guess at the first key of an object that is the value of this shape's last key.
    inner: *Shape,
    /// The text from the previous value, or the opening brace, to the value of the last key.
    separator: Separator,
    key: *KnownKeys.Key,
    parent: ?*Shape,
    id: u16,
    /// The id of the parent, or a number below `root_count`.
    origin: u16,

    pub inline fn endsWith(shape: *const Shape, name: []const u8) bool {
        return shape != &none and keys.equal(shape.key.name, name);
    }
};

/// A guess that never matches. It is also shape 0, which has no keys.
pub var none: Shape = .{ .next = undefined, .inner = undefined, .separator = .never, .key = undefined, .parent = null, .id = 0, .origin = 0 };

const Storage = struct {
    /// A hash table by origin and key. Each bucket holds an index into `shapes`, or 0.
    buckets: [2 * max_shapes]u16,
    sightings: KnownKeys.Sightings,
    known: KnownKeys.Storage,
    shapes: [max_shapes]Shape,
};

storage: ?*Storage = null,
known: KnownKeys = .{},
count: usize = root_count,
/// The guess at the first key for each node. Collisions are not detected, since a wrong guess costs only time.
guesses: [512]*Shape = @splat(&none),

pub fn deinit(shapes: *Shapes, gpa: Allocator) void {
    if (shapes.storage) |storage| gpa.destroy(storage);
    shapes.* = .{};
}

pub fn areStale(shapes: *const Shapes) bool {
    return shapes.known.overflows > max_overflows;
}

pub fn get(shapes: *const Shapes, id: usize) *Shape {
    return &shapes.storage.?.shapes[id];
}

pub fn keyCount(shapes: *const Shapes, id: usize) usize {
    var count: usize = 0;
    var shape: ?*Shape = if (id == 0) null else shapes.get(id);
    while (shape) |last| : (shape = last.parent) count += 1;
    return count;
}

pub inline fn guessFor(shapes: *Shapes, node: u32) **Shape {
    return &shapes.guesses[node % shapes.guesses.len];
}

/// Call this before using `known`, `recurs` or `learn`.
pub inline fn prepare(shapes: *Shapes, gpa: Allocator) Allocator.Error!void {
    if (shapes.storage == null) try shapes.allocate(gpa);
}

noinline fn allocate(shapes: *Shapes, gpa: Allocator) Allocator.Error!void {
    const storage = try gpa.create(Storage);
    @memset(&storage.buckets, 0);
    @memset(&storage.sightings.latest, 0);
    shapes.known = .init(&storage.known);
    shapes.storage = storage;
}

/// Whether a list of `key_count` keys with this hash is worth learning.
pub inline fn recurs(shapes: *Shapes, signature: u32, key_count: usize) bool {
    return key_count <= max_keys and shapes.storage.?.sightings.isSecond(signature);
}

/// Returns the shape with the keys of `parent` and then `name`. Without a parent, `depth` picks the trie.
pub inline fn find(shapes: *Shapes, parent: ?*Shape, depth: u32, name: []const u8) ?*Shape {
    if (shapes.storage == null) return null;
    const id = (shapes.bucketFor(originOf(parent, depth), name) orelse return null).*;
    return if (id == 0) null else shapes.get(id);
}

/// Like `find`, but makes the shape if there is room and `name` is no repeat.
pub fn learn(shapes: *Shapes, parent: ?*Shape, depth: u32, name: []const u8) ?*Shape {
    const origin = originOf(parent, depth);
    const bucket = shapes.bucketFor(origin, name) orelse return null;
    if (bucket.* != 0) return shapes.get(bucket.*);
    if (shapes.count == max_shapes) {
        shapes.known.overflows +|= 1;
        return null;
    }
    const key = shapes.known.learn(name, keys.hash(name)) orelse return null;
    var ancestor = parent;
    while (ancestor) |each| : (ancestor = each.parent) if (each.key == key) return null;
    bucket.* = @intCast(shapes.count);
    shapes.count += 1;
    const shape = shapes.get(bucket.*);
    shape.* = .{ .next = &none, .inner = &none, .separator = .never, .key = key, .parent = parent, .id = bucket.*, .origin = origin };
    return shape;
}

inline fn originOf(parent: ?*Shape, depth: u32) u16 {
    return if (parent) |shape| shape.id else @intCast(depth % root_count);
}

/// The bucket that has the shape, or else the empty one where it belongs.
noinline fn bucketFor(shapes: *Shapes, origin: u16, name: []const u8) ?*u16 {
    const storage = shapes.storage.?;
    const first: usize = @truncate(keys.mix(@as(u64, origin) << 32 | keys.hash(name)));
    for (0..max_probes) |probe| {
        const bucket = &storage.buckets[(first +% probe) % storage.buckets.len];
        const shape = &storage.shapes[bucket.*];
        if (bucket.* == 0 or (shape.origin == origin and keys.equal(shape.key.name, name))) return bucket;
    }
    return null;
}
