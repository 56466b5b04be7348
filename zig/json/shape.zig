//! Describes where the structs are in a type, as a value that can be followed at run time.

const std = @import("std");

pub const Shape = union(enum) {
    /// A scalar, or a type whose `jsonParse` reads what it likes.
    none,
    fields: []const Member,
    arms: []const Member,
    tuple: []const Member,
    /// An array, a slice or a map, by the shape of its members.
    collection: Lazy,

    /// A shape that is made on demand, since a type may contain itself.
    pub const Lazy = struct { get: *const fn () Shape };

    pub const Member = struct {
        name: []const u8,
        shape: Lazy,

        pub fn find(members: []const Member, name: []const u8) ?Member {
            for (members) |member| if (std.mem.eql(u8, member.name, name)) return member;
            return null;
        }
    };
};

pub fn of(comptime T: type) Shape.Lazy {
    return .{ .get = struct {
        fn get() Shape {
            if (comptime ValueOfMap(T)) |Value| return .{ .collection = of(Value) };
            if (std.meta.hasFn(T, "jsonParse")) return .none;
            return switch (@typeInfo(T)) {
                .optional => |info| of(info.child).get(),
                .pointer => |info| if (info.size == .one) of(info.child).get() else .{ .collection = of(info.child) },
                .array => |info| .{ .collection = of(info.child) },
                .@"union" => |info| .{ .arms = comptime membersOf(info.fields) },
                .@"struct" => |info| @unionInit(Shape, if (info.is_tuple) "tuple" else "fields", comptime membersOf(info.fields)),
                else => .none,
            };
        }
    }.get };
}

fn membersOf(comptime fields: anytype) []const Shape.Member {
    @setEvalBranchQuota(1000 + 10 * fields.len);
    var members: [fields.len]Shape.Member = undefined;
    for (&members, fields) |*member, field| member.* = .{ .name = field.name, .shape = of(field.type) };
    const whole = members;
    return &whole;
}

/// The `V` of a `std.json.ArrayHashMap(V)`.
fn ValueOfMap(comptime T: type) ?type {
    if (@typeInfo(T) != .@"struct" or !@hasField(T, "map")) return null;
    const Map = @FieldType(T, "map");
    if (@typeInfo(Map) != .@"struct" or !@hasDecl(Map, "KV") or !@hasField(Map.KV, "value")) return null;
    const Value = @FieldType(Map.KV, "value");
    return if (T == std.json.ArrayHashMap(Value)) Value else null;
}
