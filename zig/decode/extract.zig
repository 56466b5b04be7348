//! Decodes the one value at a path, and only checks the rest.

const std = @import("std");
const keys = @import("../plan/keys.zig");
const strings = @import("strings.zig");
const value = @import("value.zig");
const walk = @import("../scan/walk.zig");
const Decoder = @import("Decoder.zig");
const Node = @import("../plan/node.zig").Node;
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;

/// Each step is a word: an index times two, or the length of a key times two plus one, followed by the key's bytes.
pub const Path = []const u8;

pub const Extraction = struct {
    d: *Decoder,
    node: *const Node,
    /// Null while the path has led nowhere.
    result: ?union(enum) { slot: u64, fault: Source.Fault } = null,

    /// A value that does not fit is only noted, since under `use_last` a later key may replace it.
    pub fn follow(extraction: *Extraction, path: Path, start: Cursor, depth: u32) ?Cursor {
        const d = extraction.d;
        if (path.len == 0) {
            const end = value.decode(d, extraction.node, start, depth);
            extraction.result = if (end != null) .{ .slot = d.slot } else .{ .fault = d.source.fault };
            if (end != null or !d.source.fault.code.isMismatch()) return end;
            return walk.skipAnyValue(&d.source, start, depth);
        }
        const step = std.mem.readInt(u32, path[0..4], .little);
        const is_key = step & 1 != 0;
        if (start[0] != @as(u8, if (is_key) '{' else '[')) return walk.skipAnyValue(&d.source, start, depth);
        const first = d.open(start[0], extraction.node, start, depth) orelse return null;
        if (is_key) return extraction.followKey(path[4..][0 .. step / 2], path[4 + step / 2 ..], first, depth - 1);
        return extraction.followIndex(step / 2, path[4..], first, depth - 1);
    }

    fn followKey(extraction: *Extraction, key: []const u8, rest: Path, first: Cursor, depth: u32) ?Cursor {
        const d = extraction.d;
        const flags = d.source.flags;
        var is_seen = false;
        var at = first;
        var has_more = at[0] != '}';
        while (has_more) : (has_more = Decoder.nextMember(&at)) {
            const quote = at;
            at = strings.readKey(d, quote) orelse return null;
            if (!keys.equal(d.text, key) or (is_seen and flags.use_first)) {
                at = walk.skipValue(&d.source, at, depth) orelse return null;
                continue;
            }
            if (is_seen and !flags.use_last) return d.source.fail(.DuplicateField, quote);
            is_seen = true;
            extraction.result = null;
            at = extraction.follow(rest, at, depth) orelse return null;
        }
        return d.close('}', at);
    }

    fn followIndex(extraction: *Extraction, wanted: usize, rest: Path, first: Cursor, depth: u32) ?Cursor {
        const d = extraction.d;
        var index: usize = 0;
        var at = first;
        var has_more = at[0] != ']';
        while (has_more) : (has_more = Decoder.nextMember(&at)) {
            const end = if (index == wanted)
                extraction.follow(rest, at, depth)
            else
                walk.skipValue(&d.source, at, depth);
            at = end orelse return null;
            index += 1;
        }
        return d.close(']', at);
    }
};
