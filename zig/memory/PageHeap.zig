//! An allocator over a memory that only grows. Large blocks are runs of whole pages, which merge when freed and grow in
//! place where they can; std's wasm allocator would round them to a power of two, and reuse each only at that size.

const std = @import("std");
const Allocator = std.mem.Allocator;
const Alignment = std.mem.Alignment;
const PageHeap = @This();

pub const page_size = 64 * 1024;
/// The last page is never used, so that no address past a block wraps around.
const max_pages = 65535;
const largest_small = 16 * 1024;

/// Serves the blocks that are much smaller than a page.
small: Allocator,
/// Adds pages, and returns the count before; null if it cannot.
grow: *const fn (pages: usize) ?usize,
/// The first blocks come from here and are never reused, so that short messages never grow the memory. After the first
/// growth, V8 tests every view of every buffer for being detached.
reserve: []u8 = &.{},
reserve_used: usize = 0,
/// The address of page 0.
base: usize = 0,
is_free: std.StaticBitSet(max_pages + 1) = .initEmpty(),

pub fn allocator(heap: *PageHeap) Allocator {
    return .{ .ptr = heap, .vtable = &.{ .alloc = alloc, .resize = resize, .remap = remap, .free = free } };
}

fn isInReserve(heap: *const PageHeap, block: []u8) bool {
    return @intFromPtr(block.ptr) -% @intFromPtr(heap.reserve.ptr) < heap.reserve.len;
}

fn pagesFor(len: usize) usize {
    return (len - 1) / page_size + 1;
}

fn mark(heap: *PageHeap, start: usize, end: usize, is_free: bool) void {
    for (start..end) |page| heap.is_free.setValue(page, is_free);
}

/// Takes the pages from `start` to `end` if they are free, or lie past the end of memory and can be added.
fn claim(heap: *PageHeap, start: usize, end: usize) bool {
    const total = heap.grow(0).?;
    if (end > max_pages) return false;
    for (start..@min(end, total)) |page| {
        if (!heap.is_free.isSet(page)) return false;
    }
    if (end > total and heap.grow(end - total) == null) return false;
    heap.mark(start, end, false);
    return true;
}

fn alloc(context: *anyopaque, len: usize, alignment: Alignment, return_address: usize) ?[*]u8 {
    const heap: *PageHeap = @ptrCast(@alignCast(context));
    // Every block is aligned, because the binding also views blocks of bytes as words.
    const offset = alignment.max(.@"16").forward(heap.reserve_used);
    if (len <= page_size and offset + len <= heap.reserve.len) {
        heap.reserve_used = offset + len;
        return heap.reserve.ptr + offset;
    }
    if (len <= largest_small) return heap.small.rawAlloc(len, alignment, return_address);
    const count = pagesFor(len);
    var start: usize = 0;
    for (0..heap.grow(0).?) |page| {
        if (page - start == count) break;
        if (!heap.is_free.isSet(page)) start = page + 1;
    }
    return if (heap.claim(start, start + count)) @ptrFromInt(heap.base + start * page_size) else null;
}

fn resize(context: *anyopaque, block: []u8, alignment: Alignment, len: usize, return_address: usize) bool {
    const heap: *PageHeap = @ptrCast(@alignCast(context));
    if (heap.isInReserve(block) or (block.len <= largest_small) != (len <= largest_small)) return false;
    if (len <= largest_small) return heap.small.rawResize(block, alignment, len, return_address);
    const start = (@intFromPtr(block.ptr) - heap.base) / page_size;
    const old_end = start + pagesFor(block.len);
    const new_end = start + pagesFor(len);
    if (new_end > old_end) return heap.claim(old_end, new_end);
    heap.mark(new_end, old_end, true);
    return true;
}

fn remap(context: *anyopaque, block: []u8, alignment: Alignment, len: usize, return_address: usize) ?[*]u8 {
    return if (resize(context, block, alignment, len, return_address)) block.ptr else null;
}

fn free(context: *anyopaque, block: []u8, alignment: Alignment, return_address: usize) void {
    const heap: *PageHeap = @ptrCast(@alignCast(context));
    if (heap.isInReserve(block)) return;
    if (block.len <= largest_small) return heap.small.rawFree(block, alignment, return_address);
    const start = (@intFromPtr(block.ptr) - heap.base) / page_size;
    heap.mark(start, start + pagesFor(block.len), true);
}
