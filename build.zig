const std = @import("std");

const is_zig_15 = @import("builtin").zig_version.minor == 15;

pub fn build(b: *std.Build) void {
    _ = b.addModule("zigjson", .{
        .root_source_file = b.path("zig/zigjson.zig"),
        .target = b.standardTargetOptions(.{}),
        .optimize = b.standardOptimizeOption(.{}),
    });
    // The rest builds the npm package, which a program that depends on the module does not need.
    if (b.dep_prefix.len > 0) return;

    const names = b.option(bool, "names", "Keep function names in the module, for profiling") orelse false;
    const install = b.getInstallStep();
    install.dependOn(installWasm(b, .{ .name = "zigjson", .root = "zig/exports.zig", .names = names }));
    install.dependOn(installWasm(b, .{ .name = "unpack", .root = "zig/tools/unpack.zig" }));
    install.dependOn(&installAbi(b).step);

    b.step("safe", "Build the module with safety checks on, for fuzzing")
        .dependOn(installWasm(b, .{ .name = "zigjson-safe", .root = "zig/exports.zig", .optimize = .ReleaseSafe, .names = true }));
    b.step("baseline", "Build plain std.json as a module, for the benchmark")
        .dependOn(installWasm(b, .{ .name = "std-json", .root = "zig/tools/std_json.zig", .optimize = .ReleaseFast }));
    const test_step = b.step("test", "Run the tests of the core and of the module");
    // Zig's own x86 backend does not yet handle every vector operation of the core. Users of the module do get that backend.
    test_step.dependOn(runTests(b, "zig/tests.zig", true));
    test_step.dependOn(runTests(b, "zig/module_tests.zig", null));
}

const Wasm = struct {
    name: []const u8,
    root: []const u8,
    /// The hot paths say themselves what is inlined, so this is as quick as `ReleaseFast`.
    optimize: std.builtin.OptimizeMode = .ReleaseSmall,
    names: bool = false,
};

fn installWasm(b: *std.Build, wasm: Wasm) *std.Build.Step {
    const target = b.resolveTargetQuery(.{
        .cpu_arch = .wasm32,
        .os_tag = .freestanding,
        .cpu_model = .{ .explicit = &std.Target.wasm.cpu.mvp },
        .cpu_features_add = std.Target.wasm.featureSet(&.{ .simd128, .bulk_memory, .sign_ext, .nontrapping_fptoint }),
    });
    const module = b.addExecutable(.{
        .name = wasm.name,
        .root_module = b.createModule(.{
            .root_source_file = b.path(wasm.root),
            .target = target,
            .optimize = wasm.optimize,
            .strip = !wasm.names,
        }),
    });
    module.entry = .disabled;
    module.rdynamic = true;
    return &b.addInstallArtifact(module, .{}).step;
}

fn installAbi(b: *std.Build) *std.Build.Step.InstallFile {
    const emitter = b.addExecutable(.{
        .name = "emit-abi",
        .root_module = b.createModule(.{
            .root_source_file = b.path("zig/tools/emit_abi.zig"),
            .target = b.graph.host,
            .imports = &.{.{ .name = "abi", .module = b.createModule(.{ .root_source_file = b.path("zig/abi.zig") }) }},
        }),
    });
    const run = b.addRunArtifact(emitter);
    return b.addInstallFile(if (is_zig_15) run.captureStdOut() else run.captureStdOut(.{}), "abi.ts");
}

fn runTests(b: *std.Build, root: []const u8, use_llvm: ?bool) *std.Build.Step {
    const module = b.createModule(.{ .root_source_file = b.path(root), .target = b.graph.host });
    return &b.addRunArtifact(b.addTest(.{ .root_module = module, .use_llvm = use_llvm })).step;
}
