//! Indexes the lazy values of a document while it is decoded, and moves them to an arena if it proves valid.

const std = @import("std");
const lists = @import("../memory/lists.zig");
const tapes = @import("../scan/tape.zig");
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;
const Entry = tapes.Entry;
const Lazy = @This();

/// For each value, a header and then its tape. The header's `start` is the offset of the value's text: in the input at
/// first, and in the block after `write`. Its `end` stays the offset in the input.
entries: tapes.Tape = .empty,

pub fn nextIndex(lazy: *const Lazy) usize {
    return lazy.entries.items.len;
}

pub fn add(lazy: *Lazy, gpa: std.mem.Allocator, source: *Source, start: Cursor, depth: u32) ?Cursor {
    const offset: u32 = @intCast(source.offsetOf(start));
    const header: Entry = .{ .start = offset, .end = offset, .extent = 0 };
    lists.push(&lazy.entries, gpa, header) catch return source.fail(.OutOfMemory, start);
    return tapes.append(&lazy.entries, gpa, source, start, depth);
}

/// Returns the size of the block that `write` fills. The sum saturates, so an overflow makes the allocation fail.
pub fn blockLen(lazy: *const Lazy) usize {
    const entries = lazy.entries.items;
    var len = entries.len * @sizeOf(Entry);
    var header: usize = 0;
    while (header < entries.len) : (header += 1 + entries[header + 1].span()) len +|= entries[header + 1].end;
    return len;
}

/// Writes all tapes, and after them all texts.
pub fn write(lazy: *const Lazy, input: []const u8, block: []align(@alignOf(Entry)) u8) void {
    var used = lazy.entries.items.len * @sizeOf(Entry);
    const entries = std.mem.bytesAsSlice(Entry, block[0..used]);
    @memcpy(entries, lazy.entries.items);
    var header: usize = 0;
    while (header < entries.len) : (header += 1 + entries[header + 1].span()) {
        const text = input[entries[header].start..][0..entries[header + 1].end];
        @memcpy(block[used..][0..text.len], text);
        entries[header].start = @intCast(used);
        used += text.len;
    }
}
