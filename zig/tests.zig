//! The tests of the core. They reach it through root.zig, and compare it with std.

test {
    _ = @import("tests/allocation.zig");
    _ = @import("tests/floats.zig");
    _ = @import("tests/padding.zig");
    _ = @import("tests/page_heap.zig");
    _ = @import("tests/runs.zig");
    _ = @import("tests/syntax.zig");
    _ = @import("tests/utf8.zig");
}
