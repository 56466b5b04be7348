//! Skips the members that stand before the tag of a discriminated union.
//!
//! With such unions nested, each level would skip all the levels within it again. So from the third level on a value is
//! indexed as it is skipped, and the levels within look up where their members end.

const std = @import("std");
const tapes = @import("../scan/tape.zig");
const walk = @import("../scan/walk.zig");
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;
const Lookahead = @This();

const max_plain_passes = 2;

/// How many enclosing unions have already skipped the current text.
passes: u32 = 0,
/// The index of one object, which starts at `origin`.
tape: tapes.Tape = .empty,
origin: usize = 0,

pub fn forget(lookahead: *Lookahead) void {
    lookahead.tape.items.len = 0;
}

/// Prepares to skip members of the object at `brace`. Returns null on a fault.
pub fn enter(lookahead: *Lookahead, gpa: std.mem.Allocator, source: *Source, brace: Cursor, depth: u32) ?Cursor {
    if (lookahead.passes < max_plain_passes or lookahead.covers(source.offsetOf(brace))) return brace;
    lookahead.forget();
    lookahead.origin = source.offsetOf(brace);
    if (tapes.append(&lookahead.tape, gpa, source, brace, depth) != null) return brace;
    lookahead.forget();
    return null;
}

fn covers(lookahead: *const Lookahead, offset: usize) bool {
    return lookahead.tape.items.len > 0 and offset -% lookahead.origin < lookahead.tape.items[0].end;
}

pub fn skip(lookahead: *const Lookahead, source: *Source, at: Cursor, depth: u32) ?Cursor {
    const offset = source.offsetOf(at);
    if (at[0] | 0x20 != '{' or !lookahead.covers(offset)) return walk.skipValue(source, at, depth);
    const entries = lookahead.tape.items;
    const entry = entries[std.sort.binarySearch(tapes.Entry, entries, offset - lookahead.origin, compareStart).?];
    return at + (entry.end - entry.start);
}

fn compareStart(start: usize, entry: tapes.Entry) std.math.Order {
    return std.math.order(start, entry.start);
}
