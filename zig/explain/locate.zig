//! Scans a text up to its end or its first fault, and says where in the document that is and what the grammar allows there.

const std = @import("std");
const abi = @import("../abi.zig");
const lists = @import("../memory/lists.zig");
const number = @import("../scan/number.zig");
const slots = @import("../decode/slot.zig");
const LenientScanner = @import("../tokens/LenientScanner.zig");
const Source = @import("../scan/Source.zig");
const Allocator = std.mem.Allocator;

/// `code` and `offset` are std.json's verdict on the text.
pub const Stop = struct { code: abi.Code, offset: usize, expected: abi.Expected };

/// `text` is the text of `source`, up to and including the byte at which to stop. Fills `path` with a slot for each
/// step: an integer for an index, or the start and end of a quoted key.
///
/// `earlier` holds ascending offsets of tokens. For each, `paths` gets the count of steps and then the path of the
/// value or key that starts there, or of the container that ends there. The scan stops at the last offset.
pub noinline fn locate(
    gpa: Allocator,
    source: *Source,
    text: []u8,
    path: *slots.Slots,
    earlier: []align(1) const u32,
    paths: *slots.Slots,
) Allocator.Error!Stop {
    const len = text.len - 1;
    const last = text[len];
    text[len] = 0;
    defer text[len] = last;
    // A verdict on the whole text must be std.json's, so then nothing is skipped.
    const may_skip = len < source.text.len or earlier.len > 0;
    var stack: LenientScanner.Stack = undefined;
    var lenient: LenientScanner = .init(&stack, text[0..len], source.flags);
    // Allowed trailing commas have been blanked already, so any that remains is a fault.
    lenient.flags.jsonc = false;
    lenient.scanner.inner.cursor = @min(source.offsetOf(source.firstToken()), len);
    path.clearRetainingCapacity();
    paths.clearRetainingCapacity();
    var done: usize = 0;
    var allowed: abi.Expected = undefined;
    while (true) {
        const kind = lenient.peek(&allowed);
        const start = lenient.offset();
        const depth = lenient.depth();
        if (allowed == .value and lenient.followerAt(depth) == .comma_or_bracket) path.items[depth - 1] += 1;
        if (may_skip and depth > 0 and kind.isValue()) {
            const count = lenient.skipWhole(source, if (earlier.len > 0) earlier[done] else len);
            if (count > 0 and lenient.followerAt(depth) == .comma_or_bracket) path.items[depth - 1] += count - 1;
            if (count > 0) continue;
        }
        lenient.pass(kind) catch |err| {
            // Between two members, the path ends at their container.
            switch (allowed) {
                .comma_or_bracket, .comma_or_brace, .key, .key_or_brace => path.items.len -= 1,
                else => {},
            }
            return stopAt(&lenient, err, if (lenient.offset() == start) allowed else within(kind));
        };
        if (kind == .key) path.items[depth - 1] = slots.pair(start, lenient.offset());
        while (done < earlier.len and earlier[done] < lenient.offset()) : (done += 1) {
            const steps = path.items[0..@min(depth, lenient.depth())];
            try lists.push(paths, gpa, steps.len);
            for (steps) |step| try lists.push(paths, gpa, step);
            if (done + 1 == earlier.len) return .{ .code = .None, .offset = lenient.offset(), .expected = allowed };
        }
        if (lenient.depth() > depth) try lists.push(path, gpa, slots.integer(0));
        path.items.len = lenient.depth();
    }
}

fn within(kind: abi.TokenKind) abi.Expected {
    return switch (kind) {
        .key, .string => .string_content,
        .number => .digit,
        else => .literal,
    };
}

/// std has one error for all malformed input, so the state in which it stopped picks our code.
fn stopAt(lenient: *const LenientScanner, err: LenientScanner.Error, expected: abi.Expected) Stop {
    const text = lenient.scanner.inner.input;
    var stop: Stop = .{ .code = .SyntaxError, .offset = lenient.offset(), .expected = expected };
    if (err == error.TooDeep) {
        stop.code = .TooDeep;
    } else if (stop.offset == text.len) {
        stop.code = if (expected == .end) .None else .UnexpectedEndOfInput;
    } else if (expected == .end) {
        // `01` is one bad number, and not a zero with more data after it.
        const is_joined = text[stop.offset - 1] == '0' and number.isDigit(text[stop.offset]);
        if (!is_joined) stop.code = if (lenient.flags.allow_trailing_data) .None else .TrailingData;
    } else if (expected == .string_content) {
        const is_within_character = lenient.scanner.inner.state != .string and text[stop.offset - 1] >= 0x80;
        if (is_within_character) {
            stop.offset -= 1;
            while (text[stop.offset] < 0xC0) stop.offset -= 1;
        }
        if (is_within_character or (lenient.scanner.inner.state == .string and text[stop.offset] >= 0x80)) stop.code = .InvalidUtf8;
    }
    return stop;
}
