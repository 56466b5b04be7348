//! Plans, as the words that docs/records.md lists, and documents to read with them.

const std = @import("std");
const abi = @import("../root.zig").abi;

fn kind(comptime tag: abi.Kind) [1]u32 {
    return .{@intFromEnum(tag)};
}

fn key(comptime index: u32, comptime name: []const u8) [2 + (name.len + 3) / 4]u32 {
    var words: [2 + (name.len + 3) / 4]u32 = @splat(0);
    words[0..2].* = .{ index, name.len };
    for (name, 0..) |byte, at| words[2 + at / 4] |= @as(u32, byte) << (8 * (at % 4));
    return words;
}

/// The plan of one node that has no words of its own, such as `any`.
pub fn plain(comptime tag: abi.Kind) []const u32 {
    return &comptime [_]u32{1} ++ kind(tag);
}

pub fn number(comptime tag: abi.Kind) []const u32 {
    return &comptime [_]u32{1} ++ kind(tag) ++ [_]u32{0};
}

const long_key = "a key that is longer than the padding after an input, by quite a few bytes";
const array = @intFromEnum(abi.Class.array);
const object = @intFromEnum(abi.Class.object);

/// Reads `document`, through every part of the decoder that allocates.
pub const typed: []const u32 = &([_]u32{16} ++
    // 0: the union of 1 and 2.
    kind(.@"union") ++ [_]u32{ 2, 1, object, object, 1, 2, object, 0, 0 } ++
    // 1: 2 again, under a check.
    kind(.located) ++ [_]u32{2} ++
    // 2: by the tag "k", always 3.
    kind(.discriminated) ++ [_]u32{ 1, 3, 1 } ++ key(0, "x") ++ [_]u32{1} ++ key(0, "k") ++
    // 3: a struct of optional fields that keeps unknown ones.
    kind(.@"struct") ++ [_]u32{ @intFromEnum(abi.UnknownFields.keep), 1, 4, 4, 0, 0, 0, 5, 0, 4, 0, 4 } ++
    key(0, "k") ++ key(1, "in") ++ key(2, "all") ++ key(3, long_key) ++
    kind(.string) ++
    // 5: a tuple of the nodes from 6 to 14.
    kind(.tuple) ++ [_]u32{ 9, 6, 7, 8, 9, 10, 11, 12, 13, 14 } ++
    kind(.bytes) ++ kind(.date) ++ [_]u32{abi.no_offset} ++ kind(.bigint) ++ [_]u32{1} ++ kind(.f64) ++ [_]u32{0} ++
    kind(.raw) ++ kind(.value) ++ kind(.tagged) ++ [_]u32{ 1, 15, 1 } ++ key(0, "t") ++ [_]u32{0} ++
    kind(.@"union") ++ [_]u32{ 2, 15, array, array, 0, 10, array, 0, 0 } ++ kind(.u64) ++ [_]u32{1} ++
    // 15: an array of strings.
    kind(.array) ++ [_]u32{4});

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
