//! A type with every kind of member that std.json reads, and texts for it.

const std = @import("std");
const mutate = @import("../samples.zig").mutate;

pub const Document = struct {
    id: u64,
    title: []const u8,
    terminated: [:0]const u8 = "",
    fixed: [3]u8 = .{ 0, 0, 0 },
    ratio: f64 = 0,
    state: enum { open, closed } = .open,
    pair: struct { i8, ?bool } = .{ 0, null },
    choice: ?union(enum) { none: void, inner: *const Document, text: []const u8 } = null,
    children: []const Document = &.{},
    counts: std.json.ArrayHashMap(u16) = .{},
    loose: std.json.Value = .null,
    length: Length = .{ .bytes = 0 },
};

/// Reads a string by a hook, and keeps only its length.
const Length = struct {
    bytes: usize,

    pub fn jsonParse(gpa: std.mem.Allocator, source: anytype, options: std.json.ParseOptions) !Length {
        if (try source.peekNextTokenType() != .string) return error.UnexpectedToken;
        return .{ .bytes = (try source.nextAllocMax(gpa, .alloc_always, options.max_value_len.?)).allocated_string.len };
    }
};

pub const text =
    \\{
    \\    "id": 18446744073709551615,
    \\    "title": "a plain string that is longer than two vectors",
    \\    "terminated": "escapes \n after a plain start, and \u00e9 \ud83d\ude00 é € within",
    \\    "fixed": "abc", "ratio": -1.25e-3, "st\u0061te": "closed",
    \\    "pair": [
    \\                        -5,
    \\                        true
    \\    ],
    \\    "choice": {"inner": {"id": "7", "title": "", "choice": {"none": {}}}},
    \\    "children": [{"id":1,"title":"x"},
    \\                 {"id":2,"title":"y","length":"four"}],
    \\    "counts": {"a": 1, "a key that is longer than a vector": 2},
    \\    "loose": [null, 1.5, 123456789012345678901234567890, {"id": "and text of some length"}]
    \\}
;

/// Calls `check` with `text` and with seeded edits of it.
pub fn eachEdit(count: usize, comptime check: fn ([]const u8, std.Random) anyerror!void) !void {
    const gpa = std.testing.allocator;
    var prng: std.Random.DefaultPrng = .init(1);
    var edited: std.ArrayList(u8) = .empty;
    defer edited.deinit(gpa);
    try check(text, prng.random());
    for (0..count) |_| {
        try mutate(gpa, prng.random(), text, &edited);
        errdefer std.debug.print("The text: {s}\n", .{edited.items});
        try check(edited.items, prng.random());
    }
}

pub fn expectSameJson(expected: anytype, actual: anytype) !void {
    const gpa = std.testing.allocator;
    const wanted = try std.json.Stringify.valueAlloc(gpa, expected, .{});
    defer gpa.free(wanted);
    const found = try std.json.Stringify.valueAlloc(gpa, actual, .{});
    defer gpa.free(found);
    try std.testing.expectEqualStrings(wanted, found);
}
