//! Prints `abi.zig` as TypeScript constants.

const std = @import("std");
const abi = @import("abi");

const is_zig_15 = @import("builtin").zig_version.minor == 15;

pub fn main() !void {
    var buffer: [4096]u8 = undefined;
    var stdout = if (is_zig_15)
        std.fs.File.stdout().writerStreaming(&buffer)
    else
        std.Io.File.stdout().writerStreaming(std.Io.Threaded.global_single_threaded.io(), &buffer);
    const out = &stdout.interface;

    try out.writeAll("// Generated from zig/abi.zig.\n\n");
    inline for (@typeInfo(abi).@"struct".decls) |decl| {
        const value = @field(abi, decl.name);
        if (@TypeOf(value) == type) {
            try writeTable(out, decl.name, value);
        } else {
            var upper: [decl.name.len]u8 = undefined;
            try out.print("export const {s} = {d};\n", .{ std.ascii.upperString(&upper, decl.name), value });
        }
    }
    try out.flush();
}

/// An enum gives its values, a packed struct its bits, and an extern struct the index of each word.
fn writeTable(out: *std.Io.Writer, name: []const u8, comptime T: type) !void {
    try out.print("export const {s} = {{\n", .{name});
    switch (@typeInfo(T)) {
        .@"enum" => |info| inline for (info.fields) |field| try writeEntry(out, field.name, field.value),
        .@"struct" => |info| inline for (info.fields, 0..) |field, index| {
            if (field.name[0] != '_') try writeEntry(out, field.name, if (info.layout == .@"packed") 1 << index else index);
        },
        else => comptime unreachable,
    }
    try out.writeAll("} as const;\n");
}

fn writeEntry(out: *std.Io.Writer, snake_case: []const u8, value: i64) !void {
    try out.writeAll("  ");
    for (snake_case, 0..) |letter, index| {
        const starts_word = index > 0 and snake_case[index - 1] == '_';
        if (letter != '_') try out.writeByte(if (starts_word) std.ascii.toUpper(letter) else letter);
    }
    try out.print(": {d},\n", .{value});
}
