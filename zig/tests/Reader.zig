//! Drives the core as the binding does.

const std = @import("std");
const core = @import("../root.zig");
const samples = @import("samples.zig");
const abi = core.abi;
const Allocator = std.mem.Allocator;
const Reader = @This();

decoder: core.Decoder,
input: core.InputBuffer = .{},
flags: abi.Flags = .{},

pub const Outcome = struct { code: abi.Code, offset: usize };

pub fn init(gpa: Allocator) Reader {
    return .{ .decoder = .{ .gpa = gpa, .plans = .{ .arena = .init(gpa), .describe = describe } } };
}

pub fn deinit(reader: *Reader) void {
    reader.input.deinit(reader.decoder.gpa);
    reader.decoder.deinit();
}

fn describe(id: u32, _: usize) ?[]const u8 {
    return std.mem.sliceAsBytes(samples.nodes[id]);
}

/// Links the nodes that have tables of keys in the order in which those are numbered, and leaves the rest to the input.
pub fn load(reader: *Reader, sample: samples.Root) Allocator.Error!*const core.Node {
    const plans = &reader.decoder.plans;
    errdefer plans.clear();
    for (samples.with_tables) |id| if ((try plans.get(id)).kind == .unlinked) try plans.link(id, 0);
    return plans.get(@intFromEnum(sample));
}

pub fn copy(reader: *Reader, text: []const u8) Allocator.Error![]u8 {
    try reader.input.reserve(reader.decoder.gpa, text.len, 0);
    @memcpy(reader.input.text(text.len), text);
    return reader.input.text(text.len);
}

/// Makes `text` what the decoder reads.
pub fn open(reader: *Reader, text: []u8) void {
    const source = &reader.decoder.source;
    source.* = .init(text, reader.flags, &key_guesses);
    if (reader.flags.jsonc) core.blankJsonc(text, source);
}

/// Without a node, only checks the text.
pub fn read(reader: *Reader, node: ?*const core.Node, text: []const u8) Allocator.Error!Outcome {
    return reader.readInPlace(node, try reader.copy(text));
}

/// Shared by all tests, as it is by all documents: what one leaves here must not change the result of another.
var key_guesses: core.KeyGuesses = .empty;

/// `text` is followed by a NUL and the rest of the padding.
pub fn readInPlace(reader: *Reader, node: ?*const core.Node, text: []u8) Allocator.Error!Outcome {
    const source = &reader.decoder.source;
    reader.open(text);
    if (core.readDocument(&reader.decoder, .{ .node = node })) |result| return .{
        .code = .None,
        .offset = result.bytes_read,
    };
    return if (source.fault.code == .OutOfMemory) error.OutOfMemory else .{
        .code = source.fault.code,
        .offset = source.fault.offset,
    };
}
