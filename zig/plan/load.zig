//! Links the words that the binding writes for a type into nodes. docs/records.md lists the words of each kind.

const std = @import("std");
const abi = @import("../abi.zig");
const keys = @import("keys.zig");
const plan = @import("node.zig");
const Allocator = std.mem.Allocator;
const Node = plan.Node;

/// Returns the first node, which is the root.
pub noinline fn load(arena: Allocator, words: []const u8) Allocator.Error!*const Node {
    var loader: Loader = .{ .arena = arena, .rest = words, .nodes = undefined };
    loader.nodes = try arena.alloc(Node, loader.word());
    for (loader.nodes, 0..) |*node, id| {
        node.* = .{ .id = @intCast(id), .kind = @enumFromInt(loader.word()) };
        try loader.loadDetails(node);
    }
    std.debug.assert(loader.rest.len == 0);
    for (loader.nodes) |*node| {
        if (node.kind != .nullable) continue;
        const id = node.id;
        while (node.kind == .nullable) node.* = node.as.inner.*;
        node.id = id;
        node.nullable = true;
    }
    return &loader.nodes[0];
}

const Loader = struct {
    arena: Allocator,
    rest: []const u8,
    nodes: []Node,

    noinline fn word(loader: *Loader) u32 {
        defer loader.rest = loader.rest[4..];
        return std.mem.readInt(u32, loader.rest[0..4], .little);
    }

    fn flag(loader: *Loader) bool {
        return loader.word() != 0;
    }

    fn long(loader: *Loader) i64 {
        const low: u64 = loader.word();
        return @bitCast(low | @as(u64, loader.word()) << 32);
    }

    fn node(loader: *Loader) *const Node {
        return &loader.nodes[loader.word()];
    }

    fn loadDetails(loader: *Loader, target: *Node) Allocator.Error!void {
        switch (target.kind) {
            .null, .bool, .string, .key, .bytes, .any, .raw, .value => {},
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
            .array, .located, .nullable => target.as = .{ .inner = loader.node() },
            .tuple => target.as = .{ .elements = try loader.nodeList() },
            .record => target.as = .{ .entries = .{
                .key = loader.node(),
                .value = loader.node(),
                .skipped = try loader.optionalKeyTable(),
            } },
            .@"enum" => target.as = .{ .members = try loader.members() },
            .@"struct" => target.as = .{ .fields = try loader.fields() },
            .tagged, .discriminated => target.as = .{ .tags = try loader.tags() },
            .@"union" => target.as = .{ .arms = try loader.arms() },
        }
    }

    noinline fn nodeList(loader: *Loader) Allocator.Error![]const *const Node {
        const list = try loader.arena.alloc(*const Node, loader.word());
        for (list) |*element| element.* = loader.node();
        return list;
    }

    /// The first guess at the order of keys is the order in which they were declared.
    noinline fn keyTable(loader: *Loader, table: *keys.Table) Allocator.Error!void {
        const count = loader.word();
        try table.init(loader.arena, count);
        var previous = &table.start;
        for (0..count) |_| {
            const index = loader.word();
            const len = loader.word();
            const key = try table.add(loader.arena, loader.rest[0..len], index);
            loader.rest = loader.rest[std.mem.alignForward(usize, len, 4)..];
            if (previous != &table.start and previous.index == index) continue;
            previous.next = key;
            previous = key;
        }
    }

    fn optionalKeyTable(loader: *Loader) Allocator.Error!?*keys.Table {
        if (!loader.flag()) return null;
        const table = try loader.arena.create(keys.Table);
        try loader.keyTable(table);
        return table;
    }

    fn members(loader: *Loader) Allocator.Error!*plan.Members {
        const made = try loader.arena.create(plan.Members);
        made.classes = loader.word();
        made.fallback = if (loader.flag()) loader.word() else null;
        try loader.keyTable(&made.table);
        return made;
    }

    fn fields(loader: *Loader) Allocator.Error!*plan.Fields {
        const made = try loader.arena.create(plan.Fields);
        made.unknown = @enumFromInt(loader.word());
        made.is_sparse = loader.flag();
        made.required = 0;
        const list = try loader.arena.alloc(plan.Field, loader.word());
        for (list, 0..) |*field, index| {
            field.* = .{ .node = loader.node(), .is_required = loader.flag() };
            if (field.is_required and index < 64) made.required |= @as(u64, 1) << @intCast(index);
        }
        made.list = list;
        try loader.keyTable(&made.table);
        return made;
    }

    fn tags(loader: *Loader) Allocator.Error!*plan.Tags {
        const made = try loader.arena.create(plan.Tags);
        made.arms = try loader.nodeList();
        try loader.keyTable(&made.table);
        try loader.keyTable(&made.tag_keys);
        return made;
    }

    fn arms(loader: *Loader) Allocator.Error![]const plan.Arm {
        const list = try loader.arena.alloc(plan.Arm, loader.word());
        for (list) |*arm| {
            arm.* = .{
                .node = loader.node(),
                .classes = loader.word(),
                .later_classes = loader.word(),
                .is_fallible = loader.flag(),
            };
        }
        return list;
    }
};
