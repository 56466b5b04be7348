//! A type as the decoder sees it: a graph of nodes.

const abi = @import("../abi.zig");
const keys = @import("keys.zig");

pub const Node = struct {
    /// The binding's number for the node, by which it explains a fault.
    id: u32,
    kind: abi.Kind,
    /// Also reads `null`. Loading turns each node of kind `nullable` into its inner node with this set.
    nullable: bool = false,
    /// A number that is also read in quotes.
    quoted: bool = false,
    /// An `int` that reads what is out of its range as a `bigint`, in the slot of an untyped string.
    widens: bool = false,
    /// An `int` that is judged once it is rounded to a double, and that keeps -0.
    rounds: bool = false,
    /// By `kind`.
    as: union {
        none: void,
        range: Range,
        date_offset: ?i32,
        inner: *const Node,
        elements: []const *const Node,
        entries: struct { key: *const Node, value: *const Node, skipped: ?*keys.Table },
        members: *Members,
        fields: *Fields,
        tags: *Tags,
        arms: []const Arm,
    } = .{ .none = {} },

    /// Whether a value is its slot alone, with no record behind it.
    pub fn isFlat(node: *const Node) bool {
        return switch (node.kind) {
            .null, .bool, .string, .int, .i64, .u64, .bigint, .f32, .f64 => true,
            .number_string, .@"enum", .date, .raw, .value => true,
            else => false,
        };
    }
};

pub const Range = struct { min: i64, max: i64 };

pub const Members = struct {
    table: keys.Table,
    /// The `abi.Class` of every member.
    classes: u32,
    /// For any other value of those classes.
    fallback: ?u32,
};

pub const Fields = struct {
    table: keys.Table,
    list: []const Field,
    /// A bit for each of the first 64 fields.
    required: u64,
    unknown: abi.UnknownFields,
    /// The record holds which fields are present, and then only those. Otherwise it is a slot for each field.
    is_sparse: bool,
};

pub const Field = struct { node: *const Node, is_required: bool };

pub const Tags = struct {
    /// From tag to arm.
    table: keys.Table,
    arms: []const *const Node,
    /// Of a discriminated union: the keys that hold the tag.
    tag_keys: keys.Table,
};

pub const Arm = struct {
    node: *const Node,
    /// The `abi.Class` of each value that this arm, and any later one, could read.
    classes: u32,
    later_classes: u32,
    /// The binding may still refuse what the core accepts, so later arms are decoded too.
    is_fallible: bool,
};
