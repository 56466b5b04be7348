//! A slot is the eight bytes that stand for one value. docs/internals/records.md gives the meaning for each kind.

const std = @import("std");
const abi = @import("../abi.zig");

pub const Slot = u64;
pub const Slots = std.ArrayList(Slot);

pub inline fn pair(low: usize, high: usize) Slot {
    return @as(u64, high) << 32 | @as(u32, @intCast(low));
}

/// Refers to the record at a slot index, which the binding wants as an index of 32-bit words.
pub inline fn reference(index: usize, high: usize) Slot {
    return pair(2 * index, high);
}

pub inline fn tagBits(tag: abi.Tag) u32 {
    return @bitCast(@intFromEnum(tag));
}

pub inline fn tagged(tag: abi.Tag, low: u32) Slot {
    return pair(low, tagBits(tag));
}

/// A slot from which the builder of the node `id` makes the value.
pub inline fn ofNode(id: u32, low: usize) Slot {
    return pair(low, tagBits(.node) - id);
}

pub inline fn isInt(slot: Slot) bool {
    return slot >> 32 == tagBits(.int);
}

pub inline fn isDouble(slot: Slot) bool {
    return slot >> 32 <= tagBits(.floor);
}

/// `value` must be a safe integer. A small one is stored as an `int`, so that JavaScript need not box it.
pub inline fn integer(value: i64) Slot {
    const low: i32 = @truncate(value);
    return if (low == value) tagged(.int, @bitCast(low)) else @bitCast(@as(f64, @floatFromInt(value)));
}
