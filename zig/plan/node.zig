//! A type as the decoder sees it: a graph of nodes.

const abi = @import("../abi.zig");
const keys = @import("keys.zig");

pub const Node = struct {
    /// The binding's number for the node, by which it builds a value and explains a fault.
    id: u32,
    kind: abi.Kind,
    /// The node also reads `null`.
    nullable: bool = false,
    /// A value is its slot alone, with no record behind it.
    is_flat: bool = false,
    /// A number that is also read in quotes.
    quoted: bool = false,
    /// An `int` that reads what is out of its range as a `bigint`.
    widens: bool = false,
    /// An `int` that is judged once it is rounded to a double, and that keeps -0.
    rounds: bool = false,
    /// On a struct: it continues after an unknown, repeated or missing key, and the binding lists the fault. On a
    /// `recovering` node: it is a member of an array or an object that may have any number of members.
    recovers: bool = false,
    /// The rules of a `checked` node. If a range expresses them all, the node becomes an `int` with that range.
    check: ?*const Check = null,
    /// `kind` tells which field is active.
    as: union {
        none: void,
        range: Range,
        date_offset: ?i32,
        inner: *const Node,
        tuple: *Tuple,
        entries: struct { key: *const Node, value: *const Node, skipped: ?*keys.Table },
        members: *Members,
        fields: *Fields,
        tags: *Tags,
        arms: []const Arm,
    } = .{ .none = {} },
};

pub const Tuple = struct {
    elements: []const *const Node,
    /// How many elements are required. Later ones may be missing.
    fewest: u32,
    /// The last of `elements` reads any number of them.
    has_rest: bool,
};

pub const Range = struct { min: i64, max: i64 };

/// The rules of a `t.check`. An absent rule has a limit that every value passes.
pub const Check = struct {
    inner: *const Node,
    /// It also has rules that only the binding knows, such as a pattern.
    has_other_rules: bool,
    has_length: bool,
    min_len: u32,
    max_len: u32,
    min: f64,
    max: f64,
    excludes_min: bool,
    excludes_max: bool,
    /// The value must be a multiple of `step / scale`, where both are integers. A `step` of 0 allows any number.
    step: f64,
    scale: f64,
    /// A rule needs the characters of the string: a format or a substring.
    reads_text: bool,
    format: abi.Format,
    prefix: []const u16,
    suffix: []const u16,
    infix: []const u16,
};

pub const Members = struct {
    /// The `constant` of the first member. The others follow it.
    first: u32,
    table: *keys.Table,
    /// The `abi.Class` of every member.
    classes: u32,
    /// The member that any other value of those classes becomes.
    fallback: ?u32,
};

pub const Fields = struct {
    table: *keys.Table,
    list: []const Field,
    /// There is one group for each 64 fields, and at least one.
    groups: []const Group,
    unknown: abi.UnknownFields,
    /// Reads the members that are kept.
    rest: *const Node,
    /// The record holds which fields are present, and then only those. Otherwise it is a slot for each field.
    is_sparse: bool,
    /// Its presence bits are kept on the stack: it is sparse, has defaults, or keeps unknown members.
    uses_stack: bool,
    /// The record has entries, for members that are kept or listed as faults.
    has_entries: bool,
    /// It keeps unknown members, and the binding refuses one that has the name of a field under another key.
    has_reserved_names: bool,
    /// Once the struct has met an unknown key, the keys between its fields are guessed too.
    has_met_unknown: bool,
};

pub const Field = struct {
    node: *const Node,
    /// The id of the node that stands in for a missing key, or `abi.no_node`.
    default: u32,
};

/// A bit for each field.
pub const Group = struct {
    required: u64 = 0,
    defaulted: u64 = 0,
    /// Under `null_as_missing`, these fields count as missing if they are `null`.
    drops_null: u64 = 0,
};

pub const Tags = struct {
    /// Maps each tag to its arm.
    table: *keys.Table,
    arms: []const *const Node,
    /// The last arm is for any tag that the table lacks.
    has_fallback: bool,
    /// The `abi.Class` of every tag.
    classes: u32,
    /// The keys that hold the tag of a discriminated union.
    tag_keys: *keys.Table,
};

pub const Arm = struct {
    node: *const Node,
    /// The `abi.Class` of each value that this arm, and any later one, could read.
    classes: u32,
    later_classes: u32,
    /// It has checks or hooks, by which the binding may refuse what the core accepts.
    is_fallible: bool,
};
