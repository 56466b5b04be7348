//! RFC 3339 dates.

const std = @import("std");

pub const Error = error{ Malformed, MissingOffset };

/// Milliseconds since 1970. `assumed_offset`, in minutes, stands in for a missing one; a date alone needs neither.
pub fn parse(text: []const u8, assumed_offset: ?i32) Error!i64 {
    if (!hasForm(text, "0000-00-00")) return error.Malformed;
    const day = try daysSinceEpoch(two(text[0..]) * 100 + two(text[2..]), two(text[5..]), two(text[8..]));
    if (text.len == 10) return (day * 24 * 60 - (assumed_offset orelse 0)) * std.time.ms_per_min;

    if ((text[10] | 0x20 != 't' and text[10] != ' ') or !hasForm(text[11..], "00:00:00")) return error.Malformed;
    // A leap second has no Date, and to move it would change the value.
    if (two(text[17..]) > 59) return error.Malformed;
    var milliseconds = two(text[17..]) * 1000;
    var rest = text[19..];
    if (hasForm(rest, ".0")) {
        rest = rest[1..];
        var weight: i32 = 100;
        while (hasForm(rest, "0")) : (rest = rest[1..]) {
            milliseconds += weight * (rest[0] - '0');
            weight = @divTrunc(weight, 10);
        }
    }
    const minutes = try minutesOf(text[11..]);
    const offset = if (rest.len == 0) assumed_offset orelse return error.MissingOffset else try offsetOf(rest);
    return (day * 24 * 60 + minutes - offset) * std.time.ms_per_min + milliseconds;
}

/// Whether `text` starts like `form`, in which 0 stands for any digit.
fn hasForm(text: []const u8, form: []const u8) bool {
    if (text.len < form.len) return false;
    for (form, text[0..form.len]) |wanted, byte| {
        if (if (wanted == '0') !std.ascii.isDigit(byte) else byte != wanted) return false;
    }
    return true;
}

fn two(digits: []const u8) i32 {
    return @as(i32, digits[0] - '0') * 10 + (digits[1] - '0');
}

fn minutesOf(clock: []const u8) Error!i32 {
    return if (two(clock) > 23 or two(clock[3..]) > 59) error.Malformed else two(clock) * 60 + two(clock[3..]);
}

fn offsetOf(zone: []const u8) Error!i32 {
    if (zone.len == 1 and zone[0] | 0x20 == 'z') return 0;
    if (zone.len != 6 or (zone[0] != '+' and zone[0] != '-') or !hasForm(zone[1..], "00:00")) return error.Malformed;
    const minutes = try minutesOf(zone[1..]);
    return if (zone[0] == '-') -minutes else minutes;
}

fn daysSinceEpoch(year: i32, month: i32, day: i32) Error!i64 {
    if (month < 1 or month > 12 or day < 1) return error.Malformed;
    if (day > std.time.epoch.getDaysInMonth(@intCast(year), @enumFromInt(month))) return error.Malformed;
    // Years that start in March have their leap day last. Counting from the year -400 keeps all of it positive.
    const years: u32 = @intCast(year + 400 - @intFromBool(month <= 2));
    const months: u32 = @intCast(@mod(month + 9, 12));
    const days = years * 365 + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5;
    const days_to_1970 = 146_097 + 719_468;
    return @as(i64, days) + day - 1 - days_to_1970;
}
