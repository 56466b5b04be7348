//! The core of zigjson: a JSON decoder directed by a plan, whose result is a flat buffer for JavaScript to build from.

pub const abi = @import("abi.zig");

pub const InputBuffer = @import("input/Buffer.zig");
pub const blankJsonc = @import("input/jsonc.zig").blank;

pub const text = @import("convert/text.zig");

pub const KeyGuesses = @import("scan/KeyGuesses.zig");

pub const Node = @import("plan/node.zig").Node;
pub const Plans = @import("plan/Plans.zig");

pub const Decoder = @import("decode/Decoder.zig");
pub const readDocument = @import("decode/document.zig").read;
pub const locate = @import("explain/locate.zig").locate;

pub const LenientScanner = @import("tokens/LenientScanner.zig");
pub const readTokens = @import("tokens/batch.zig").read;
pub const Layout = @import("tokens/Layout.zig");

pub const fillPlaceholders = @import("write/fill.zig").fill;

pub const readRun = @import("stream/run.zig").read;
pub const frameValue = @import("stream/frame.zig").advance;
pub const measureLines = @import("stream/lines.zig").measure;

pub const PageHeap = @import("memory/PageHeap.zig");
