import type { BrokenRule, Issue, JsonErrorCode } from "./issue.ts";
import { detailOf, messageOf } from "./issue.ts";
import { formatPath, printable } from "./printable.ts";

export interface Position {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

/** A position in the input, with the text of its line on either side. */
export interface Place extends Position {
  readonly before: string;
  readonly after: string;
  /** How many bytes of the input were at hand. */
  readonly inputLength?: number;
}

/** The part of an issue that holds no value from the input, and so is safe for its sender and for logs. */
export interface ShownIssue {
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

export function shownIssue(issue: Issue, { offset, line, column }: Position): ShownIssue {
  const { code, path, rule } = issue;
  return withRule({ code, path, message: messageOf(issue), offset, line, column }, rule);
}

/** The options of the constructor of `JsonError`. */
interface ErrorFacts {
  readonly path?: readonly (string | number)[] | undefined;
  readonly place?: Place | undefined;
  readonly expected?: string | undefined;
  readonly found?: string | undefined;
  readonly cause?: unknown;
  /** The message for the sender, if `expected` does not say enough. */
  readonly notice?: string | undefined;
  readonly rule?: BrokenRule | undefined;
  /** Every issue, as it was when the error was first made. Since then the error may have been moved into a stream. */
  readonly listed?: readonly ShownIssue[] | undefined;
}

type MadeFrom = ErrorFacts & { readonly detail: string };

const madeFrom = new WeakMap<JsonError, MadeFrom>();

export function factsOfError(error: JsonError): MadeFrom {
  return madeFrom.get(error) ?? { detail: error.message };
}

export function errorOf(issue: Issue, place?: Place, listed?: readonly ShownIssue[]): JsonError {
  const { code, path, expected, found, message: notice, rule, cause } = issue;
  const facts = { path, place, expected, found, notice, rule, listed, ...("cause" in issue && { cause }) };
  return new JsonError(code, detailOf(issue), facts);
}

/** The same error with other facts, such as a longer path or its place in a stream. */
export function amended(error: JsonError, changes: Partial<MadeFrom>): JsonError {
  const { detail, ...facts } = { ...factsOfError(error), ...changes };
  return new JsonError(error.code, detail, facts);
}

/** After a longer input `stack` is read at once. That doubles the cost of an error, but frees the input. */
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
  /** The line counts from 1. It is 0 if the fault has no place in an input. */
  readonly line: number;
  /** The column counts characters from 1. It is 0 if the fault has no place in an input. */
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
    madeFrom.set(this, { ...facts, detail });
    // Until `stack` is read, V8 keeps the functions that were running and all that they hold, which may be the input.
    if ((place?.inputLength ?? 0) > LONGEST_HELD) void this.stack;
  }

  override get name(): string {
    return "JsonError";
  }

  /** This fault, and under `allErrors` the later ones, in the order of the input. It is never empty. */
  get issues(): ShownIssue[] {
    const { notice: message, expected, rule, listed } = factsOfError(this);
    const { code, path, offset, line, column } = this;
    const first = shownIssue({ code, path, message, expected, rule }, this);
    const [was = first, ...later] = listed ?? [];
    // If the error was moved into a stream, the later issues move by as much as the first one did.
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
    const place = factsOfError(this).place;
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
