/**
 * A whole JSON document, as text or as bytes.
 *
 * @example
 * const input: Input = await response.arrayBuffer();
 */
export type Input = string | ArrayBufferView | ArrayBufferLike;

/**
 * Other JSON keys for struct fields. The first key of a field is written, and all are read.
 *
 * @example
 * const aliases: FieldAliases = { text: "body", maxAge: ["max_age", "max-age"] };
 */
export type FieldAliases =
  | { readonly [field: string]: string | readonly string[] }
  | readonly { readonly field: string; readonly alias: string }[];

/**
 * The options of every call that reads JSON.
 *
 * @example
 * parse(Post, bytes, { ignoreUnknownFields: true, fieldAliases: { text: "body" } });
 */
export interface ParseOptions {
  /** Replaces the JSON key of a field, in every struct of the type that has it. */
  readonly fieldAliases?: FieldAliases | undefined;
  /** Skips undeclared keys, which are still checked to be well-formed. Default: `false`. */
  readonly ignoreUnknownFields?: boolean | undefined;
  /** What a repeated key does. Default: `"error"`. */
  readonly duplicateFieldBehavior?: "error" | "useFirst" | "useLast" | undefined;
  /** Stops after the first value. Default: `false`. */
  readonly allowTrailingData?: boolean | undefined;
  /** How `t.any` reads numbers. Default: `"exact"`, which gives a `bigint` for an integer outside the safe range. */
  readonly numbers?: "exact" | "double" | "string" | "lossless" | undefined;
  /** Number types also read `"12"`. Default: `false`. */
  readonly numbersFromStrings?: boolean | undefined;
  /** Reads `NaN`, `Infinity` and `-Infinity`: bare, or quoted where the type is a float. Default: `false`. */
  readonly nonFiniteNumbers?: boolean | undefined;
  /** Reads `null` as an empty array, set, record or map, and `[]` as an empty object. Default: `false`. */
  readonly looseEmpty?: boolean | undefined;
  /** A key that matches no field exactly matches one that differs in ASCII case. Default: `false`. */
  readonly ignoreKeyCase?: boolean | undefined;
  /** In a field that may be missing and is not nullable, `null` counts as a missing key. Default: `false`. */
  readonly nullAsMissing?: boolean | undefined;
  /** With `"replace"`, bad bytes become U+FFFD, as in `TextDecoder`. Default: `"error"`. */
  readonly invalidUtf8?: "error" | "replace" | undefined;
  /** Passes over this text, such as `")]}'"`, if the input starts with it. */
  readonly skipPrefix?: string | undefined;
  /** Finds the JSON within other text, as a language model writes it: in a code fence, or in prose. Default: `false`. */
  readonly embedded?: boolean | undefined;
  /** With `"allow"`, raw line breaks and tabs in strings are read as they stand. Default: `"error"`. */
  readonly controlCharacters?: "error" | "allow" | undefined;
  /** Allows comments and trailing commas. Default: `false`. */
  readonly jsonc?: boolean | undefined;
  /** A `TextDecoder` label for byte input. Default: UTF-8, UTF-16 or UTF-32, as detected. */
  readonly encoding?: string | undefined;
  /** Gives each string its own storage, so that keeping one keeps no others alive. Default: `false`. */
  readonly ownStrings?: boolean | undefined;
  /** The deepest nesting. Default: 1024. */
  readonly maxDepth?: number | undefined;
  /** The longest string or number, in bytes of source text; in streams, the longest record. Default: 256 MiB. */
  readonly maxValueLen?: number | undefined;
  /** The largest document. Default: 1 GiB. */
  readonly maxInputBytes?: number | undefined;
  /** Goes on after a value of the wrong type or a broken rule, and lists up to 100 issues, or this many. Default: `false`. */
  readonly allErrors?: boolean | number | undefined;
  /** Handed to hooks. */
  readonly context?: unknown;
}

/**
 * The options of every call that writes JSON.
 *
 * @example
 * stringify(Post, post, { whitespace: 2, omitDefaults: true });
 */
export interface StringifyOptions {
  /** Replaces the JSON key of a field, in every struct of the type that has it. */
  readonly fieldAliases?: FieldAliases | undefined;
  /** `"minified"` (the default), `"tab"`, or 1 to 8 spaces. */
  readonly whitespace?: "minified" | "tab" | number | undefined;
  /** Writes an optional field that holds `null`. Default: `true`. */
  readonly emitNullOptionalFields?: boolean | undefined;
  /** Leaves out a field that equals its default. Default: `false`. */
  readonly omitDefaults?: boolean | undefined;
  /** Writes the keys of every object in the order of their UTF-16 units, as RFC 8785 does. Default: `false`. */
  readonly sortKeys?: boolean | undefined;
  /** Writes ASCII only. Default: `false`. */
  readonly escapeUnicode?: boolean | undefined;
  /** Makes the output safe inside `<script>`. Default: `false`. */
  readonly escapeHtml?: boolean | undefined;
  /** Quotes the integers that a double cannot hold. Default: `false`. */
  readonly emitNonportableNumbersAsStrings?: boolean | undefined;
  /** Writes `NaN` and the infinities in quotes, or `"bare"`; otherwise they are `InvalidValue`. Default: `false`. */
  readonly nonFiniteNumbers?: boolean | "bare" | undefined;
  /** The deepest nesting. Default: 1024. */
  readonly maxDepth?: number | undefined;
  /** Handed to hooks. */
  readonly context?: unknown;
}
