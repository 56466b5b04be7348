//! Decodes objects with declared fields.

const abi = @import("../abi.zig");
const dictionaries = @import("dictionaries.zig");
const keys = @import("../plan/keys.zig");
const lists = @import("../memory/lists.zig");
const loose_empty = @import("loose_empty.zig");
const plan = @import("../plan/node.zig");
const recovery = @import("recovery.zig");
const slots = @import("slot.zig");
const strings = @import("strings.zig");
const value = @import("value.zig");
const walk = @import("../scan/walk.zig");
const Decoder = @import("Decoder.zig");
const KeyGuesses = @import("../scan/KeyGuesses.zig");
const Source = @import("../scan/Source.zig");
const Cursor = Source.Cursor;
const Key = keys.Key;
const Node = plan.Node;

/// A dense struct is decoded straight into its record. Other structs use the stack, which holds a bit for each field
/// seen, then a slot for each field if the struct is sparse, and then a header and entries for kept members.
pub noinline fn decode(d: *Decoder, node: *const Node, start: Cursor, depth: u32) ?Cursor {
    if (start[0] != '{') return loose_empty.decode(d, node, start, depth);
    if (depth == 0) return d.source.fail(.TooDeep, start);
    const fields = node.as.fields;
    const presence = d.stack.items.len;
    const uses_stack = fields.uses_stack;
    if (uses_stack) openPresence(d, fields) catch return d.outOfMemory(start);
    const list = if (fields.is_sparse) &d.stack else &d.records;
    const base = d.extend(list, fields.list.len) catch return d.outOfMemory(start);
    if (fields.has_entries) _ = d.extend(&d.stack, 1) catch return d.outOfMemory(start);

    var seen: u64 = 0;
    var key = &fields.table.start;
    var at = start + 1;
    while (true) {
        var separator = at;
        if (key.separator.matches(at)) {
            at = Source.skipRareSpace(at + key.separator.len);
            key = key.next;
        } else {
            if (at[0] != ',') at = Source.skipSpace(at);
            if (at[0] == '}') break;
            var found: Found = undefined;
            at = findField(d, node, key, separator, at, depth - 1, &found) orelse return null;
            key = found.key orelse break;
            separator = found.quote;
        }
        const index = key.index;
        const bit = @as(u64, 1) << @truncate(index);
        const is_repeat = if (index < 64) seen & bit != 0 else markWide(d, presence + index / 64, bit);
        if (is_repeat) {
            at = decodeRepeat(d, node, index, separator, at, depth - 1) orelse return null;
            if (!d.source.flags.use_last) continue;
        } else {
            if (index < 64) seen |= bit;
            const field = if (d.source.flags.null_as_missing) nodeFor(fields, index, at) else fields.list[index].node;
            at = value.decodeInline(d, field, at, depth - 1) orelse return null;
        }
        list.items[base + index] = d.slot;
    }
    if (uses_stack) {
        d.stack.items[presence] = seen;
        return closePresence(d, node, presence, base, at);
    }
    const missing = fields.groups[0].required & ~seen;
    if (missing != 0) return d.refuseWith(.MissingField, at, node, @ctz(missing));
    return d.yield(slots.ofNode(node.id, 2 * base), at + 1);
}

const null_node: Node = .{ .id = abi.no_node, .kind = .null, .nullable = true };

/// Serves `null_as_missing`. A `null` that counts as missing is read like any other, and dropped at the closing brace.
noinline fn nodeFor(fields: *const plan.Fields, index: usize, at: Cursor) *const Node {
    const drops_null = fields.groups[index / 64].drops_null >> @truncate(index) & 1 != 0;
    return if (drops_null and Source.startsWith(at, "null")) &null_node else fields.list[index].node;
}

/// `key` is null if the object has ended.
const Found = struct { key: ?*Key, quote: Cursor };

/// Skips any unknown members after the value of `previous`, which ends at `separator` and is followed by the token at
/// `from`. Returns the start of the next field's value, or the closing brace.
noinline fn findField(
    d: *Decoder,
    node: *const Node,
    previous: *Key,
    separator: Cursor,
    from: Cursor,
    depth: u32,
    found: *Found,
) ?Cursor {
    const table = node.as.fields.table;
    const is_first = previous == &table.start;
    if (!node.as.fields.has_met_unknown) direct: {
        var quote = from;
        if (!is_first and !Decoder.nextMember(&quote)) break :direct;
        const end = strings.readText(d, quote) orelse return null;
        const key = if (keys.equal(previous.next.name(), d.text)) previous.next else table.find(d.text) orelse
            break :direct;
        const at = d.source.skipColon(end) orelse return null;
        found.* = .{ .key = key, .quote = quote };
        previous.next = key;
        previous.separator.learn(separator, at, d.source.flags);
        return at;
    }
    // The key's address gives each key of each struct a state that is almost always its own.
    const place: u32 = KeyGuesses.first(@truncate(@intFromPtr(previous)));
    var state = place - @intFromBool(!is_first);
    var at = separator;
    var token = from;
    while (true) {
        const start = at;
        const guess = &d.source.key_guesses.guesses[state];
        if (guess.separator.matches(at)) {
            at = Source.skipRareSpace(at + guess.separator.len);
        } else {
            if (start != separator) token = Source.skipSpace(at);
            found.key = null;
            if (token[0] == '}') return token;
            at = KeyGuesses.learn(&d.source, place, state, start, token) orelse return null;
        }
        const quote = start + guess.key_start;
        if (guess.unknown_to != node.id +% 1 or d.source.flags.ignore_key_case) {
            var name = quote[1 .. guess.key_end - guess.key_start - 1];
            if (guess.has_escapes) {
                _ = strings.readText(d, quote) orelse return null;
                name = d.text;
            }
            if (table.find(name)) |key| {
                found.* = .{ .key = key, .quote = quote };
                previous.next = key;
                if (start == separator) previous.separator = guess.separator else previous.separator.forget();
                return at;
            }
            if (d.source.flags.ignore_key_case) {
                // A match in another case is not learnt as a guess, since the next call may not ignore case.
                found.* = .{ .key = table.findInAnyCase(name), .quote = quote };
                if (found.key != null) return at;
            }
            guess.unknown_to = node.id +% 1;
        }
        node.as.fields.has_met_unknown = true;
        state = guess.next;
        at = passUnknown(d, node, quote, at, depth, state) orelse return null;
    }
}

fn openPresence(d: *Decoder, fields: *const plan.Fields) error{OutOfMemory}!void {
    const presence = try d.extend(&d.stack, fields.groups.len);
    // A loop is used because `@memset` is a call out of wasm.
    for (1..fields.groups.len) |group| @as(*volatile slots.Slot, &d.stack.items[presence + group]).* = 0;
}

inline fn markWide(d: *Decoder, slot: usize, bit: u64) bool {
    defer d.stack.items[slot] |= bit;
    return d.stack.items[slot] & bit != 0;
}

/// The slots of the fields start at `base`.
noinline fn closePresence(d: *Decoder, node: *const Node, presence: usize, base: usize, brace: Cursor) ?Cursor {
    const fields = node.as.fields;
    const values = (if (fields.is_sparse) d.stack.items else d.records.items)[base..];
    // The keys that seem to be missing may be among those that were skipped.
    const is_truncated = d.faults_wanted == 0;
    for (fields.groups, d.stack.items[presence..][0..fields.groups.len], 0..) |group, *seen, number| {
        var droppable = if (d.source.flags.null_as_missing) group.drops_null & seen.* else 0;
        while (droppable != 0) : (droppable &= droppable - 1) {
            if (values[64 * number + @ctz(droppable)] == slots.tagged(.null, 0)) seen.* ^= droppable & -%droppable;
        }
        const missing = group.required & ~seen.*;
        if (node.recovers) d.faults_wanted -|= @popCount(missing);
        if (missing != 0 and !node.recovers) return d.refuseWith(.MissingField, brace, node, 64 * number + @ctz(missing));
        var absent = group.defaulted & ~seen.*;
        seen.* |= absent;
        while (absent != 0) : (absent &= absent - 1) {
            const index = 64 * number + @ctz(absent);
            const stand_in = fields.list[index].default;
            d.deferrals +%= 1;
            values[index] = if (stand_in == abi.null_node or is_truncated) slots.tagged(.null, 0) else slots.ofNode(stand_in, d.source.offsetOf(brace));
        }
    }
    const record = if (fields.is_sparse) storeSparse(d, fields, presence) catch return d.outOfMemory(brace) else base;
    d.slot = slots.ofNode(node.id, 2 * record);
    const header = presence + fields.groups.len + if (fields.is_sparse) fields.list.len else 0;
    if (d.stack.items.len > header + 1) storeKept(d, node, header) catch return d.outOfMemory(brace);
    d.stack.items.len = presence;
    return brace + 1;
}

inline fn passUnknown(d: *Decoder, node: *const Node, quote: Cursor, at: Cursor, depth: u32, place: u32) ?Cursor {
    const unknown = node.as.fields.unknown;
    if (unknown == .ignore or (unknown == .by_option and d.source.flags.ignore_unknown_fields)) {
        return walk.skipMember(&d.source, at, depth, place);
    }
    return if (unknown == .keep) dictionaries.keepMember(d, node, quote, depth) else refuseMember(d, node, .UnknownField, quote, at, depth);
}

/// Fails, unless the struct recovers: then it stores the code and the offset as an entry, and skips the value.
noinline fn refuseMember(d: *Decoder, node: *const Node, code: abi.Code, quote: Cursor, at: Cursor, depth: u32) ?Cursor {
    if (!node.recovers or node.as.fields.unknown == .keep) return d.refuse(code, quote, node);
    const entry = d.extend(&d.stack, 3) catch return d.outOfMemory(quote);
    d.stack.items[entry..][0..3].* = .{ @intFromEnum(code), 0, d.source.offsetOf(quote) };
    d.faults_wanted -|= 1;
    return recovery.endMember(d, walk.skipAnyValue(&d.source, at, depth) orelse return null, depth);
}

/// Reads the value of a repeated key. As in std.json, the discarded value must still fit the type.
noinline fn decodeRepeat(d: *Decoder, node: *const Node, index: usize, separator: Cursor, at: Cursor, depth: u32) ?Cursor {
    @branchHint(.cold);
    var quote = separator;
    while (quote[0] != '"') quote += 1;
    if (!d.source.flags.use_first and !d.source.flags.use_last) {
        return refuseMember(d, node, .DuplicateField, quote, at, depth);
    }
    return value.decode(d, if (d.source.flags.null_as_missing) nodeFor(node.as.fields, index, at) else node.as.fields.list[index].node, at, depth);
}

/// Writes the presence bits, and the fields that are present.
fn storeSparse(d: *Decoder, fields: *const plan.Fields, presence: usize) error{OutOfMemory}!usize {
    const base = presence + fields.groups.len;
    try lists.reserve(&d.records, d.gpa, fields.groups.len + fields.list.len);
    const index = d.records.items.len;
    const record = d.records.items.ptr + index;
    var len = fields.groups.len;
    for (d.stack.items[presence..base], 0..) |seen, group| {
        record[group] = seen;
        var rest = seen;
        while (rest != 0) : (rest &= rest - 1) {
            record[len] = d.stack.items[base + 64 * group + @ctz(rest)];
            len += 1;
        }
    }
    d.records.items.len += len;
    return index;
}

/// Gives a struct with kept entries an odd reference, which points to its ordinary slot and then that of the entries.
noinline fn storeKept(d: *Decoder, node: *const Node, header: usize) error{OutOfMemory}!void {
    if (d.attempts.open_unions > 0) try dictionaries.noteUnverifiedKept(d, header, node.as.fields.has_reserved_names);
    const entries = try dictionaries.storeEntries(d, header, .any);
    const index = try d.extend(&d.records, 2);
    d.records.items[index..][0..2].* = .{ d.slot, entries };
    d.slot = slots.ofNode(node.id, 2 * index + 1);
}
