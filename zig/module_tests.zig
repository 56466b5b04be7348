//! The tests of the module `zigjson`, which hold it against plain std.json.

test {
    _ = @import("tests/module/aliases.zig");
    _ = @import("tests/module/parsing.zig");
    _ = @import("tests/module/scanner.zig");
}
