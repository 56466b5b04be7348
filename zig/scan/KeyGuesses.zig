//! Predicts the next separator in objects that are only skipped, from the previous key and the key of the object.
//!
//! A state is an index into a table that does not detect collisions, since a wrong guess costs only time. Odd states
//! stand before the first key of an object and even ones after a value, so no guess accepts a misplaced comma.

const std = @import("std");
const string = @import("string.zig");
const Separator = @import("separator.zig").Separator;
const Source = @import("Source.zig");
const Cursor = Source.Cursor;
const KeyGuesses = @This();

pub const State = u11;

pub const Guess = struct {
    separator: Separator,
    /// The key's offsets within the separator, quotes included.
    key_start: usize,
    key_end: usize,
    has_escapes: bool,
    next: u16,
    /// One more than the id of a struct that is known to have no field with this key.
    unknown_to: u32,
};

guesses: [1 << @bitSizeOf(State)]Guess,

pub const empty = std.mem.zeroes(KeyGuesses);

/// Call this when node ids are about to be reused.
pub fn forgetNodes(key_guesses: *KeyGuesses) void {
    for (&key_guesses.guesses) |*guess| guess.unknown_to = 0;
}

/// Returns the state at the start of an object that is a value in the state `outer`.
pub inline fn first(outer: u32) u32 {
    return @as(State, @truncate(outer *% 0x9E37_79B1 >> 20)) | 1;
}

/// Reads a member up to its value, and makes that text the guess for `state`. The text starts at `separator`, and its
/// first token at `token`. `object` is the state in which the object itself is a value.
pub noinline fn learn(source: *Source, object: u32, state: u32, separator: Cursor, token: Cursor) ?Cursor {
    if (state & 1 == 0 and token[0] != ',') return source.fail(.SyntaxError, token);
    const quote = if (state & 1 == 0) Source.skipSpace(token + 1) else token;
    if (quote[0] != '"') return source.fail(.SyntaxError, quote);
    source.saw_escape = false;
    const end = string.skip(source, quote) orelse return null;
    const value = source.skipColon(end) orelse return null;

    // The first and last bytes of the key, and its length, tell most keys apart.
    const head = std.mem.readInt(u64, quote[0..8], .little) << @intCast(64 - 8 * @as(usize, @min(end - quote, 8)));
    const tail = std.mem.readInt(u16, (end - 2)[0..2], .little) ^ (end - quote) << 16;
    const hash = (head ^ head >> 29 ^ tail ^ @as(u64, object) << 24) *% 0x9E37_79B9_7F4A_7C15;
    const guess = &source.key_guesses.guesses[state];
    guess.separator.learn(separator, value, source.flags);
    guess.key_start = quote - separator;
    guess.key_end = end - separator;
    guess.has_escapes = source.saw_escape;
    guess.unknown_to = 0;
    guess.next = @intCast(hash >> (65 - @bitSizeOf(State)) << 1);
    return value;
}
