const std = @import("std");
const core = @import("../root.zig");
const samples = @import("samples.zig");
const Reader = @import("Reader.zig");
const testing = std.testing;
const gpa = testing.allocator;

/// Every path that judges syntax by itself.
const Judges = struct {
    reader: Reader,
    lenient: [3]?*const core.Node = undefined,
    typed: *const core.Node = undefined,

    fn start(judges: *Judges) !void {
        const reader = &judges.reader;
        reader.flags = .{ .numbers_as_doubles = true, .refuse_byte_order_mark = true };
        judges.lenient = .{
            try reader.load(.any),
            try reader.load(.value),
            try reader.load(.raw),
        };
        judges.typed = try reader.load(.typed);
    }

    /// Returns whether the text is JSON.
    fn expectAgreement(judges: *Judges, text: []const u8) !bool {
        errdefer std.debug.print("The text: {f}\n", .{std.ascii.hexEscape(text, .lower)});
        const checked = try judges.reader.read(null, text);
        for (judges.lenient) |node| try testing.expectEqual(checked, try judges.reader.read(node, text));
        const typed = try judges.reader.read(judges.typed, text);
        if (!typed.code.isMismatch() or (checked.code != .None and checked.code != .TrailingData)) try testing.expectEqual(checked, typed);
        // std.json refuses an escaped lone surrogate, which JavaScript keeps.
        const has_surrogate = std.ascii.indexOfIgnoreCase(text, "\\ud") != null;
        const is_json = try std.json.validate(gpa, text);
        if (is_json or !has_surrogate) try testing.expectEqual(is_json, checked.code == .None);
        return checked.code == .None;
    }
};

test "agrees with std.json on seeded mutations" {
    var judges: Judges = .{ .reader = .init(gpa) };
    defer judges.reader.deinit();
    try judges.start();
    const seed = try std.mem.replaceOwned(u8, gpa, samples.document, "\\ud83d", "\\u00e9");
    defer gpa.free(seed);
    try testing.expectEqual(.None, (try judges.reader.read(judges.typed, seed)).code);

    var prng: std.Random.DefaultPrng = .init(1);
    var text: std.ArrayList(u8) = .empty;
    defer text.deinit(gpa);
    var well_formed: usize = 0;
    for (0..4000) |_| {
        try samples.mutate(gpa, prng.random(), seed, &text);
        well_formed += @intFromBool(try judges.expectAgreement(text.items));
    }
    try testing.expect(well_formed > 400 and well_formed < 3600);
}

test "agrees with std.json on the public suite, and on mutations of it" {
    var judges: Judges = .{ .reader = .init(gpa) };
    defer judges.reader.deinit();
    try judges.start();
    const is_zig_15 = @import("builtin").zig_version.minor == 15;
    const path = "../shared/data/json-test-suite/test_parsing";
    const opened = if (is_zig_15) std.fs.cwd().openDir(path, .{ .iterate = true }) else std.Io.Dir.cwd().openDir(testing.io, path, .{ .iterate = true });
    var folder = opened catch return error.SkipZigTest;
    defer if (is_zig_15) folder.close() else folder.close(testing.io);

    var mutated: std.ArrayList(u8) = .empty;
    defer mutated.deinit(gpa);
    var count: usize = 0;
    var files = folder.iterate();
    while (try if (is_zig_15) files.next() else files.next(testing.io)) |file| : (count += 1) {
        const text = try if (is_zig_15) folder.readFileAlloc(gpa, file.name, 1 << 30) else folder.readFileAlloc(testing.io, file.name, gpa, .unlimited);
        defer gpa.free(text);
        const is_json = try judges.expectAgreement(text);
        if (file.name[0] != 'i') try testing.expectEqual(file.name[0] == 'y', is_json);
        var prng: std.Random.DefaultPrng = .init(std.hash.Wyhash.hash(0, file.name));
        for (0..if (text.len < 200) 40 else 0) |_| {
            try samples.mutate(gpa, prng.random(), text, &mutated);
            _ = try judges.expectAgreement(mutated.items);
        }
    }
    try testing.expect(count > 300);
}
