const std = @import("std");
const zigjson = @import("../../zigjson.zig");
const expectSameJson = @import("document.zig").expectSameJson;
const testing = std.testing;

const User = struct { user_id: u8 };

const aliases: []const zigjson.FieldAlias = &.{
    .{ .field = "user_id", .alias = "userId" },
    .{ .field = "user_id", .alias = "user-id" },
};

fn expectRead(comptime T: type, text: []const u8, options: zigjson.ParseOptions, expected: []const u8) !void {
    const parsed = try zigjson.parseFromSlice(T, testing.allocator, text, options);
    defer parsed.deinit();
    const plain = try std.json.parseFromSlice(T, testing.allocator, expected, .{});
    defer plain.deinit();
    try expectSameJson(plain.value, parsed.value);
}

fn expectRefused(comptime T: type, text: []const u8, options: zigjson.ParseOptions, expected: anyerror) !void {
    try testing.expectError(expected, zigjson.parseFromSlice(T, testing.allocator, text, options));
}

test "aliases replace the key of a field" {
    const options: zigjson.ParseOptions = .{ .field_aliases = aliases };
    try expectRead(User, "{\"userId\":1}", options, "{\"user_id\":1}");
    try expectRead(User, "{\"user\\u002did\":2}", options, "{\"user_id\":2}");
    try expectRefused(User, "{\"user_id\":1}", options, error.UnknownField);
    try expectRefused(User, "{\"user_id\":1}", .{ .field_aliases = aliases, .ignore_unknown_fields = true }, error.MissingField);
}

test "two aliases of one field are a duplicate" {
    const text = "{\"userId\":1,\"user-id\":2}";
    try expectRefused(User, text, .{ .field_aliases = aliases }, error.DuplicateField);
    try expectRead(User, text, .{ .field_aliases = aliases, .duplicate_field_behavior = .use_last }, "{\"user_id\":2}");
}

test "two fields can swap their keys, but cannot share one" {
    const Pair = struct { a: u8 = 0, b: u8 = 0 };
    const swapped: []const zigjson.FieldAlias = &.{ .{ .field = "a", .alias = "b" }, .{ .field = "b", .alias = "a" } };
    try expectRead(Pair, "{\"a\":1,\"b\":2}", .{ .field_aliases = swapped }, "{\"a\":2,\"b\":1}");
    try expectRefused(Pair, "{\"b\":1}", .{ .field_aliases = swapped[0..1] }, error.DuplicateField);
}

test "aliases apply in every struct that has the field, and to no other key" {
    const All = struct {
        list: []const ?User,
        tuple: struct { []const u8, std.json.Value, *const User },
        choice: union(enum) { userId: User, user_id: u8 },
        map: std.json.ArrayHashMap(User),
        other: struct { userId: []const u8 },
    };
    try expectRead(All,
        \\{"skipped": {"userId": [{"userId": 0}]}, "list": [{"userId": 1}, null, {"user-id": 2}],
        \\ "tuple": ["userId", {"userId": {"user_id": 3}}, {"userId": 4}], "choice": {"userId": {"userId": 5}},
        \\ "map": {"userId": {"userId": 6}, "user_id": {"userId": 7}}, "other": {"userId": "userId"}}
    , .{ .field_aliases = aliases, .ignore_unknown_fields = true },
        \\{"list": [{"user_id": 1}, null, {"user_id": 2}],
        \\ "tuple": ["userId", {"userId": {"user_id": 3}}, {"user_id": 4}], "choice": {"userId": {"user_id": 5}},
        \\ "map": {"userId": {"user_id": 6}, "user_id": {"user_id": 7}}, "other": {"userId": "userId"}}
    );
}

/// Reads a `User` by a hook, from the source that it is given.
const Wrapped = struct {
    user: User,

    pub fn jsonParse(gpa: std.mem.Allocator, source: anytype, options: std.json.ParseOptions) !Wrapped {
        return .{ .user = try std.json.innerParse(User, gpa, source, options) };
    }
};

test "a hook sees the keys as they stand" {
    const Both = struct { Wrapped, User };
    try expectRead(Both, "[{\"user_id\":1},{\"userId\":2}]", .{ .field_aliases = aliases }, "[{\"user_id\":1},{\"user_id\":2}]");
}
