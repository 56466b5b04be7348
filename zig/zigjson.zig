//! The module `zigjson`, for Zig programs: std.json's parsing over a faster scanner, with aliases for fields.

const std = @import("std");
const AliasedScanner = @import("json/AliasedScanner.zig");
const Allocator = std.mem.Allocator;
const Error = std.json.ParseError(std.json.Scanner);

pub const Scanner = @import("json/Scanner.zig");
pub const FieldAlias = AliasedScanner.FieldAlias;

/// The fields of `std.json.ParseOptions`, and one more.
pub const ParseOptions = struct {
    duplicate_field_behavior: @FieldType(std.json.ParseOptions, "duplicate_field_behavior") = .@"error",
    ignore_unknown_fields: bool = false,
    max_value_len: ?usize = null,
    allocate: ?std.json.AllocWhen = null,
    parse_numbers: bool = true,
    /// Other keys for fields, in every struct that has such a field. The keys of maps and of a `std.json.Value` stay.
    field_aliases: []const FieldAlias = &.{},
};

/// As `std.json.parseFromSlice`. The caller calls `deinit` on the result.
pub fn parseFromSlice(comptime T: type, gpa: Allocator, text: []const u8, options: ParseOptions) Error!std.json.Parsed(T) {
    return parseWith(std.json.parseFromTokenSource, std.json.Parsed(T), T, gpa, text, options);
}

/// As `std.json.parseFromSliceLeaky`, so `arena` should be one that frees all at once.
pub fn parseFromSliceLeaky(comptime T: type, arena: Allocator, text: []const u8, options: ParseOptions) Error!T {
    return parseWith(std.json.parseFromTokenSourceLeaky, T, T, arena, text, options);
}

fn parseWith(
    comptime parseFromSource: anytype,
    comptime Result: type,
    comptime T: type,
    gpa: Allocator,
    text: []const u8,
    options: ParseOptions,
) Error!Result {
    var std_options: std.json.ParseOptions = undefined;
    inline for (@typeInfo(std.json.ParseOptions).@"struct".fields) |field| @field(std_options, field.name) = @field(options, field.name);
    // std sets these defaults when it parses a slice, but cannot know that our token sources read one.
    std_options.max_value_len = options.max_value_len orelse text.len;
    std_options.allocate = options.allocate orelse .alloc_if_needed;
    if (options.field_aliases.len == 0) {
        var scanner: Scanner = .initCompleteInput(gpa, text);
        defer scanner.deinit();
        return parseFromSource(T, gpa, &scanner, std_options);
    }
    var source: AliasedScanner = try .init(T, gpa, text, options.field_aliases);
    defer source.deinit();
    return parseFromSource(T, gpa, &source, std_options);
}
