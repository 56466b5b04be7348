//! Finds the end of a string, an array or an object that arrives in pieces. The decoder skips what is whole in a piece,
//! and the scanner follows the rest. The binding keeps the scanner's state between pieces, since the next may go to
//! another instance.

const abi = @import("../abi.zig");
const LenientScanner = @import("../tokens/LenientScanner.zig");
const Source = @import("../scan/Source.zig");

/// `bookmark` is all zeros at the start of a value, and is followed by the `abi.Expected` after a value at each depth.
/// The next piece must start at `offset` of the scanner.
pub fn advance(lenient: *LenientScanner, source: *Source, bookmark: *abi.Bookmark, followers: [*]u8) abi.Framed {
    const inner = &lenient.scanner.inner;
    inner.is_end_of_input = false;
    inner.value_start = 0;
    if (bookmark.is_started != 0) inner.state = @enumFromInt(bookmark.state);
    inner.string_is_object_key = bookmark.is_key != 0;
    lenient.enter(followers[0..bookmark.depth]);
    var allowed: abi.Expected = undefined;
    const stop = while (true) {
        const is_new = lenient.scanner.isBetweenTokens();
        const kind = if (is_new) lenient.peek(&allowed) else lenient.peekWithin();
        if (!(is_new and kind.isValue() and lenient.skipWhole(source, inner.input.len) > 0)) {
            lenient.pass(kind) catch |err| if (err == error.SyntaxError and lenient.passBadCharacter()) continue else break err;
        }
        if (lenient.depth() == 0) return .whole;
    };
    if (stop == error.BufferUnderrun) lenient.rewindEscape();
    const depth = lenient.depth();
    bookmark.* = .{ .is_started = 1, .state = @intFromEnum(inner.state), .is_key = @intFromBool(inner.string_is_object_key), .depth = @intCast(depth) };
    for (0..depth) |level| followers[level] = @intCast(@intFromEnum(lenient.followerAt(level + 1)));
    return if (stop == error.BufferUnderrun) .truncated else .refused;
}
