import { describeValue, isPlainObject } from "../../base/errors/describe.ts";
import { JsonError } from "../../base/errors/json-error.ts";
import { JsonNumber } from "../../base/json-number.ts";

const MAX_DEPTH = 1024;

/**
 * The text of an already parsed JSON value, from which the parser reads exactly that value. `path` is where it is.
 * The typed writer could do this, but every app would then have to bundle it.
 */
export function toJsonText(value: unknown, path: (string | number)[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value === null || typeof value === "boolean" || typeof value === "bigint" || value instanceof JsonNumber)
    return String(value);
  if (typeof value === "number" && Number.isFinite(value)) return numberText(value);
  if (typeof value !== "object" || !(Array.isArray(value) || isPlainObject(value))) {
    throw new JsonError("InvalidValue", `expected a JSON value, found ${describeValue(value)}`, {
      path,
      expected: "a JSON value",
    });
  }
  if (path.length >= MAX_DEPTH) {
    const detail = `nested more than ${MAX_DEPTH} deep, or holds itself`;
    throw new JsonError("TooDeep", detail, { path, notice: `TooDeep: ${detail}` });
  }
  const isArray = Array.isArray(value);
  let text = "";
  for (const key of isArray ? value.keys() : Object.keys(value)) {
    const member = (value as Record<string, unknown>)[key];
    // Forms and callers in the same process say "missing" this way.
    if (member === undefined && !isArray) continue;
    path.push(key);
    text += `${text && ","}${isArray ? "" : `${JSON.stringify(key)}:`}${toJsonText(member, path)}`;
    path.pop();
  }
  return isArray ? `[${text}]` : `{${text}}`;
}

function numberText(value: number): string {
  if (Object.is(value, -0)) return "-0";
  // `String` pads such a number with zeros, and `t.any` would read bare digits as a bigint.
  const size = Math.abs(value);
  return size > Number.MAX_SAFE_INTEGER && size < 1e21 ? value.toFixed(1) : String(value);
}
