//! Collects the strings of a document, so that JavaScript can decode many in one call and take each as a substring.

const std = @import("std");
const abi = @import("../abi.zig");
const lists = @import("../memory/lists.zig");
const slots = @import("slot.zig");
const Allocator = std.mem.Allocator;
const Pools = @This();

const max_piece_units = (1 << abi.piece_shift) - 1;
const min_piece_units = 1 << 10;
const max_pieces = 1 << (32 - abi.piece_shift);
/// The longest string that V8 can make.
const max_string_units = (1 << 29) - 24;

pub const Error = error{ OutOfMemory, ValueTooLong };

/// A range of one pool, in its units.
pub const Piece = extern struct { start: u32, end: u32, is_wide: u32 };

/// The piece of a pool that strings are being added to.
const Open = struct {
    piece: u32,
    start: usize = 0,
    /// The slot of an empty string at the end of the piece.
    next: slots.Slot,

    fn init(piece: usize, start: usize) Open {
        return .{ .piece = @intCast(piece), .start = start, .next = slots.tagged(.string, @intCast(piece << abi.piece_shift)) };
    }

    pub inline fn len(open: Open) usize {
        return @intCast(open.next & max_piece_units);
    }
};

fn Pool(comptime Unit: type) type {
    return struct {
        units: []Unit = &.{},
        open: Open = .init(0, 0),

        /// Where the next string goes.
        pub inline fn end(pool: *const @This()) [*]Unit {
            return pool.units.ptr + pool.open.start + pool.open.len();
        }

        /// How many units can be written at `end`.
        pub inline fn room(pool: *const @This()) usize {
            return pool.units.len - pool.open.start - pool.open.len();
        }

        /// Grows the pool, and preserves what has been written past `end`.
        pub inline fn reserve(pool: *@This(), gpa: Allocator, count: usize) Allocator.Error!void {
            if (pool.room() < count) try pool.grow(gpa, count);
        }

        noinline fn grow(pool: *@This(), gpa: Allocator, count: usize) Allocator.Error!void {
            const needed = pool.units.len - pool.room() +| count;
            pool.units = try gpa.realloc(pool.units, needed +| needed / 2 +| 4096);
        }
    };
}

/// Holds the ASCII strings.
narrow: Pool(u8) = .{},
/// Holds all other strings, as UTF-16.
wide: Pool(u16) = .{},
pieces: std.ArrayList(Piece) = .empty,
/// The open piece of `narrow`, and the room from there to the end of the pool. Whoever grows that pool calls `commit`
/// or `updateQuick` before the next string.
quick_piece: [*]u8 = undefined,
quick_limit: usize = 0,
/// The size limit of a piece. A string that would pass it starts a new piece, so a longer one has a piece to itself.
piece_units: usize = min_piece_units,

pub fn deinit(pools: *Pools, gpa: Allocator) void {
    gpa.free(pools.narrow.units);
    gpa.free(pools.wide.units);
    pools.pieces.deinit(gpa);
    pools.* = .{};
}

/// A substring keeps its whole piece alive, but each piece costs a call of the host. So the size of a piece is set to a
/// small share of `message_len`.
pub inline fn reset(pools: *Pools, gpa: Allocator, message_len: usize) Allocator.Error!void {
    pools.piece_units = std.math.clamp(message_len / 16, min_piece_units, max_piece_units);
    pools.rewind(.{ .piece_count = 0, .narrow = .init(0, 0), .wide = .init(1, 0) });
    try lists.reserve(&pools.pieces, gpa, 2);
    pools.pieces.addManyAsArrayAssumeCapacity(2).* = .{
        .{ .start = 0, .end = 0, .is_wide = 0 },
        .{ .start = 0, .end = 0, .is_wide = 1 },
    };
}

/// Takes the `len` units at the end of a pool as one string, which is known to end within the open piece.
pub inline fn commitQuickly(open: *Open, len: usize) slots.Slot {
    const slot = open.next + (@as(u64, len) << 32);
    open.next = slot +% len;
    return slot;
}

/// Takes the `len` units at the end of `pool` as one string.
pub inline fn commit(pools: *Pools, gpa: Allocator, pool: anytype, len: usize) Error!slots.Slot {
    defer if (@TypeOf(pool) == *Pool(u8)) pools.updateQuick();
    if (pool.open.len() + len <= pools.piece_units) return commitQuickly(&pool.open, len);
    return pools.commitToNewPiece(gpa, &pool.open, len);
}

pub inline fn updateQuick(pools: *Pools) void {
    pools.quick_piece = pools.narrow.units.ptr + pools.narrow.open.start;
    pools.quick_limit = pools.narrow.units.len - pools.narrow.open.start;
}

noinline fn commitToNewPiece(pools: *Pools, gpa: Allocator, open: *Open, len: usize) Error!slots.Slot {
    if (len > max_string_units) return error.ValueTooLong;
    try pools.startPiece(gpa, open, 0);
    if (len <= pools.piece_units) return commitQuickly(open, len);
    const piece = open.piece;
    try pools.startPiece(gpa, open, len);
    return slots.tagged(.long_string, piece);
}

/// Starts a new piece. The open one ends `more` units after its recorded end.
inline fn startPiece(pools: *Pools, gpa: Allocator, open: *Open, more: usize) Error!void {
    if (open.len() + more == 0) return;
    const count = pools.pieces.items.len;
    if (count == max_pieces) return error.OutOfMemory;
    const start = pools.close(open.*, more);
    const piece: Piece = .{ .start = start, .end = 0, .is_wide = @intFromBool(open == &pools.wide.open) };
    try lists.push(&pools.pieces, gpa, piece);
    open.* = .init(count, start);
}

inline fn close(pools: *Pools, open: Open, more: usize) u32 {
    const end: u32 = @intCast(open.start + open.len() + more);
    pools.pieces.items[open.piece].end = end;
    return end;
}

pub inline fn finish(pools: *Pools) void {
    _ = pools.close(pools.narrow.open, 0);
    _ = pools.close(pools.wide.open, 0);
}

/// A string in a pool. Every field is a word, since the processor stalls on reading a word just written as a byte.
pub const Text = struct { start: u32, len: u32, is_wide: u32 };

/// Where the string of `slot` is.
pub inline fn find(pools: *const Pools, slot: slots.Slot) Text {
    const low: u32 = @truncate(slot);
    const is_long = slot >> 32 == slots.tagBits(.long_string);
    const piece = &pools.pieces.items[if (is_long) low else low >> abi.piece_shift];
    if (is_long) return .{ .start = piece.start, .len = piece.end - piece.start, .is_wide = piece.is_wide };
    return .{ .start = piece.start + (low & max_piece_units), .len = unitCount(slot), .is_wide = piece.is_wide };
}

/// Returns the length of a string that is not a `long_string`.
pub inline fn unitCount(slot: slots.Slot) u32 {
    return @as(u32, @truncate((slot >> 32) -% slot)) & max_piece_units;
}

pub const Mark = struct { piece_count: usize, narrow: Open, wide: Open };

pub fn mark(pools: *const Pools) Mark {
    return .{ .piece_count = pools.pieces.items.len, .narrow = pools.narrow.open, .wide = pools.wide.open };
}

pub inline fn rewind(pools: *Pools, to: Mark) void {
    pools.pieces.items.len = to.piece_count;
    pools.narrow.open = to.narrow;
    pools.wide.open = to.wide;
    pools.updateQuick();
}
