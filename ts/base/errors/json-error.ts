import { formatPath, printable } from "./printable.ts";

/**
 * What went wrong. The first twelve are std.json's names.
 *
 * @example
 * const isMissing = (code: JsonErrorCode) => code === "MissingField";
 */
export type JsonErrorCode =
  | "SyntaxError"
  | "UnexpectedEndOfInput"
  | "UnexpectedToken"
  | "InvalidNumber"
  | "Overflow"
  | "InvalidEnumTag"
  | "DuplicateField"
  | "UnknownField"
  | "MissingField"
  | "LengthMismatch"
  | "ValueTooLong"
  | "OutOfMemory"
  | "InvalidUtf8"
  | "TrailingData"
  | "TooDeep"
  | "InputTooLarge"
  | "InvalidFormat"
  | "CheckFailed"
  | "HookFailed"
  | "InvalidAlias"
  | "TooManyFieldAliases"
  | "InvalidKey"
  | "OutOfBounds"
  | "InvalidPath"
  | "UseAfterFree"
  | "UnsupportedSchema"
  | "UnsupportedMedia"
  | "InvalidValue";

/** A place in the input, with the text of its line on either side. */
export interface Place {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
  readonly before: string;
  readonly after: string;
  /** How many bytes of the input were at hand. */
  readonly inputLength?: number;
}

/** A rule of `t.check` with its limit, or `"format"` with the format's name. The limit of a pattern is its source. */
export interface BrokenRule {
  readonly name: string;
  readonly limit: string | number | bigint | boolean | Date;
}

/** One fault, in words that hold no value from the input, and so are safe for its sender and for logs. */
export interface Issue {
  readonly code: JsonErrorCode;
  /** The JSON keys and indexes down to the fault. */
  readonly path: (string | number)[];
  readonly message: string;
  /** For wording the issue in another language. It is not enumerable, since its limit may have no form in JSON. */
  readonly rule?: BrokenRule | undefined;
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

export function withRule<Shown extends object>(issue: Shown, rule: BrokenRule | undefined): Shown {
  return rule === undefined ? issue : Object.defineProperty(issue, "rule", { value: rule });
}

const NOTICES: Partial<Record<JsonErrorCode, string>> = {
  MissingField: "this key is required",
  UnknownField: "this key is not allowed",
  DuplicateField: "this key is repeated",
  TooDeep: "the nesting is too deep",
  ValueTooLong: "the value is too long",
  InputTooLarge: "the input is too large",
  OutOfMemory: "the input is too large",
  InvalidUtf8: "the text is not valid in its encoding",
};

export const REPEATED_KEY =
  'the object has this field twice. Pass duplicateFieldBehavior: "useFirst" or "useLast" to allow that';

export function noticeOf(code: JsonErrorCode, { notice, expected }: ErrorFacts): string {
  return notice ?? NOTICES[code] ?? (expected === undefined ? "the value is not allowed" : `expected ${expected}`);
}

export interface ErrorFacts {
  readonly path?: readonly (string | number)[] | undefined;
  readonly place?: Place | undefined;
  readonly expected?: string | undefined;
  readonly found?: string | undefined;
  readonly cause?: unknown;
  /** For the sender, where `expected` does not say it. */
  readonly notice?: string | undefined;
  readonly rule?: BrokenRule | undefined;
  /** Every issue, as it was when the error was first made. Since then the error may have been moved into a stream. */
  readonly listed?: readonly Issue[] | undefined;
}

export interface ErrorParts extends ErrorFacts {
  readonly detail: string;
}

const parts = new WeakMap<JsonError, ErrorParts>();

/** What an error was made from, to make it again under a longer path or at its place in a stream. */
export function partsOf(error: JsonError): ErrorParts {
  return parts.get(error) ?? { detail: error.message };
}

/** Reading `stack` takes about as long as the rest of making an error. */
const LONGEST_HELD = 16384;

const BRAND = Symbol.for("zigjson.JsonError");

/**
 * Every refusal of an input or a value.
 *
 * @example
 * const result = safeParse(Post, body);
 * if (!result.ok) console.error(result.error.code, result.error.path, result.error.frame());
 */
export class JsonError extends SyntaxError {
  readonly code: JsonErrorCode;
  /** The JSON keys and indexes down to the fault. */
  readonly path: (string | number)[];
  /** Bytes of UTF-8 before the fault. */
  readonly offset: number;
  /** From 1, or 0 where the fault has no place in an input. */
  readonly line: number;
  /** In characters, from 1, or 0 where the fault has no place in an input. */
  readonly column: number;
  readonly expected: string | undefined;
  readonly found: string | undefined;

  constructor(code: JsonErrorCode, detail: string, facts: ErrorFacts = {}) {
    const { path, place } = facts;
    const at = path === undefined ? "" : ` at ${formatPath(path)}`;
    const position = place === undefined ? "" : ` (line ${place.line}, column ${place.column})`;
    super(`${code}${at}${position}: ${printable(detail)}`, "cause" in facts ? { cause: facts.cause } : undefined);
    this.code = code;
    this.path = path === undefined ? [] : [...path];
    this.offset = place?.offset ?? 0;
    this.line = place?.line ?? 0;
    this.column = place?.column ?? 0;
    this.expected = facts.expected;
    this.found = facts.found;
    parts.set(this, { ...facts, detail });
    // Until `stack` is read, V8 keeps the functions that were running and all that they hold, which may be the input.
    if ((place?.inputLength ?? 0) > LONGEST_HELD) void this.stack;
  }

  override get name(): string {
    return "JsonError";
  }

  /** This fault, and under `allErrors` the later ones, in the order of the input. It is never empty. */
  get issues(): Issue[] {
    const facts = partsOf(this);
    const { code, path, offset, line, column } = this;
    const first: Issue = withRule({ code, path, message: noticeOf(code, facts), offset, line, column }, facts.rule);
    const [was = first, ...later] = facts.listed ?? [];
    // They all move as the first has.
    const outer = path.slice(0, path.length - was.path.length);
    const moved = later.map((issue) =>
      withRule(
        {
          ...issue,
          path: [...outer, ...issue.path],
          offset: issue.offset + offset - was.offset,
          line: issue.line + line - was.line,
          column: issue.line === was.line ? issue.column + column - was.column : issue.column,
        },
        issue.rule,
      ),
    );
    return [first, ...moved];
  }

  /** The line of the fault with a caret under it, or `""` where the fault has no place in an input. */
  frame(): string {
    const place = partsOf(this).place;
    if (place === undefined) return "";
    const [before, after] = [place.before, place.after].map((text) => printable(text.replaceAll("\t", " ")));
    const gutter = String(place.line);
    return `${gutter} | ${before}${after}\n${" ".repeat(gutter.length)} | ${" ".repeat(displayWidth(before))}^`;
  }

  /** A program may load both the ESM and the CommonJS build, and must know the errors of either. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass must keep the ordinary meaning of instanceof
    if (this !== JsonError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return typeof value === "object" && value !== null && BRAND in value;
  }

  static {
    Object.defineProperty(JsonError.prototype, BRAND, { value: true });
  }
}

function displayWidth(text: string): number {
  const wide = /\p{sc=Han}|\p{sc=Hira}|\p{sc=Kana}|\p{sc=Hang}|\p{Emoji_Presentation}|[\u3000-\u303f\uff01-\uff60]/u;
  const mark = /\p{Mn}/u;
  let width = 0;
  for (const character of text) width += mark.test(character) ? 0 : wide.test(character) ? 2 : 1;
  return width;
}
