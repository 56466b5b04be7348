//! Passes over one value, checking all of it. This is the judge of syntax for the whole core.

const abi = @import("../abi.zig");
const number = @import("number.zig");
const string = @import("string.zig");
const Source = @import("Source.zig");
const Cursor = Source.Cursor;
const skipSpace = Source.skipSpace;

/// `depth` is how many more arrays and objects may open.
pub inline fn skipValue(source: *Source, start: Cursor, depth: u32) ?Cursor {
    return if (start[0] == '"') string.skip(source, start) else skipAnyValue(source, start, depth);
}

pub noinline fn skipAnyValue(source: *Source, start: Cursor, depth: u32) ?Cursor {
    return walk(source, start, depth, Unobserved{});
}

const Unobserved = struct {
    inline fn leaf(_: Unobserved, _: Cursor, _: Cursor) error{OutOfMemory}!void {}
    inline fn open(_: Unobserved, _: Cursor) error{OutOfMemory}!void {}
    inline fn close(_: Unobserved, _: Cursor) void {}
};

/// Tells `observer` of each key and scalar (`leaf`), and of where containers start (`open`) and end (`close`).
pub inline fn walk(source: *Source, start: Cursor, max_depth: u32, observer: anytype) ?Cursor {
    var outer_closers: [abi.depth_ceiling]u8 = undefined;
    var closer: u8 = 0;
    var depth: u32 = 0;
    var at = start;
    while (true) {
        if (closer == '}') {
            if (at[0] != '"') return source.fail(.SyntaxError, at);
            const end = string.skip(source, at) orelse return null;
            observer.leaf(at, end) catch return source.fail(.OutOfMemory, at);
            at = source.skipColon(end) orelse return null;
        }
        // '[' and '{' differ in one bit, and each is two before its closer.
        if (at[0] | 0x20 == '{') {
            if (depth == max_depth) return source.fail(.TooDeep, at);
            observer.open(at) catch return source.fail(.OutOfMemory, at);
            const inner_closer = at[0] + 2;
            at = skipSpace(at + 1);
            if (at[0] != inner_closer) {
                outer_closers[depth] = closer;
                closer = inner_closer;
                depth += 1;
                continue;
            }
            at += 1;
            observer.close(at);
        } else {
            const end = skipScalar(source, at) orelse return null;
            observer.leaf(at, end) catch return source.fail(.OutOfMemory, at);
            at = end;
        }
        while (true) {
            if (depth == 0) return at;
            if (at[0] == ',') break;
            at = skipSpace(at);
            if (at[0] == ',') break;
            if (at[0] != closer) return source.fail(.SyntaxError, at);
            at += 1;
            observer.close(at);
            depth -= 1;
            closer = outer_closers[depth];
        }
        at = skipSpace(at + 1);
    }
}

inline fn skipScalar(source: *Source, at: Cursor) ?Cursor {
    if (at[0] == '"') return string.skip(source, at);
    if (at[0] < 'f') return number.skip(source, at);
    if (at[0] == 'n') return source.skipWord(at, "null");
    if (at[0] == 'f') return source.skipWord(at, "false");
    if (at[0] == 't') return source.skipWord(at, "true");
    return source.fail(.SyntaxError, at);
}
