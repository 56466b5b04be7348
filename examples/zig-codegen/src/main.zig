const std = @import("std");
const schema = @import("schema");

const is_zig_15 = @import("builtin").zig_version.minor == 15;

pub fn main() !void {
    var buffer: [1024]u8 = undefined;
    var stdout = if (is_zig_15)
        std.fs.File.stdout().writerStreaming(&buffer)
    else
        std.Io.File.stdout().writerStreaming(std.Io.Threaded.global_single_threaded.io(), &buffer);
    const out = &stdout.interface;

    const parsed = try schema.parse(std.heap.page_allocator, @embedFile("config.json"));
    defer parsed.deinit();

    var config: schema.Config = parsed.value;
    try out.print("{s} listens on port {d}\n", .{ config.name, config.port });
    for (config.routes) |route| switch (route) {
        .files => |files| try out.print("  {s}: files in {s}\n", .{ files.prefix, files.folder }),
        .proxy => |proxy| try out.print("  {s}: proxy to {d} backends\n", .{ proxy.prefix, proxy.backends.len }),
    };

    // A u16 holds 0, but the schema does not allow it.
    config.port = 0;
    config.validate() catch |err| try out.print("refused: {s}\n", .{@errorName(err)});
    try out.flush();
}
