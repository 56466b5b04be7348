//! Plain std.json as a wasm module: a baseline for the benchmark, and a judge for the fuzzer.

const std = @import("std");

const gpa = std.heap.wasm_allocator;

var input: std.ArrayList(u8) = .empty;
var arena: std.heap.ArenaAllocator = .init(gpa);

/// Where to write `len` bytes of input, or 0 without memory. The input stays there until the next call.
export fn reserve(len: usize) ?[*]u8 {
    input.resize(gpa, len) catch return null;
    return input.items.ptr;
}

export fn validate(len: usize) bool {
    return std.json.validate(gpa, input.items[0..len]) catch false;
}

/// Parses the input to a `std.json.Value`, in an arena that keeps its capacity between calls.
export fn parse(len: usize) bool {
    defer _ = arena.reset(.retain_capacity);
    const options: std.json.ParseOptions = .{ .duplicate_field_behavior = .use_last };
    const value = std.json.parseFromSliceLeaky(std.json.Value, arena.allocator(), input.items[0..len], options) catch
        return false;
    std.mem.doNotOptimizeAway(&value);
    return true;
}
