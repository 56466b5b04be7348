//! Tests the rules of `t.check` on a value that has just been decoded. ts/definitions/rules.ts declares them.
//!
//! True means that the value passes. False means that the binding must test it again: the value breaks a rule, or is of
//! a rare kind, such as a number of more than 64 bits. So the binding always makes the error message.

const std = @import("std");
const abi = @import("../abi.zig");
const formats = @import("formats.zig");
const simd = @import("../scan/simd.zig");
const slots = @import("../decode/slot.zig");
const Check = @import("../plan/node.zig").Check;
const Node = @import("../plan/node.zig").Node;
const Decoder = @import("../decode/Decoder.zig");
const Pools = @import("../decode/Pools.zig");
const Text = Pools.Text;

/// Turns a checked integer into a plain integer node whose range holds only values that pass the rules.
pub noinline fn narrow(node: *Node) void {
    const check = node.check.?;
    if (check.has_other_rules or check.step != 0) return;
    const range = check.inner.as.range;
    const min = if (check.excludes_min) @floor(check.min) + 1 else @ceil(check.min);
    const max = if (check.excludes_max) @ceil(check.max) - 1 else @floor(check.max);
    node.kind = .int;
    node.as = .{ .range = .{ .min = @max(range.min, clamped(min)), .max = @min(range.max, clamped(max)) } };
}

fn clamped(whole: f64) i64 {
    return @intFromFloat(if (whole < -0x1p53) -0x1p53 else if (whole < 0x1p53) whole else 0x1p53);
}

pub inline fn areKeptByString(d: *Decoder, check: *const Check) bool {
    // A character is one or two units of UTF-16, so most strings need no count.
    const len = Pools.unitCount(d.slot);
    const is_short = d.slot >> 32 >= slots.tagBits(.string);
    return (is_short and len / 2 >= check.min_len and len <= check.max_len and !check.reads_text) or keepsText(d, check);
}

pub inline fn areKept(d: *Decoder, check: *const Check) bool {
    if (d.slot >> 32 >= slots.tagBits(.string)) return keepsText(d, check);
    if (slots.isInt(d.slot)) return keepsBounds(check, @floatFromInt(@as(i32, @bitCast(@as(u32, @truncate(d.slot))))));
    if (slots.isDouble(d.slot)) return keepsBounds(check, @bitCast(d.slot));
    return keepsOther(d, check);
}

/// Whether the binding is certain to refuse a value for which `areKept` was false.
pub fn areBroken(d: *const Decoder, check: *const Check) bool {
    switch (check.inner.kind) {
        .string, .checked_string, .raw => return d.slot >> 32 >= slots.tagBits(.string) and !d.is_text_undecided,
        .array => return !isWithin(check, arrayLen(d) orelse return false),
        .int, .f32, .f64 => {
            const int: i32 = @bitCast(@as(u32, @truncate(d.slot)));
            const number: f64 = if (slots.isInt(d.slot)) @floatFromInt(int) else if (slots.isDouble(d.slot)) @bitCast(d.slot) else return false;
            return number < check.min or number > check.max;
        },
        else => return false,
    }
}

inline fn isWithin(check: *const Check, len: usize) bool {
    return len >= check.min_len and len <= check.max_len;
}

inline fn keepsBounds(check: *const Check, number: f64) bool {
    const is_inside = (number > check.min or (number == check.min and !check.excludes_min)) and
        (number < check.max or (number == check.max and !check.excludes_max));
    return is_inside and (check.step == 0 or isMultiple(check, number));
}

/// Tests in decimal, so 0.07 is a multiple of 0.01. That is safe because a double tells all 15-digit decimals apart.
noinline fn isMultiple(check: *const Check, number: f64) bool {
    const digits = @floor(number * check.scale + 0.5);
    return @abs(digits) < 1e15 and digits / check.scale == number and @floor(digits / check.step) * check.step == digits;
}

noinline fn keepsOther(d: *Decoder, check: *const Check) bool {
    if (arrayLen(d)) |len| return isWithin(check, len);
    const tag: i32 = @truncate(@as(i64, @bitCast(d.slot)) >> 32);
    const record = d.records.items.ptr + @as(u32, @truncate(d.slot)) / 2;
    switch (tag) {
        @intFromEnum(abi.Tag.null), @intFromEnum(abi.Tag.true), @intFromEnum(abi.Tag.false) => return true,
        @intFromEnum(abi.Tag.long_string) => return keepsText(d, check),
        @intFromEnum(abi.Tag.i64) => return keepsRounded(check, @floatFromInt(@as(i64, @bitCast(record[0])))),
        @intFromEnum(abi.Tag.u64) => return keepsRounded(check, @floatFromInt(record[0])),
        @intFromEnum(abi.Tag.date) => return keepsBounds(check, @bitCast(record[0])),
        @intFromEnum(abi.Tag.bytes) => return isWithin(check, @intCast(record[0])),
        @intFromEnum(abi.Tag.dictionary) => {
            return record[0] >> 32 != @intFromEnum(abi.Keys.any) and isWithin(check, @as(u32, @truncate(record[0])));
        },
        @intFromEnum(abi.Tag.node) + 1...@intFromEnum(abi.Tag.object) => {
            return isWithin(check, d.shapes.keyCount(@intCast(@intFromEnum(abi.Tag.object) - tag)));
        },
        else => return !check.has_length and check.inner.kind == .@"struct",
    }
}

/// An integer that rounds to a bound may really lie on either side of it, so it does not pass here.
fn keepsRounded(check: *const Check, number: f64) bool {
    return keepsBounds(check, number) and (@abs(number) < 1 << 53 or (number != check.min and number != check.max));
}

/// The count of elements, if the latest value is an array.
pub fn arrayLen(d: *const Decoder) ?usize {
    const tag, const record = .{ d.slot >> 32, @as(u32, @truncate(d.slot)) / 2 };
    if (tag > slots.tagBits(.array) or tag < slots.tagBits(.float_array)) return null;
    return if (record == 0) 0 else @intCast(d.records.items[record]);
}

/// Counts as JSON Schema does: a surrogate pair is one character.
fn countCharacters(d: *const Decoder, text: Text) usize {
    var count = text.len;
    var previous: u16 = 0;
    for (d.pools.wide.units[text.start..][0..text.len]) |unit| {
        count -= @intFromBool(previous >> 10 == 0xD800 >> 10 and unit >> 10 == 0xDC00 >> 10);
        previous = unit;
    }
    return count;
}

noinline fn keepsText(d: *Decoder, check: *const Check) bool {
    const text = d.pools.find(d.slot);
    const is_wide = text.is_wide != 0;
    d.is_text_undecided = false;
    if (check.has_length and !isWithin(check, if (is_wide) countCharacters(d, text) else text.len)) return false;
    if (!check.reads_text) return true;
    if (!is_wide) {
        // The string is the last in its pool, so the bytes after it can be overwritten with a terminator and read.
        const pool = &d.pools.narrow;
        if (pool.room() < abi.padding) {
            pool.reserve(d.gpa, abi.padding) catch return leaveUndecided(d);
            d.pools.updateQuick();
        }
        pool.units[text.start + text.len] = 0;
    }
    if (check.prefix.len > 0 and !hasAt(d, text, 0, check.prefix)) return false;
    if (check.suffix.len > 0 and !hasAt(d, text, text.len -| check.suffix.len, check.suffix)) return false;
    if (check.infix.len > 0 and !includes(d, text, check.infix)) return false;
    // The core knows only the usual spellings of a format.
    return check.format == .none or (!is_wide and formats.matches(check.format, d.pools.narrow.units[text.start..][0..text.len])) or leaveUndecided(d);
}

inline fn leaveUndecided(d: *Decoder) bool {
    d.is_text_undecided = true;
    return false;
}

/// Compares UTF-16 code units, as JavaScript does.
noinline fn hasAt(d: *const Decoder, text: Text, offset: usize, substring: []const u16) bool {
    if (text.len - offset < substring.len) return false;
    for (substring, text.start + offset..) |unit, at| {
        if (unit != if (text.is_wide != 0) d.pools.wide.units[at] else d.pools.narrow.units[at]) return false;
    }
    return true;
}

/// Gives up if the search takes too long, and leaves the text to the binding, whose search takes linear time.
fn includes(d: *Decoder, text: Text, infix: []const u16) bool {
    const first: simd.Bytes = @splat(@truncate(@min(infix[0], 0xFF)));
    var tries_left = 64 + 8 * (text.len / infix.len);
    var block: usize = 0;
    while (block < text.len) : (block += simd.width) {
        if (text.is_wide != 0 and d.pools.wide.units.len - text.start - block < simd.width) return leaveUndecided(d);
        const at = text.start + block;
        const units = if (text.is_wide != 0) simd.loadNarrowed(d.pools.wide.units.ptr + at) else simd.load(d.pools.narrow.units.ptr + at);
        var found = simd.mask(units == first);
        while (found != 0 and block + @ctz(found) < text.len) : (found &= found - 1) {
            if (hasAt(d, text, block + @ctz(found), infix)) return true;
            tries_left -= 1;
            if (tries_left == 0) return leaveUndecided(d);
        }
    }
    return false;
}
