//! The nodes of all types, each linked when input first reaches it. docs/internals/records.md lists each kind's words.

const std = @import("std");
const abi = @import("../abi.zig");
const keys = @import("keys.zig");
const plan = @import("node.zig");
const simd = @import("../scan/simd.zig");
const Allocator = std.mem.Allocator;
const Node = plan.Node;
const Plans = @This();

/// Each node needs a slot tag of its own, which limits their number.
const max_nodes = @intFromEnum(abi.Tag.node) - @intFromEnum(abi.Tag.floor);

arena: std.heap.ArenaAllocator,
/// Gives the words of a node, or null without memory.
describe: *const fn (id: u32, indentation: usize) ?[]const u8,
nodes: std.ArrayList(*Node) = .empty,
/// Nodes share a table, and so its guesses, if they have the same keys and were first met at the same indentation.
tables: std.ArrayList(*keys.Table) = .empty,
/// How much of the arena is in use.
bytes: usize = 0,

fn allocator(plans: *Plans) Allocator {
    return .{ .ptr = plans, .vtable = &.{ .alloc = alloc, .resize = Allocator.noResize, .remap = Allocator.noRemap, .free = Allocator.noFree } };
}

fn alloc(context: *anyopaque, len: usize, alignment: std.mem.Alignment, return_address: usize) ?[*]u8 {
    const plans: *Plans = @ptrCast(@alignCast(context));
    plans.bytes +|= len;
    return plans.arena.allocator().rawAlloc(len, alignment, return_address);
}

/// The arena keeps its memory for the next nodes. If it grew again from nothing, it might not fit into the hole it left.
pub fn clear(plans: *Plans) void {
    _ = plans.arena.reset(.retain_capacity);
    plans.bytes = 0;
    plans.nodes = .empty;
    plans.tables = .empty;
}

pub noinline fn get(plans: *Plans, id: u32) Allocator.Error!*Node {
    if (id >= max_nodes) return error.OutOfMemory;
    const arena = plans.allocator();
    while (plans.nodes.items.len <= id) {
        const node = try arena.create(Node);
        node.* = .{ .id = @intCast(plans.nodes.items.len), .kind = .unlinked };
        try plans.nodes.append(arena, node);
    }
    return plans.nodes.items[id];
}

/// The node stays unlinked if this fails.
pub noinline fn link(plans: *Plans, id: u32, indentation: usize) Allocator.Error!void {
    const words = plans.describe(id, indentation) orelse return error.OutOfMemory;
    var loader: Loader = .{ .plans = plans, .arena = plans.allocator(), .rest = words };
    var node: Node = .{ .id = id, .nullable = loader.flag(), .recovers = loader.flag(), .kind = @enumFromInt(loader.word()) };
    try loader.loadDetails(&node);
    std.debug.assert(loader.rest.len == 0);
    node.nullable = node.nullable or node.kind == .null;
    node.is_flat = switch (node.kind) {
        .null, .bool, .string, .f32, .f64, .number_string, .@"enum", .raw, .value => true,
        .int => !node.widens,
        else => false,
    };
    plans.nodes.items[id].* = node;
}

const Loader = struct {
    plans: *Plans,
    arena: Allocator,
    rest: []const u8,

    noinline fn word(loader: *Loader) u32 {
        defer loader.rest = loader.rest[4..];
        return std.mem.readInt(u32, loader.rest[0..4], .little);
    }

    fn flag(loader: *Loader) bool {
        return loader.word() != 0;
    }

    noinline fn long(loader: *Loader) i64 {
        const low: u64 = loader.word();
        return @bitCast(low | @as(u64, loader.word()) << 32);
    }

    fn node(loader: *Loader) Allocator.Error!*const Node {
        return loader.plans.get(loader.word());
    }

    fn loadDetails(loader: *Loader, target: *Node) Allocator.Error!void {
        switch (target.kind) {
            .unlinked, .checked_string, .null, .bool, .string, .bytes, .any, .raw, .value => {},
            .i64, .u64, .bigint, .f32, .f64, .number_string => target.quoted = loader.flag(),
            .int => {
                target.quoted = loader.flag();
                target.widens = loader.flag();
                target.rounds = loader.flag();
                target.as = .{ .range = .{ .min = loader.long(), .max = loader.long() } };
            },
            .date => {
                const offset: i32 = @bitCast(loader.word());
                target.as = .{ .date_offset = if (offset == abi.no_offset) null else offset };
            },
            .array, .record, .located, .sourced, .recovering => target.as = .{ .inner = try loader.node() },
            .checked => target.check = try loader.check(),
            .tuple => target.as = .{ .tuple = try loader.tuple() },
            .entries => target.as = .{ .entries = .{
                .key = try loader.node(),
                .value = try loader.node(),
                .skipped = if (loader.flag()) try loader.keyTable() else null,
            } },
            .@"enum" => target.as = .{ .members = try loader.members() },
            .@"struct" => target.as = .{ .fields = try loader.fields(target.recovers) },
            .tagged, .discriminated => target.as = .{ .tags = try loader.tags(target.kind) },
            .@"union" => target.as = .{ .arms = try loader.arms() },
        }
    }

    noinline fn nodeList(loader: *Loader) Allocator.Error![]const *const Node {
        const list = try loader.arena.alloc(*const Node, loader.word());
        for (list) |*element| element.* = try loader.node();
        return list;
    }

    /// The first guess at the order of keys is the order in which they were declared.
    noinline fn keyTable(loader: *Loader) Allocator.Error!*keys.Table {
        const tables = &loader.plans.tables;
        const id = loader.word();
        if (id < tables.items.len) return tables.items[id];
        const list = try loader.arena.alloc(keys.Key, loader.word());
        const text_len = loader.word();
        var text = try loader.arena.alloc(u8, text_len + simd.width);
        @memcpy(text[0..text_len], loader.rest[0..text_len]);
        loader.rest = loader.rest[std.mem.alignForward(usize, text_len, 4)..];
        const table = try loader.arena.create(keys.Table);
        try table.init(loader.arena, list.len);
        var previous = &table.start;
        for (list) |*key| {
            const index = loader.word();
            const len = loader.word();
            table.add(key, text[0..len], index);
            text = text[len..];
            if (previous != &table.start and previous.index == index) continue;
            previous.next = key;
            previous = key;
        }
        std.debug.assert(id == tables.items.len);
        try tables.append(loader.arena, table);
        return table;
    }

    fn tuple(loader: *Loader) Allocator.Error!*plan.Tuple {
        const made = try loader.arena.create(plan.Tuple);
        made.* = .{ .elements = try loader.nodeList(), .fewest = loader.word(), .has_rest = loader.flag() };
        return made;
    }

    fn check(loader: *Loader) Allocator.Error!*plan.Check {
        const made = try loader.arena.create(plan.Check);
        made.inner = try loader.node();
        made.has_other_rules = loader.flag();
        made.min_len = loader.word();
        made.max_len = loader.word();
        made.excludes_min = loader.flag();
        made.excludes_max = loader.flag();
        made.format = @enumFromInt(loader.word());
        for ([_]*f64{ &made.min, &made.max, &made.step, &made.scale }) |number| number.* = @bitCast(loader.long());
        made.has_length = made.min_len > 0 or made.max_len < std.math.maxInt(u32);
        made.reads_text = made.format != .none;
        for ([_]*[]const u16{ &made.prefix, &made.suffix, &made.infix }) |substring| {
            const units = try loader.arena.alloc(u16, loader.word());
            for (units) |*unit| unit.* = @intCast(loader.word());
            substring.* = units;
            made.reads_text = made.reads_text or units.len > 0;
        }
        return made;
    }

    fn members(loader: *Loader) Allocator.Error!*plan.Members {
        const made = try loader.arena.create(plan.Members);
        made.first = loader.word();
        made.classes = loader.word();
        made.fallback = if (loader.flag()) loader.word() else null;
        made.table = try loader.keyTable();
        return made;
    }

    fn fields(loader: *Loader, recovers: bool) Allocator.Error!*plan.Fields {
        const made = try loader.arena.create(plan.Fields);
        made.unknown = @enumFromInt(loader.word());
        if (made.unknown == .keep) made.rest = try loader.node();
        const list = try loader.arena.alloc(plan.Field, loader.word());
        const groups = try loader.arena.alloc(plan.Group, (list.len -| 1) / 64 + 1);
        @memset(groups, .{});
        made.has_met_unknown = false;
        made.is_sparse = loader.flag();
        made.has_reserved_names = loader.flag();
        made.has_entries = recovers or made.unknown == .keep;
        made.uses_stack = made.is_sparse or made.has_entries;
        for (list, 0..) |*field, index| {
            const bit = @as(u64, 1) << @truncate(index);
            field.node = try loader.node();
            const presence: abi.Presence = @enumFromInt(loader.word());
            if (presence == .required) groups[index / 64].required |= bit;
            if (presence == .optional) groups[index / 64].drops_null |= bit;
            field.default = loader.word();
            if (field.default == abi.no_node) continue;
            if (field.default != abi.null_node) _ = try loader.plans.get(field.default);
            groups[index / 64].defaulted |= bit;
            made.uses_stack = true;
        }
        made.groups = groups;
        made.list = list;
        made.table = try loader.keyTable();
        return made;
    }

    fn tags(loader: *Loader, kind: abi.Kind) Allocator.Error!*plan.Tags {
        const made = try loader.arena.create(plan.Tags);
        made.arms = try loader.nodeList();
        made.has_fallback = loader.flag();
        made.classes = loader.word();
        made.table = try loader.keyTable();
        if (kind == .discriminated) made.tag_keys = try loader.keyTable();
        return made;
    }

    fn arms(loader: *Loader) Allocator.Error![]const plan.Arm {
        const list = try loader.arena.alloc(plan.Arm, loader.word());
        for (list) |*arm| {
            arm.* = .{
                .node = try loader.node(),
                .classes = loader.word(),
                .later_classes = loader.word(),
                .is_fallible = loader.flag(),
            };
        }
        return list;
    }
};
