//! The dates of RFC 3339, and the spellings of ISO 8601 and RFC 9557 that can mean only one instant.

const std = @import("std");
const isDigit = @import("../scan/number.zig").isDigit;

const Cursor = [*]const u8;

pub const Error = error{ Malformed, MissingOffset };

/// How far from 1970 a Date can be.
const max_milliseconds = 100_000_000 * std.time.ms_per_day;

/// Returns milliseconds since 1970. `assumed_offset`, in minutes, replaces a missing offset; a date alone needs
/// neither. A quote or a NUL must follow `text`, since the readers check no bounds.
pub fn parse(text: []const u8, assumed_offset: ?i32) Error!i64 {
    const end = text.ptr + text.len;
    var at = text.ptr;
    const days = try readDay(&at);
    var milliseconds: i32 = 0;
    var offset = assumed_offset orelse 0;
    if (at != end) {
        if (at[0] | 0x20 != 't' and at[0] != ' ') return error.Malformed;
        milliseconds = try readClock(&at);
        if (at != end) offset = try readOffset(&at) else if (assumed_offset == null) return error.MissingOffset;
        if (skipAnnotations(at) != end) return error.Malformed;
    }
    const time = @as(i64, days) * std.time.ms_per_day + (milliseconds - offset * std.time.ms_per_min);
    return if (@abs(time) > max_milliseconds) error.Malformed else time;
}

/// Reads two digits. Anything else gives a value too large for any field.
pub fn two(at: Cursor) u32 {
    return if (isDigit(at[0]) and isDigit(at[1])) @as(u32, at[0] - '0') * 10 + (at[1] - '0') else 100;
}

pub fn isSign(byte: u8) bool {
    return byte == '+' or byte == '-';
}

/// Days since 1970. A year with a sign has up to six digits.
pub noinline fn readDay(cursor: *Cursor) Error!i32 {
    const sign = cursor.*[0];
    const first = cursor.* + @intFromBool(isSign(sign));
    var at = first;
    var digits: u32 = 0;
    while (isDigit(at[0])) : (at += 1) digits = digits *% 10 +% (at[0] - '0');
    if ((at - first) -% 4 > @as(usize, if (isSign(sign)) 2 else 0) or (sign == '-' and digits == 0)) return error.Malformed;
    // The calendar repeats every 400 years, so adding whole cycles keeps the arithmetic positive.
    const cycles = 2501;
    const year = if (sign == '-') 400 * cycles - digits else 400 * cycles + digits;
    const month, const day = .{ two(at + 1), two(at + 4) };
    if (at[0] != '-' or at[3] != '-' or month -% 1 >= 12) return error.Malformed;
    // Years that start in March have their leap day last.
    const months = 12 * year + month - 3;
    const days = daysBefore(months) + day;
    if (day == 0 or days > daysBefore(months + 1)) return error.Malformed;
    cursor.* = at + 6;
    return @bitCast(days -% (cycles * 146_097 + 719_469));
}

/// `months` count from a March.
noinline fn daysBefore(months: u32) u32 {
    const years = months / 12;
    return years * 365 + years / 4 - years / 100 + years / 400 + (153 * (months % 12) + 2) / 5;
}

/// Reads the time, starting at the letter before the hour, as milliseconds since midnight.
inline fn readClock(cursor: *Cursor) Error!i32 {
    var at = cursor.*;
    const hour, const minute = .{ two(at + 1), two(at + 4) };
    if (hour > 23 or at[3] != ':' or minute > 59) return error.Malformed;
    var milliseconds = (hour * 60 + minute) * std.time.ms_per_min;
    at += 6;
    // A Date cannot hold a leap second, and moving it would change the value, so it is refused.
    if (at[0] == ':' and two(at + 1) <= 59) {
        milliseconds += two(at + 1) * 1000;
        at += 3;
        if ((at[0] == '.' or at[0] == ',') and isDigit(at[1])) {
            at += 1;
            var weight: u32 = 100;
            while (isDigit(at[0])) : (at += 1) {
                milliseconds += weight * (at[0] - '0');
                weight /= 10;
            }
        }
    }
    cursor.* = at;
    return @intCast(milliseconds);
}

/// `Z`, `+02`, `+0200` or `+02:00`, in minutes.
inline fn readOffset(cursor: *Cursor) Error!i32 {
    const at = cursor.*;
    cursor.* += 1;
    if (at[0] | 0x20 == 'z') return 0;
    if (!isSign(at[0]) or two(at + 1) > 23) return error.Malformed;
    var minutes = 60 * two(at + 1);
    cursor.* += 2;
    const rest = at + 3 + @intFromBool(at[3] == ':');
    if (two(rest) <= 59) {
        minutes += two(rest);
        cursor.* = rest + 2;
    }
    return if (at[0] == '-') -@as(i32, @intCast(minutes)) else @intCast(minutes);
}

/// Skips `[Europe/Rome]`, which adds nothing to the offset. Stops at `[!Europe/Rome]`, which demands a check of the
/// zone's rules.
inline fn skipAnnotations(from: Cursor) Cursor {
    var at = from;
    while (at[0] == '[') {
        var last = at + 1;
        while (last[0] >= '+' and last[0] <= 'z' and last[0] != ']') last += 1;
        if (last[0] != ']' or last == at + 1) break;
        at = last + 1;
    }
    return at;
}
