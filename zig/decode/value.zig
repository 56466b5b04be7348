//! Sends a value to the decoder for its node.

const std = @import("std");
const abi = @import("../abi.zig");
const any = @import("any.zig");
const collections = @import("collections.zig");
const numbers = @import("numbers.zig");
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

/// For the loops of structs and arrays, where a call would cost as much as a short value.
pub inline fn decodeInline(d: *Decoder, node: *const Node, at: Cursor, depth: u32) ?Cursor {
    if (node.nullable and Source.startsWith(at, "null")) return d.yield(slots.tagged(.null, 0), at + 4);
    // The input's byte is tested too, which keeps the usual cases out of the jump table.
    if (at[0] == '"') {
        if (node.kind == .string) return strings.decode(d, at);
    } else if (node.kind == .int) return numbers.decodeInt(d, node, at);
    return switch (node.kind) {
        .null => if (Source.startsWith(at, "null"))
            d.yield(slots.tagged(.null, 0), at + 4)
        else
            d.refuse(.UnexpectedToken, at, node),
        .string => d.refuse(.UnexpectedToken, at, node),
        .int => numbers.decodeExactly(d, node, at),
        .bool => decodeBool(d, node, at),
        .f32, .f64 => numbers.decodeFloat(d, node, at),
        .i64, .u64 => numbers.decodeLong(d, node, at),
        .@"struct" => structs.decode(d, node, at, depth),
        .array => collections.decodeArray(d, node, at, depth),
        else => by_kind.get(node.kind)(d, node, at, depth),
    };
}

/// `depth` is how many more arrays and objects may open.
pub inline fn decode(d: *Decoder, node: *const Node, at: Cursor, depth: u32) ?Cursor {
    if (node.nullable and Source.startsWith(at, "null")) return d.yield(slots.tagged(.null, 0), at + 4);
    return by_kind.get(node.kind)(d, node, at, depth);
}

const DecodeFn = fn (*Decoder, *const Node, Cursor, u32) ?Cursor;

/// A function that dispatched would add a frame for each node, and deep recursive types would exhaust the call stack.
const by_kind: std.EnumArray(abi.Kind, *const DecodeFn) = .initDefault(decodeOther, .{
    .null = decodeCommon,
    .bool = decodeCommon,
    .string = decodeCommon,
    .int = decodeCommon,
    .i64 = decodeCommon,
    .u64 = decodeCommon,
    .f32 = decodeCommon,
    .f64 = decodeCommon,
    .@"struct" = structs.decode,
    .array = collections.decodeArray,
    .tuple = collections.decodeTuple,
    .record = collections.decodeRecord,
    .tagged = unions.decodeTagged,
    .discriminated = unions.decodeDiscriminated,
    .@"union" = unions.decodeFirstFit,
    .located = decodeLocated,
});

fn decodeCommon(d: *Decoder, node: *const Node, at: Cursor, depth: u32) ?Cursor {
    return decodeInline(d, node, at, depth);
}

fn decodeLocated(d: *Decoder, node: *const Node, at: Cursor, depth: u32) ?Cursor {
    return d.box(d.source.offsetOf(at), decode(d, node.as.inner, at, depth) orelse return null);
}

inline fn decodeBool(d: *Decoder, node: *const Node, at: Cursor) ?Cursor {
    if (Source.startsWith(at, "true")) return d.yield(1, at + 4);
    if (at[0] == 'f' and Source.startsWith(at + 1, "alse")) return d.yield(0, at + 5);
    return d.refuse(.UnexpectedToken, at, node);
}

noinline fn decodeOther(d: *Decoder, node: *const Node, at: Cursor, depth: u32) ?Cursor {
    switch (node.kind) {
        .bigint, .number_string => return numbers.decodeExactly(d, node, at),
        .@"enum" => return scalars.decodeEnum(d, node, at),
        .key => return strings.decodeKey(d, at),
        .date => return scalars.decodeDate(d, node, at),
        .bytes => return scalars.decodeBytes(d, node, at),
        .any => return any.decode(d, at, depth, node.id),
        .raw => {
            const end = walk.skipAnyValue(&d.source, at, depth) orelse return null;
            return strings.storeVerbatim(d, at[0 .. end - at], at, end);
        },
        .value => {
            d.slot = d.lazy.nextIndex();
            return d.lazy.add(d.gpa, &d.source, at, depth);
        },
        else => unreachable,
    }
}
