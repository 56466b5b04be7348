//! The grammar a token at a time, for readers that stop and go on. It can start between any two tokens of a document,
//! since all that it knows of the text before them is `expected` and `followers`.

const abi = @import("../abi.zig");
const number = @import("../scan/number.zig");
const walk = @import("../scan/walk.zig");
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;
const Tokenizer = @This();

source: *Source,
at: Cursor,
expected: abi.Expected,
/// The `abi.Expected` after a value, for each depth up to `max_depth`. The first is `end`.
followers: [*]u8,
depth: u32,
max_depth: u32,

/// Moves past space and punctuation, and names the token that may start there, by its first byte.
pub inline fn peek(t: *Tokenizer) abi.TokenKind {
    const may_trail = t.source.flags.jsonc;
    while (true) : (t.at += 1) {
        t.at = Source.skipSpace(t.at);
        const byte = t.at[0];
        t.expected = switch (t.expected) {
            .colon => if (byte == ':') .value else return .none,
            .comma_or_bracket => if (byte != ',') break else if (may_trail) .value_or_bracket else .value,
            .comma_or_brace => if (byte != ',') break else if (may_trail) .key_or_brace else .key,
            .key, .key_or_brace => if (byte == '"') return .key else break,
            .value, .value_or_bracket => if (byte == ']') break else return t.valueKind(byte),
            else => return .none,
        };
    }
    return switch (t.expected) {
        .value_or_bracket, .comma_or_bracket => if (t.at[0] == ']') .array_end else .none,
        .key_or_brace, .comma_or_brace => if (t.at[0] == '}') .object_end else .none,
        else => .none,
    };
}

inline fn valueKind(t: *const Tokenizer, byte: u8) abi.TokenKind {
    if (byte == '"') return .string;
    if (byte == '-' or number.isDigit(byte)) return .number;
    if (byte == '{') return .object_begin;
    if (byte == '[') return .array_begin;
    if (byte == 't') return .true;
    if (byte == 'f') return .false;
    if (byte == 'n') return .null;
    return if (t.source.flags.non_finite_numbers and (byte == 'N' or byte == 'I')) .number else .none;
}

/// Moves past the token that `peek` has named. Stays, and returns false, if it is cut short, malformed or too deep.
pub inline fn pass(t: *Tokenizer, kind: abi.TokenKind) bool {
    switch (kind) {
        .none => return false,
        .object_begin, .array_begin => {
            if (t.depth >= t.max_depth) return false;
            const is_array = kind == .array_begin;
            t.depth += 1;
            t.followers[t.depth] = @intCast(@intFromEnum(@as(abi.Expected, if (is_array) .comma_or_bracket else .comma_or_brace)));
            t.expected = if (is_array) .value_or_bracket else .key_or_brace;
            t.at += 1;
            return true;
        },
        .object_end, .array_end => {
            t.depth -= 1;
            t.at += 1;
        },
        else => t.at = skipScalar(t.source, t.at) orelse return false,
    }
    t.expected = if (kind == .key) .colon else @enumFromInt(t.followers[t.depth]);
    return true;
}

noinline fn skipScalar(source: *Source, at: Cursor) ?Cursor {
    return walk.skipScalar(source, at);
}
