//! Summarizes one of GitHub's `issues` webhook messages, from standard input.

const std = @import("std");
const zigjson = @import("zigjson");

const is_zig_15 = @import("builtin").zig_version.minor == 15;

const Event = struct {
    action: []const u8,
    issue: struct {
        number: u32,
        title: []const u8,
        author: struct { name: []const u8 },
        reactions: struct { likes: u32 = 0, dislikes: u32 = 0 } = .{},
    },
};

const options: zigjson.ParseOptions = .{
    .ignore_unknown_fields = true,
    .field_aliases = &.{
        .{ .field = "author", .alias = "user" },
        .{ .field = "name", .alias = "login" },
        .{ .field = "likes", .alias = "+1" },
        .{ .field = "dislikes", .alias = "-1" },
    },
};

pub fn main() !void {
    const gpa = std.heap.smp_allocator;
    const io = if (is_zig_15) {} else std.Io.Threaded.global_single_threaded.io();
    var stdin = if (is_zig_15) std.fs.File.stdin().readerStreaming(&.{}) else std.Io.File.stdin().readerStreaming(io, &.{});
    const text = try stdin.interface.allocRemaining(gpa, .unlimited);
    defer gpa.free(text);

    const parsed = try zigjson.parseFromSlice(Event, gpa, text, options);
    defer parsed.deinit();

    const issue = parsed.value.issue;
    var stdout = if (is_zig_15) std.fs.File.stdout().writerStreaming(&.{}) else std.Io.File.stdout().writerStreaming(io, &.{});
    try stdout.interface.print("{s}: #{d} {s}, by {s} (+{d} -{d})\n", .{
        parsed.value.action, issue.number, issue.title, issue.author.name, issue.reactions.likes, issue.reactions.dislikes,
    });
}
