//! The tests of the module `zigjson`, which compare it with plain std.json.

test {
    _ = @import("tests/module/aliases.zig");
    _ = @import("tests/module/parsing.zig");
    _ = @import("tests/module/scanner.zig");
}
