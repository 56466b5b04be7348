//! Decodes the scalars that are neither plain strings nor numbers: enums, dates and base64.

const std = @import("std");
const abi = @import("../abi.zig");
const base64 = @import("../convert/base64.zig");
const date = @import("../convert/date.zig");
const lists = @import("../memory/lists.zig");
const number = @import("../scan/number.zig");
const numbers = @import("numbers.zig");
const simd = @import("../scan/simd.zig");
const string = @import("../scan/string.zig");
const slots = @import("slot.zig");
const strings = @import("strings.zig");
const walk = @import("../scan/walk.zig");
const Decimal = @import("../convert/Decimal.zig");
const Decoder = @import("Decoder.zig");
const Key = @import("../plan/keys.zig").Key;
const Node = @import("../plan/node.zig").Node;
const Source = @import("../scan/Source.zig");
const Table = @import("../plan/keys.zig").Table;
const Cursor = Source.Cursor;

pub noinline fn decodeEnum(d: *Decoder, node: *const Node, start: Cursor) ?Cursor {
    const members = node.as.members;
    const class = Source.classOf(start[0]);
    if (members.classes & @intFromEnum(class) == 0) return d.refuse(.UnexpectedToken, start, node);
    var found: ?*Key = undefined;
    const end = readMember(d, members.table, start, &found) orelse return null;
    const index = if (found) |key| key.index else members.fallback orelse return d.refuse(.InvalidEnumTag, start, node);
    return d.yield(slots.tagged(.constant, members.first + index), end);
}

/// Looks up the scalar at `start` in `table`.
pub inline fn readMember(d: *Decoder, table: *const Table, start: Cursor, found: *?*Key) ?Cursor {
    // Most members are short strings without escapes, which one vector covers.
    const len = @ctz(string.specials(simd.load(start + 1)) | 1 << simd.width);
    if (start[0] != '"' or start[1 + len] != '"') return readAnyMember(d, table, start, found);
    found.* = table.find(start[1..][0..len]);
    return start + len + 2;
}

noinline fn readAnyMember(d: *Decoder, table: *const Table, start: Cursor, found: *?*Key) ?Cursor {
    const class = Source.classOf(start[0]);
    const end = (if (class == .string) strings.readText(d, start) else walk.skipAnyValue(&d.source, start, 0)) orelse
        return null;
    found.* = switch (class) {
        .string => table.find(d.text),
        .number => findNumber(table, start[0 .. end - start]),
        .null => findMember(table, .null, 0),
        else => findMember(table, if (start[0] == 't') .true else .false, 0),
    };
    return end;
}

fn findNumber(table: *const Table, text: []const u8) ?*Key {
    const negative = text[0] == '-';
    var magnitude: u64 = undefined;
    if (numbers.readPlainInteger(text.ptr, &magnitude) != null) {
        if (findWhole(table, negative, magnitude)) |key| return key;
    }
    if (number.nonFinite(text.ptr) != null) return null;
    const decimal: Decimal = .init(text);
    const whole = if (decimal.magnitude()) |exact| findWhole(table, negative, exact) else |_| null;
    return whole orelse findMember(table, .float, @bitCast(decimal.toFloat(.double)));
}

fn findWhole(table: *const Table, negative: bool, magnitude: u64) ?*Key {
    return findMember(table, if (negative and magnitude != 0) .negative else .positive, magnitude);
}

noinline fn findMember(table: *const Table, kind: abi.Member, bits: u64) ?*Key {
    var key: [32]u8 = @splat(0);
    key[0..2].* = .{ 0xFF, @intFromEnum(kind) };
    std.mem.writeInt(u64, key[2..10], bits, .little);
    return table.find(key[0..10]);
}

fn readString(d: *Decoder, node: *const Node, start: Cursor) ?Cursor {
    return if (start[0] == '"') strings.readText(d, start) else d.refuse(.UnexpectedToken, start, node);
}

pub noinline fn decodeDate(d: *Decoder, node: *const Node, start: Cursor) ?Cursor {
    const end = readString(d, node, start) orelse return null;
    const time = date.parse(d.text, node.as.date_offset) catch |err| {
        return d.refuseWith(.InvalidFormat, start, node, @intFromBool(err == error.MissingOffset));
    };
    d.slot = @bitCast(@as(f64, @floatFromInt(time)));
    return d.box(slots.tagBits(.date), end);
}

pub noinline fn decodeBytes(d: *Decoder, node: *const Node, start: Cursor) ?Cursor {
    const end = readString(d, node, start) orelse return null;
    lists.reserve(&d.records, d.gpa, base64.maxLen(d.text) / 8 + 2) catch return d.outOfMemory(start);
    const index = d.records.items.len;
    const len = while (true) {
        if (base64.decode(d.text, @ptrCast(d.records.items.ptr + index + 1))) |len| break len else |_| {}
        if (!d.source.saw_escape or !dropLineBreaks(d)) return d.refuse(.InvalidFormat, start, node);
    };
    d.records.items.len += 1 + (len + 7) / 8;
    d.records.items[index] = len;
    return d.yield(slots.reference(index, slots.tagBits(.bytes)), end);
}

/// Removes the line breaks with which MIME and PEM wrap base64, and returns whether there were any. Text with line
/// breaks had escapes, so it is the decoder's own copy and may be changed.
fn dropLineBreaks(d: *Decoder) bool {
    var len: usize = 0;
    for (d.text) |byte| {
        d.unescaped.items.ptr[len] = byte;
        len += @intFromBool(byte != '\n' and byte != '\r');
    }
    defer d.text.len = len;
    return len < d.text.len;
}
