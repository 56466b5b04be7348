// Builds the RFC 9457 problem details that the sender of a bad body receives.

import type { JsonErrorCode } from "../../base/errors/issue.ts";
import { JsonError } from "../../base/errors/json-error.ts";

type Problem = {
  status: 400 | 413 | 415 | 422;
  title: string;
  errors: { pointer: string; code: JsonErrorCode; detail: string }[];
};

export const PROBLEM_MEDIA_TYPE = "application/problem+json";

const TITLES = {
  400: "Bad Request",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  422: "Unprocessable Content",
} as const;

const STATUSES: Partial<Record<JsonErrorCode, Problem["status"]>> = {
  SyntaxError: 400,
  UnexpectedEndOfInput: 400,
  InvalidUtf8: 400,
  TrailingData: 400,
  TooDeep: 400,
  InputTooLarge: 413,
  ValueTooLong: 413,
  OutOfMemory: 413,
  UnsupportedMedia: 415,
};

/**
 * An RFC 9457 problem for the sender of a bad body, to be sent as `application/problem+json`. It holds no value from
 * the input.
 *
 * @example
 * const problem = problemDetails(error); // { status: 422, title, errors: [{ pointer: "#/email", code, detail }] }
 */
export function problemDetails(error: JsonError): Problem {
  if (!(error instanceof JsonError)) throw new TypeError("problemDetails takes a JsonError", { cause: error });
  const status = STATUSES[error.code] ?? 422;
  const errors = error.issues.map(({ path, code, message }) => ({
    pointer: `#${pointerTo(path)}`,
    code,
    detail: message,
  }));
  return { status, title: TITLES[status], errors };
}

/** Not every `JsonError` is the sender's fault: a mistake in the type or the options may throw one too. */
export function isSendersFault(error: unknown): error is JsonError {
  return error instanceof JsonError && error.code !== "InvalidAlias" && error.code !== "TooManyFieldAliases";
}

/** Without this limit, a huge key with a hundred errors below it would be sent back a hundred times. */
const LONGEST_POINTER = 1024;

/** Returns a JSON Pointer, percent-encoded to be printable. A pointer that is too long is cut at an ancestor. */
export function pointerTo(path: readonly (string | number)[]): string {
  let pointer = "";
  for (const step of path) {
    const key = String(step).slice(0, LONGEST_POINTER).replaceAll("~", "~0").replaceAll("/", "~1");
    const longer = `${pointer}/${encodeURIComponent(key.replace(/\p{Cs}/gu, "\ufffd"))}`;
    if (longer.length >= LONGEST_POINTER) break;
    pointer = longer;
  }
  return pointer;
}
