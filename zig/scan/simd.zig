//! Vector operations, under plain names.

const std = @import("std");
const builtin = @import("builtin");

pub const width = 16;
pub const Bytes = @Vector(width, u8);
pub const Units = @Vector(width / 2, u16);
const Signed = @Vector(width, i8);
const Bools = @Vector(width, bool);

/// Loads through a pointer to a vector, because a copy of an array may compile to sixteen byte loads.
pub inline fn load(at: [*]const u8) Bytes {
    return @as(*align(1) const Bytes, @ptrCast(at)).*;
}

pub inline fn store(at: [*]u8, bytes: Bytes) void {
    @as(*align(1) Bytes, @ptrCast(at)).* = bytes;
}

/// Eight bytes, each widened to a code unit.
pub inline fn loadWidened(at: [*]const u8) Units {
    return @as(*align(1) const @Vector(width / 2, u8), @ptrCast(at)).*;
}

extern fn @"llvm.wasm.narrow.unsigned.v16i8.v8i16"(Units, Units) Bytes;

/// Sixteen code units as bytes. Those that do not fit become 0xFF.
pub inline fn loadNarrowed(at: [*]const u16) Bytes {
    const limit = splatUnit(0xFF);
    const low: Units = @min(@as(Units, @bitCast(load(@ptrCast(at)))), limit);
    const high: Units = @min(@as(Units, @bitCast(load(@ptrCast(at + width / 2)))), limit);
    if (builtin.cpu.arch.isWasm()) return @"llvm.wasm.narrow.unsigned.v16i8.v8i16"(low, high);
    return @intCast(std.simd.join(low, high));
}

/// V8 builds a vector constant from integers at each use, in several slow instructions. A load is one, and `volatile`
/// stops LLVM from turning it back into a constant.
pub inline fn constant(comptime bytes: Bytes) Bytes {
    if (!builtin.cpu.arch.isWasm()) return bytes;
    const stored = struct {
        var vector: Bytes = bytes;
    };
    return @as(*const volatile Bytes, &stored.vector).*;
}

pub inline fn splat(comptime byte: u8) Bytes {
    return constant(@splat(byte));
}

pub inline fn splatUnit(comptime unit: u16) Units {
    return @bitCast(constant(@bitCast(@as(Units, @splat(unit)))));
}

extern fn @"llvm.wasm.bitmask.v16i8"(Bytes) u32;

/// Bit `i` is lane `i`.
pub inline fn mask(lanes: Bools) u32 {
    // The intrinsic is called by name, or LLVM would first test the vector for any set bit, which doubles the work.
    if (builtin.cpu.arch.isWasm()) {
        return @"llvm.wasm.bitmask.v16i8"(@select(u8, lanes, @as(Bytes, @splat(0xFF)), @as(Bytes, @splat(0))));
    }
    return @as(u16, @bitCast(lanes));
}

pub inline fn equal(bytes: Bytes, comptime byte: u8) Bools {
    return bytes == splat(byte);
}

/// Returns the lanes that are not JSON whitespace.
pub inline fn nonSpaces(bytes: Bytes) u32 {
    return mask(equal(bytes, ' ') | equal(bytes, '\n') | equal(bytes, '\t') | equal(bytes, '\r')) ^ 0xFFFF;
}

/// Compares as signed bytes, so that all beyond ASCII count as below.
pub inline fn belowSigned(bytes: Bytes, comptime limit: i8) Bools {
    return @as(Signed, @bitCast(bytes)) < @as(Signed, @bitCast(splat(@bitCast(limit))));
}

pub inline fn nonAscii(bytes: Bytes) u32 {
    return if (builtin.cpu.arch.isWasm()) @"llvm.wasm.bitmask.v16i8"(bytes) else mask(belowSigned(bytes, 0));
}

/// The lanes of `mask` before its first set bit, and that one: `0b10100` gives `0b00111`, and 0 gives all.
pub inline fn upToFirst(bits: u32) u32 {
    return bits ^ (bits -% 1);
}

/// The high four bits of each byte. x86 has no shift for bytes, so this shifts pairs of them.
pub inline fn highHalves(bytes: Bytes) Bytes {
    return @as(Bytes, @bitCast(@as(Units, @bitCast(bytes)) >> @splat(4))) & splat(0x0F);
}

/// `current` moved up by `count` lanes, with the last lanes of `previous` coming in.
pub inline fn shiftIn(comptime count: usize, previous: Bytes, current: Bytes) Bytes {
    const lanes = comptime lanes: {
        var lanes: [width]i32 = undefined;
        for (&lanes, 0..) |*lane, i| lane.* = if (i < count) ~@as(i32, width - count + i) else i - count;
        break :lanes lanes;
    };
    return @shuffle(u8, current, previous, lanes);
}

extern fn @"llvm.wasm.swizzle"(Bytes, Bytes) Bytes;

/// `table[index]` for each lane, and 0 for an index of 16 or more.
pub inline fn lookup(table: Bytes, indexes: Bytes) Bytes {
    if (builtin.cpu.arch.isWasm()) return @"llvm.wasm.swizzle"(table, indexes);
    const entries: [width]u8 = table;
    var found: [width]u8 = indexes;
    for (&found) |*lane| lane.* = if (lane.* < width) entries[lane.*] else 0;
    return found;
}
