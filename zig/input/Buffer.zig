//! The padded copy of the input.

const std = @import("std");
const abi = @import("../abi.zig");
const from_utf16 = @import("from_utf16.zig");
const Allocator = std.mem.Allocator;
const Buffer = @This();

bytes: []u8 = &.{},

pub fn deinit(buffer: *Buffer, gpa: Allocator) void {
    gpa.free(buffer.bytes);
    buffer.* = .{};
}

pub fn capacity(buffer: Buffer) usize {
    return buffer.bytes.len -| abi.padding;
}

/// Makes room for `len` bytes, and keeps the first `kept`.
pub fn reserve(buffer: *Buffer, gpa: Allocator, len: usize, kept: usize) Allocator.Error!void {
    if (len < buffer.capacity()) return;
    const size = len +| len / 8 +| 4096 +| abi.padding;
    if (kept == 0) buffer.deinit(gpa);
    buffer.bytes = try gpa.realloc(buffer.bytes, size);
}

/// Encodes `units` after the first `len` bytes, and returns the new length.
pub fn appendUtf16(buffer: *Buffer, gpa: Allocator, len: usize, units: []const u16) Allocator.Error!usize {
    try buffer.reserve(gpa, len +| 3 * units.len, len);
    return from_utf16.encode(units, buffer.bytes.ptr + len) - buffer.bytes.ptr;
}

/// The first `len` bytes, ready for scanning.
pub fn text(buffer: Buffer, len: usize) []u8 {
    std.debug.assert(len + abi.padding <= buffer.bytes.len);
    buffer.bytes[len] = 0;
    return buffer.bytes[0..len];
}
