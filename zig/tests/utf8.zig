const std = @import("std");
const core = @import("../root.zig");
const samples = @import("samples.zig");
const Reader = @import("Reader.zig");
const testing = std.testing;

/// Checks the verdict on a string of `content`, both skipped and decoded, and the code units that it decodes to.
fn expectAsStd(reader: *Reader, string: *const core.Node, content: []const u8) !void {
    errdefer std.debug.print("The content: {x}\n", .{content});
    var buffer: [256]u8 = undefined;
    const text = try std.fmt.bufPrint(&buffer, "\"{s}\"", .{content});
    const is_valid = std.unicode.utf8ValidateSlice(content);
    for ([_]?*const core.Node{ null, string }) |node| {
        try testing.expectEqual(@as(core.abi.Code, if (is_valid) .None else .InvalidUtf8), (try reader.read(node, text)).code);
    }
    var units: [256]u16 = undefined;
    const len = std.unicode.utf8ToUtf16Le(&units, content) catch return;
    if (len < content.len) try testing.expectEqualSlices(u16, units[0..len], reader.decoder.pools.wide.units[0..reader.decoder.pools.wide.open.len()]);
}

test "agrees with std.unicode on four bytes from the edges of every range, across the end of a vector" {
    var reader: Reader = .init(testing.allocator);
    defer reader.deinit();
    const string = try reader.load(.string);
    const tails = [_]u8{ 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC2 };
    var content = ("é" ++ "a" ** 18).*;
    for (0x7F..0x100) |lead| for (tails) |second| for ([_]u8{ 'a', 0x80, 0xBF, 0xE1 }) |third| for ([_]u8{ 'a', 0x80 }) |fourth| {
        for (12..17) |at| {
            @memset(content[2..], 'a');
            content[at..][0..4].* = .{ @intCast(lead), second, third, fourth };
            try expectAsStd(&reader, string, content[0 .. at + 4]);
        }
    };
}

test "agrees with std.unicode on seeded text of every script, whole or with one byte changed" {
    var reader: Reader = .init(testing.allocator);
    defer reader.deinit();
    const string = try reader.load(.string);
    var prng: std.Random.DefaultPrng = .init(2);
    const random = prng.random();
    const ranges = [_][2]u21{
        .{ 'a', 'z' },
        .{ 0x80, 0x7FF },
        .{ 0x800, 0xD7FF },
        .{ 0xE000, 0xFFFF },
        .{ 0x10000, 0x10FFFF },
    };
    for (0..10_000) |_| {
        var content: [200]u8 = undefined;
        var len: usize = 0;
        const widest = random.uintLessThan(usize, ranges.len);
        for (0..1 + random.uintLessThan(usize, 50)) |_| {
            const low, const high = ranges[random.uintAtMost(usize, widest)];
            len += try std.unicode.utf8Encode(random.intRangeAtMost(u21, low, high), content[len..]);
        }
        if (random.boolean()) content[random.uintLessThan(usize, len)] = random.intRangeAtMost(u8, 0x70, 0xFF);
        try expectAsStd(&reader, string, content[0..len]);
    }
}
