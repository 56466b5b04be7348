//! A token source that gives the keys of structs under the names of their fields. std.json does not tell a source what
//! it is reading, so this one follows the type beside it, as the tokens pass.

const std = @import("std");
const Scanner = @import("Scanner.zig");
const Shape = @import("shape.zig").Shape;
const shapeOf = @import("shape.zig").of;
const Allocator = std.mem.Allocator;
const AllocWhen = std.json.AllocWhen;
const Token = std.json.Token;
const AliasedScanner = @This();

/// Makes `alias` a key of every field named `field`. A field that has aliases is read from those alone.
pub const FieldAlias = struct { field: []const u8, alias: []const u8 };

pub const NextError = Scanner.NextError;
/// `DuplicateField` is for a key that belongs to two fields of one struct.
pub const AllocError = Scanner.AllocError || error{DuplicateField};
pub const PeekError = Scanner.PeekError;
pub const SkipError = Scanner.SkipError;

scanner: Scanner,
aliases: []const FieldAlias,
/// One for the document, and one for each open array or object whose type is known.
levels: std.array_list.Managed(Level),

const Level = struct {
    shape: Shape,
    /// The shape of the current value.
    member: Shape.Lazy = shapeOf(void),
    /// How many values have passed.
    count: usize = 0,
};

/// This can equal no key, since it is not UTF-8.
const no_field = "\xFF";

pub fn init(comptime T: type, gpa: Allocator, text: []const u8, aliases: []const FieldAlias) Allocator.Error!AliasedScanner {
    var levels: std.array_list.Managed(Level) = .init(gpa);
    try levels.append(.{ .shape = .{ .collection = shapeOf(T) } });
    return .{ .scanner = .initCompleteInput(gpa, text), .aliases = aliases, .levels = levels };
}

pub fn deinit(source: *AliasedScanner) void {
    source.scanner.deinit();
    source.levels.deinit();
}

pub fn stackHeight(source: *const AliasedScanner) usize {
    return source.scanner.stackHeight();
}

pub fn ensureTotalStackCapacity(source: *AliasedScanner, height: usize) Allocator.Error!void {
    return source.scanner.ensureTotalStackCapacity(height);
}

pub fn peekNextTokenType(source: *AliasedScanner) PeekError!std.json.TokenType {
    return source.scanner.peekNextTokenType();
}

pub fn next(source: *AliasedScanner) NextError!Token {
    const height = source.stackHeight();
    const token = try source.scanner.next();
    try source.follow(height);
    return token;
}

pub fn nextAlloc(source: *AliasedScanner, gpa: Allocator, when: AllocWhen) AllocError!Token {
    return source.nextAllocMax(gpa, when, std.json.default_max_value_len);
}

/// std.json reads every key with this.
pub fn nextAllocMax(source: *AliasedScanner, gpa: Allocator, when: AllocWhen, max_value_len: usize) AllocError!Token {
    const height = source.stackHeight();
    const token = try source.scanner.nextAllocMax(gpa, when, max_value_len);
    try source.follow(height);
    const key = switch (token) {
        .string, .allocated_string => |text| text,
        else => return token,
    };
    const level = source.innermost() orelse return token;
    if (!source.scanner.inner.string_is_object_key) return token;
    switch (level.shape) {
        .arms => |arms| level.member = if (Shape.Member.find(arms, key)) |arm| arm.shape else shapeOf(void),
        .fields => |fields| {
            defer if (token == .allocated_string) gpa.free(key);
            const field = try source.fieldFor(fields, key) orelse return .{ .string = no_field };
            level.member = field.shape;
            return .{ .string = field.name };
        },
        else => {},
    }
    return token;
}

fn fieldFor(source: *const AliasedScanner, fields: []const Shape.Member, key: []const u8) error{DuplicateField}!?Shape.Member {
    var is_replaced = false;
    var found: ?Shape.Member = null;
    for (source.aliases) |each| {
        is_replaced = is_replaced or std.mem.eql(u8, each.field, key);
        if (std.mem.eql(u8, each.alias, key)) try claim(&found, fields, each.field);
    }
    if (!is_replaced) try claim(&found, fields, key);
    return found;
}

fn claim(found: *?Shape.Member, fields: []const Shape.Member, name: []const u8) error{DuplicateField}!void {
    const field = Shape.Member.find(fields, name) orelse return;
    if (found.*) |earlier| if (!std.mem.eql(u8, earlier.name, name)) return error.DuplicateField;
    found.* = field;
}

pub fn allocNextIntoArrayList(source: *AliasedScanner, list: *std.array_list.Managed(u8), when: AllocWhen) Scanner.AllocIntoArrayListError!?[]const u8 {
    return source.allocNextIntoArrayListMax(list, when, std.json.default_max_value_len);
}

pub fn allocNextIntoArrayListMax(
    source: *AliasedScanner,
    list: *std.array_list.Managed(u8),
    when: AllocWhen,
    max_value_len: usize,
) Scanner.AllocIntoArrayListError!?[]const u8 {
    const text = try source.scanner.allocNextIntoArrayListMax(list, when, max_value_len);
    try source.follow(source.stackHeight());
    return text;
}

pub fn skipValue(source: *AliasedScanner) SkipError!void {
    try source.scanner.skipValue();
    try source.follow(source.stackHeight());
}

pub fn skipUntilStackHeight(source: *AliasedScanner, terminal_stack_height: usize) NextError!void {
    try source.scanner.skipUntilStackHeight(terminal_stack_height);
    try source.follow(terminal_stack_height + 1);
}

/// Returns null within a value whose type has no shape.
fn innermost(source: *AliasedScanner) ?*Level {
    const levels = source.levels.items;
    return if (levels.len == source.stackHeight() + 1) &levels[levels.len - 1] else null;
}

/// Updates `levels` for the token just read. `height` is the scanner's stack height before that token.
fn follow(source: *AliasedScanner, height: usize) Allocator.Error!void {
    const levels = &source.levels;
    if (source.stackHeight() > height) {
        if (levels.items.len != height + 1) return;
        const outer = levels.getLast();
        const shape = switch (outer.shape) {
            .collection => |member| member.get(),
            .tuple => |elements| if (outer.count < elements.len) elements[outer.count].shape.get() else .none,
            else => outer.member.get(),
        };
        return if (shape != .none) levels.append(.{ .shape = shape });
    }
    levels.items.len = @min(levels.items.len, source.stackHeight() + 1);
    if (source.innermost()) |level| level.count += @intFromBool(source.scanner.isBetweenTokens());
}
