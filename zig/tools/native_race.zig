//! One run of the benchmark's race between the Zig module and std.json. The module `corpus` holds a struct for each case,
//! with its `text` and its `Type`.
//!
//! Standard input is "CASE PARSER COUNT". The parser reads the text that often. With a count of 0 it prints what it reads.

const std = @import("std");
const corpus = @import("corpus");
const zigjson = @import("zigjson");

const is_zig_15 = @import("builtin").zig_version.minor == 15;

pub fn main() !void {
    var request: [256]u8 = undefined;
    var words = std.mem.tokenizeScalar(u8, request[0..try std.posix.read(0, &request)], ' ');
    const name = words.next().?;
    const is_std = std.mem.eql(u8, words.next().?, "std.json");
    const count = try std.fmt.parseInt(usize, words.next().?, 10);
    inline for (@typeInfo(corpus).@"struct".decls) |decl| {
        const case = @field(corpus, decl.name);
        if (std.mem.eql(u8, name, decl.name)) return if (is_std) run(std.json, case.Type, case.text, count) else run(zigjson, case.Type, case.text, count);
    }
    return error.UnknownCase;
}

fn run(comptime parser: type, comptime T: type, text: []const u8, count: usize) !void {
    for (0..@max(count, 1)) |_| {
        const parsed = try parser.parseFromSlice(T, std.heap.smp_allocator, text, .{});
        defer parsed.deinit();
        if (count == 0) try print(parsed.value);
        std.mem.doNotOptimizeAway(&parsed.value);
    }
}

fn print(value: anytype) !void {
    var buffer: [4096]u8 = undefined;
    var stdout = if (is_zig_15)
        std.fs.File.stdout().writerStreaming(&buffer)
    else
        std.Io.File.stdout().writerStreaming(std.Io.Threaded.global_single_threaded.io(), &buffer);
    try std.json.Stringify.value(value, .{}, &stdout.interface);
    try stdout.interface.flush();
}
