const std = @import("std");
const builtin = @import("builtin");
const core = @import("../root.zig");
const samples = @import("samples.zig");
const Reader = @import("Reader.zig");
const testing = std.testing;
const padding = core.abi.padding;

const plans = [_]samples.Root{
    .typed,
    .any,
    .value,
    .string,
    .f64,
    .u64,
};

fn loadPlans(reader: *Reader) ![plans.len + 1]?*const core.Node {
    var nodes: [plans.len + 1]?*const core.Node = @splat(null);
    for (plans, nodes[1..]) |root, *node| node.* = try reader.load(root);
    return nodes;
}

/// One page that can be read, between two that cannot.
fn mapGuarded() ![]align(std.heap.page_size_min) u8 {
    const size = std.heap.pageSize();
    const is_zig_15 = builtin.zig_version.minor == 15;
    const closed = if (is_zig_15) std.posix.PROT.NONE else std.posix.PROT{};
    const open = if (is_zig_15) std.posix.PROT.READ | std.posix.PROT.WRITE else std.posix.PROT{ .READ = true, .WRITE = true };
    const pages = try std.posix.mmap(null, 3 * size, closed, .{ .TYPE = .PRIVATE, .ANONYMOUS = true }, -1, 0);
    _ = try std.posix.mmap(@alignCast(pages.ptr + size), size, open, .{ .TYPE = .PRIVATE, .ANONYMOUS = true, .FIXED = true }, -1, 0);
    return pages;
}

const texts = [_][]const u8{
    samples.document,
    "\"é€😀\\u00e9\\n" ++ "a" ** 40 ++ "\"",
    "-1234567890123456789.5e-10",
    "[1, /* é */ Infinity,] // end",
};

test "reads nothing before a text or past its padding, wherever the text is truncated" {
    if (builtin.os.tag == .windows) return error.SkipZigTest;
    const pages = try mapGuarded();
    defer std.posix.munmap(pages);
    const page = pages[pages.len / 3 ..][0 .. pages.len / 3];
    var reader: Reader = .init(testing.allocator);
    defer reader.deinit();
    const nodes = try loadPlans(&reader);
    for ([_]bool{ false, true }) |is_lenient| for (texts) |whole| for (nodes) |node| {
        reader.flags = .{ .jsonc = is_lenient, .non_finite_numbers = is_lenient };
        // The whole text comes first, so that the decoder expects its keys in the prefixes.
        for (0..whole.len + 1) |dropped| {
            const len = whole.len - dropped;
            const expected = try reader.read(node, whole[0..len]);
            for ([_]usize{ 0, page.len - padding - len }) |start| {
                @memcpy(page[start..][0..len], whole[0..len]);
                page[start + len] = 0;
                try testing.expectEqual(expected, try reader.readInPlace(node, page[start..][0..len]));
            }
        }
    };
}

test "stale bytes after a text change nothing" {
    var reader: Reader = .init(testing.allocator);
    defer reader.deinit();
    const nodes = try loadPlans(&reader);
    var buffer: [samples.document.len + padding]u8 = undefined;
    for (texts) |whole| for (nodes) |node| for (0..whole.len + 1) |len| {
        @memset(&buffer, 0);
        @memcpy(buffer[0..len], whole[0..len]);
        const expected = try reader.readInPlace(node, buffer[0..len]);
        // First the text's own continuation, as a longer input leaves it.
        @memcpy(buffer[0..whole.len], whole);
        buffer[len] = 0;
        for ("\"9 \\\x80}") |stale| {
            try testing.expectEqual(expected, try reader.readInPlace(node, buffer[0..len]));
            @memset(buffer[len + 1 ..], stale);
        }
    };
}
