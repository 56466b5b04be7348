const std = @import("std");
const zigjson = @import("../../zigjson.zig");
const document = @import("document.zig");
const testing = std.testing;

fn expectSameTokens(text: []const u8, random: std.Random) !void {
    var theirs: std.json.Scanner = .initStreaming(testing.allocator);
    defer theirs.deinit();
    var ours: zigjson.Scanner = .initStreaming(testing.allocator);
    defer ours.deinit();
    var places: [2]std.json.Diagnostics = @splat(.{});
    const has_diagnostics = random.boolean();
    if (has_diagnostics) {
        theirs.enableDiagnostics(&places[0]);
        ours.enableDiagnostics(&places[1]);
    }
    const longest_chunk = @as(usize, 1) << random.uintAtMost(u4, 11);
    var rest = text;
    while (true) {
        if (random.boolean()) try testing.expectEqual(theirs.peekNextTokenType(), ours.peekNextTokenType());
        const expected = theirs.next();
        try testing.expectEqualDeep(expected, ours.next());
        try testing.expectEqual(theirs.cursor, ours.inner.cursor);
        if (has_diagnostics) try testing.expectEqual(
            .{ places[0].getLine(), places[0].getColumn(), places[0].getByteOffset() },
            .{ places[1].getLine(), places[1].getColumn(), places[1].getByteOffset() },
        );
        if (expected) |token| {
            if (token == .end_of_document) return;
        } else |err| {
            if (err != error.BufferUnderrun) return;
            const chunk = rest[0..@min(rest.len, 1 + random.uintLessThan(usize, longest_chunk))];
            rest = rest[chunk.len..];
            inline for (.{ &theirs, &ours }) |scanner| if (chunk.len > 0) scanner.feedInput(chunk) else scanner.endInput();
        }
    }
}

test "gives the tokens, errors and places of std.json.Scanner, in chunks of any length" {
    try document.eachEdit(3000, expectSameTokens);
}

test "is a token source for std.json" {
    var scanner: zigjson.Scanner = .initCompleteInput(testing.allocator, "[\"a\", \"b\\n\"]");
    defer scanner.deinit();
    const parsed = try std.json.parseFromTokenSource([]const []const u8, testing.allocator, &scanner, .{});
    defer parsed.deinit();
    try testing.expectEqualDeep(@as([]const []const u8, &.{ "a", "b\n" }), parsed.value);
}
