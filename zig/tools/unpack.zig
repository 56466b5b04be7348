//! A tiny module that unpacks the main one, which scripts/build/embed.ts has compressed with LZMA and spelt in digits
//! of six or seven bits. It reads only that one stream, which may be truncated after any part, so it checks nothing.
//! std's decoder is four times its size.

const std = @import("std");

const first_digit = '#';
const short_digits = 37;

/// The probability of a 0 bit in 2048ths, minus one half, so that every probability starts at zero.
const Chance = i16;

const Lengths = struct { is_mid: Chance, is_high: Chance, low: [4][8]Chance, mid: [4][8]Chance, high: [256]Chance };

const Chances = struct {
    is_match: [12][4]Chance,
    is_repeat: [12]Chance,
    is_older: [3][12]Chance,
    is_long: [12][4]Chance,
    slots: [4][64]Chance,
    near: [128]Chance,
    far: [16]Chance,
    match_lengths: Lengths,
    repeat_lengths: Lengths,
    literals: [8][0x300]Chance,
};

var chances = std.mem.zeroes(Chances);
var text: [1 << 17]u8 = undefined;
var output: [1 << 18]u8 = undefined;
var text_at: usize = 0;
var spare_bits: u32 = 0;
var spare_count: u5 = 0;
var range: u32 = 0xFFFF_FFFF;
var code: u32 = 0;

export fn textAddress() [*]u8 {
    return &text;
}

noinline fn shiftIn() void {
    while (spare_count < 8) : (text_at += 1) {
        const character = text[text_at];
        const digit = (character -| first_digit) - @intFromBool(character > '\\');
        const width: u5 = if (digit < short_digits) 6 else 7;
        spare_bits = spare_bits << width | (if (width == 6) digit else digit + short_digits);
        spare_count += width;
    }
    spare_count -= 8;
    code = code << 8 | (spare_bits >> spare_count & 0xFF);
    range <<= 8;
}

inline fn readBit(chance: *Chance) u32 {
    if (range < 1 << 24) shiftIn();
    const of_zero: u32 = @intCast(@as(i32, chance.*) + 1024);
    const bound = (range >> 11) * of_zero;
    // This avoids a branch, which the processor would mispredict half the time.
    const bit: u32 = @intFromBool(code >= bound);
    const if_one = 0 -% bit;
    range = bound +% (range -% 2 *% bound & if_one);
    code -= bound & if_one;
    chance.* += @intCast((@as(i32, @intCast(2048 - (2017 & if_one))) - @as(i32, @intCast(of_zero))) >> 5);
    return bit;
}

noinline fn readFlag(chance: *Chance) u32 {
    return readBit(chance);
}

/// Each bit has a chance of its own for each run of bits before it.
fn readTree(tree: [*]Chance, count: u32, is_reversed: bool) u32 {
    var node: u32 = 1;
    var reversed: u32 = 0;
    for (0..count) |place| {
        node = node << 1 | readBit(&tree[node]);
        reversed |= (node & 1) << @intCast(place);
    }
    return if (is_reversed) reversed else node - (@as(u32, 1) << @intCast(count));
}

fn readLength(lengths: *Lengths, phase: usize) u32 {
    if (readFlag(&lengths.is_mid) == 0) return 2 + readTree(&lengths.low[phase], 3, false);
    if (readFlag(&lengths.is_high) == 0) return 10 + readTree(&lengths.mid[phase], 3, false);
    return 18 + readTree(&lengths.high, 8, false);
}

/// Returns the distance of a match, minus one.
fn readDistance(len: u32) u32 {
    const slot = readTree(&chances.slots[@min(len - 2, 3)], 6, false);
    if (slot < 4) return slot;
    const count = slot / 2 - 1;
    var distance = 2 | (slot & 1);
    if (slot < 14) {
        distance <<= @intCast(count);
        return distance + readTree(chances.near[distance - slot ..].ptr, count, true);
    }
    for (4..count) |_| {
        if (range < 1 << 24) shiftIn();
        range >>= 1;
        distance = distance << 1 | @intFromBool(code >= range);
        if (code >= range) code -= range;
    }
    return distance << 4 | readTree(&chances.far, 4, true);
}

/// After a match, `hint` is the byte that would have continued it. It picks the probabilities until a bit differs.
fn readLiteral(tree: *[0x300]Chance, hint: ?u8) u8 {
    var is_hinted = hint != null;
    var rest: u32 = hint orelse 0;
    var node: u32 = 1;
    while (node < 0x100) : (rest <<= 1) {
        const hinted = rest >> 7 & 1;
        node = node << 1 | readBit(&tree[if (is_hinted) 0x100 * (1 + hinted) + node else node]);
        is_hinted = is_hinted and node & 1 == hinted;
    }
    return @truncate(node);
}

/// Returns where the module is. In the stream it is followed by the function bodies that fill its holes, each after its
/// offset and its length.
export fn unpack(module_len: usize, stream_len: usize) [*]u8 {
    decompress(stream_len);
    var at = module_len;
    while (at < stream_len) {
        const offset = std.mem.readInt(u24, output[at..][0..3], .little);
        const len = std.mem.readInt(u16, output[at + 3 ..][0..2], .little);
        @memcpy(output[offset..][0..len], output[at + 5 ..][0..len]);
        at += 5 + len;
    }
    return &output;
}

/// The build calls this to end each part of the text where `unpack` stopped reading.
export fn digitsRead() usize {
    return text_at;
}

fn decompress(total: usize) void {
    for (0..5) |_| shiftIn();
    range = 0xFFFF_FFFF;
    // The latest four distances, each minus one.
    var distances: [4]u32 = @splat(0);
    // Below 7, the latest thing read was a literal.
    var state: usize = 0;
    var at: usize = 0;
    while (at < total) {
        const phase = at & 3;
        const was_literal = state < 7;
        if (readFlag(&chances.is_match[state][phase]) == 0) {
            const tree = &chances.literals[if (at == 0) 0 else output[at - 1] >> 5];
            output[at] = readLiteral(tree, if (was_literal) null else output[at - distances[0] - 1]);
            at += 1;
            state = if (state < 10) state -| 3 else state - 6;
            continue;
        }
        var len: u32 = 1;
        var age: usize = 0;
        var distance: u32 = undefined;
        if (readFlag(&chances.is_repeat[state]) == 0) {
            len = readLength(&chances.match_lengths, phase);
            age, distance = .{ 3, readDistance(len) };
            state = if (was_literal) 7 else 10;
        } else {
            while (age < 3 and readFlag(&chances.is_older[age][state]) == 1) age += 1;
            if (age > 0 or readFlag(&chances.is_long[state][phase]) == 1) len = readLength(&chances.repeat_lengths, phase);
            distance = distances[age];
            state = if (!was_literal) 11 else if (len == 1) 9 else 8;
        }
        while (age > 0) : (age -= 1) distances[age] = distances[age - 1];
        distances[0] = distance;
        for (at..at + len) |to| output[to] = output[to - distance - 1];
        at += len;
    }
}
