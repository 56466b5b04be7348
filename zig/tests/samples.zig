//! Plans, as the words that docs/internals/records.md lists, and documents to read with them.

const std = @import("std");
const abi = @import("../root.zig").abi;

fn node(comptime kind: abi.Kind, comptime words: anytype) []const u32 {
    return &comptime [_]u32{ 0, 0, @intFromEnum(kind) } ++ @as([words.len]u32, words);
}

fn table(comptime id: u32, comptime names: []const []const u8) []const u32 {
    comptime {
        var text: []const u8 = "";
        var entries: []const u32 = &.{};
        for (names, 0..) |name, index| {
            text = text ++ name;
            entries = entries ++ [_]u32{ index, name.len };
        }
        var packed_text: [(text.len + 3) / 4]u32 = @splat(0);
        for (text, 0..) |byte, at| packed_text[at / 4] |= @as(u32, byte) << (8 * (at % 4));
        return [_]u32{ id, names.len, text.len } ++ packed_text ++ entries;
    }
}

const long_key = "a key that is longer than the padding after an input, by quite a few bytes";
const array = @intFromEnum(abi.Class.array);
const object = @intFromEnum(abi.Class.object);
const string = @intFromEnum(abi.Class.string);
const none = abi.no_node;

/// `typed` reads `document`, through every part of the decoder that allocates.
pub const Root = enum(u32) { typed = 0, string = 4, raw = 10, value = 11, any = 16, f32 = 17, f64 = 9, u64 = 14 };

pub const with_tables = [_]u32{ 2, 3, 12 };

pub const nodes = [_][]const u32{
    // 0: the union of 1 and 2.
    node(.@"union", .{ 2, 1, object, object, 1, 2, object, 0, 0 }),
    // 1: 2 again, under a check.
    node(.located, .{2}),
    // 2: by the tag "k", always 3.
    node(.discriminated, .{ 1, 3, 0, string }) ++ table(0, &.{"x"}) ++ table(1, &.{"k"}),
    // 3: a struct of optional fields that keeps unknown ones.
    node(.@"struct", .{ @intFromEnum(abi.UnknownFields.keep), 16, 4, 1, 0, 4, 0, none, 0, 0, none, 5, 0, none, 4, 0, none }) ++
        table(2, &.{ "k", "in", "all", long_key }),
    node(.string, .{}),
    // 5: a tuple of the nodes from 6 to 14.
    node(.tuple, .{ 9, 6, 7, 8, 9, 10, 11, 12, 19, 14, 9, 0 }),
    node(.bytes, .{}),
    node(.date, .{abi.no_offset}),
    node(.bigint, .{1}),
    node(.f64, .{0}),
    node(.raw, .{}),
    node(.value, .{}),
    node(.tagged, .{ 1, 15, 0, string }) ++ table(3, &.{"t"}),
    node(.@"union", .{ 2, 15, array, array, 0, 10, array, 0, 0 }),
    node(.u64, .{1}),
    // 15: an array of strings.
    node(.array, .{18}),
    node(.any, .{}),
    node(.f32, .{0}),
    // 18: a string of at most two characters that includes "a", and that the binding would otherwise look at.
    node(.checked, .{ 4, 0, 0, 2, 0, 0, 0 } ++ .{0} ** 8 ++ .{ 0, 0, 1, 'a' }),
    node(.sourced, .{13}),
};

pub const document =
    \\{"in": {"in":{"in":{"in":{"k":"x"},"\u006b":"x"},"k":"x"},"k":"x"},
    \\ "all": ["AQI=", "2001-02-03T04:05:06.5Z", "1e30", -0.12345678901234567890e-5, {"é": 1}, [{"a": null}],
    \\         {"t": ["a\n", "é€😀\ud83d", ""]}, ["a", 1], "18446744073709551615"],
    \\ "kept": {"a": [1, 2.5, true, false, 12345678901234567890123], "7": {"b": -9007199254740993}},
++ "\n \"" ++ long_key ++ "\": \"text\", \"k\": \"x\"}";

// Escaped, because Zig 0.15 and 0.16 lay out a table that is not ASCII differently.
const pieces = [_][]const u8{
    "\"",  "\\",   "\\u", "\\ud800", ",",    ":",    "[",    "]",        "{",    "}",            "0",            "-",
    ".",   "e",    "E+",  " ",       "\n",   "\x00", "\x1f", "null",     "true", "\u{e9}",       "\u{1f600}",    "\x80",
    "123", "\xc3", "/",   "//",      "\"\"", "\x0c", "\xff", "\xe2\x82", "/*",   "\xed\xa0\x80", "\xf4\x90\x80",
};

/// Fills `out` with `text` after a few random edits.
pub fn mutate(gpa: std.mem.Allocator, random: std.Random, text: []const u8, out: *std.ArrayList(u8)) !void {
    out.clearRetainingCapacity();
    try out.appendSlice(gpa, text);
    for (0..1 + random.uintLessThan(usize, 2)) |_| {
        const at = random.uintAtMost(usize, out.items.len);
        const removed = @min(random.uintAtMost(usize, 2), out.items.len - at);
        try out.replaceRange(gpa, at, removed, if (random.boolean()) pieces[random.uintLessThan(usize, pieces.len)] else "");
    }
}
