const std = @import("std");
const PageHeap = @import("../root.zig").PageHeap;
const testing = std.testing;
const page = PageHeap.page_size;

/// Stands in for linear memory.
const Memory = struct {
    const most_pages = 64;
    var bytes: [most_pages * page]u8 align(4096) = undefined;
    var pages: usize = 0;

    fn grow(count: usize) ?usize {
        if (pages + count > most_pages) return null;
        defer pages += count;
        return pages;
    }

    /// The first page is taken, as by the module's own data.
    fn start() PageHeap {
        pages = 1;
        return .{ .small = testing.allocator, .grow = grow, .base = @intFromPtr(&bytes) };
    }
};

test "freed neighbours merge" {
    var heap = Memory.start();
    const gpa = heap.allocator();
    const first = try gpa.alloc(u8, 2 * page);
    const second = try gpa.alloc(u8, page + 1);
    _ = try gpa.alloc(u8, page);
    gpa.free(first);
    gpa.free(second);
    try testing.expectEqual(first.ptr, (try gpa.alloc(u8, 4 * page)).ptr);
    try testing.expectEqual(6, Memory.pages);
}

test "the last block grows in place, but never over a page that another allocator added" {
    var heap = Memory.start();
    const gpa = heap.allocator();
    const block = gpa.remap(try gpa.alloc(u8, page), 3 * page).?;
    try testing.expectEqual(4, Memory.grow(1));
    try testing.expect(!gpa.resize(block, 4 * page));
}

test "a request that cannot be met changes nothing" {
    var heap = Memory.start();
    const gpa = heap.allocator();
    gpa.free(try gpa.alloc(u8, 2 * page));
    try testing.expectError(error.OutOfMemory, gpa.alloc(u8, Memory.most_pages * page));
    try testing.expectEqual(3, Memory.pages);
    _ = try gpa.alloc(u8, (Memory.most_pages - 1) * page);
}

test "seeded blocks never overlap, and all their pages come back" {
    var heap = Memory.start();
    const gpa = heap.allocator();
    var prng: std.Random.DefaultPrng = .init(5);
    const random = prng.random();
    var blocks: [12][]u8 = @splat(&.{});
    for (0..1500) |_| {
        const index = random.uintLessThan(u8, blocks.len);
        const old = blocks[index];
        const len = random.uintAtMost(usize, @as(usize, 8 * page) >> random.int(u3));
        blocks[index] = gpa.realloc(old, len) catch continue;
        const kept = @min(old.len, len);
        var at: usize = 0;
        while (at < kept) : (at += 1021) try testing.expectEqual(index, blocks[index][at]);
        @memset(blocks[index], index);
    }
    for (blocks) |block| gpa.free(block);
    _ = try gpa.alloc(u8, (Memory.most_pages - 1) * page);
}

test "blocks of bytes from the reserve are aligned for any view" {
    var reserve: [256]u8 align(16) = undefined;
    var heap: PageHeap = .{ .small = std.testing.failing_allocator, .grow = undefined, .reserve = &reserve };
    for ([_]usize{ 1, 7, 33, 2 }) |len| {
        try std.testing.expectEqual(0, @intFromPtr((try heap.allocator().alloc(u8, len)).ptr) % 16);
    }
}
