//! Appending to a `std.ArrayList` from a hot loop: the test for room is inlined, and the growth is not.

const std = @import("std");

pub inline fn reserve(list: anytype, gpa: std.mem.Allocator, count: usize) error{OutOfMemory}!void {
    if (list.capacity - list.items.len < count) try grow(list, gpa, count);
}

pub inline fn push(list: anytype, gpa: std.mem.Allocator, item: anytype) error{OutOfMemory}!void {
    if (list.capacity == list.items.len) try grow(list, gpa, 1);
    list.appendAssumeCapacity(item);
}

noinline fn grow(list: anytype, gpa: std.mem.Allocator, count: usize) error{OutOfMemory}!void {
    @branchHint(.cold);
    try list.ensureUnusedCapacity(gpa, @max(count, 1024));
}
