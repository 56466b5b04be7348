//! Everything that the core and the binding must agree on. `tools/emit_abi.zig` writes it out as TypeScript.
//! docs/internals/records.md explains the formats.

/// Readable bytes after every text that is scanned. The first is NUL, which no token can run past.
pub const padding = 64;
pub const depth_ceiling = 2048;
pub const max_bigint_digits = 4300;
/// A string slot holds `piece << piece_shift | start`.
pub const piece_shift = 14;
/// UTF-16 code units that the binding hands over at a time.
pub const window_units = 16384;
pub const tape_entry_words = 3;
/// No JSON text holds this byte. A pair of them encloses text that indenting must leave alone.
pub const verbatim = 0x01;
/// JSON text never holds this byte either. In written text it starts a `Placeholder`.
pub const placeholder_mark = 0x02;
pub const placeholder_bytes = 1 + @sizeOf(Placeholder);

/// Stands for the characters of a string, which are in a piece of at most `window_units`.
pub const Placeholder = extern struct { piece: u32, start: u16, len: u16 };

/// The high word of a slot that is no double. As bit patterns these are NaNs, which no input produces.
pub const Tag = enum(i32) {
    /// The string's end offset is added to this tag.
    string = -0x4000,
    int = -0x4001,
    null = -0x4002,
    false = -0x4003,
    true = -0x4004,
    /// A member of an enum, by its number among all those that the binding has described.
    constant = -0x4005,
    array = -0x4006,
    int_array = -0x4007,
    float_array = -0x4008,
    dictionary = -0x4009,
    /// A string that fills its piece.
    long_string = -0x400A,
    i64 = -0x400B,
    u64 = -0x400C,
    bigint = -0x400D,
    date = -0x400E,
    bytes = -0x400F,
    lazy = -0x4010,
    /// The key of an entry, by its number among the known keys.
    known_key = -0x4011,
    /// Checked text that the binding hands to `JSON.parse`, which gives exactly the right value for it.
    text = -0x4012,
    /// The text of a number that JavaScript might write back with another spelling.
    number_text = -0x4013,
    /// The shape's id is subtracted from this tag.
    object = -0x5000,
    /// The id of the node whose builder makes the value is subtracted from this tag.
    node = -0x10000,
    /// A high word at or below this one belongs to a double.
    floor = -0x100000,
};

pub const Kind = enum(u32) {
    /// No input has reached the node yet, so the binding has not been asked what it is.
    unlinked,
    null,
    bool,
    string,
    int,
    i64,
    u64,
    bigint,
    f32,
    f64,
    number_string,
    @"enum",
    date,
    bytes,
    array,
    tuple,
    record,
    entries,
    @"struct",
    tagged,
    discriminated,
    @"union",
    located,
    /// A value and its text.
    sourced,
    checked,
    /// A `checked` node becomes this once the core knows that its inner node is a string.
    checked_string,
    recovering,
    any,
    raw,
    value,
};

/// The formats of strings that the core knows.
pub const Format = enum(u32) { none, email, uuid, uri, hostname, ipv4, ipv6, date, time, date_time, duration };

/// The record of a `located` or `checked` value holds this beside the value's offset.
pub const Remark = packed struct(u32) {
    /// The value keeps every rule that the core was told of.
    is_judged: bool = false,
    /// Enough faults had been found, so the rest of the value was skipped.
    is_truncated: bool = false,
    /// How many of its own members were skipped.
    _skipped: u30 = 0,
};
pub const skipped_shift = 2;

/// What a value's first byte says it is, as the bits of a set.
pub const Class = enum(u32) { null = 1, bool = 2, number = 4, string = 8, array = 16, object = 32 };

/// What the core has proved about the keys of a dictionary. `known` keys are also distinct.
pub const Keys = enum(u32) { any, distinct, known };

/// Whether a field may be missing. A `nullish` field may be missing or `null`.
pub const Presence = enum(u32) { nullish, required, optional };

pub const UnknownFields = enum(u32) { by_option, refuse, ignore, keep };

/// The key of an enum member that is no string is `0xFF`, one of these, and eight bytes of magnitude or bits.
pub const Member = enum(u8) { null, false, true, positive, negative, float };

/// Options that change how a plan is run, and not the plan.
pub const Flags = packed struct(u32) {
    ignore_unknown_fields: bool = false,
    use_first: bool = false,
    use_last: bool = false,
    allow_trailing_data: bool = false,
    numbers_as_doubles: bool = false,
    numbers_as_strings: bool = false,
    numbers_from_strings: bool = false,
    non_finite_numbers: bool = false,
    jsonc: bool = false,
    /// The input was a JavaScript string, so it may hold lone surrogates, spelt as in WTF-8.
    lone_surrogates: bool = false,
    refuse_byte_order_mark: bool = false,
    /// Decode only the value at the path that was loaded.
    at_path: bool = false,
    loose_empty: bool = false,
    ignore_key_case: bool = false,
    /// Limits `numbers_as_strings` to numbers that JavaScript might write back with another spelling.
    lossless_numbers: bool = false,
    null_as_missing: bool = false,
    /// Tabs and line breaks may stand in strings as they are.
    control_characters: bool = false,
    /// The caller wants only pass or fail, so the core may reject a broken rule without asking the binding for a
    /// message.
    verdict_only: bool = false,
    _: u14 = 0,
};

/// How the records of a stream follow each other.
pub const Layout = enum(u32) { lines, sequence, elements, members };

/// Named as the `code` of a JsonError.
pub const Code = enum(u32) {
    None,
    SyntaxError,
    UnexpectedEndOfInput,
    InvalidUtf8,
    TooDeep,
    ValueTooLong,
    OutOfMemory,
    TrailingData,
    UnexpectedToken,
    InvalidNumber,
    Overflow,
    InvalidEnumTag,
    InvalidFormat,
    DuplicateField,
    UnknownField,
    MissingField,
    LengthMismatch,

    /// Whether only the type is at odds with the input, so that another arm of a union may fit.
    pub fn isMismatch(code: Code) bool {
        return @intFromEnum(code) >= @intFromEnum(Code.UnexpectedToken);
    }
};

/// What the grammar allows at a place in the input.
pub const Expected = enum(u32) {
    value,
    value_or_bracket,
    key,
    key_or_brace,
    colon,
    comma_or_bracket,
    comma_or_brace,
    digit,
    literal,
    string_content,
    end,
};

/// The kinds from `number` on have a length that the kind alone does not tell.
pub const TokenKind = enum(u32) {
    none,
    object_begin,
    array_begin,
    object_end,
    array_end,
    key,
    string,
    number,
    true,
    false,
    null,

    pub inline fn isValue(kind: TokenKind) bool {
        return kind == .object_begin or kind == .array_begin or @intFromEnum(kind) >= @intFromEnum(TokenKind.string);
    }
};

/// One token of a batch, which the binding reads as 32-bit words.
pub const TokenRecord = extern struct {
    /// The slot of a key, a string or a number's text.
    value: u32,
    value_tag: u32,
    kind: TokenKind,
    start: u32,
    /// 0 in the last record, which tells where the batch stopped, and what kind of token may start there.
    end: u32,
    before: Expected,
    after: Expected,
    _: u32,
};
pub const token_words = @sizeOf(TokenRecord) / 4;

/// The scanner's state within a value that arrives in pieces. The binding stores it between calls without reading it.
pub const Bookmark = extern struct { depth: u32, is_started: u32, state: u32, is_key: u32 };
pub const bookmark_bytes = @sizeOf(Bookmark);

/// The result of scanning one piece of such a value.
pub const Framed = enum(u32) { whole, truncated, refused };

/// The results of the latest call, which the binding reads as 32-bit words.
pub const Exchange = extern struct {
    input: usize = 0,
    input_capacity: usize = 0,
    window: usize = 0,
    has_blank_lines: usize = 0,
    records: usize = 0,
    records_capacity: usize = 0,
    records_len: usize = 0,
    pieces: usize = 0,
    piece_count: usize = 0,
    narrow_pool: usize = 0,
    wide_pool: usize = 0,
    bytes_read: usize = 0,
    /// Under `at_path`: whether the path leads anywhere.
    found: usize = 0,
    /// How many bytes of an arena the document's lazy values need.
    lazy_bytes: usize = 0,
    shapes_are_stale: usize = 0,
    /// Set by `locate`: the `Code` that the scanner gives the text.
    verdict: usize = 0,
    fault_offset: usize = 0,
    fault_node: usize = 0,
    fault_detail: usize = 0,
    key: usize = 0,
    key_len: usize = 0,
    shape_key: usize = 0,
    characters: usize = 0,
    output: usize = 0,
    output_len: usize = 0,
    /// The output is UTF-16.
    output_is_wide: usize = 0,
};

pub const exchange_words = @typeInfo(Exchange).@"struct".fields.len;

/// Stands for no node: in `fault_node` if a fault concerns none, and as the default of a field that has none.
pub const no_node = 0x3FFF_FFFF;
/// Marks a field whose default is `null`, which the core writes itself.
pub const null_node = no_node - 1;
/// Marks a date node that assumes no time zone offset.
pub const no_offset = 0x10000;
