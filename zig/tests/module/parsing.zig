const std = @import("std");
const zigjson = @import("../../zigjson.zig");
const document = @import("document.zig");
const Document = document.Document;
const testing = std.testing;

var accepted: usize = 0;

fn expectSameResult(text: []const u8, random: std.Random) !void {
    const theirs: std.json.ParseOptions = .{
        .duplicate_field_behavior = random.enumValue(@FieldType(std.json.ParseOptions, "duplicate_field_behavior")),
        .ignore_unknown_fields = random.boolean(),
        .max_value_len = if (random.uintLessThan(u8, 4) == 0) random.uintAtMost(usize, 80) else null,
        .allocate = if (random.boolean()) null else random.enumValue(std.json.AllocWhen),
        .parse_numbers = random.boolean(),
    };
    // An alias that changes nothing takes the same text through the other source.
    var ours: zigjson.ParseOptions = .{ .field_aliases = if (random.boolean()) &.{} else &.{.{ .field = "id", .alias = "id" }} };
    inline for (@typeInfo(std.json.ParseOptions).@"struct".fields) |field| @field(ours, field.name) = @field(theirs, field.name);
    inline for (.{ Document, std.json.Value, struct { title: []const u8 } }) |T| {
        const result = zigjson.parseFromSlice(T, testing.allocator, text, ours);
        defer if (result) |parsed| parsed.deinit() else |_| {};
        if (std.json.parseFromSlice(T, testing.allocator, text, theirs)) |expected| {
            defer expected.deinit();
            try document.expectSameJson(expected.value, (try result).value);
            accepted += @intFromBool(T == Document);
        } else |err| try testing.expectEqual(err, if (result) |_| error.Accepted else |found| found);
    }
}

test "gives the values and errors of std.json, under every option" {
    try document.eachEdit(2000, expectSameResult);
    try testing.expect(accepted > 200);
}

test "leaves plain strings in the input, as std.json does" {
    var arena: std.heap.ArenaAllocator = .init(testing.allocator);
    defer arena.deinit();
    const text = "\"a plain string that is longer than a vector\"";
    try testing.expectEqual(text[1..].ptr, (try zigjson.parseFromSliceLeaky([]const u8, arena.allocator(), text, .{})).ptr);
}

fn parseAndFree(gpa: std.mem.Allocator, text: []const u8, aliases: []const zigjson.FieldAlias) !void {
    const options: zigjson.ParseOptions = .{ .field_aliases = aliases, .allocate = .alloc_always };
    const parsed = zigjson.parseFromSlice(Document, gpa, text, options) catch |err|
        return if (err == error.UnexpectedEndOfInput) {} else err;
    parsed.deinit();
}

test "frees everything, whichever allocation fails" {
    const deep = "{\"id\":1,\"title\":\"\",\"children\":[" ** 80;
    for ([_][]const u8{ document.text, document.text[0 .. document.text.len - 20], deep }) |text| {
        for ([_][]const zigjson.FieldAlias{ &.{}, &.{.{ .field = "id", .alias = "id" }} }) |aliases| {
            try testing.checkAllAllocationFailures(testing.allocator, parseAndFree, .{ text, aliases });
        }
    }
}
