//! Works out where in a document an offset is, and what the grammar allows there, with std.json's scanner.
//!
//! The text before the offset is known to be good by our rules, which admit lone surrogates and, on request, NaN. The
//! scanner admits neither, so it is fed a stand-in for each string and each such number.

const std = @import("std");
const abi = @import("../abi.zig");
const number = @import("../scan/number.zig");
const slots = @import("../decode/slot.zig");
const string = @import("../scan/string.zig");
const Allocator = std.mem.Allocator;

/// Fills `path` with a slot for each step: an integer for an index, or the start and end of a quoted key.
pub noinline fn locate(gpa: Allocator, before: []const u8, path: *slots.Slots) Allocator.Error!abi.Expected {
    var follower: Follower = .{ .gpa = gpa, .scanner = .initStreaming(gpa), .path = path };
    defer follower.scanner.deinit();
    path.clearRetainingCapacity();
    const expected = try follower.follow(before);
    const is_between_members = switch (expected) {
        .comma_or_bracket, .comma_or_brace, .key, .key_or_brace => true,
        else => path.items.len > 0 and path.getLast() == no_key,
    };
    if (is_between_members) path.items.len -= 1;
    return expected;
}

fn mayNeedStandIn(byte: u8) bool {
    return byte == '"' or byte == 'N' or byte == 'I' or byte == '-';
}

const no_key: slots.Slot = 0;

const Follower = struct {
    gpa: Allocator,
    scanner: std.json.Scanner,
    path: *slots.Slots,
    /// The latest string, as a step of the path.
    latest_string: slots.Slot = no_key,

    fn follow(follower: *Follower, text: []const u8) Allocator.Error!abi.Expected {
        var at: usize = if (std.mem.startsWith(u8, text, "\xEF\xBB\xBF")) 3 else 0;
        while (at < text.len) {
            var end = at + 1;
            if (text[at] == '"') {
                end = (string.findEnd(text.ptr + at, text.ptr + text.len) orelse return .string_content) - text.ptr;
                follower.latest_string = slots.pair(at, end);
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
            const token = scanner.next() catch |err| {
                if (err == error.OutOfMemory) return error.OutOfMemory;
                // Bad syntax is possible only if a hook has changed the input since it was read.
                scanner.cursor = text.len;
                return;
            };
            switch (token) {
                .object_begin => try follower.path.append(follower.gpa, no_key),
                .array_begin => try follower.path.append(follower.gpa, slots.integer(0)),
                .object_end, .array_end => {
                    follower.path.items.len -= 1;
                    follower.endMember();
                },
                .string => if (scanner.string_is_object_key) {
                    follower.innermost().?.* = follower.latest_string;
                } else follower.endMember(),
                .number, .true, .false, .null => follower.endMember(),
                else => {},
            }
        }
    }

    fn innermost(follower: *Follower) ?*slots.Slot {
        return if (follower.path.items.len == 0) null else &follower.path.items[follower.path.items.len - 1];
    }

    fn endMember(follower: *Follower) void {
        const step = follower.innermost() orelse return;
        step.* = if (slots.isInt(step.*)) step.* + 1 else no_key;
    }

    fn expectation(follower: *Follower) abi.Expected {
        return switch (follower.scanner.state) {
            .value => .value,
            .array_start => .value_or_bracket,
            .object_start => .key_or_brace,
            .object_post_comma => .key,
            .post_value => {
                const step = follower.innermost() orelse return .end;
                if (slots.isInt(step.*)) return .comma_or_bracket;
                return if (step.* == no_key) .comma_or_brace else .colon;
            },
            .number_minus, .number_post_dot, .number_post_e, .number_post_e_sign => .digit,
            else => .literal,
        };
    }
};
