//! The sequences of keys that untyped objects have shown, as a trie. An object is then a shape and its values.
//!
//! Every dimension has a bound. An object that would pass one is a dictionary from that key on.

const std = @import("std");
const keys = @import("../plan/keys.zig");
const utf8 = @import("../scan/utf8.zig");
const Gap = @import("../scan/Gap.zig");
const Allocator = std.mem.Allocator;
const Shapes = @This();

const max_shapes = 8192;
const max_keys = 128;
const max_key_len = 128;
const max_children = 48;
/// So that objects with keys in no order cannot crowd out the others.
const max_per_root = 768;
const max_probes = 8;
const text_capacity = 256 * 1024;
/// Objects start from a root picked by the key that holds them, which keeps guesses apart and confines the mess that
/// a dictionary makes.
const root_count = 256;
/// After this many objects were denied a shape, what has been learnt is taken to be out of date.
const max_denials = 1 << 19;

pub const Shape = struct {
    /// The last key. A root has none.
    pattern: keys.Pattern,
    /// The child that was taken last time, and how it was spelt.
    next: *Shape,
    gap: Gap = .never,
    parent: ?*Shape,
    id: u16,
    root: u8,
    /// Counted in a root only.
    descendants: u16 = 0,
    key_count: u8,
    child_count: u8,
    /// Picks the root for the objects under this key.
    context: u32,
};

const Storage = struct {
    shapes: [max_shapes]Shape,
    /// Indexes of `shapes`, by parent and key. 0, being a root, means none.
    buckets: [4 * max_shapes]u16,
    /// By key alone: some shape that ends with it.
    by_key: [max_shapes]u16,
    text: [text_capacity]u8,
};

storage: ?*Storage = null,
count: usize = 0,
text_len: usize = 0,
denials: usize = 0,

pub fn deinit(shapes: *Shapes, gpa: Allocator) void {
    if (shapes.storage) |storage| gpa.destroy(storage);
    shapes.* = .{};
}

pub fn areStale(shapes: *const Shapes) bool {
    return shapes.denials > max_denials;
}

pub fn get(shapes: *const Shapes, id: usize) *Shape {
    return &shapes.storage.?.shapes[id];
}

pub inline fn root(shapes: *Shapes, gpa: Allocator, context: u32) Allocator.Error!*Shape {
    if (shapes.storage == null) try shapes.allocate(gpa);
    return shapes.get(context % root_count);
}

noinline fn allocate(shapes: *Shapes, gpa: Allocator) Allocator.Error!void {
    const storage = try gpa.create(Storage);
    @memset(&storage.buckets, 0);
    @memset(&storage.by_key, 0);
    for (storage.shapes[0..root_count], 0..) |*shape, id| {
        shape.* = .{
            .pattern = .never,
            .next = shape,
            .parent = null,
            .id = @intCast(id),
            .root = @intCast(id),
            .key_count = 0,
            .child_count = 0,
            .context = 0,
        };
    }
    shapes.* = .{ .storage = storage, .count = root_count };
}

/// The shape that is `parent` and then `key`, learnt now if need be. Null where the object is better a dictionary.
pub noinline fn child(shapes: *Shapes, parent: *Shape, key: []const u8) ?*Shape {
    // Keys that look like indexes are all but always data, and JavaScript stores them apart.
    if (key.len > max_key_len or std.ascii.isDigit(key.ptr[0])) return null;
    const storage = shapes.storage.?;
    const hash = keys.hash(key);
    const first: usize = @truncate(keys.mix(@as(u64, parent.id) << 32 | hash));
    for (0..max_probes) |probe| {
        const bucket = &storage.buckets[(first +% probe) % storage.buckets.len];
        if (bucket.* == 0) bucket.* = shapes.learn(parent, key, hash) orelse return null;
        const shape = &storage.shapes[bucket.*];
        if (shape.parent == parent and keys.equal(shape.pattern.name(), key)) return shape;
    }
    return null;
}

/// A shape that ends with `key`, if one is at hand. The binding has that key as a string that is quick to store under.
pub fn endingWith(shapes: *const Shapes, key: []const u8) ?*const Shape {
    const storage = shapes.storage orelse return null;
    if (key.len > max_key_len) return null;
    const id = storage.by_key[keys.hash(key) % max_shapes];
    return if (id != 0 and keys.equal(storage.shapes[id].pattern.name(), key)) &storage.shapes[id] else null;
}

fn learn(shapes: *Shapes, parent: *Shape, key: []const u8, hash: u32) ?u16 {
    const storage = shapes.storage.?;
    const text_len = keys.Pattern.storageLen(key);
    if (parent.child_count == max_children or shapes.get(parent.root).descendants == max_per_root or
        shapes.count == max_shapes or shapes.text_len + text_len > text_capacity)
    {
        shapes.denials +|= 1;
        return null;
    }
    if (utf8.hasLoneSurrogate(key)) return null;
    var ancestor = parent;
    while (ancestor.parent) |above| : (ancestor = above) {
        if (ancestor.context == hash and keys.equal(ancestor.pattern.name(), key)) return null;
    }
    if (parent.key_count == max_keys) {
        // So long an object is a dictionary, and the next one in its place will have other keys.
        ancestor.child_count = max_children;
        return null;
    }
    const id: u16 = @intCast(shapes.count);
    storage.shapes[id] = .{
        .pattern = .init(key, storage.text[shapes.text_len..][0..text_len]),
        .next = &storage.shapes[0],
        .parent = parent,
        .id = id,
        .root = parent.root,
        .key_count = parent.key_count + 1,
        .child_count = 0,
        .context = hash,
    };
    if (storage.by_key[hash % max_shapes] == 0) storage.by_key[hash % max_shapes] = id;
    ancestor.descendants += 1;
    parent.child_count += 1;
    shapes.count += 1;
    shapes.text_len += text_len;
    return id;
}
