const std = @import("std");
const core = @import("../root.zig");
const samples = @import("samples.zig");
const Reader = @import("Reader.zig");
const testing = std.testing;

const Floats = struct {
    reader: Reader = .init(testing.allocator),
    nodes: [2]*const core.Node = undefined,

    fn start(floats: *Floats) !void {
        floats.nodes = .{ try floats.reader.load(.f32), try floats.reader.load(.f64) };
    }

    fn expectAsStd(floats: *Floats, comptime format: []const u8, arguments: anytype) !void {
        var buffer: [2048]u8 = undefined;
        const text = try std.fmt.bufPrint(&buffer, format, arguments);
        errdefer std.debug.print("The number: {s}\n", .{text});
        for (floats.nodes, [_]f64{ try std.fmt.parseFloat(f32, text), try std.fmt.parseFloat(f64, text) }) |node, expected| {
            const outcome = try floats.reader.read(node, text);
            try testing.expectEqual(@as(core.abi.Code, if (std.math.isInf(expected)) .Overflow else .None), outcome.code);
            if (outcome.code == .None) try testing.expectEqual(@as(u64, @bitCast(expected)), floats.reader.decoder.records.items[0]);
        }
    }
};

test "rounds as std does, at every exponent" {
    var floats: Floats = .{};
    defer floats.reader.deinit();
    try floats.start();
    var prng: std.Random.DefaultPrng = .init(3);
    const random = prng.random();
    for (0..20_000) |_| {
        const digits = random.int(u64) >> random.int(u6);
        try floats.expectAsStd("{d}e{d}", .{ digits, random.intRangeAtMost(i32, -350, 310) });
        try floats.expectAsStd("-{d}.{d}E{d}", .{ random.int(u8), digits, random.intRangeAtMost(i32, -70, 70) });
    }
}

test "rounds as std does at, just above and just below the halfway points" {
    var floats: Floats = .{};
    defer floats.reader.deinit();
    try floats.start();
    var prng: std.Random.DefaultPrng = .init(4);
    const random = prng.random();
    for (0..4000) |_| {
        // One bit more than the format holds, and that bit set. A power of five makes it a decimal fraction.
        const bits: u6 = if (random.boolean()) 24 else 53;
        const halfway: u128 = (@as(u64, 1) << bits) | (random.int(u64) >> (63 - bits + 1)) | 1;
        const power = random.uintAtMost(u7, 30);
        for (0..3) |step| {
            try floats.expectAsStd("{d}", .{(halfway << power) + step - 1});
            try floats.expectAsStd("{d}e-{d}", .{ halfway * std.math.pow(u128, 5, power) + step - 1, power });
        }
    }
}

test "lets a last digit far away decide a tie" {
    var floats: Floats = .{};
    defer floats.reader.deinit();
    try floats.start();
    const zeros = "0" ** 900;
    for ([_][]const u8{ "9007199254740993", "16777217" }) |tie| for (740..790) |count| {
        try floats.expectAsStd("{s}.{s}1", .{ tie, zeros[0..count] });
        try floats.expectAsStd("{s}.{s}", .{ tie, zeros[0..count] });
    };
}
