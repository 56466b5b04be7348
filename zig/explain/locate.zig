//! Works out where in a document an offset is, and what the grammar allows there, from the tokens before it.

const std = @import("std");
const abi = @import("../abi.zig");
const lists = @import("../memory/lists.zig");
const slots = @import("../decode/slot.zig");
const Source = @import("../scan/Source.zig");
const Tokenizer = @import("../tokens/Tokenizer.zig");
const Allocator = std.mem.Allocator;

/// `text` is that of `source`, up to and with the byte in question. Fills `path` with a slot for each step: an integer
/// for an index, or the start and end of a quoted key.
///
/// `earlier` are the offsets of tokens before that byte, ascending. For each, `paths` gets the count of steps, and then
/// the steps to the value that starts there, or whose key does, or to the container that ends there.
pub noinline fn locate(
    gpa: Allocator,
    source: *Source,
    text: []u8,
    path: *slots.Slots,
    earlier: []align(1) const u32,
    paths: *slots.Slots,
) Allocator.Error!abi.Expected {
    const byte = text[text.len - 1];
    text[text.len - 1] = 0;
    defer text[text.len - 1] = byte;
    // Trailing commas are blank by now, and one that is left is a fault.
    source.flags.jsonc = false;
    source.flags.refuse_byte_order_mark = false;
    var followers: [abi.depth_ceiling + 1]u8 = undefined;
    followers[0] = @intFromEnum(abi.Expected.end);
    var t: Tokenizer = .{
        .source = source,
        .at = source.firstToken(),
        .expected = .value,
        .followers = &followers,
        .depth = 0,
        .max_depth = abi.depth_ceiling,
    };
    path.clearRetainingCapacity();
    paths.clearRetainingCapacity();
    var done: usize = 0;
    const stop = while (true) {
        const was_after_element = t.expected == .comma_or_bracket;
        const kind = t.peek();
        const start = source.offsetOf(t.at);
        if (was_after_element and t.expected == .value) path.items[t.depth - 1] += 1;
        const step_count = t.depth - @intFromBool(kind == .object_end or kind == .array_end);
        if (!t.pass(kind)) break kind;
        if (kind == .key) path.items[t.depth - 1] = slots.pair(start, source.offsetOf(t.at));
        while (done < earlier.len and earlier[done] < source.offsetOf(t.at)) : (done += 1) {
            try lists.push(paths, gpa, step_count);
            for (path.items[0..step_count]) |step| try lists.push(paths, gpa, step);
            if (done + 1 == earlier.len) return t.expected;
        }
        if (t.depth > path.items.len) try lists.push(path, gpa, slots.integer(0));
        path.items.len = t.depth;
    };
    // Between two members, the path ends at their container.
    switch (t.expected) {
        .comma_or_bracket, .comma_or_brace, .key, .key_or_brace => path.items.len -= 1,
        else => {},
    }
    return switch (stop) {
        .key, .string => .string_content,
        .number => .digit,
        .true, .false, .null => .literal,
        else => t.expected,
    };
}
