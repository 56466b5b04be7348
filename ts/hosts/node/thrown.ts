// Rebuilds in the main thread an error that a thread of `mapLines` has thrown.

import { JsonError, type Place, withRule } from "../../base/errors/json-error.ts";
import { formatPath } from "../../base/errors/printable.ts";
import type { Packed } from "./worker-source.ts";

export function unpack({ value, fields, rules }: Packed): unknown {
  if (fields === undefined) return value;
  const error = value as JsonError;
  for (const [name, packed, enumerable] of fields) {
    const field = "value" in packed ? unpack(packed) : packed.map(unpack);
    Object.defineProperty(error, name, { value: field, enumerable, writable: true, configurable: true });
  }
  if (error.name !== "JsonError" || !Array.isArray(error.issues)) return error;
  for (const [index, issue] of error.issues.entries()) withRule(issue, rules?.[index]);
  const { offset, line, column, message, stack } = error;
  const place = line === 0 ? undefined : { offset, line, column, before: "", after: "" };
  return Object.assign(remade(error, place), { message, stack });
}

/** A JsonError with the fields of `error`, at `place`. */
export function remade(error: JsonError, place: Place | undefined): JsonError {
  const { code, message, path, expected, found, issues } = error;
  const afterPath = path.length === 0 ? 0 : `${code} at ${formatPath(path)}`.length;
  const detail = message.slice(message.indexOf(": ", afterPath) + 2);
  const facts = { path, place, expected, found, notice: issues[0].message, rule: issues[0].rule, listed: issues };
  return new JsonError(code, detail, "cause" in error ? { ...facts, cause: error.cause } : facts);
}
