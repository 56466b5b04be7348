//! The wasm module: its state, and every function that the binding calls. Results beyond one number go to `exchange`.

const std = @import("std");
const core = @import("root.zig");
const abi = core.abi;
const Arena = std.heap.ArenaAllocator;

var heap: core.PageHeap = undefined;
var reserve: [8 * core.PageHeap.page_size]u8 align(64) = undefined;
const gpa = heap.allocator();

var exchange: abi.Exchange = .{};
var decoder: core.Decoder = undefined;
var key_guesses: core.KeyGuesses = .empty;
var input: core.InputBuffer = .{};
var output: core.InputBuffer = .{};
var path: core.InputBuffer = .{};
var path_len: usize = 0;
var window: [abi.window_units + abi.padding]u16 align(4) = undefined;
var words: core.InputBuffer = .{};

/// Writes the words of a node where `reserveWords` says, and returns their length in bytes, or 0 without memory.
extern fn describeNode(id: u32, indentation: usize) usize;

fn describe(id: u32, indentation: usize) ?[]const u8 {
    const len = describeNode(id, indentation);
    return if (len == 0) null else words.bytes[0..len];
}

fn growMemory(pages: usize) ?usize {
    if (pages == 0) return @wasmMemorySize(0);
    return std.math.cast(usize, @wasmMemoryGrow(0, pages));
}

export fn start() *abi.Exchange {
    heap = .{ .small = std.heap.wasm_allocator, .grow = growMemory, .reserve = &reserve };
    decoder = .{ .gpa = gpa, .plans = .{ .arena = .init(gpa), .describe = describe } };
    exchange.window = @intFromPtr(&window);
    return &exchange;
}

/// Returns the buffers of the latest document to the heap.
export fn freeBuffers() void {
    decoder.freeBuffers();
    input.deinit(gpa);
    output.deinit(gpa);
    publishInput();
}

fn publishInput() void {
    exchange.input = @intFromPtr(input.bytes.ptr);
    exchange.input_capacity = input.capacity();
}

export fn reserveInput(len: usize, kept: usize) bool {
    defer publishInput();
    input.reserve(gpa, len, kept) catch return false;
    return true;
}

/// Appends `count` units of the window to `len` bytes of input. Returns the new length, or 0 without memory.
export fn appendWindow(len: usize, count: usize) usize {
    defer publishInput();
    return input.appendUtf16(gpa, len, window[0..count]) catch 0;
}

export fn reserveWords(len: usize) ?[*]u8 {
    words.reserve(gpa, len, 0) catch return null;
    return words.bytes.ptr;
}

export fn nodeWithId(id: u32) ?*const core.Node {
    return decoder.plans.get(id) catch null;
}

export fn planBytes() usize {
    return decoder.plans.bytes;
}

export fn dropPlans() void {
    decoder.plans.clear();
    key_guesses.forgetNodes();
}

/// Takes the input as the path for `at_path`.
export fn loadPath(len: usize) bool {
    path.reserve(gpa, len, 0) catch return false;
    @memcpy(path.text(len), input.text(len));
    path_len = len;
    return true;
}

noinline fn openInput(len: usize, flags: abi.Flags) void {
    const text = input.text(len);
    decoder.source = .init(text, flags, &key_guesses);
    if (flags.jsonc) core.blankJsonc(text, &decoder.source);
}

/// Decodes the input by `plan`, or with no plan only checks it.
export fn readDocument(
    plan: ?*const core.Node,
    len: usize,
    flags: abi.Flags,
    max_depth: u32,
    max_value_len: usize,
    max_faults: u32,
) abi.Code {
    openInput(len, flags);
    const result = core.readDocument(&decoder, .{
        .node = plan,
        .path = if (flags.at_path) path.bytes[0..path_len] else "",
        .limits = .{ .max_depth = max_depth, .max_value_len = max_value_len, .max_faults = max_faults },
    }) orelse return publishFault();
    exchange.bytes_read = result.bytes_read;
    exchange.found = @intFromBool(result.found);
    if (plan != null) publishResult();
    return .None;
}

/// Decodes the whole and good records at the start of the input, or with no plan only checks them. Returns how many.
/// With `has_starts`, the window holds their offsets.
export fn readRun(
    plan: ?*const core.Node,
    len: usize,
    flags: abi.Flags,
    layout: abi.Layout,
    max_depth: u32,
    max_len: usize,
    max_count: usize,
    has_starts: bool,
) usize {
    openInput(len, flags);
    const run = core.readRun(&decoder, input.text(len), .{
        .node = plan,
        .layout = layout,
        .max_depth = max_depth,
        .max_len = max_len,
        .max_count = max_count,
        .starts = if (has_starts) @ptrCast(&window) else null,
    }) catch return 0;
    exchange.bytes_read = run.bytes_read;
    exchange.has_blank_lines = @intFromBool(run.has_blank_lines);
    publishResult();
    return run.count;
}

/// Leaves a batch of tokens in the records. The window holds the `abi.Expected` after a value at each depth.
/// Returns false without memory.
export fn readTokens(
    len: usize,
    flags: abi.Flags,
    expected: abi.Expected,
    depth: u32,
    max_depth: u32,
    max_len: usize,
    is_whole: bool,
) bool {
    // Comments are not blanked here, since the input may end in the middle of one.
    decoder.source = .init(input.text(len), flags, &key_guesses);
    var stack: core.LenientScanner.Stack = undefined;
    var lenient: core.LenientScanner = .init(&stack, decoder.source.text, flags);
    lenient.max_depth = max_depth;
    lenient.enter(std.mem.asBytes(&window)[1..][0..depth]);
    lenient.expect(expected);
    core.readTokens(&decoder, &lenient, max_len, is_whole) catch return false;
    publishResult();
    return true;
}

/// Scans the input as the next piece of a value, from the `abi.Bookmark` in the window, which it moves.
export fn frameValue(len: usize, flags: abi.Flags, max_depth: u32) abi.Framed {
    decoder.source = .init(input.text(len), flags, &key_guesses);
    var stack: core.LenientScanner.Stack = undefined;
    var lenient: core.LenientScanner = .init(&stack, decoder.source.text, flags);
    lenient.max_depth = max_depth;
    const framed = core.frameValue(&lenient, &decoder.source, @ptrCast(&window), std.mem.asBytes(&window)[abi.bookmark_bytes..]);
    exchange.bytes_read = lenient.offset();
    return framed;
}

/// Indents the checked input. `state` is 0 at first, and then what the last piece returned. Returns -1 without memory.
export fn layOut(len: usize, width: usize, filler: u8, state: usize) isize {
    openInput(len, .{});
    var layout: core.Layout = .{ .width = width, .filler = filler, .depth = state >> 1, .just_opened = state & 1 != 0 };
    exchange.output_len = layout.copy(&decoder.source, gpa, &output) catch return -1;
    exchange.output = @intFromPtr(output.bytes.ptr);
    return @intCast(layout.depth << 1 | @intFromBool(layout.just_opened));
}

/// Copies the input with the placeholders of one piece filled from the window. Returns how much it read, or -1 without memory.
export fn fillPlaceholders(len: usize, piece: u32, as_text: bool) isize {
    const room = std.mem.alignForward(usize, len + 6 * abi.window_units + abi.padding, 2);
    output.reserve(gpa, 3 * room, 0) catch return -1;
    const filled = core.fillPlaceholders(input.text(len), piece, &window, output.bytes.ptr);
    var result = output.bytes[0..filled.written];
    exchange.output_is_wide = @intFromBool(as_text and !core.text.isAscii(result));
    if (exchange.output_is_wide != 0) {
        const wide = output.bytes[room..];
        result = wide[0 .. 2 * core.text.toUtf16(result, @ptrCast(@alignCast(wide.ptr)))];
    }
    exchange.output = @intFromPtr(result.ptr);
    exchange.output_len = result.len;
    return @intCast(filled.read);
}

/// Returns the number of line ends in the input, and publishes the number of characters after the last.
export fn measureLines(len: usize) usize {
    const extent = core.measureLines(input.text(len));
    exchange.characters = extent.characters;
    return extent.line_ends;
}

fn publishFault() abi.Code {
    const fault = decoder.source.fault;
    exchange.fault_offset = fault.offset;
    exchange.fault_node = fault.node;
    exchange.fault_detail = fault.detail;
    return fault.code;
}

inline fn publishRecords() void {
    exchange.records = @intFromPtr(decoder.records.items.ptr);
    exchange.records_capacity = decoder.records.capacity;
    exchange.records_len = decoder.records.items.len;
}

fn publishResult() void {
    publishRecords();
    exchange.pieces = @intFromPtr(decoder.pools.pieces.items.ptr);
    exchange.piece_count = decoder.pools.pieces.items.len;
    exchange.narrow_pool = @intFromPtr(decoder.pools.narrow.units.ptr);
    exchange.wide_pool = @intFromPtr(decoder.pools.wide.units.ptr);
    exchange.lazy_bytes = decoder.lazy.blockLen();
    exchange.shapes_are_stale = @intFromBool(decoder.shapes.areStale());
}

/// Scans the input up to `offset` or to a fault, and leaves the path there in the records. With a `count` of earlier
/// offsets in `words`, it leaves the paths to those instead. Returns an `abi.Expected`, or -1 without memory.
export fn locate(len: usize, flags: abi.Flags, offset: usize, count: usize) i32 {
    openInput(len, flags);
    defer publishRecords();
    const steps, const paths = if (count == 0) .{ &decoder.records, &decoder.stack } else .{ &decoder.stack, &decoder.records };
    const earlier = std.mem.bytesAsSlice(u32, words.bytes[0 .. 4 * count]);
    const stop = core.locate(gpa, &decoder.source, input.bytes[0 .. offset + 1], steps, earlier, paths) catch return -1;
    exchange.verdict = @intFromEnum(stop.code);
    exchange.fault_offset = stop.offset;
    return @intCast(@intFromEnum(stop.expected));
}

/// Publishes the last key of a shape, and returns its parent, or 0.
export fn describeShape(id: usize) usize {
    const shape = decoder.shapes.get(id);
    exchange.shape_key = shape.key.id;
    return (shape.parent orelse return 0).id;
}

export fn describeKey(id: u32) void {
    const name = decoder.shapes.known.get(id).name;
    exchange.key = @intFromPtr(name.ptr);
    exchange.key_len = name.len;
}

export fn forgetShapes() void {
    decoder.shapes.deinit(gpa);
}

export fn createArena() ?*Arena {
    const arena = gpa.create(Arena) catch return null;
    arena.* = .init(gpa);
    return arena;
}

export fn destroyArena(arena: *Arena) void {
    arena.deinit();
    gpa.destroy(arena);
}

export fn resetArena(arena: *Arena, retained: usize) void {
    _ = arena.reset(if (retained == 0) .free_all else .{ .retain_with_limit = retained });
}

export fn arenaCapacity(arena: *Arena) usize {
    return arena.queryCapacity();
}

/// Moves the lazy values of the latest document into one block of `arena`.
export fn keepLazyValues(arena: *Arena) ?[*]u8 {
    // An arena grows by half as much again as it is asked for, and that sum must not wrap around.
    if (arena.queryCapacity() / 2 + exchange.lazy_bytes / 2 > 5 << 28) return null;
    const block = arena.allocator().alignedAlloc(u8, .@"4", std.mem.alignForward(usize, exchange.lazy_bytes, 4)) catch
        return null;
    decoder.lazy.write(decoder.source.text, block);
    return block.ptr;
}

export fn freeBlock(arena: *Arena, block: [*]align(4) u8, len: usize) void {
    arena.allocator().free(block[0..std.mem.alignForward(usize, len, 4)]);
}
