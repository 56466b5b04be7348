const std = @import("std");

const is_zig_15 = @import("builtin").zig_version.minor == 15;

pub fn build(b: *std.Build) void {
    // Zig runs this again whenever the script or the schema changes, and keeps the result in its cache.
    const generate = b.addSystemCommand(&.{"node"});
    generate.addFileArg(b.path("generate.mjs"));
    generate.addFileArg(b.path("config.schema.json"));
    const printed = if (is_zig_15) generate.captureStdOut() else generate.captureStdOut(.{});
    const schema = b.createModule(.{
        .root_source_file = b.addWriteFiles().addCopyFile(printed, "schema.zig"),
    });

    const exe = b.addExecutable(.{
        .name = "show-config",
        .root_module = b.createModule(.{
            .root_source_file = b.path("src/main.zig"),
            .target = b.standardTargetOptions(.{}),
            .optimize = b.standardOptimizeOption(.{}),
            .imports = &.{.{ .name = "schema", .module = schema }},
        }),
    });
    b.installArtifact(exe);

    b.step("run", "Parse a configuration with the generated types").dependOn(&b.addRunArtifact(exe).step);
}
