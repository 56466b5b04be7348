const std = @import("std");
const core = @import("../root.zig");
const samples = @import("samples.zig");
const Reader = @import("Reader.zig");
const testing = std.testing;

/// Enough of everything to make each buffer grow more than once.
const large = "{\"k\":\"x\",\"many\":[" ++ "\"a\\n\",\"é\",{\"a\":[1.5],\"7\":{}},-9007199254740993," ** 1500 ++
    "\"" ++ "long " ** 8000 ++ "\"],\"in\":" ++ samples.document ++ "}";

fn readAll(reader: *Reader) !void {
    for ([_]samples.Root{ .typed, .any, .value, .raw }) |root| {
        const node = try reader.load(root);
        for ([_][]const u8{ samples.document, large }) |text| try testing.expectEqual(.None, (try reader.read(node, text)).code);
    }
    const deep = try reader.copy("[{\"a\":" ** 1000);
    reader.open(deep);
    _ = try core.locate(reader.decoder.gpa, &reader.decoder.source, deep.ptr[0 .. deep.len + 1], &reader.decoder.records, &.{ 1, 2 }, &reader.decoder.stack);
    const units = [_]u16{0x20AC} ** (1 << 16);
    const len = try reader.input.appendUtf16(reader.decoder.gpa, 1, units[0 .. units.len - core.abi.padding]);
    try testing.expectEqual(1 + 3 * (units.len - core.abi.padding), len);
}

test "a failure at any allocation is OutOfMemory, leaks nothing, and leaves the decoder usable" {
    var index: usize = 0;
    while (true) : (index += 1) {
        var failing: testing.FailingAllocator = .init(testing.allocator, .{ .fail_index = index, .resize_fail_index = 0 });
        var reader: Reader = .init(failing.allocator());
        defer reader.deinit();
        const result = readAll(&reader);
        if (!failing.has_induced_failure) break try result;
        try testing.expectError(error.OutOfMemory, result);
        failing.fail_index = std.math.maxInt(usize);
        try testing.expectEqual(.None, (try reader.read(try reader.load(.typed), samples.document)).code);
    }
    try testing.expect(index > 30);
}
