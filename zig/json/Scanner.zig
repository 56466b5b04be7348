//! `std.json.Scanner` with vector fast paths. It gives the same tokens and errors, and is a token source for
//! `std.json.parseFromTokenSource`. The functions are std's, and are described there.
//!
//! The fast paths only move the cursor over whitespace and the plain text of strings. std still checks the grammar.

const std = @import("std");
const builtin = @import("builtin");
const simd = @import("../scan/simd.zig");
const string = @import("../scan/string.zig");
const utf8 = @import("../scan/utf8.zig");
const Allocator = std.mem.Allocator;
const AllocWhen = std.json.AllocWhen;
const Token = std.json.Token;
const Scanner = @This();

pub const NextError = std.json.Scanner.NextError;
pub const AllocError = std.json.Scanner.AllocError;
pub const PeekError = std.json.Scanner.PeekError;
pub const SkipError = std.json.Scanner.SkipError;
pub const AllocIntoArrayListError = std.json.Scanner.AllocIntoArrayListError;

inner: std.json.Scanner,

/// In wasm, std's large functions are never inlined, because the module is in every user's bundle.
const std_call: std.builtin.CallModifier = if (builtin.cpu.arch.isWasm()) .never_inline else .auto;

/// Vector validation of UTF-8 needs a table lookup, which `simd.lookup` has as one instruction only in wasm.
const has_table_lookup = builtin.cpu.arch.isWasm();

pub fn initStreaming(gpa: Allocator) Scanner {
    return .{ .inner = .initStreaming(gpa) };
}

pub fn initCompleteInput(gpa: Allocator, complete_input: []const u8) Scanner {
    return .{ .inner = .initCompleteInput(gpa, complete_input) };
}

pub fn deinit(scanner: *Scanner) void {
    scanner.inner.deinit();
}

pub fn enableDiagnostics(scanner: *Scanner, diagnostics: *std.json.Diagnostics) void {
    scanner.inner.enableDiagnostics(diagnostics);
}

pub fn feedInput(scanner: *Scanner, input: []const u8) void {
    scanner.inner.feedInput(input);
}

pub fn endInput(scanner: *Scanner) void {
    scanner.inner.endInput();
}

pub fn stackHeight(scanner: *const Scanner) usize {
    return scanner.inner.stackHeight();
}

pub fn ensureTotalStackCapacity(scanner: *Scanner, height: usize) Allocator.Error!void {
    return scanner.inner.ensureTotalStackCapacity(height);
}

pub inline fn isBetweenTokens(scanner: *const Scanner) bool {
    const state = scanner.inner.state;
    return state == .post_value or state == .value or state == .object_start or state == .object_post_comma or state == .array_start;
}

pub inline fn peekNextTokenType(scanner: *Scanner) PeekError!std.json.TokenType {
    const inner = &scanner.inner;
    const rest = inner.input[inner.cursor..];
    // Indentation comes at the cursor or after a comma. A single space is left to std, as is input whose lines it
    // counts.
    if (rest.len > simd.width and rest[1] <= ' ' and rest[2] <= ' ' and inner.diagnostics == null) scanner.skipIndentation();
    return @call(std_call, std.json.Scanner.peekNextTokenType, .{inner});
}

noinline fn skipIndentation(scanner: *Scanner) void {
    const inner = &scanner.inner;
    if (!scanner.isBetweenTokens()) return;
    if (inner.input[inner.cursor] == ',' and !scanner.passComma()) return;
    while (inner.input.len - inner.cursor >= simd.width) {
        const others = simd.nonSpaces(simd.load(inner.input.ptr + inner.cursor));
        inner.cursor += @ctz(others | 1 << simd.width);
        if (others != 0) return;
    }
}

/// Shows std the input only up to the comma at the cursor, so that it stops there. If it refuses the comma, nothing moves.
inline fn passComma(scanner: *Scanner) bool {
    const inner = &scanner.inner;
    if (inner.state != .post_value or inner.string_is_object_key) return false;
    const len, const is_end_of_input = .{ inner.input.len, inner.is_end_of_input };
    inner.input.len, inner.is_end_of_input = .{ inner.cursor + 1, false };
    defer inner.input.len, inner.is_end_of_input = .{ len, is_end_of_input };
    return @call(std_call, std.json.Scanner.peekNextTokenType, .{inner}) == error.BufferUnderrun;
}

pub fn next(scanner: *Scanner) NextError!Token {
    return scanner.nextOfType(try scanner.peekNextTokenType());
}

/// Does what `next` does, given that `peekNextTokenType` has just returned `token_type`.
pub inline fn nextOfType(scanner: *Scanner, token_type: std.json.TokenType) NextError!Token {
    if (token_type == .string) {
        if (scanner.finishPlainString()) |text| return .{ .string = text };
    }
    return @call(std_call, std.json.Scanner.next, .{&scanner.inner});
}

/// Moves over the plain text of the current string, and returns that text if the string ends there.
inline fn finishPlainString(scanner: *Scanner) ?[]const u8 {
    const inner = &scanner.inner;
    var at = inner.cursor;
    if (scanner.isBetweenTokens()) {
        at += 1;
        inner.string_is_object_key = inner.state != .value;
        inner.value_start = at;
        inner.state = .string;
    } else if (inner.state != .string) return null;
    while (inner.input.len - at >= simd.width) : (at += simd.width) {
        const found = string.specials(simd.load(inner.input.ptr + at));
        if (found == 0) continue;
        at += @ctz(found);
        if (has_table_lookup and inner.input[at] >= 0x80) at = skipUtf8(inner.input, at);
        if (inner.input[at] != '"') break;
        inner.cursor = at + 1;
        inner.state = .post_value;
        return inner.input[inner.value_start..at];
    }
    inner.cursor = at;
    return null;
}

/// Skips from the start of a character to the next quote, backslash or control character. Returns `from` if the text
/// between is not valid UTF-8.
noinline fn skipUtf8(input: []const u8, from: usize) usize {
    var previous: simd.Bytes = @splat(0);
    var at = from;
    while (input.len - at >= simd.width) : (at += simd.width) {
        const bytes = simd.load(input.ptr + at);
        const stops = string.stops(bytes);
        if (utf8.faults(previous, bytes) & simd.upToFirst(stops) != 0) break;
        if (stops != 0) return at + @ctz(stops);
        previous = bytes;
    }
    return from;
}

pub fn nextAlloc(scanner: *Scanner, gpa: Allocator, when: AllocWhen) AllocError!Token {
    return scanner.nextAllocMax(gpa, when, std.json.default_max_value_len);
}

pub fn nextAllocMax(scanner: *Scanner, gpa: Allocator, when: AllocWhen, max_value_len: usize) AllocError!Token {
    std.debug.assert(scanner.inner.is_end_of_input);
    const first = scanner.next() catch |err| return ofWholeInput(err);
    switch (first) {
        inline .number, .string => |text, tag| {
            if (when == .alloc_if_needed) return first;
            if (text.len > max_value_len) return error.ValueTooLong;
            return @unionInit(Token, "allocated_" ++ @tagName(tag), try gpa.dupe(u8, text));
        },
        .object_begin, .object_end, .array_begin, .array_end, .true, .false, .null, .end_of_document => return first,
        else => {},
    }
    // With all of the input at hand, only a string comes in parts.
    var text: std.array_list.Managed(u8) = .init(gpa);
    errdefer text.deinit();
    try append(&text, &first, max_value_len);
    _ = scanner.allocNextIntoArrayListMax(&text, .alloc_always, max_value_len) catch |err| return ofWholeInput(err);
    return .{ .allocated_string = try text.toOwnedSlice() };
}

pub fn allocNextIntoArrayList(scanner: *Scanner, list: *std.array_list.Managed(u8), when: AllocWhen) AllocIntoArrayListError!?[]const u8 {
    return scanner.allocNextIntoArrayListMax(list, when, std.json.default_max_value_len);
}

pub fn allocNextIntoArrayListMax(
    scanner: *Scanner,
    list: *std.array_list.Managed(u8),
    when: AllocWhen,
    max_value_len: usize,
) AllocIntoArrayListError!?[]const u8 {
    while (true) {
        const token = try scanner.next();
        const is_last = token == .number or token == .string;
        if (is_last and when == .alloc_if_needed and list.items.len == 0) return textOf(&token);
        try append(list, &token, max_value_len);
        if (is_last) return null;
    }
}

fn textOf(token: *const Token) []const u8 {
    return switch (token.*) {
        .number, .partial_number, .string, .partial_string => |text| text,
        inline .partial_string_escaped_1, .partial_string_escaped_2, .partial_string_escaped_3, .partial_string_escaped_4 => |*bytes| bytes,
        else => unreachable,
    };
}

fn append(list: *std.array_list.Managed(u8), part: *const Token, max_len: usize) error{ OutOfMemory, ValueTooLong }!void {
    if (list.items.len +| textOf(part).len > max_len) return error.ValueTooLong;
    try list.appendSlice(textOf(part));
}

pub fn skipValue(scanner: *Scanner) SkipError!void {
    std.debug.assert(scanner.inner.is_end_of_input);
    const height = scanner.stackHeight();
    while (true) {
        _ = scanner.next() catch |err| return ofWholeInput(err);
        if (scanner.stackHeight() == height and scanner.isBetweenTokens()) return;
    }
}

pub fn skipUntilStackHeight(scanner: *Scanner, terminal_stack_height: usize) NextError!void {
    while (true) switch (try scanner.next()) {
        .object_end, .array_end => if (scanner.stackHeight() == terminal_stack_height) return,
        .end_of_document => unreachable,
        else => {},
    };
}

/// Removes `BufferUnderrun` from an error set, since complete input cannot cause it.
fn ofWholeInput(err: anytype) if (@TypeOf(err) == NextError) SkipError else AllocError {
    return switch (err) {
        error.BufferUnderrun => unreachable,
        else => |other| other,
    };
}
