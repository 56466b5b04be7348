//! Where the strings of a document gather, so that JavaScript can decode many at once and cut each out.

const std = @import("std");
const abi = @import("../abi.zig");
const lists = @import("../memory/lists.zig");
const slots = @import("slot.zig");
const Allocator = std.mem.Allocator;
const Pools = @This();

/// A string that would end later starts a new piece. So a longer one has a piece to itself.
pub const piece_units = (1 << abi.piece_shift) - 1;
const max_pieces = 1 << (32 - abi.piece_shift);
/// The longest string that V8 can make.
const max_string_units = (1 << 29) - 24;

pub const Error = error{ OutOfMemory, ValueTooLong };

/// A range of one pool, in its units.
pub const Piece = extern struct { start: u32, end: u32, is_wide: u32 };

fn Pool(comptime Unit: type) type {
    return struct {
        units: std.ArrayList(Unit) = .empty,
        open: Open = .{},
    };
}

const Open = struct { start: usize = 0, piece_bits: u32 = 0 };

/// ASCII.
narrow: Pool(u8) = .{},
/// UTF-16.
wide: Pool(u16) = .{},
pieces: std.ArrayList(Piece) = .empty,

pub fn deinit(pools: *Pools, gpa: Allocator) void {
    pools.narrow.units.clearAndFree(gpa);
    pools.wide.units.clearAndFree(gpa);
    pools.pieces.clearAndFree(gpa);
}

pub inline fn reset(pools: *Pools, gpa: Allocator) Allocator.Error!void {
    pools.rewind(.{ .narrow_len = 0, .wide_len = 0, .piece_count = 0, .narrow = .{}, .wide = .{ .piece_bits = 1 << abi.piece_shift } });
    try lists.reserve(&pools.pieces, gpa, 2);
    pools.pieces.addManyAsArrayAssumeCapacity(2).* = .{ .{ .start = 0, .end = 0, .is_wide = 0 }, .{ .start = 0, .end = 0, .is_wide = 1 } };
}

/// Takes the `len` units that were written after the end of `pool` as one string.
pub inline fn commit(pools: *Pools, gpa: Allocator, pool: anytype, len: usize) Error!slots.Slot {
    var start = pool.units.items.len - pool.open.start;
    if (start + len > piece_units) {
        try pools.startPiece(gpa, &pool.open, pool.units.items.len, len);
        start = 0;
    }
    pool.units.items.len += len;
    return slots.pair(pool.open.piece_bits | start, start + len);
}

noinline fn startPiece(pools: *Pools, gpa: Allocator, open: *Open, at: usize, first_len: usize) Error!void {
    @branchHint(.cold);
    if (first_len > max_string_units) return error.ValueTooLong;
    const count = pools.pieces.items.len;
    if (count == max_pieces) return error.OutOfMemory;
    pools.close(open.*, at);
    try lists.push(&pools.pieces, gpa, Piece{ .start = @intCast(at), .end = 0, .is_wide = @intFromBool(open == &pools.wide.open) });
    open.* = .{ .start = at, .piece_bits = @intCast(count << abi.piece_shift) };
}

fn close(pools: *Pools, open: Open, end: usize) void {
    pools.pieces.items[open.piece_bits >> abi.piece_shift].end = @intCast(end);
}

pub fn finish(pools: *Pools) void {
    pools.close(pools.narrow.open, pools.narrow.units.items.len);
    pools.close(pools.wide.open, pools.wide.units.items.len);
}

pub const Mark = struct { narrow_len: usize, wide_len: usize, piece_count: usize, narrow: Open, wide: Open };

pub fn mark(pools: *const Pools) Mark {
    return .{
        .narrow_len = pools.narrow.units.items.len,
        .wide_len = pools.wide.units.items.len,
        .piece_count = pools.pieces.items.len,
        .narrow = pools.narrow.open,
        .wide = pools.wide.open,
    };
}

pub inline fn rewind(pools: *Pools, to: Mark) void {
    pools.narrow.units.items.len = to.narrow_len;
    pools.wide.units.items.len = to.wide_len;
    pools.pieces.items.len = to.piece_count;
    pools.narrow.open = to.narrow;
    pools.wide.open = to.wide;
}
