//! Sends a value to the decoder for its node.

const std = @import("std");
const abi = @import("../abi.zig");
const any = @import("any.zig");
const collections = @import("collections.zig");
const dictionaries = @import("dictionaries.zig");
const numbers = @import("numbers.zig");
const objects = @import("objects.zig");
const recovery = @import("recovery.zig");
const rules = @import("../check/rules.zig");
const scalars = @import("scalars.zig");
const slots = @import("slot.zig");
const strings = @import("strings.zig");
const structs = @import("structs.zig");
const unions = @import("unions.zig");
const walk = @import("../scan/walk.zig");
const Decoder = @import("Decoder.zig");
const Node = @import("../plan/node.zig").Node;
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;

/// Decodes common values inline, since in the loops of structs and arrays a call costs as much as a short value.
pub inline fn decodeInline(d: *Decoder, node: *const Node, at: Cursor, depth: u32) ?Cursor {
    // Branching on the input, not on the node, reveals a misprediction at once instead of after the loads that find the
    // node.
    if (at[0] == '"') {
        if (node.kind == .string) return strings.decode(d, at);
        if (node.kind == .checked_string) return decodeCheckedString(d, node, at);
        if (node.kind == .@"enum") return scalars.decodeEnum(d, node, at);
    } else if (at[0] < '[') {
        if (node.kind == .int) return numbers.decodeInt(d, node, at);
        if (node.kind == .f64) return numbers.decodeFloat(d, node, at);
    } else if (at[0] == '{') {
        if (node.kind == .@"struct") return structs.decode(d, node, at, depth);
    } else if (at[0] == '[') {
        if (node.kind == .array) return collections.decodeArray(d, node, at, depth);
    } else if (Source.startsWith(at, "null")) {
        if (node.nullable) return d.yield(slots.tagged(.null, 0), at + 4);
    } else if (node.kind == .bool) return decodeBool(d, node, at);
    return by_kind.get(node.kind)(d, node, at, depth);
}

/// `depth` is how many more arrays and objects may open.
pub inline fn decode(d: *Decoder, node: *const Node, at: Cursor, depth: u32) ?Cursor {
    if (node.nullable and Source.startsWith(at, "null")) return d.yield(slots.tagged(.null, 0), at + 4);
    return by_kind.get(node.kind)(d, node, at, depth);
}

const DecodeFn = fn (*Decoder, *const Node, Cursor, u32) ?Cursor;

/// This is a table because a dispatching function would add a frame for each node, and deep types would exhaust the
/// stack.
const by_kind: std.EnumArray(abi.Kind, *const DecodeFn) = .initDefault(decodeOther, .{
    .unlinked = decodeUnlinked,
    .string = decodeString,
    .int = decodeInt,
    .@"enum" = decodeEnum,
    .i64 = decodeLong,
    .u64 = decodeLong,
    .f32 = decodeFloat,
    .f64 = decodeFloat,
    .@"struct" = structs.decode,
    .array = collections.decodeArray,
    .tuple = collections.decodeTuple,
    .record = objects.decodeRecord,
    .entries = dictionaries.decodeEntries,
    .tagged = unions.decodeTagged,
    .discriminated = unions.decodeDiscriminated,
    .@"union" = unions.decodeFirstFit,
    .located = decodeLocated,
    .sourced = decodeSourced,
    .checked = decodeChecked,
    .checked_string = decodeChecked,
    .recovering = recovery.decode,
});

fn decodeInt(d: *Decoder, node: *const Node, at: Cursor, _: u32) ?Cursor {
    return numbers.decodeInt(d, node, at);
}

fn decodeLong(d: *Decoder, node: *const Node, at: Cursor, _: u32) ?Cursor {
    return numbers.decodeLong(d, node, at);
}

fn decodeFloat(d: *Decoder, node: *const Node, at: Cursor, _: u32) ?Cursor {
    return numbers.decodeFloat(d, node, at);
}

fn decodeEnum(d: *Decoder, node: *const Node, at: Cursor, _: u32) ?Cursor {
    return scalars.decodeEnum(d, node, at);
}

fn decodeString(d: *Decoder, node: *const Node, at: Cursor, _: u32) ?Cursor {
    return if (at[0] == '"') strings.decode(d, at) else d.refuse(.UnexpectedToken, at, node);
}

fn decodeUnlinked(d: *Decoder, node: *const Node, at: Cursor, depth: u32) ?Cursor {
    const indentation = if (at[0] == '{') Source.skipSpace(at + 1) - at else 0;
    d.plans.link(node.id, indentation) catch return d.outOfMemory(at);
    return decode(d, d.plans.nodes.items[node.id], at, depth);
}

fn decodeLocated(d: *Decoder, node: *const Node, at: Cursor, depth: u32) ?Cursor {
    return d.locate(node, at, false, decode(d, node.as.inner, at, depth) orelse return null);
}

/// The record is the value's slot, and then that of its text.
fn decodeSourced(d: *Decoder, node: *const Node, at: Cursor, depth: u32) ?Cursor {
    const end = decode(d, node.as.inner, at, depth) orelse return null;
    const inner = d.slot;
    _ = strings.storeVerbatim(d, at[0 .. end - at], at, end) orelse return null;
    const text = d.slot;
    d.slot = inner;
    return d.wrap(node, text, end);
}

/// A value that passes its rules leaves its ordinary slot. Any other goes to the binding, which makes the error and so
/// reports it in the right order among the hooks.
pub noinline fn decodeChecked(d: *Decoder, node: *const Node, at: Cursor, depth: u32) ?Cursor {
    const check = node.check.?;
    const faults_wanted = d.faults_wanted;
    const end = decode(d, check.inner, at, depth) orelse return null;
    if (check.inner.kind == .int and node.kind == .checked) rules.narrow(d.plans.nodes.items[node.id]);
    if (check.inner.kind == .string and !check.inner.nullable) d.plans.nodes.items[node.id].kind = .checked_string;
    if (d.faults_wanted != faults_wanted) return recovery.locateChecked(d, node, at, faults_wanted, end);
    return judged(d, node, at, rules.areKept(d, check), end);
}

noinline fn decodeCheckedString(d: *Decoder, node: *const Node, quote: Cursor) ?Cursor {
    const end = strings.decode(d, quote) orelse return null;
    return judged(d, node, quote, rules.areKeptByString(d, node.check.?), end);
}

inline fn judged(d: *Decoder, node: *const Node, start: Cursor, are_kept: bool, end: Cursor) ?Cursor {
    return if (are_kept and !node.check.?.has_other_rules) end else leaveToBinding(d, node, start, are_kept, end);
}

noinline fn leaveToBinding(d: *Decoder, node: *const Node, start: Cursor, are_kept: bool, end: Cursor) ?Cursor {
    const is_refused = d.source.flags.verdict_only and !are_kept and rules.areBroken(d, node.check.?);
    return if (is_refused) d.refuse(.UnexpectedToken, start, node) else d.locate(node, start, are_kept, end);
}

inline fn decodeBool(d: *Decoder, node: *const Node, at: Cursor) ?Cursor {
    // This reads `true` and `false` without branching on which it is.
    const skipped = @intFromBool(at[0] == 'f');
    const word = std.mem.readInt(u32, (at + skipped)[0..4], .little);
    const wanted = if (skipped == 0) std.mem.readInt(u32, "true", .little) else std.mem.readInt(u32, "alse", .little);
    if (word != wanted) return d.refuse(.UnexpectedToken, at, node);
    return d.yield(slots.pair(0, slots.tagBits(.true) + skipped), at + 4 + skipped);
}

noinline fn decodeOther(d: *Decoder, node: *const Node, at: Cursor, depth: u32) ?Cursor {
    switch (node.kind) {
        .null => return d.refuse(.UnexpectedToken, at, node),
        .bool => return decodeBool(d, node, at),
        .bigint, .number_string => return numbers.decodeExactly(d, node, at),
        .date => return scalars.decodeDate(d, node, at),
        .bytes => return scalars.decodeBytes(d, node, at),
        .any => return any.decode(d, at, depth, d.shapes.guessFor(node.id)),
        .raw => {
            const end = walk.skipAnyValue(&d.source, at, depth) orelse return null;
            return strings.storeVerbatim(d, at[0 .. end - at], at, end);
        },
        .value => {
            d.slot = slots.tagged(.lazy, @intCast(d.lazy.nextIndex()));
            return d.lazy.add(d.gpa, &d.source, at, depth);
        },
        else => unreachable,
    }
}
