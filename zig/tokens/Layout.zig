//! Replaces the whitespace of checked JSON with JSON.stringify's. The text may come in pieces, split between tokens.

const std = @import("std");
const abi = @import("../abi.zig");
const simd = @import("../scan/simd.zig");
const Buffer = @import("../input/Buffer.zig");
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;
const Layout = @This();

/// One level of indentation is `width` of `filler`. A width of 0 minifies.
width: usize,
filler: u8,
depth: usize,
just_opened: bool,

/// Writes the text of `source` to `output`, and returns its length there.
pub inline fn copy(layout: *Layout, source: *const Source, gpa: std.mem.Allocator, output: *Buffer) error{OutOfMemory}!usize {
    var at = source.firstToken();
    var len: usize = 0;
    while (true) {
        // Room is reserved for all the remaining text, so the loop need only count the whitespace that it adds.
        const needed = len +| (source.text.len - source.offsetOf(at));
        try output.reserve(gpa, needed +| needed / 2 +| mostAdded(layout.depth, layout.width), len);
        len = layout.copyWhileRoom(&at, output.bytes.ptr + len, output.capacity() - needed) - output.bytes.ptr;
        if (at[0] == 0) return len;
    }
}

/// The most whitespace that one token can add: an indented line break before it, and one after it.
inline fn mostAdded(depth: usize, width: usize) usize {
    return 2 * (1 + depth * width);
}

/// Stops at the end of the text, or before it could add more than `room` bytes of whitespace.
noinline fn copyWhileRoom(layout: *Layout, cursor: *Cursor, start: [*]u8, room: usize) [*]u8 {
    const width = layout.width;
    const filler: simd.Bytes = @splat(layout.filler);
    var depth = layout.depth;
    var just_opened = layout.just_opened;
    var added: usize = 0;
    var at = cursor.*;
    var out = start;
    while (true) {
        at = Source.skipSpace(at);
        const byte = at[0];
        if (byte == 0 or added + mostAdded(depth, width) > room) break;
        // A bracket and its brace differ in one bit.
        const closes = byte | 0x20 == '}';
        depth -= @intFromBool(closes);
        if (closes != just_opened and width > 0) out = breakLine(out, depth * width, filler, &added);
        just_opened = byte | 0x20 == '{';
        depth += @intFromBool(just_opened);
        var len: usize = 0;
        if (byte == '"') {
            len = copyString(at, out);
        } else if (closes or just_opened) {
            out[0] = byte;
            len = 1;
        } else if (byte == abi.verbatim) {
            while (at[len + 1] != abi.verbatim) : (len += 1) out[len] = at[len + 1];
            at += 2;
        } else if (byte != ':') {
            len = copyWord(at, out);
        }
        at += len;
        out += len;
        const mark = at[0];
        if (mark != ',' and mark != ':') continue;
        out[0..2].* = .{ mark, ' ' };
        at += if (at[1] == ' ') 2 else 1;
        out += 1;
        if (width == 0) continue;
        if (mark == ',') {
            out = breakLine(out, depth * width, filler, &added);
        } else {
            out += 1;
            added += 1;
        }
    }
    layout.depth = depth;
    layout.just_opened = just_opened;
    cursor.* = at;
    return out;
}

inline fn breakLine(out: [*]u8, count: usize, filler: simd.Bytes, added: *usize) [*]u8 {
    out[0] = '\n';
    simd.store(out + 1, filler);
    var done: usize = simd.width;
    while (done < count) : (done += simd.width) simd.store(out + 1 + done, filler);
    added.* += 1 + count;
    return out + 1 + count;
}

inline fn copyString(quote: Cursor, out: [*]u8) usize {
    out[0] = '"';
    var len: usize = 1;
    while (true) {
        const bytes = simd.load(quote + len);
        simd.store(out + len, bytes);
        const found = simd.mask(simd.equal(bytes, '"') | simd.equal(bytes, '\\'));
        if (found == 0) {
            len += simd.width;
            continue;
        }
        len += @ctz(found) + 1;
        if (quote[len - 1] == '"') return len;
        out[len] = quote[len];
        len += 1;
    }
}

/// Copies a number, `true`, `false` or `null`. At a comma it copies nothing.
inline fn copyWord(start: Cursor, out: [*]u8) usize {
    var len: usize = 0;
    while (true) : (len += simd.width) {
        const bytes = simd.load(start + len);
        simd.store(out + len, bytes);
        const closers = simd.equal(bytes | simd.splat(0x20), '}');
        const found = simd.mask(simd.belowSigned(bytes, ' ' + 1) | simd.equal(bytes, ',') | closers);
        if (found != 0) return len + @ctz(found);
    }
}
