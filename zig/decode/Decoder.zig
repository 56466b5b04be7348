//! The state of decoding, with buffers that are kept from one document to the next.
//!
//! Each `decode` function starts at the first byte of a value, leaves its slot in `slot`, and returns the cursor after
//! it. It may report a type mismatch for what is really bad syntax, so the caller confirms each fault with `walk`.

const std = @import("std");
const abi = @import("../abi.zig");
const lists = @import("../memory/lists.zig");
const slots = @import("slot.zig");
const Attempts = @import("Attempts.zig");
const Lazy = @import("Lazy.zig");
const Lookahead = @import("Lookahead.zig");
const Node = @import("../plan/node.zig").Node;
const Plans = @import("../plan/Plans.zig");
const Pools = @import("Pools.zig");
const Shapes = @import("Shapes.zig");
const Source = @import("../scan/Source.zig");
const Allocator = std.mem.Allocator;
const Cursor = Source.Cursor;
const Slot = slots.Slot;
const Decoder = @This();

gpa: Allocator,
plans: Plans,
source: Source = undefined,
slot: Slot = 0,
/// The result. Slot 0 is the root.
records: slots.Slots = .empty,
/// Holds the members of open containers, whose records cannot be placed until their size is known.
stack: slots.Slots = .empty,
pools: Pools = .{},
/// The latest key or short string that had escapes, without them.
unescaped: std.ArrayList(u8) = .empty,
/// What the latest `readText` found.
text: []const u8 = "",
/// The hashes of the keys of one dictionary.
hashes: std.ArrayList(u32) = .empty,
/// Counts the numbers that were read the slow way, whose value may not be the one that `JSON.parse` gives.
slow_numbers: u32 = 0,
/// Counts the values that the binding must still check or pass to a hook.
deferrals: u32 = 0,
/// Counts the objects whose keys the binding must still check, and may refuse.
unverified_keys: u32 = 0,
/// Whether the core could not decide the rules of the latest string that it did not pass.
is_text_undecided: bool = false,
/// How many more faults to list. At 0, the open arrays and objects are skipped to their ends.
faults_wanted: u32 = std.math.maxInt(u32),
/// How many members of the latest array or object were skipped for that reason.
skipped: u32 = 0,
lazy: Lazy = .{},
attempts: Attempts = .{},
lookahead: Lookahead = .{},
shapes: Shapes = .{},

pub fn deinit(d: *Decoder) void {
    d.freeBuffers();
    d.shapes.deinit(d.gpa);
    d.plans.arena.deinit();
}

pub fn freeBuffers(d: *Decoder) void {
    d.records.clearAndFree(d.gpa);
    d.stack.clearAndFree(d.gpa);
    d.unescaped.clearAndFree(d.gpa);
    d.hashes.clearAndFree(d.gpa);
    d.pools.deinit(d.gpa);
    d.lazy.entries.clearAndFree(d.gpa);
    d.attempts.outcomes.clearAndFree(d.gpa);
    d.lookahead.tape.clearAndFree(d.gpa);
}

/// Forgets the previous result.
pub inline fn reset(d: *Decoder, message_len: usize) Allocator.Error!void {
    d.records.items.len = 0;
    d.stack.items.len = 0;
    d.lazy.entries.items.len = 0;
    d.lookahead.forget();
    d.faults_wanted = std.math.maxInt(u32);
    d.skipped = 0;
    try d.pools.reset(d.gpa, message_len);
    try d.push(&d.records, 0);
}

pub inline fn push(d: *Decoder, list: *slots.Slots, slot: Slot) Allocator.Error!void {
    try lists.push(list, d.gpa, slot);
}

/// Adds `count` slots with no value yet, and returns the index of the first.
pub inline fn extend(d: *Decoder, list: *slots.Slots, count: usize) Allocator.Error!usize {
    try lists.reserve(list, d.gpa, count);
    defer list.items.len += count;
    return list.items.len;
}

/// Moves the stack from `base` up into the records, and returns its index there.
pub inline fn moveToRecords(d: *Decoder, base: usize) Allocator.Error!usize {
    const count = d.stack.items.len - base;
    // This copies two slots at a time, perhaps one too many, because `memory.copy` is a call out of wasm and most
    // containers are short.
    try lists.reserve(&d.stack, d.gpa, 1);
    try lists.reserve(&d.records, d.gpa, count + 1);
    const index = d.records.items.len;
    var done: usize = 0;
    while (done < count) : (done += 2) {
        const from: *align(8) const volatile @Vector(2, Slot) = @ptrCast(d.stack.items.ptr + base + done);
        @as(*align(8) @Vector(2, Slot), @ptrCast(d.records.items.ptr + index + done)).* = from.*;
    }
    d.records.items.len += count;
    d.stack.items.len = base;
    return index;
}

/// Makes the latest slot a record of its own, and the new slot a reference to it.
pub inline fn box(d: *Decoder, high: usize, end: Cursor) ?Cursor {
    d.push(&d.records, d.slot) catch return d.outOfMemory(end);
    return d.yield(slots.reference(d.records.items.len - 1, high), end);
}

/// Makes a record of the latest slot and `detail`, for the builder of `node`.
pub fn wrap(d: *Decoder, node: *const Node, detail: u64, end: Cursor) ?Cursor {
    const index = d.extend(&d.records, 2) catch return d.outOfMemory(end);
    d.records.items[index..][0..2].* = .{ d.slot, detail };
    return d.yield(slots.ofNode(node.id, 2 * index), end);
}

/// Leaves the value at `start` to the builder of `node`.
pub noinline fn locate(d: *Decoder, node: *const Node, start: Cursor, is_judged: bool, end: Cursor) ?Cursor {
    d.deferrals +%= 1;
    const remark: abi.Remark = .{ .is_judged = is_judged, .is_truncated = d.faults_wanted == 0, ._skipped = @truncate(d.skipped) };
    return d.wrap(node, slots.pair(d.source.offsetOf(start), @as(u32, @bitCast(remark))), end);
}

/// Counts an object of `count` members as unverified if the binding could refuse it for a repeated key.
pub inline fn noteUnverifiedKeys(d: *Decoder, count: usize) void {
    d.unverified_keys +%= @intFromBool(count > 1 and !d.source.flags.use_first and !d.source.flags.use_last);
}

pub inline fn yield(d: *Decoder, slot: Slot, end: Cursor) ?Cursor {
    d.slot = slot;
    return end;
}

pub fn refuse(d: *Decoder, code: abi.Code, at: Cursor, node: *const Node) ?Cursor {
    return d.refuseWith(code, at, node, 0);
}

pub noinline fn refuseWith(d: *Decoder, code: abi.Code, at: Cursor, node: *const Node, detail: usize) ?Cursor {
    @branchHint(.cold);
    d.source.fault = .{ .code = code, .offset = d.source.offsetOf(at), .node = node.id, .detail = @intCast(detail) };
    return null;
}

pub fn outOfMemory(d: *Decoder, at: Cursor) ?Cursor {
    return d.source.fail(.OutOfMemory, at);
}

/// Checks the opening bracket that `node` wants, and returns the first token after it.
pub inline fn open(d: *Decoder, bracket: u8, node: *const Node, at: Cursor, depth: u32) ?Cursor {
    if (at[0] != bracket) return d.refuse(.UnexpectedToken, at, node);
    if (depth == 0) return d.source.fail(.TooDeep, at);
    return Source.skipSpace(at + 1);
}

/// Moves from the end of a member to the next one if there is a comma, or else to what should be the closing bracket.
pub inline fn nextMember(at: *Cursor) bool {
    if (at.*[0] != ',') {
        at.* = Source.skipSpace(at.*);
        if (at.*[0] != ',') return false;
    }
    at.* = Source.skipSpace(at.* + 1);
    return true;
}

pub inline fn close(d: *Decoder, bracket: u8, at: Cursor) ?Cursor {
    return if (at[0] == bracket) at + 1 else d.source.fail(.SyntaxError, at);
}
