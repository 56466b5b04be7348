import { quote } from "../base/errors/printable.ts";
import type { Constraints } from "./definition.ts";
import type { ParseOptions } from "./options.ts";

/** Says what a value should have been, or gives `undefined` if it passes. */
export type Checker = (value: unknown, options?: ParseOptions) => string | undefined;

/** The rules of `t.check`, for reading and writing alike. `null` passes all but `test`, as `t.nullable` allows it. */
export function checkerFor({ min, max, minLength, maxLength, pattern, test, describeTest }: Constraints): Checker {
  const hasLength = minLength !== undefined || maxLength !== undefined;
  return (value, options) => {
    if (value !== null) {
      // Negated, so that NaN fails.
      if (min !== undefined && isOrdered(value) && !(value >= min)) return `at least ${showBound(min)}`;
      if (max !== undefined && isOrdered(value) && !(value <= max)) return `at most ${showBound(max)}`;
      const length = hasLength ? lengthOf(value) : undefined;
      if (length !== undefined) {
        if (minLength !== undefined && length < minLength) return `a length of at least ${minLength}`;
        if (maxLength !== undefined && length > maxLength) return `a length of at most ${maxLength}`;
      }
      if (pattern !== undefined && typeof value === "string" && !pattern.test(value)) {
        return `a match for the pattern ${quote(pattern.source)}`;
      }
    }
    if (test === undefined) return undefined;
    // A user's test gets one argument, so that a function with optional parameters can be passed as it is.
    const verdict = describeTest === undefined ? test(value) : test(value, options);
    if (typeof verdict === "string") return verdict;
    return verdict === true ? undefined : "a value that passes the test";
  };
}

function isOrdered(value: unknown): value is number | bigint | Date {
  return typeof value === "number" || typeof value === "bigint" || value instanceof Date;
}

function showBound(bound: number | bigint | Date): string {
  return bound instanceof Date ? bound.toISOString() : String(bound);
}

const SURROGATE_PAIR = /[\ud800-\udbff][\udc00-\udfff]/g;

/** Characters of a string (code points, as JSON Schema counts), elements of a list, or members of an object. */
function lengthOf(value: unknown): number | undefined {
  if (typeof value === "string") return value.length - (value.match(SURROGATE_PAIR)?.length ?? 0);
  if (typeof value !== "object" || value === null || value instanceof Date) return undefined;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return (value as ArrayLike<unknown>).length;
  if (value instanceof Set || value instanceof Map) return value.size;
  return Object.keys(value).length;
}
