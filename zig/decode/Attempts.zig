//! Remembers what nested unions made of each container, so that backtracking does not take exponential time.

const std = @import("std");
const keys = @import("../plan/keys.zig");
const Slot = @import("slot.zig").Slot;
const Source = @import("../scan/Source.zig");
const Attempts = @This();

pub const Outcome = union(enum) {
    fits: struct { slot: Slot, end: Source.Cursor, has_deferrals: bool, has_unverified_keys: bool },
    refused: Source.Fault,
};

const Context = struct {
    pub fn hash(_: Context, place: u64) u64 {
        return keys.mix(keys.mix(place));
    }

    pub fn eql(_: Context, a: u64, b: u64) bool {
        return a == b;
    }
};

/// The key is the container's offset and the node.
outcomes: std.HashMapUnmanaged(u64, Outcome, Context, 80) = .empty,
open_unions: u32 = 0,
/// How many arms are being tried on a value that another arm may read again.
open_ambiguous_arms: u32 = 0,

pub fn leaveUnion(attempts: *Attempts, gpa: std.mem.Allocator) void {
    attempts.open_unions -= 1;
    if (attempts.open_unions > 0 or attempts.outcomes.count() == 0) return;
    // Clearing takes time in proportion to the capacity, which one large value must not impose on many small ones.
    const outcomes = &attempts.outcomes;
    if (outcomes.capacity() > 1024) outcomes.clearAndFree(gpa) else outcomes.clearRetainingCapacity();
}
