//! Works out where in a document an offset is, and what the grammar allows there, with std.json's scanner.
//!
//! The text before the offset is known to be good by our rules, which admit lone surrogates and, on request, NaN. The
//! scanner admits neither, so it is fed a stand-in for each string and each such number.

const std = @import("std");
const abi = @import("../abi.zig");
const lists = @import("../memory/lists.zig");
const number = @import("../scan/number.zig");
const slots = @import("../decode/slot.zig");
const string = @import("../scan/string.zig");
const Allocator = std.mem.Allocator;

/// Fills `path` with a slot for each step: an integer for an index, or the start and end of a quoted key.
pub noinline fn locate(gpa: Allocator, before: []const u8, path: *slots.Slots) Allocator.Error!abi.Expected {
    const member = try findMember(gpa, before, path);
    var follower: Follower = .{ .scanner = .initStreaming(gpa), .innermost = path.getLastOrNull() };
    defer follower.scanner.deinit();
    try follower.feed(member.prelude);
    const expected = try follower.follow(before[member.start..]);
    const is_between_members = switch (expected) {
        .comma_or_bracket, .comma_or_brace, .key, .key_or_brace => true,
        else => path.items.len > 0 and path.getLast() == no_key,
    };
    if (is_between_members) path.items.len -= 1;
    return expected;
}

const no_key: slots.Slot = 0;

/// The text after the last bracket or comma, and a few bytes that leave the scanner as all before it would.
const Member = struct { start: usize, prelude: []const u8 };

fn findMember(gpa: Allocator, text: []const u8, path: *slots.Slots) Allocator.Error!Member {
    path.clearRetainingCapacity();
    var member: Member = .{ .start = if (std.mem.startsWith(u8, text, "\xEF\xBB\xBF")) 3 else 0, .prelude = "" };
    var at = member.start;
    while (at < text.len) {
        const byte = text[at];
        at += 1;
        if (byte == '{' or byte == '[') {
            try lists.push(path, gpa, if (byte == '{') no_key else slots.integer(0));
            member = .{ .start = at, .prelude = text[at - 1 .. at] };
            continue;
        }
        if (path.items.len == 0) {
            if (byte == '"') break else continue;
        }
        const step = &path.items[path.items.len - 1];
        if (byte == '"') {
            const end = (string.findEnd(text.ptr + at - 1, text.ptr + text.len) orelse break) - text.ptr;
            if (step.* == no_key) step.* = slots.pair(at - 1, end);
            at = end;
        } else if (byte == ',') {
            step.* = if (slots.isInt(step.*)) step.* + 1 else no_key;
            member = .{ .start = at, .prelude = if (step.* == no_key) "{\"\":0," else "[0," };
        } else if (byte == '}' or byte == ']') {
            path.items.len -= 1;
            const outer = path.getLastOrNull();
            member = .{ .start = at, .prelude = if (outer) |last| (if (slots.isInt(last)) "[[]" else "{\"\":[]") else "[]" };
        }
    }
    return member;
}

fn mayNeedStandIn(byte: u8) bool {
    return byte == '"' or byte == 'N' or byte == 'I' or byte == '-';
}

const Follower = struct {
    scanner: std.json.Scanner,
    /// The last step of the path.
    innermost: ?slots.Slot,

    fn follow(follower: *Follower, text: []const u8) Allocator.Error!abi.Expected {
        var at: usize = 0;
        while (at < text.len) {
            var end = at + 1;
            if (text[at] == '"') {
                end = (string.findEnd(text.ptr + at, text.ptr + text.len) orelse return .string_content) - text.ptr;
                try follower.feed("\"\"");
            } else if (number.nonFinite(text.ptr + at)) |word| {
                end = word.end - text.ptr;
                try follower.feed(if (end <= text.len) "0" else "-");
            } else {
                while (end < text.len and !mayNeedStandIn(text[end])) end += 1;
                try follower.feed(text[at..end]);
            }
            at = end;
        }
        switch (follower.scanner.state) {
            .number_leading_zero, .number_int, .number_frac, .number_exp => try follower.feed(" "),
            else => {},
        }
        return follower.expectation();
    }

    fn feed(follower: *Follower, text: []const u8) Allocator.Error!void {
        const scanner = &follower.scanner;
        scanner.feedInput(text);
        while (true) {
            _ = scanner.next() catch |err| {
                if (err == error.OutOfMemory) return error.OutOfMemory;
                // Bad syntax is possible only if a hook has changed the input since it was read.
                scanner.cursor = text.len;
                return;
            };
        }
    }

    fn expectation(follower: *Follower) abi.Expected {
        return switch (follower.scanner.state) {
            .value => .value,
            .array_start => .value_or_bracket,
            .object_start => .key_or_brace,
            .object_post_comma => .key,
            .post_value => {
                const step = follower.innermost orelse return .end;
                if (slots.isInt(step)) return .comma_or_bracket;
                return if (follower.scanner.string_is_object_key) .colon else .comma_or_brace;
            },
            .number_minus, .number_post_dot, .number_post_e, .number_post_e_sign => .digit,
            else => .literal,
        };
    }
};
