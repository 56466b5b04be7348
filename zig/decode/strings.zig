//! Decodes strings: into the pools for JavaScript, or into plain bytes for the core's own use.

const abi = @import("../abi.zig");
const convert = @import("../convert/text.zig");
const lists = @import("../memory/lists.zig");
const simd = @import("../scan/simd.zig");
const string = @import("../scan/string.zig");
const utf8 = @import("../scan/utf8.zig");
const Decoder = @import("Decoder.zig");
const Pools = @import("Pools.zig");
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;

/// Copies while it scans, in the hope that the string is plain ASCII.
pub inline fn decode(d: *Decoder, quote: Cursor) ?Cursor {
    const pools = &d.pools;
    const used = pools.narrow.open.len();
    const out = pools.quick_piece + used;
    // Most strings end within the first vector. It is handled before the loop, since V8 checks the stack at each
    // iteration.
    if (used + simd.width > pools.quick_limit) return decodeRest(d, quote, 0);
    var len: usize = @ctz(copyVector(quote + 1, out));
    // The rest are copied a block at a time, since fewer iterations mean fewer mispredicted branches.
    if (len >= simd.width) {
        len = simd.width;
        while (true) : (len += block_len) {
            if (used + len + block_len > pools.quick_limit) return decodeRest(d, quote, len);
            const found = copyBlock(quote + 1 + len, out + len);
            if (found == 0) continue;
            len += @ctz(found);
            break;
        }
    }
    if (quote[1 + len] == '"') {
        @branchHint(.likely);
        if (used + len > pools.piece_units) return commitNarrow(d, len, quote, quote + len + 2);
        return d.yield(Pools.commitQuickly(&pools.narrow.open, len), quote + len + 2);
    }
    return if (quote[1 + len] >= 0x80) decodeWide(d, quote, quote + 1 + len, len) else decodeRest(d, quote, len);
}

/// Copies one vector, and returns the mask of its bytes that are not plain ASCII text.
inline fn copyVector(from: Cursor, to: [*]u8) u32 {
    const bytes = simd.load(from);
    simd.store(to, bytes);
    return string.specials(bytes);
}

const block_len = 2 * simd.width;

inline fn copyBlock(from: Cursor, to: [*]u8) u64 {
    var found: u64 = 0;
    inline for (0..block_len / simd.width) |i| {
        found |= @as(u64, copyVector(from + i * simd.width, to + i * simd.width)) << i * simd.width;
    }
    return found;
}

inline fn commit(d: *Decoder, pool: anytype, len: usize, start: Cursor, end: Cursor) ?Cursor {
    d.slot = d.pools.commit(d.gpa, pool, len) catch |err| {
        return d.source.fail(if (err == error.ValueTooLong) .ValueTooLong else .OutOfMemory, start);
    };
    return end;
}

noinline fn commitNarrow(d: *Decoder, len: usize, start: Cursor, end: Cursor) ?Cursor {
    return commit(d, &d.pools.narrow, len, start, end);
}

/// The unused end of a pool, held in registers while one string is written.
fn Room(comptime Unit: type) type {
    return struct {
        out: [*]Unit,
        limit: [*]Unit,

        inline fn after(pool: anytype, len: usize) @This() {
            return .{ .out = pool.end() + len, .limit = pool.units.ptr + pool.units.len };
        }

        inline fn ensureVector(room: *@This(), d: *Decoder, pool: anytype) error{OutOfMemory}!void {
            if (room.limit - room.out >= 2 * simd.width) return;
            const len = room.out - pool.end();
            try pool.reserve(d.gpa, len + 2 * simd.width);
            room.* = after(pool, len);
        }
    };
}

/// Continues after `copied` plain bytes, resolving escapes, for as long as the string is ASCII.
noinline fn decodeRest(d: *Decoder, quote: Cursor, copied: usize) ?Cursor {
    const pool = &d.pools.narrow;
    var room: Room(u8) = .after(pool, copied);
    var at = quote + 1 + copied;
    while (true) {
        room.ensureVector(d, pool) catch return d.outOfMemory(quote);
        const found = copyVector(at, room.out);
        if (found == 0) {
            room.out += simd.width;
            at += simd.width;
            continue;
        }
        room.out += @ctz(found);
        at += @ctz(found);
        if (at[0] == '"') return commitNarrow(d, room.out - pool.end(), quote, at + 1);
        if (at[0] != '\\') break;
        const unit, const escape_len = string.readEscape(at);
        if (unit >= 0x80) break;
        room.out[0] = @intCast(unit);
        room.out += 1;
        at += escape_len;
    }
    d.pools.updateQuick();
    return decodeWide(d, quote, at, room.out - pool.end());
}

/// Continues in UTF-16 at `from`, after the `copied` bytes in the narrow pool, and checks the text as it converts it.
noinline fn decodeWide(d: *Decoder, quote: Cursor, from: Cursor, copied: usize) ?Cursor {
    const pool = &d.pools.wide;
    pool.reserve(d.gpa, copied + simd.width) catch return d.outOfMemory(quote);
    const narrow, const wide = .{ d.pools.narrow.end(), pool.end() };
    var widened: usize = 0;
    while (widened < copied) : (widened += simd.width) convert.widen(narrow + widened, wide + widened);

    var room: Room(u16) = .after(pool, copied);
    var at = from;
    while (at[0] != '"') {
        room.ensureVector(d, pool) catch return d.outOfMemory(quote);
        if (at[0] == '\\') {
            const unit, const escape_len = string.readEscape(at);
            if (unit > 0xFFFF) return d.source.fail(.SyntaxError, at);
            room.out[0] = @intCast(unit);
            room.out += 1;
            at += escape_len;
            continue;
        }
        const bytes = simd.load(at);
        const found = string.specials(bytes);
        if (found == 0) {
            convert.widen(at, room.out);
            room.out += simd.width;
            at += simd.width;
        } else if (found & 1 == 0 and simd.nonAscii(bytes) & simd.upToFirst(found) == 0) {
            convert.widen(at, room.out);
            room.out += @ctz(found);
            at += @ctz(found);
        } else if (convert.checkedBlock(at, bytes, found, room.out)) |block| {
            room.out += block.units;
            at += block.bytes;
        } else {
            if (at[0] < ' ' and !Source.allowsControl(d.source.flags, at[0])) return d.source.fail(.SyntaxError, at);
            const next = if (at[0] < 0x80) at + 1 else utf8.skipCharacter(&d.source, at) orelse return null;
            room.out += convert.character(at[0 .. next - at], room.out);
            at = next;
        }
    }
    return commit(d, pool, room.out - pool.end(), quote, at + 1);
}

fn storeWide(d: *Decoder, text: []const u8, start: Cursor, end: Cursor) ?Cursor {
    const pool = &d.pools.wide;
    pool.reserve(d.gpa, text.len + simd.width) catch return d.outOfMemory(start);
    return commit(d, &d.pools.wide, convert.toUtf16(text, pool.end()), start, end);
}

/// Stores checked text as a string without unescaping it. `start` and `end` bound the value in the input.
pub noinline fn storeVerbatim(d: *Decoder, text: []const u8, start: Cursor, end: Cursor) ?Cursor {
    return if (convert.isAscii(text)) storeAscii(d, text, start, end) else storeWide(d, text, start, end);
}

pub inline fn storeAscii(d: *Decoder, text: []const u8, start: Cursor, end: Cursor) ?Cursor {
    const pool = &d.pools.narrow;
    pool.reserve(d.gpa, text.len + block_len) catch return d.outOfMemory(start);
    // `memory.copy` is a call out of wasm, and most numbers are shorter than a block.
    if (text.len <= block_len) _ = copyBlock(text.ptr, pool.end()) else @memcpy(pool.end(), text);
    return commitNarrow(d, text.len, start, end);
}

/// Leaves the string in `d.text`, unescaped and followed by a quote or NUL and padding, until the next call.
pub inline fn readText(d: *Decoder, quote: Cursor) ?Cursor {
    if (quote[0] != '"') return d.source.fail(.SyntaxError, quote);
    d.source.saw_escape = false;
    const end = string.skip(&d.source, quote) orelse return null;
    d.text = quote[1 .. end - quote - 1];
    return if (d.source.saw_escape) unescapeText(d, end) else end;
}

noinline fn unescapeText(d: *Decoder, end: Cursor) ?Cursor {
    lists.reserve(&d.unescaped, d.gpa, d.text.len + abi.padding) catch return d.outOfMemory(d.text.ptr - 1);
    d.text = convert.unescape(d.text, d.unescaped.items.ptr);
    d.unescaped.items.ptr[d.text.len] = 0;
    return end;
}

/// Leaves the key in `d.text`, and returns the start of its value.
pub noinline fn readKey(d: *Decoder, quote: Cursor) ?Cursor {
    return d.source.skipColon(readText(d, quote) orelse return null);
}
