//! Decodes the three kinds of union.

const abi = @import("../abi.zig");
const scalars = @import("scalars.zig");
const slots = @import("slot.zig");
const strings = @import("strings.zig");
const value = @import("value.zig");
const Attempts = @import("Attempts.zig");
const Decoder = @import("Decoder.zig");
const Key = @import("../plan/keys.zig").Key;
const Node = @import("../plan/node.zig").Node;
const Source = @import("../scan/Source.zig");
const Table = @import("../plan/keys.zig").Table;
const Cursor = Source.Cursor;

/// Decodes `{"tag": value}`. A fault's detail is 1 if the object has no key or too many.
pub noinline fn decodeTagged(d: *Decoder, node: *const Node, start: Cursor, depth: u32) ?Cursor {
    const quote = d.open('{', node, start, depth) orelse return null;
    if (quote[0] == '}') return d.refuseWith(.UnexpectedToken, start, node, 1);
    var at = strings.readKey(d, quote) orelse return null;
    const arm = (node.as.tags.table.find(d.text) orelse return d.refuse(.UnknownField, quote, node)).index;
    at = value.decode(d, node.as.tags.arms[arm], at, depth - 1) orelse return null;
    if (Decoder.nextMember(&at)) return d.refuseWith(.UnexpectedToken, at, node, 1);
    return d.wrap(node, arm, d.close('}', at) orelse return null);
}

/// Finds the tag, then decodes the whole object as that arm, of which the tag is a field.
pub noinline fn decodeDiscriminated(d: *Decoder, node: *const Node, start: Cursor, depth: u32) ?Cursor {
    const tags = node.as.tags;
    const first = d.open('{', node, start, depth) orelse return null;
    const usual = &tags.tag_keys.start.separator;
    const is_guessed = usual.matches(start + 1) and !d.source.flags.use_last;
    const first_value = if (is_guessed)
        Source.skipRareSpace(start + 1 + usual.len)
    else
        tagIfFirst(d, tags.tag_keys, start, first);
    const is_first = first_value != null;
    const tag = first_value orelse findTag(d, node, start, first, depth) orelse return null;

    if (tag[0] | 0x20 == '{') return d.refuseWith(.UnexpectedToken, tag, node, 1);
    var found: ?*Key = undefined;
    _ = scalars.readMember(d, tags.table, tag, &found) orelse return null;
    if (found == null and !tags.has_fallback) {
        return d.refuseWith(if (tags.classes & @intFromEnum(Source.classOf(tag[0])) == 0) .UnexpectedToken else .InvalidEnumTag, tag, node, 1);
    }
    const arm = if (found) |key| key.index else tags.arms.len - 1;
    d.lookahead.passes += @intFromBool(!is_first);
    defer d.lookahead.passes -= @intFromBool(!is_first);
    return value.decode(d, tags.arms[arm], start, depth);
}

/// A fault here can be ignored, because `findTag` meets it again.
noinline fn tagIfFirst(d: *Decoder, tag_keys: *Table, brace: Cursor, quote: Cursor) ?Cursor {
    if (d.source.flags.use_last) return null;
    const at = strings.readKey(d, quote) orelse return null;
    tag_keys.start.next = tag_keys.find(d.text) orelse return null;
    tag_keys.start.separator.learn(brace + 1, at, d.source.flags);
    return at;
}

noinline fn findTag(d: *Decoder, node: *const Node, brace: Cursor, first: Cursor, depth: u32) ?Cursor {
    _ = d.lookahead.enter(d.gpa, &d.source, brace, depth) orelse return null;
    var tag: ?Cursor = null;
    // An exact key is preferred, since one in another case may be a field of the arm.
    var other_case: ?Cursor = null;
    var at = first;
    var has_more = at[0] != '}';
    while (has_more) : (has_more = Decoder.nextMember(&at)) {
        at = strings.readKey(d, at) orelse return null;
        if (node.as.tags.tag_keys.find(d.text) != null) {
            if (!d.source.flags.use_last) return at;
            tag = at;
        } else if (d.source.flags.ignore_key_case and (other_case == null or d.source.flags.use_last)) {
            if (node.as.tags.tag_keys.findInAnyCase(d.text) != null) other_case = at;
        }
        at = d.lookahead.skip(&d.source, at, depth - 1) orelse return null;
    }
    return tag orelse other_case orelse d.refuse(.MissingField, at, node);
}

pub noinline fn decodeFirstFit(d: *Decoder, node: *const Node, start: Cursor, depth: u32) ?Cursor {
    const attempts = &d.attempts;
    const is_container = start[0] | 0x20 == '{';
    const place = slots.pair(d.source.offsetOf(start), node.id);
    if (is_container and attempts.outcomes.count() > 0) {
        if (attempts.outcomes.getPtr(place)) |outcome| return replay(d, outcome);
    }
    attempts.open_unions += 1;
    defer attempts.leaveUnion(d.gpa);
    const deferrals, const unverified_keys = .{ d.deferrals, d.unverified_keys };
    const end = tryArms(d, node, start, depth);
    if (!is_container or attempts.open_ambiguous_arms == 0) return end;
    return remember(d, place, start, end, d.deferrals != deferrals, d.unverified_keys != unverified_keys);
}

fn replay(d: *Decoder, outcome: *const Attempts.Outcome) ?Cursor {
    switch (outcome.*) {
        .fits => |fit| {
            d.deferrals +%= @intFromBool(fit.has_deferrals);
            d.unverified_keys +%= @intFromBool(fit.has_unverified_keys);
            return d.yield(fit.slot, fit.end);
        },
        .refused => |fault| d.source.fault = fault,
    }
    return null;
}

noinline fn remember(d: *Decoder, place: u64, start: Cursor, result: ?Cursor, has_deferrals: bool, has_unverified_keys: bool) ?Cursor {
    const outcome: Attempts.Outcome = if (result) |end| .{
        .fits = .{ .slot = d.slot, .end = end, .has_deferrals = has_deferrals, .has_unverified_keys = has_unverified_keys },
    } else .{ .refused = d.source.fault };
    d.attempts.outcomes.putNoClobber(d.gpa, place, outcome) catch return d.outOfMemory(start);
    return result;
}

/// If the binding may still refuse an arm's value, it is stored with the slot of the next arm that fits, or with 0.
inline fn tryArms(d: *Decoder, node: *const Node, start: Cursor, depth: u32) ?Cursor {
    var class = @intFromEnum(Source.classOf(start[0]));
    if (d.source.flags.loose_empty) class = looseClasses(node, class);
    var furthest: Source.Fault = .{};
    var first_fit: slots.Slot = undefined;
    var link: usize = 0;
    var end: ?Cursor = null;
    for (node.as.arms) |arm| {
        if (arm.classes & class == 0) continue;
        // Another arm competes for the value: a later one, or an earlier one that fits unless the binding refuses it.
        const is_ambiguous = arm.later_classes & class != 0 or end != null;
        const deferrals, const unverified_keys = .{ d.deferrals, d.unverified_keys };
        const fit = if (is_ambiguous and start[0] | 0x20 == '{') attempt(d, arm.node, start, depth) else value.decode(d, arm.node, start, depth);
        const after = fit orelse {
            if (!d.source.fault.code.isMismatch()) return null;
            furthest = likelierFault(furthest, d.source.fault, node, d.source.offsetOf(start));
            continue;
        };
        const has_unverified_keys = d.unverified_keys != unverified_keys;
        const may_fail = if (arm.is_fallible) has_unverified_keys or d.deferrals != deferrals else has_unverified_keys and is_ambiguous;
        if (!may_fail and link == 0) return after;
        end = d.wrap(node, 0, after) orelse return null;
        if (link == 0) first_fit = d.slot else d.records.items[link] = d.slot;
        if (!may_fail) break;
        link = d.records.items.len - 1;
    }
    if (end) |after| return d.yield(first_fit, after);
    if (furthest.code == .None) return d.refuse(.UnexpectedToken, start, node);
    d.source.fault = furthest;
    return null;
}

/// An arm that reads `null` or an array as it is goes before those that would take it for an empty collection.
inline fn looseClasses(node: *const Node, class: u32) u32 {
    const array, const object = .{ @intFromEnum(abi.Class.array), @intFromEnum(abi.Class.object) };
    const arms = node.as.arms;
    if (arms.len == 0 or (arms[0].classes | arms[0].later_classes) & class != 0) return class;
    return array | object;
}

/// Decodes an ambiguous arm, and takes back what it wrote if it does not fit. A scalar that fails writes nothing.
noinline fn attempt(d: *Decoder, arm: *const Node, start: Cursor, depth: u32) ?Cursor {
    const pools = d.pools.mark();
    const records, const stack, const lazy = .{ d.records.items.len, d.stack.items.len, d.lazy.entries.items.len };
    const remembered = d.attempts.outcomes.count();
    d.attempts.open_ambiguous_arms += 1;
    defer d.attempts.open_ambiguous_arms -= 1;
    if (value.decode(d, arm, start, depth)) |end| return end;
    // A remembered outcome refers to its records, so they are dropped only if none was added.
    if (d.attempts.outcomes.count() == remembered) {
        d.pools.rewind(pools);
        d.records.items.len = records;
        d.lazy.entries.items.len = lazy;
    }
    d.stack.items.len = stack;
    return null;
}

/// The arm that got furthest was most likely meant. If several fail at the same offset, the fault is the union's.
fn likelierFault(known: Source.Fault, new: Source.Fault, node: *const Node, start: usize) Source.Fault {
    const own: Source.Fault = .{ .code = new.code, .offset = start, .node = node.id };
    if (new.offset == start and new.code == .UnexpectedToken) return if (known.code == .None) own else known;
    const says_nothing = known.code == .None or (known.offset == start and known.code == .UnexpectedToken);
    if (says_nothing or new.offset > known.offset) return new;
    return if (known.offset == start and known.code == new.code) own else known;
}
