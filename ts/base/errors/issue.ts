// The one record of what went wrong. Every stage makes it, and `JsonError` is made from it.

import { isStackOverflow } from "./stack.ts";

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

/** A rule of `t.check` with its limit, or `"format"` with the format's name. The limit of a pattern is its source. */
export interface BrokenRule {
  readonly name: string;
  readonly limit: string | number | bigint | boolean | Date;
}

/** JSON keys and indexes. */
export type Path = (string | number)[];

/** A stage fills in what it knows. An issue is cheap to make, since a union makes one for each arm that does not fit. */
export interface Issue {
  readonly code: JsonErrorCode;
  /** Leads to the fault from the value at `offset`, or else from the value that the stage is working on. */
  readonly path: Path;
  /** In the text that is being read, if there is one. */
  readonly offset?: number | undefined;
  /** For the sender, so it holds no value from the input. Without it, the sender is told what was `expected`. */
  readonly message?: string | undefined;
  readonly rule?: BrokenRule | undefined;

  /** For the developer. Without it, the developer is told what was `expected` and `found`, and then the `advice`. */
  readonly detail?: string | undefined;
  readonly expected?: string | undefined;
  readonly found?: string | undefined;
  readonly advice?: string | undefined;
  readonly cause?: unknown;

  /** These are put into words only if the issue is reported: the value, and the definition or node that refused it. */
  readonly value?: unknown;
  readonly type?: object | undefined;
  /** The number that the core added to its code, such as the index of a missing field. */
  readonly coreDetail?: number;
  /** The last key of the path is itself at fault, and not the value under it. */
  readonly isKey?: boolean;
  /** The value is overridden by another with the same key, so its issue is listed only if there is no other. */
  readonly isOverridden?: boolean;
}

/**
 * Carries issues out of a builder, a decoder or one of our own hooks. It is no `Error`, which is slow to make. Any other
 * exception from a hook means that the hook broke.
 */
export class Failure {
  readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[]) {
    this.issues = issues;
  }
}

/** For one of our own hooks to throw. */
export function checkFailed(detail: string, facts?: Partial<Issue>): Failure {
  return new Failure([{ code: "CheckFailed", path: [], detail, ...facts }]);
}

export function mismatch(code: JsonErrorCode, expected: string, found: string, advice?: string): Issue {
  return { code, path: [], expected, found, advice };
}

/** The issues for what `hook` has thrown. */
export function issuesOfHook(hook: string, cause: unknown): Issue[] {
  if (cause instanceof Failure) return cause.issues.map((issue) => ({ ...issue, path: [...issue.path] }));
  if (isStackOverflow(cause)) return [{ code: "TooDeep", path: [], detail: `${hook} ran out of call stack`, cause }];
  const message = typeof cause === "string" ? cause : (cause as Error | null | undefined)?.message;
  const detail = typeof message === "string" ? `${hook} threw: ${message}` : `${hook} threw`;
  return [{ code: "HookFailed", path: [], detail, cause }];
}

const MESSAGES: Partial<Record<JsonErrorCode, string>> = {
  MissingField: "this key is required",
  UnknownField: "this key is not allowed",
  DuplicateField: "this key is repeated",
  TooDeep: "the nesting is too deep",
  ValueTooLong: "the value is too long",
  InputTooLarge: "the input is too large",
  OutOfMemory: "the input is too large",
  InvalidUtf8: "the text is not valid in its encoding",
};

/** What the sender is told. */
export function messageOf({ code, message, expected }: Omit<Issue, "path">): string {
  return message ?? MESSAGES[code] ?? (expected === undefined ? "the value is not allowed" : `expected ${expected}`);
}

/** What the developer is told. */
export function detailOf({ detail, expected, found, advice }: Issue): string {
  return detail ?? `expected ${expected}, found ${found}${advice ? `. ${advice}` : ""}`;
}

export function repeatedKey(): Issue {
  const detail = 'the object has this field twice. Pass duplicateFieldBehavior: "useFirst" or "useLast" to allow that';
  return { code: "DuplicateField", path: [], detail, isKey: true };
}

export function keyClashesWithField(path: Path): Issue {
  const detail = "this key cannot be kept, since a field of that name is read from another key";
  return { code: "UnknownField", path, detail, isKey: true };
}

export function valueLeftUnread(): Issue {
  const detail = "the parse hook left a part of its value unread. Pass over it with skipValue";
  return { code: "HookFailed", path: [], detail };
}
