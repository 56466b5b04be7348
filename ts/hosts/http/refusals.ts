// The errors that a body can cause before it is parsed as JSON.

import { JsonError } from "../../base/errors/json-error.ts";
import { quote } from "../../base/errors/printable.ts";

export function tooLarge(limit: number): JsonError {
  const notice = `the body has more than ${limit} bytes`;
  return new JsonError("InputTooLarge", `${notice}. Raise maxInputBytes to take more`, { notice });
}

export function cutShort(cause?: unknown): JsonError {
  const notice = "the body was cut short";
  return new JsonError("UnexpectedEndOfInput", notice, { notice, ...(cause !== undefined && { cause }) });
}

export function noBody(): JsonError {
  const notice = "the request has no body";
  return new JsonError("UnexpectedEndOfInput", notice, { notice });
}

export function badlyCompressed(coding: string, cause: unknown): JsonError {
  const notice = `the body is not valid ${coding}, or is cut short`;
  return new JsonError("SyntaxError", notice, { notice, cause });
}

/** The header is quoted only in the developer's message, and not in the `notice` that the sender sees. */
export function unsupported(notice: string, header: string | undefined): JsonError {
  const found = header === undefined ? "no header" : quote(header);
  return new JsonError("UnsupportedMedia", `${notice}, but got ${found}`, { notice });
}

export function alreadyRead(): TypeError {
  return new TypeError("The body has already been read, perhaps by a middleware such as express.json()");
}
