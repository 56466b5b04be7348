//! The flat index of a value: an entry for each key, scalar and container, in the order of the text.

const std = @import("std");
const abi = @import("../abi.zig");
const lists = @import("../memory/lists.zig");
const walk = @import("walk.zig").walk;
const KeyGuesses = @import("KeyGuesses.zig");
const Source = @import("Source.zig");
const Cursor = Source.Cursor;

pub const Entry = extern struct {
    /// Offsets from the start of the indexed value.
    start: u32,
    end: u32,
    /// The count of entries that this one covers, itself included, times two; plus one for a string with escapes.
    extent: u32,

    pub fn span(entry: Entry) u32 {
        return entry.extent >> 1;
    }

    comptime {
        std.debug.assert(@sizeOf(Entry) == 4 * abi.tape_entry_words);
    }
};

pub const Tape = std.ArrayList(Entry);

/// Checks the value at `start` and appends its entries.
pub noinline fn append(tape: *Tape, gpa: std.mem.Allocator, source: *Source, start: Cursor, depth: u32) ?Cursor {
    var recorder: Recorder = .{ .tape = tape, .gpa = gpa, .source = source, .origin = start };
    source.saw_escape = false;
    return walk(source, start, depth, 0, &recorder);
}

const Recorder = struct {
    tape: *Tape,
    gpa: std.mem.Allocator,
    source: *Source,
    origin: Cursor,
    /// Until a container closes, its `extent` holds the index of the one around it.
    innermost: u32 = 0,

    pub inline fn leaf(recorder: *Recorder, start: Cursor, end: Cursor) error{OutOfMemory}!void {
        try lists.push(recorder.tape, recorder.gpa, Entry{
            .start = @intCast(start - recorder.origin),
            .end = @intCast(end - recorder.origin),
            .extent = @as(u32, 2) | @intFromBool(recorder.source.saw_escape),
        });
        recorder.source.saw_escape = false;
    }

    pub inline fn key(recorder: *Recorder, separator: Cursor, guess: *const KeyGuesses.Guess) error{OutOfMemory}!void {
        recorder.source.saw_escape = guess.has_escapes;
        try recorder.leaf(separator + guess.key_start, separator + guess.key_end);
    }

    pub inline fn open(recorder: *Recorder, start: Cursor) error{OutOfMemory}!void {
        const entry: Entry = .{ .start = @intCast(start - recorder.origin), .end = 0, .extent = recorder.innermost };
        recorder.innermost = @intCast(recorder.tape.items.len);
        try lists.push(recorder.tape, recorder.gpa, entry);
    }

    pub inline fn close(recorder: *Recorder, end: Cursor) void {
        const index = recorder.innermost;
        const entry = &recorder.tape.items[index];
        recorder.innermost = entry.extent;
        entry.end = @intCast(end - recorder.origin);
        entry.extent = @intCast((recorder.tape.items.len - index) << 1);
    }
};
