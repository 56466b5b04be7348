//! Decodes objects whose keys are data. The record is a header, and then an entry for each member.

const abi = @import("../abi.zig");
const any = @import("any.zig");
const keys = @import("../plan/keys.zig");
const lists = @import("../memory/lists.zig");
const loose_empty = @import("loose_empty.zig");
const number = @import("../scan/number.zig");
const objects = @import("objects.zig");
const slots = @import("slot.zig");
const strings = @import("strings.zig");
const value = @import("value.zig");
const walk = @import("../scan/walk.zig");
const Decoder = @import("Decoder.zig");
const Node = @import("../plan/node.zig").Node;
const Pools = @import("Pools.zig");
const Shapes = @import("Shapes.zig");
const Cursor = @import("../scan/Source.zig").Cursor;
const Shape = Shapes.Shape;

/// An entry has three slots: the key, the value, and the key's hash and offset. The binding reports a repeat at that
/// offset.
const entry_slots = 3;

/// Continues an object at `quote`, after the members of `prefix`, whose values are on the stack from `base`.
pub noinline fn decode(
    d: *Decoder,
    member: *const Node,
    prefix: ?*Shape,
    brace: Cursor,
    base: usize,
    quote: Cursor,
    depth: u32,
) ?Cursor {
    var opened: Opened = undefined;
    open(d, &opened, prefix, brace, base) catch return d.outOfMemory(quote);
    var guess = &Shapes.none;
    var at = quote;
    while (true) {
        at = pushKey(d, at, &opened.signature) orelse return null;
        at = (if (member != &any.untyped)
            value.decode(d, member, at, depth - 1)
        else if (at[0] == '{')
            objects.decode(d, member, at, depth - 1, &guess)
        else
            any.decode(d, at, depth - 1, &guess)) orelse return null;
        d.stack.items[d.stack.items.len - 2] = d.slot;
        if (!Decoder.nextMember(&at)) break;
    }
    return close(d, &opened, member, at, depth);
}

/// The decoder's state at the start of an object. `decode` keeps few locals and calls `objects.decode` directly, since
/// each level of nesting puts its frames on the call stack.
const Opened = struct {
    prefix: ?*Shape,
    brace: Cursor,
    base: usize,
    first_unshaped: usize,
    /// A hash of the keys so far.
    signature: u32,
    records: usize,
    pools: Pools.Mark,
    slow_numbers: @FieldType(Decoder, "slow_numbers"),
};

noinline fn open(d: *Decoder, opened: *Opened, prefix: ?*Shape, brace: Cursor, base: usize) error{OutOfMemory}!void {
    const signature = try spreadPrefix(d, prefix, base);
    opened.* = .{
        .prefix = prefix,
        .brace = brace,
        .base = base,
        .first_unshaped = d.stack.items.len,
        .signature = signature,
        .records = d.records.items.len,
        .pools = d.pools.mark(),
        .slow_numbers = d.slow_numbers,
    };
}

noinline fn close(d: *Decoder, opened: *const Opened, member: *const Node, at: Cursor, depth: u32) ?Cursor {
    const end = d.close('}', at) orelse return null;
    const entries = d.stack.items[opened.base + 1 ..];
    const sparse_indexes = countSparseIndexes(entries);
    const keys_are = judgeKeys(d, entries) catch return d.outOfMemory(at);
    if (keys_are == .any) d.noteUnverifiedKeys(entries.len / entry_slots);
    const is_verbatim = opened.prefix == null and d.records.items.len == opened.records and
        d.slow_numbers == opened.slow_numbers and !d.source.flags.control_characters and readsVerbatim(member);
    if (keys_are != .any and is_verbatim and sparse_indexes >= min_sparse_indexes) {
        d.stack.items.len = opened.base;
        d.pools.rewind(opened.pools);
        const text = opened.brace[0 .. end - opened.brace];
        return d.box(slots.tagBits(.text), strings.storeVerbatim(d, text, opened.brace, end) orelse return null);
    }
    if (d.shapes.recurs(opened.signature, entries.len / entry_slots)) learnShape(d, opened.prefix, opened.first_unshaped, depth);
    return d.yield(storeEntries(d, opened.base, keys_are) catch return d.outOfMemory(at), end);
}

/// An object with this many scattered index keys goes to `JSON.parse`, which sizes it first and so takes half the time.
const min_sparse_indexes = 64;

fn countSparseIndexes(entries: []const slots.Slot) usize {
    var count: usize = 0;
    var entry: usize = 0;
    while (entry < entries.len) : (entry += entry_slots) {
        count += @intFromBool(slots.isInt(entries[entry]) and @as(u32, @truncate(entries[entry])) > 2 * entries.len);
    }
    return if (2 * entry_slots * count > entries.len) count else 0;
}

/// Whether `JSON.parse` gives the same value as `node`, provided that it needs no record and is no slowly read number.
fn readsVerbatim(node: *const Node) bool {
    return switch (node.kind) {
        .any, .null, .bool, .string, .int, .f64 => true,
        else => false,
    };
}

/// Turns the values of `prefix` into a header and entries. Returns a hash of its keys.
fn spreadPrefix(d: *Decoder, prefix: ?*Shape, base: usize) error{OutOfMemory}!u32 {
    try d.shapes.prepare(d.gpa);
    var count = d.stack.items.len - base;
    _ = try d.extend(&d.stack, 1 + (entry_slots - 1) * count);
    var shape = prefix;
    while (shape) |last| : (shape = last.parent) {
        count -= 1;
        const entry = d.stack.items[base + 1 + entry_slots * count ..];
        entry[1] = d.stack.items[base + count];
        entry[0] = slots.tagged(.known_key, last.key.id);
        entry[2] = slots.pair(0, hashOfKey(last.key.name, indexIn(last.key.name)));
    }
    return if (prefix) |last| last.id else 0;
}

/// Pushes an entry for the key at `quote`, and returns the start of its value.
fn pushKey(d: *Decoder, quote: Cursor, signature: *u32) ?Cursor {
    const end = strings.readText(d, quote) orelse return null;
    const index = indexIn(d.text);
    const hash = hashOfKey(d.text, index);
    signature.* = @truncate(keys.mix(@as(u64, signature.*) << 32 | hash));
    if (index) |small| {
        d.slot = slots.tagged(.int, small);
    } else if (d.shapes.known.notice(d.text, hash)) |key| {
        d.slot = slots.tagged(.known_key, key.id);
    } else _ = strings.decode(d, quote) orelse return null;
    return pushEntry(d, quote, end, hash);
}

/// The key is in `d.slot`, and spans from `quote` to `end`. Returns the start of the value.
fn pushEntry(d: *Decoder, quote: Cursor, end: Cursor, hash: u32) ?Cursor {
    const entry = d.extend(&d.stack, entry_slots) catch return d.outOfMemory(quote);
    d.stack.items[entry] = d.slot;
    d.stack.items[entry + 2] = slots.pair(d.source.offsetOf(quote), hash);
    return d.source.skipColon(end);
}

/// Each step of the hash is reversible, so no two indexes collide.
inline fn hashOfKey(name: []const u8, index: ?u32) u32 {
    const product = (index orelse return keys.hash(name)) *% 0x9E37_79B1 & 0x7FFF_FFFF;
    return product ^ product >> 15;
}

/// Returns the small array index that `key` spells, if any. JavaScript stores such keys apart from the others.
fn indexIn(key: []const u8) ?u32 {
    if (key.len -% 1 >= 9 or (key[0] == '0' and key.len > 1)) return null;
    var index: u32 = 0;
    for (key) |byte| index = if (number.isDigit(byte)) 10 * index + (byte - '0') else return null;
    return index;
}

const max_probes = 48;

/// Tries to prove the keys distinct. If two have one hash, or too many share a bucket, the binding must compare them.
fn judgeKeys(d: *Decoder, entries: []const slots.Slot) error{OutOfMemory}!abi.Keys {
    const bucket_count = @as(usize, 4) << @intCast(@bitSizeOf(usize) - 1 - @clz(entries.len / entry_slots));
    d.hashes.items.len = 0;
    try lists.reserve(&d.hashes, d.gpa, bucket_count);
    const buckets = d.hashes.items.ptr[0..bucket_count];
    @memset(buckets, 0);
    var are_known = true;
    var entry: usize = 0;
    while (entry < entries.len) : (entry += entry_slots) {
        are_known = are_known and entries[entry] >> 32 == slots.tagBits(.known_key);
        const hash: u32 = @intCast(entries[entry + 2] >> 32 | 1 << 31);
        for (0..max_probes) |probe| {
            const bucket = &buckets[(hash +% probe) & (bucket_count - 1)];
            if (bucket.* == hash) return .any;
            if (bucket.* != 0) continue;
            bucket.* = hash;
            break;
        } else return .any;
    }
    return if (are_known) .known else .distinct;
}

noinline fn learnShape(d: *Decoder, prefix: ?*Shape, first_entry: usize, depth: u32) void {
    var shape = prefix;
    var entry = first_entry;
    while (entry < d.stack.items.len) : (entry += entry_slots) {
        _ = strings.readText(d, d.source.text.ptr + @as(u32, @truncate(d.stack.items[entry + 2]))) orelse return;
        // A large index is almost always data, so it is not worth learning.
        if ((indexIn(d.text) orelse 0) >= Shapes.max_index) return;
        shape = d.shapes.learn(shape, depth, d.text) orelse return;
    }
}

/// Moves a header and the entries after it off the stack.
pub fn storeEntries(d: *Decoder, header: usize, keys_are: abi.Keys) error{OutOfMemory}!slots.Slot {
    d.stack.items[header] = slots.pair((d.stack.items.len - header) / entry_slots, @intFromEnum(keys_are));
    return slots.reference(try d.moveToRecords(header), slots.tagBits(.dictionary));
}

/// Tells the enclosing unions if the binding may still refuse the unknown members that a struct keeps.
pub fn noteUnverifiedKept(d: *Decoder, header: usize, has_reserved_names: bool) error{OutOfMemory}!void {
    const entries = d.stack.items[header + 1 ..];
    d.unverified_keys +%= @intFromBool(has_reserved_names);
    if (try judgeKeys(d, entries) == .any) d.noteUnverifiedKeys(entries.len / entry_slots);
}

/// Pushes the member at `quote` as an entry, for the struct `node`, which keeps it.
pub noinline fn keepMember(d: *Decoder, node: *const Node, quote: Cursor, depth: u32) ?Cursor {
    d.shapes.prepare(d.gpa) catch return d.outOfMemory(quote);
    var signature: u32 = 0;
    const at = pushKey(d, quote, &signature) orelse return null;
    const rest = node.as.fields.rest;
    const end = (if (rest.kind == .any) any.decode(d, at, depth, d.shapes.guessFor(node.id)) else value.decode(d, rest, at, depth)) orelse
        return null;
    d.stack.items[d.stack.items.len - 2] = d.slot;
    return end;
}

/// Always makes a dictionary, never a shape, because the keys have a type or some are left out.
pub noinline fn decodeEntries(d: *Decoder, node: *const Node, start: Cursor, depth: u32) ?Cursor {
    if (start[0] != '{') return loose_empty.decode(d, node, start, depth);
    var at = d.open('{', node, start, depth) orelse return null;
    const header = d.extend(&d.stack, 1) catch return d.outOfMemory(start);
    var has_more = at[0] != '}';
    while (has_more) : (has_more = Decoder.nextMember(&at)) {
        if (at[0] != '"') return d.source.fail(.SyntaxError, at);
        if (node.as.entries.skipped) |skipped| {
            const member = strings.readKey(d, at) orelse return null;
            if (skipped.find(d.text) != null) {
                at = walk.skipValue(&d.source, member, depth - 1) orelse return null;
                continue;
            }
        }
        at = pushEntry(d, at, value.decode(d, node.as.entries.key, at, depth - 1) orelse return null, 0) orelse return null;
        at = value.decode(d, node.as.entries.value, at, depth - 1) orelse return null;
        d.stack.items[d.stack.items.len - 2] = d.slot;
    }
    d.noteUnverifiedKeys((d.stack.items.len - header) / entry_slots);
    const dictionary = storeEntries(d, header, .any) catch return d.outOfMemory(at);
    d.slot = slots.ofNode(node.id, @as(u32, @truncate(dictionary)));
    return d.close('}', at);
}
