//! The text being read, and the first thing found wrong with it.
//!
//! Scanning functions take a cursor and return the cursor after what they read, or null once they have noted a fault.
//! They check no bounds: the NUL after the text stops them, and the padding makes their vector loads safe.

const std = @import("std");
const abi = @import("../abi.zig");
const simd = @import("simd.zig");
const KeyGuesses = @import("KeyGuesses.zig");
const Source = @This();

pub const Cursor = [*]const u8;

pub const Fault = struct {
    code: abi.Code = .None,
    offset: usize = 0,
    node: u32 = abi.no_node,
    detail: u32 = 0,
};

text: []const u8,
flags: abi.Flags,
key_guesses: *KeyGuesses,
fault: Fault = .{},
/// Set, and never cleared, by scanning a string that has an escape.
saw_escape: bool = false,

pub fn init(text: []const u8, flags: abi.Flags, key_guesses: *KeyGuesses) Source {
    std.debug.assert(text.ptr[text.len] == 0);
    return .{ .text = text, .flags = flags, .key_guesses = key_guesses };
}

pub inline fn offsetOf(source: *const Source, at: Cursor) usize {
    return at - source.text.ptr;
}

pub noinline fn fail(source: *Source, code: abi.Code, at: Cursor) ?Cursor {
    @branchHint(.cold);
    const offset = source.offsetOf(at);
    const is_truncated = offset >= source.text.len and (code == .SyntaxError or code == .InvalidUtf8);
    source.fault = .{
        .code = if (is_truncated) .UnexpectedEndOfInput else code,
        .offset = @min(offset, source.text.len),
    };
    return null;
}

/// The first token, past any byte-order mark.
pub fn firstToken(source: *const Source) Cursor {
    const has_mark = !source.flags.refuse_byte_order_mark and startsWith(source.text.ptr, "\xEF\xBB\xBF");
    return skipSpace(if (has_mark) source.text.ptr + 3 else source.text.ptr);
}

/// Whether this control character may stand in a string.
pub inline fn allowsControl(flags: abi.Flags, byte: u8) bool {
    return flags.control_characters and (byte == '\n' or byte == '\r' or byte == '\t');
}

pub inline fn startsWith(at: Cursor, comptime word: []const u8) bool {
    const Word = std.meta.Int(.unsigned, 8 * word.len);
    const wanted = comptime std.mem.readInt(Word, word[0..word.len], .little);
    return std.mem.readInt(Word, at[0..word.len], .little) == wanted;
}

pub inline fn skipSpace(from: Cursor) Cursor {
    if (from[0] > ' ') return from;
    var at = from;
    var others = simd.nonSpaces(simd.load(at));
    while (others == 0) {
        at += simd.width;
        others = simd.nonSpaces(simd.load(at));
    }
    return at + @ctz(others);
}

/// Skips whitespace where there is usually none.
pub inline fn skipRareSpace(from: Cursor) Cursor {
    if (from[0] > ' ') {
        @branchHint(.likely);
        return from;
    }
    return skipSpaceOutOfLine(from);
}

noinline fn skipSpaceOutOfLine(from: Cursor) Cursor {
    return skipSpace(from);
}

/// Skips whitespace around a colon, where there is usually one space at most.
pub inline fn skipShortSpace(from: Cursor) Cursor {
    if (from[0] > ' ') return from;
    return if (from[0] == ' ') skipRareSpace(from + 1) else skipSpaceOutOfLine(from);
}

/// Moves from the end of a key to its value.
pub inline fn skipColon(source: *Source, from: Cursor) ?Cursor {
    if (from[0] == ':') return skipShortSpace(from + 1);
    const at = skipShortSpace(from);
    return if (at[0] == ':') skipShortSpace(at + 1) else source.fail(.SyntaxError, at);
}

pub inline fn skipWord(source: *Source, at: Cursor, comptime word: []const u8) ?Cursor {
    return if (startsWith(at, word)) at + word.len else source.failInWord(at, word);
}

noinline fn failInWord(source: *Source, at: Cursor, word: []const u8) ?Cursor {
    var matched: usize = 0;
    while (at[matched] == word[matched]) matched += 1;
    return source.fail(.SyntaxError, at + matched);
}

pub fn classOf(first_byte: u8) abi.Class {
    return switch (first_byte) {
        '"' => .string,
        '{' => .object,
        '[' => .array,
        'n' => .null,
        't', 'f' => .bool,
        else => .number,
    };
}
