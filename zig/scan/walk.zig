//! Skips one value and checks all of its syntax. The decoder also uses this to tell bad syntax from a mismatch.

const abi = @import("../abi.zig");
const number = @import("number.zig");
const string = @import("string.zig");
const KeyGuesses = @import("KeyGuesses.zig");
const Source = @import("Source.zig");
const Cursor = Source.Cursor;
const skipSpace = Source.skipSpace;

/// `depth` is how many more arrays and objects may open.
pub inline fn skipValue(source: *Source, start: Cursor, depth: u32) ?Cursor {
    return if (start[0] == '"') string.skip(source, start) else skipAnyValue(source, start, depth);
}

pub fn skipAnyValue(source: *Source, start: Cursor, depth: u32) ?Cursor {
    return skipAtPlace(source, start, depth, 0);
}

/// `place` is the state of `KeyGuesses` in which the value stands.
pub inline fn skipMember(source: *Source, start: Cursor, depth: u32, place: u32) ?Cursor {
    return if (start[0] | 0x20 == '{') skipAtPlace(source, start, depth, place) else skipScalar(source, start);
}

noinline fn skipAtPlace(source: *Source, start: Cursor, depth: u32, place: u32) ?Cursor {
    return walk(source, start, depth, place, Unobserved{});
}

const Unobserved = struct {
    inline fn leaf(_: Unobserved, _: Cursor, _: Cursor) error{OutOfMemory}!void {}
    inline fn key(_: Unobserved, _: Cursor, _: *const KeyGuesses.Guess) error{OutOfMemory}!void {}
    inline fn open(_: Unobserved, _: Cursor) error{OutOfMemory}!void {}
    inline fn close(_: Unobserved, _: Cursor) void {}
};

/// Tells `observer` of each `key`, each scalar (`leaf`), and of where containers start (`open`) and end (`close`).
pub inline fn walk(source: *Source, start: Cursor, max_depth: u32, place: u32, observer: anytype) ?Cursor {
    const Level = struct { state: u16, closer: u8 };
    var outer: [abi.depth_ceiling]Level = undefined;
    const guesses = &source.key_guesses.guesses;
    var closer: u32 = 0;
    var state = place;
    var depth: u32 = 0;
    var at = start;
    while (true) {
        // '[' and '{' differ in one bit, and each is two before its closer.
        if (at[0] | 0x20 == '{') {
            if (depth == max_depth) return source.fail(.TooDeep, at);
            observer.open(at) catch return source.fail(.OutOfMemory, at);
            outer[depth] = .{ .state = @intCast(state), .closer = @intCast(closer) };
            depth += 1;
            closer = at[0] + 2;
            at += 1;
            if (closer == '}') {
                state = KeyGuesses.first(state);
            } else {
                at = skipSpace(at);
                if (at[0] != ']') continue;
            }
        } else {
            const end = skipScalar(source, at) orelse return null;
            observer.leaf(at, end) catch return source.fail(.OutOfMemory, at);
            at = end;
        }
        while (true) {
            if (closer == '}') {
                const guess = &guesses[state];
                const separator = at;
                const is_guessed = guess.separator.matches(at);
                at = if (is_guessed) Source.skipRareSpace(at + guess.separator.len) else skipSpace(at);
                if (is_guessed or at[0] != '}') {
                    if (!is_guessed) at = KeyGuesses.learn(source, outer[depth - 1].state, state, separator, at) orelse
                        return null;
                    observer.key(separator, guess) catch return source.fail(.OutOfMemory, at);
                    state = guess.next;
                    break;
                }
            } else {
                if (depth == 0) return at;
                if (at[0] != ',') at = skipSpace(at);
                if (at[0] == ',') {
                    at = skipSpace(at + 1);
                    break;
                }
                if (at[0] != ']') return source.fail(.SyntaxError, at);
            }
            at += 1;
            observer.close(at);
            depth -= 1;
            state, closer = .{ outer[depth].state, outer[depth].closer };
        }
    }
}

pub inline fn skipScalar(source: *Source, at: Cursor) ?Cursor {
    if (at[0] == '"') return string.skip(source, at);
    if (at[0] < 'f') return number.skip(source, at);
    if (at[0] == 'n') return source.skipWord(at, "null");
    if (at[0] == 'f') return source.skipWord(at, "false");
    if (at[0] == 't') return source.skipWord(at, "true");
    return source.fail(.SyntaxError, at);
}
