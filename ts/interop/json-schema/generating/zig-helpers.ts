// The functions of a generated Zig file that are written only if they are called.

export const PARSE_PARAMETERS = "allocator: std.mem.Allocator, source: std.json.Value, options: std.json.ParseOptions";

export const ZIG_HELPERS = {
  characterCount: `/// JSON Schema measures a string in code points.
fn characterCount(text: []const u8) usize {
    return std.unicode.utf8CountCodepoints(text) catch text.len;
}`,

  isMultiple: `/// Allows for the rounding of decimal fractions, so that 0.3 is a multiple of 0.1.
fn isMultiple(number: f64, divisor: f64) bool {
    const quotient = number / divisor;
    return @abs(quotient - @round(quotient)) <= @abs(quotient) * 2 * std.math.floatEps(f64);
}`,

  hasRepeats: `/// Compares every pair, so give a long list a \`maxItems\`.
fn hasRepeats(items: anytype) bool {
    for (items, 0..) |a, index| {
        for (items[0..index]) |b| {
            if (if (@TypeOf(a) == []const u8) std.mem.eql(u8, a, b) else a == b) return true;
        }
    }
    return false;
}`,

  readMembers: `/// Reads each field of \`T_\` from the key at its place in \`keys\`. A further field takes all other members.
/// It fills \`result\` in place, since a debug build would put a whole \`T_\` on the stack for each field.
fn readMembers(comptime T_: type, result: *T_, comptime keys: []const []const u8, is_open: bool, ${PARSE_PARAMETERS}) std.json.ParseFromValueError!void {
    @setEvalBranchQuota(1000 + 100 * keys.len);
    if (source != .object) return error.UnexpectedToken;
    const fields = @typeInfo(T_).@"struct".fields;
    var unread = source.object.count();
    inline for (fields[0..keys.len], keys) |field, key| {
        if (source.object.get(key)) |member| {
            @field(result, field.name) = try std.json.innerParseFromValue(field.type, allocator, member, options);
            unread -= 1;
        } else {
            @field(result, field.name) = field.defaultValue() orelse return error.MissingField;
        }
    }
    if (fields.len > keys.len) {
        var others: std.json.ArrayHashMap(std.json.Value) = .{};
        for (source.object.keys(), source.object.values()) |key, member| {
            for (keys) |declared| {
                if (std.mem.eql(u8, key, declared)) break;
            } else try others.map.put(allocator, key, member);
        }
        @field(result, fields[keys.len].name) = others;
    }
    if (!is_open and unread > 0) return error.UnknownField;
}`,

  writeMembers: `/// Writes each field of \`value\` under the key at its place in \`keys\`, and then the other members.
fn writeMembers(value: anytype, comptime keys: []const []const u8, writer: *std.json.Stringify) std.json.Stringify.Error!void {
    @setEvalBranchQuota(1000 + 100 * keys.len);
    const fields = @typeInfo(@TypeOf(value.*)).@"struct".fields;
    try writer.beginObject();
    inline for (fields[0..keys.len], keys) |field, key| {
        const member = @field(value, field.name);
        const is_null = @typeInfo(field.type) == .optional and member == null;
        if (!is_null or writer.options.emit_null_optional_fields) {
            try writer.objectField(key);
            try writer.write(member);
        }
    }
    if (fields.len > keys.len) {
        const others = @field(value, fields[keys.len].name).map;
        for (others.keys(), others.values()) |key, member| {
            try writer.objectField(key);
            try writer.write(member);
        }
    }
    try writer.endObject();
}`,

  readTag: `/// For an enum with more tags than std.json can go through at compile time.
fn readTag(comptime T_: type, source: std.json.Value) std.json.ParseFromValueError!T_ {
    if (source != .string) return error.UnexpectedToken;
    for (0..@typeInfo(T_).@"enum".fields.len) |index| {
        const tag: T_ = @enumFromInt(index);
        if (std.mem.eql(u8, @tagName(tag), source.string)) return tag;
    }
    return error.InvalidEnumTag;
}`,

  tryArm: `/// The union \`T_\` with the arm \`tag\`, or null if \`source\` does not fit that arm.
fn tryArm(comptime T_: type, comptime tag: std.meta.Tag(T_), ${PARSE_PARAMETERS}) error{OutOfMemory}!?T_ {
    const payload = std.json.innerParseFromValue(@FieldType(T_, @tagName(tag)), allocator, source, options) catch |err| {
        return if (err == error.OutOfMemory) error.OutOfMemory else null;
    };
    const candidate = @unionInit(T_, @tagName(tag), payload);
    if (@hasDecl(T_, "validate")) candidate.validate() catch return null;
    return candidate;
}`,
};

export type Helper = keyof typeof ZIG_HELPERS;
