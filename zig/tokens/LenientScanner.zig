//! Wraps the scanner so that it can start in the middle of a document and say what the grammar allows next.
//!
//! It also reads what JavaScript and the options allow and std.json does not: lone surrogates, trailing commas, raw
//! line breaks, `NaN` and the infinities. For each it lets std fail, and then sets the state that valid input would
//! have left.

const std = @import("std");
const abi = @import("../abi.zig");
const number = @import("../scan/number.zig");
const walk = @import("../scan/walk.zig");
const nextMember = @import("../decode/Decoder.zig").nextMember;
const Scanner = @import("../json/Scanner.zig");
const Source = @import("../scan/Source.zig");
const LenientScanner = @This();

pub const Error = Scanner.PeekError || error{TooDeep};

/// The bit that std.json's stack uses for an array.
const array_bit = 1;
/// Skipping an incomplete value fails again at each level within it, so this bounds how often the text is read.
const max_passes = 4;

scanner: Scanner,
flags: abi.Flags,
max_depth: usize = abi.depth_ceiling,
/// Whether the latest `peek` has named a string or a key.
is_at_string: bool = false,
/// The bytes that `skipWhole` has read in vain.
wasted: usize = 0,

/// Holds std's stack of one bit a level. It is large enough that it never has to grow.
pub const Stack = [abi.depth_ceiling / 8]u8;

/// `text` is followed by the padding.
pub fn init(stack: *Stack, text: []const u8, flags: abi.Flags) LenientScanner {
    var scanner: Scanner = .initCompleteInput(undefined, text);
    scanner.inner.stack.bytes.items = stack;
    return .{ .scanner = scanner, .flags = flags };
}

pub inline fn offset(lenient: *const LenientScanner) usize {
    return lenient.scanner.inner.cursor;
}

pub inline fn depth(lenient: *const LenientScanner) usize {
    return lenient.scanner.stackHeight();
}

/// The byte at the cursor, which at the end is the padding's NUL.
pub inline fn byte(lenient: *const LenientScanner) u8 {
    return lenient.scanner.inner.input.ptr[lenient.offset()];
}

/// Opens an array or an object for each `abi.Expected` that would follow a value in it.
pub fn enter(lenient: *LenientScanner, followers: []const u8) void {
    const stack = &lenient.scanner.inner.stack;
    for (followers) |each| {
        std.BitStack.pushWithStateAssumeCapacity(stack.bytes.items, &stack.bit_len, @intFromBool(each == @intFromEnum(abi.Expected.comma_or_bracket)));
    }
}

/// What follows a value at this `level` of the stack, of which 0 is the top of the document.
pub inline fn followerAt(lenient: *const LenientScanner, level: usize) abi.Expected {
    if (level == 0) return .end;
    const is_array = std.BitStack.peekWithState(lenient.scanner.inner.stack.bytes.items, level) == array_bit;
    return if (is_array) .comma_or_bracket else .comma_or_brace;
}

/// Puts the scanner between two tokens, in the state that `allowed` names.
pub fn expect(lenient: *LenientScanner, allowed: abi.Expected) void {
    lenient.scanner.inner.string_is_object_key = allowed == .colon;
    lenient.scanner.inner.state = switch (allowed) {
        .value => .value,
        .value_or_bracket => .array_start,
        .key => .object_post_comma,
        .key_or_brace => .object_start,
        else => .post_value,
    };
}

/// Returns what the grammar allows next. The scanner must be between two tokens.
pub inline fn expected(lenient: *const LenientScanner) abi.Expected {
    const inner = &lenient.scanner.inner;
    if (inner.state != .post_value) return expected_by_state.get(inner.state);
    return if (inner.string_is_object_key) .colon else lenient.followerAt(lenient.depth());
}

// These are tables because the processor mispredicts most switches on a token.
const expected_by_state: std.EnumArray(@FieldType(std.json.Scanner, "state"), abi.Expected) =
    .initDefault(.value, .{ .array_start = .value_or_bracket, .object_post_comma = .key, .object_start = .key_or_brace });

const kind_by_type: std.EnumArray(std.json.TokenType, abi.TokenKind) = .init(.{
    .object_begin = .object_begin,
    .object_end = .object_end,
    .array_begin = .array_begin,
    .array_end = .array_end,
    .true = .true,
    .false = .false,
    .null = .null,
    .number = .number,
    .string = .string,
    .end_of_document = .none,
});

/// Moves past space and punctuation, and names the token that may start there. `allowed` becomes what may stand there.
pub inline fn peek(lenient: *LenientScanner, allowed: *abi.Expected) abi.TokenKind {
    const inner = &lenient.scanner.inner;
    const state, const was_after_key = .{ inner.state, inner.string_is_object_key };
    const peeked = lenient.scanner.peekNextTokenType();
    // std forgets that it was after a key, or at the start of an array, before it has taken the next token.
    if (inner.state == .post_value) inner.string_is_object_key = was_after_key;
    allowed.* = if (state == .array_start) .value_or_bracket else lenient.expected();
    if (lenient.flags.jsonc and state == .post_value and !was_after_key) {
        if (allowed.* == .key) allowed.* = .key_or_brace;
        if (allowed.* == .value) allowed.* = .value_or_bracket;
    }
    lenient.is_at_string = false;
    const kind = kind_by_type.get(peeked catch return lenient.peekBeyondStd(allowed.*));
    if (kind == .string) {
        lenient.is_at_string = true;
        return if (inner.state == .value) .string else .key;
    }
    // std names either bracket after a value, and refuses the wrong one only when it is taken.
    const is_wrong = (kind == .object_end and allowed.* == .comma_or_bracket) or (kind == .array_end and allowed.* == .comma_or_brace);
    return if (is_wrong) .none else kind;
}

/// Does what `peek` does, for a token that began in an earlier piece of the text.
pub fn peekWithin(lenient: *LenientScanner) abi.TokenKind {
    const peeked = @call(.never_inline, std.json.Scanner.peekNextTokenType, .{&lenient.scanner.inner}) catch unreachable;
    lenient.is_at_string = peeked == .string;
    return kind_by_type.get(peeked);
}

noinline fn peekBeyondStd(lenient: *LenientScanner, allowed: abi.Expected) abi.TokenKind {
    lenient.expect(allowed);
    const first = lenient.byte();
    if (allowed == .value_or_bracket and first == ']') return .array_end;
    if (allowed == .key_or_brace and first == '}') return .object_end;
    const is_value = allowed == .value or allowed == .value_or_bracket;
    return if (is_value and lenient.flags.non_finite_numbers and (first == 'N' or first == 'I')) .number else .none;
}

/// Moves past the token that `peek` has named. After an error the cursor is where std found the fault.
pub inline fn pass(lenient: *LenientScanner, kind: abi.TokenKind) Error!void {
    const inner = &lenient.scanner.inner;
    if (kind == .none) return if (inner.cursor < inner.input.len) error.SyntaxError else error.BufferUnderrun;
    if (lenient.depth() >= lenient.max_depth and (kind == .object_begin or kind == .array_begin)) return error.TooDeep;
    if (lenient.flags.non_finite_numbers and kind == .number and lenient.passNonFinite()) return;
    while (true) {
        _ = lenient.scanner.nextOfType(if (lenient.is_at_string) .string else .number) catch |err| {
            if (err != error.SyntaxError or !lenient.passAllowedCharacter()) return @errorCast(err);
        };
        if (lenient.scanner.isBetweenTokens()) return;
    }
}

/// Skips the value at the cursor and the members after it with the decoder's faster code, as far as they are whole and
/// end by `limit`. Returns how many. `source` has the same text, with a NUL after it.
pub noinline fn skipWhole(lenient: *LenientScanner, source: *Source, limit: usize) usize {
    const inner = &lenient.scanner.inner;
    if (lenient.wasted > max_passes * inner.input.len) return 0;
    const follower = lenient.followerAt(lenient.depth());
    var at = inner.input.ptr + inner.cursor;
    var count: usize = 0;
    while (true) {
        const skipped = walk.skipValue(source, at, @intCast(lenient.max_depth - lenient.depth()));
        const end = if (skipped) |after| source.offsetOf(after) else source.fault.offset;
        // A number at the end of the text may go on.
        if (skipped == null or end > limit or (end == inner.input.len and number.isDigit(inner.input[end - 1]))) {
            lenient.wasted += end - source.offsetOf(at);
            return count;
        }
        count += 1;
        inner.cursor = end;
        inner.state = .post_value;
        at = skipped.?;
        if (follower == .end or !nextMember(&at)) return count;
        if (follower == .comma_or_bracket) continue;
        if (at[0] != '"') return count;
        at = source.skipColon(walk.skipAnyValue(source, at, 0) orelse return count) orelse return count;
    }
}

noinline fn passNonFinite(lenient: *LenientScanner) bool {
    const inner = &lenient.scanner.inner;
    const end = (number.nonFinite(inner.input.ptr + inner.cursor) orelse return false).end - inner.input.ptr;
    if (end > inner.input.len) return false;
    inner.cursor = end;
    inner.state = .post_value;
    return true;
}

/// If std has just refused a lone surrogate or an allowed control character, continues as after any other character.
noinline fn passAllowedCharacter(lenient: *LenientScanner) bool {
    const inner = &lenient.scanner.inner;
    inner.state = switch (inner.state) {
        .string => after: {
            if (!Source.allowsControl(lenient.flags, lenient.byte())) return false;
            inner.cursor += 1;
            break :after .string;
        },
        .string_surrogate_half => .string,
        .string_surrogate_half_backslash => .string_backslash,
        .string_surrogate_half_backslash_u => .string_backslash_u,
        .string_surrogate_half_backslash_u_1 => again: {
            inner.cursor -= 1;
            break :again .string_backslash_u;
        },
        // std refuses a second half once it has passed all four digits, and a bad digit before that.
        .string_backslash_u_3 => if (inner.input[inner.cursor - 5] == 'u') .string else return false,
        .string_utf8_second_to_last_byte_guard_against_surrogate_half => if (lenient.flags.lone_surrogates) .string_utf8_second_to_last_byte else return false,
        else => return false,
    };
    return true;
}

/// If std has just refused a bad escape or bad UTF-8, continues with the string, whose end can still be found.
pub fn passBadCharacter(lenient: *LenientScanner) bool {
    const inner = &lenient.scanner.inner;
    if (!lenient.is_at_string or lenient.byte() < ' ') return false;
    inner.cursor += @intFromBool(inner.state == .string);
    inner.state = .string;
    return true;
}

/// If the scanner has stopped within an escape, moves back to its start, so that the next piece holds all of it.
pub fn rewindEscape(lenient: *LenientScanner) void {
    const inner = &lenient.scanner.inner;
    switch (inner.state) {
        .string_surrogate_half => {},
        .string_backslash,
        .string_backslash_u,
        .string_backslash_u_1,
        .string_backslash_u_2,
        .string_backslash_u_3,
        .string_surrogate_half_backslash,
        .string_surrogate_half_backslash_u,
        .string_surrogate_half_backslash_u_1,
        .string_surrogate_half_backslash_u_2,
        .string_surrogate_half_backslash_u_3,
        => {
            inner.cursor -= 1;
            while (lenient.byte() != '\\') inner.cursor -= 1;
        },
        else => return,
    }
    inner.state = .string;
}
