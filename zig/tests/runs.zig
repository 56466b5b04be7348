const std = @import("std");
const core = @import("../root.zig");
const samples = @import("samples.zig");
const Reader = @import("Reader.zig");
const testing = std.testing;

/// Returns the count and the bytes read.
fn run(reader: *Reader, layout: core.abi.Layout, input: []const u8) ![2]usize {
    const node = try reader.load(.value);
    const text = try reader.copy(input);
    reader.open(text);
    const result = try core.readRun(&reader.decoder, text, .{ .node = node, .layout = layout, .max_depth = 8, .max_len = 16, .max_count = 4 });
    try testing.expectEqualStrings(input, text);
    return .{ result.count, result.bytes_read };
}

test "a run stops before the first record that is not plainly whole and good" {
    var reader: Reader = .init(testing.allocator);
    defer reader.deinit();
    const cases = [_]struct { core.abi.Layout, []const u8, [2]usize }{
        .{ .lines, "1\r\n\n[\t2] \n3", .{ 2, 9 } },
        .{ .lines, "1\n[2,\n3]\n", .{ 1, 1 } },
        .{ .lines, "1 2\n", .{ 0, 0 } },
        .{ .sequence, "{}\"a\"\x1e1 23", .{ 3, 7 } },
        .{ .sequence, "1 2 3 4 5 ", .{ 4, 7 } },
        .{ .elements, "1 , [2]],[3]", .{ 2, 7 } },
        .{ .elements, "1,\"longer than the limit\",", .{ 1, 1 } },
        .{ .members, "1,\"b\" : 2,\"c\":[3", .{ 2, 9 } },
    };
    for (cases) |case| try testing.expectEqual(case[2], try run(&reader, case[0], case[1]));
}

test "a failure at any allocation only shortens a run" {
    var index: usize = 0;
    while (true) : (index += 1) {
        var failing: testing.FailingAllocator = .init(testing.allocator, .{ .fail_index = index });
        var reader: Reader = .init(failing.allocator());
        defer reader.deinit();
        const count, const bytes_read = run(&reader, .lines, "[1,2,3,4,5,6,7]\n" ** 4) catch |err| {
            try testing.expectEqual(error.OutOfMemory, err);
            continue;
        };
        try testing.expectEqual(16 * count -| 1, bytes_read);
        // Each value has a header, its array and seven numbers.
        try testing.expectEqual(9 * count, reader.decoder.lazy.entries.items.len);
        if (!failing.has_induced_failure) break try testing.expectEqual(4, count);
    }
}

test "lines and characters are counted at any alignment" {
    var reader: Reader = .init(testing.allocator);
    defer reader.deinit();
    const sample = "x" ** 140 ++ "a\r\nb\rc\n\n\t\x00\x0bé€😀" ++ "y" ** 140;
    for (0..140) |start| for (0..140) |dropped| {
        const extent = core.measureLines(try reader.copy(sample[start .. sample.len - dropped]));
        try testing.expectEqual(4, extent.line_ends);
        try testing.expectEqual(6 + 140 - dropped, extent.characters);
    };
}
