import type { Helper } from "./zig-checks.ts";

export const PARSE_PARAMETERS = "allocator: std.mem.Allocator, source: std.json.Value, options: std.json.ParseOptions";

export const ZIG_HELPERS: Readonly<Record<Helper, string>> = {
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

  parseMembers: `/// Reads each field of \`T\` from the key at its place in \`keys\`.
fn parseMembers(comptime T: type, comptime keys: []const []const u8, is_open: bool, ${PARSE_PARAMETERS}) std.json.ParseFromValueError!T {
    if (source != .object) return error.UnexpectedToken;
    var result: T = undefined;
    var unread = source.object.count();
    inline for (@typeInfo(T).@"struct".fields, keys) |field, key| {
        if (source.object.get(key)) |member| {
            @field(result, field.name) = try std.json.innerParseFromValue(field.type, allocator, member, options);
            unread -= 1;
        } else {
            @field(result, field.name) = field.defaultValue() orelse return error.MissingField;
        }
    }
    return if (is_open or unread == 0) result else error.UnknownField;
}`,

  writeMembers: `/// Writes each field of \`value\` under the key at its place in \`keys\`.
fn writeMembers(value: anytype, comptime keys: []const []const u8, writer: *std.json.Stringify) std.json.Stringify.Error!void {
    try writer.beginObject();
    inline for (@typeInfo(@TypeOf(value)).@"struct".fields, keys) |field, key| {
        const member = @field(value, field.name);
        const is_null = @typeInfo(field.type) == .optional and member == null;
        if (!is_null or writer.options.emit_null_optional_fields) {
            try writer.objectField(key);
            try writer.write(member);
        }
    }
    try writer.endObject();
}`,

  tryArm: `/// The union \`T\` with the arm \`tag\`, or null if \`source\` does not fit that arm.
fn tryArm(comptime T: type, comptime tag: std.meta.Tag(T), ${PARSE_PARAMETERS}) error{OutOfMemory}!?T {
    const payload = std.json.innerParseFromValue(@FieldType(T, @tagName(tag)), allocator, source, options) catch |err| {
        return if (err == error.OutOfMemory) error.OutOfMemory else null;
    };
    const candidate = @unionInit(T, @tagName(tag), payload);
    if (@hasDecl(T, "validate")) candidate.validate() catch return null;
    return candidate;
}`,
};
