const std = @import("std");

pub fn build(b: *std.Build) void {
    const target = b.standardTargetOptions(.{});
    const optimize = b.standardOptimizeOption(.{});
    const zigjson = b.dependency("zigjson", .{ .target = target, .optimize = optimize }).module("zigjson");

    const exe = b.addExecutable(.{
        .name = "show-event",
        .root_module = b.createModule(.{
            .root_source_file = b.path("src/main.zig"),
            .target = target,
            .optimize = optimize,
            .imports = &.{.{ .name = "zigjson", .module = zigjson }},
        }),
    });
    b.installArtifact(exe);

    b.step("run", "Summarize the GitHub issue event on standard input").dependOn(&b.addRunArtifact(exe).step);
}
