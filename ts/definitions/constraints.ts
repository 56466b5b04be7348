// The rules of `t.check`, for reading and writing alike.

import { decimalOf } from "../base/decimal.ts";
import { quote } from "../base/errors/printable.ts";
import { JsonNumber } from "../base/json-number.ts";
import type { Constraints } from "./definition.ts";
import { hasRepeats } from "./equality.ts";
import type { ParseOptions } from "./options.ts";

/** A broken rule. */
export interface Breach {
  /** What the value should have been. */
  readonly expected?: string;
  /** What the type's author wants said instead. */
  readonly message?: string | undefined;
  /** From the checked value down to the fault, in field names. */
  readonly path?: readonly (string | number)[] | undefined;
  readonly isFormat?: boolean;
}

/** With `isWhole` false, parts of the value were refused and are missing, so that only its length can be judged. */
export type Checker = (value: unknown, options?: ParseOptions, isWhole?: boolean) => Breach | undefined;

/** `null` passes every rule but `test`, as `t.nullable` allows it. */
export function checkerFor(rules: Constraints): Checker {
  const { minLength = 0, maxLength = Number.POSITIVE_INFINITY, pattern, format, unique, message, test } = rules;
  const hasLength = minLength > 0 || maxLength < Number.POSITIVE_INFINITY;
  const hasBounds = (rules.min ?? rules.max ?? rules.gt ?? rules.lt ?? rules.multipleOf) !== undefined;
  return (given, options, isWhole = true) => {
    const value = given instanceof JsonNumber ? Number(given) : given;
    let expected = hasLength ? checkLength(value, minLength, maxLength) : undefined;
    if (expected === undefined && isWhole) {
      if (typeof value === "string") {
        if (format?.test(value) === false) return { expected: format.expected, message, isFormat: true };
        if (pattern?.test(value) === false) expected = `a match for the pattern ${quote(pattern.source)}`;
      } else if (hasBounds && isOrdered(value)) expected = checkBounds(value, rules);
      else if (unique && isList(value) && hasRepeats(value)) expected = "no two equal elements";
    }
    if (expected !== undefined) return { expected, message };
    if (test === undefined || !isWhole) return undefined;
    // A user's test gets one argument, so that a function with optional parameters can be passed as it is.
    const verdict = rules.describeTest === undefined ? test(given) : test(given, options);
    if (verdict === true) return undefined;
    if (typeof verdict === "object" && typeof verdict?.message === "string")
      return { message: verdict.message, path: verdict.path };
    return { expected: typeof verdict === "string" ? verdict : "a value that passes the test", message };
  };
}

type Ordered = number | bigint | Date;

function isOrdered(value: unknown): value is Ordered {
  return typeof value === "number" || typeof value === "bigint" || value instanceof Date;
}

function isList(value: unknown): value is ArrayLike<unknown> & Iterable<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function checkBounds(given: Ordered, { min, max, gt, lt, multipleOf, isSingle }: Constraints): string | undefined {
  const round = isSingle ? toSingle : asItIs;
  const value = round(given);
  // Negated, so that NaN fails.
  if (min !== undefined && !(value >= round(min))) return `at least ${showBound(min)}`;
  if (max !== undefined && !(value <= round(max))) return `at most ${showBound(max)}`;
  if (gt !== undefined && !(value > round(gt))) return `greater than ${showBound(gt)}`;
  if (lt !== undefined && !(value < round(lt))) return `less than ${showBound(lt)}`;
  if (multipleOf === undefined || typeof value === "object" || isMultiple(value, multipleOf)) return undefined;
  const step = Number(multipleOf);
  const isRoundedMultiple =
    isSingle && Number.isFinite(value) && round(Math.round(Number(value) / step) * step) === value;
  return isRoundedMultiple ? undefined : `a multiple of ${multipleOf}`;
}

const asItIs = (value: Ordered): Ordered => value;

/** A number beyond the range of single precision stays as it is, and does not become 0 or Infinity. */
function toSingle(value: Ordered): Ordered {
  const single = Math.fround(Number(value));
  return single !== 0 && Number.isFinite(single) ? single : value;
}

function showBound(bound: Ordered): string {
  return bound instanceof Date ? bound.toISOString() : String(bound);
}

/** In decimal, as the numbers are written: 0.07 is a multiple of 0.01, although their doubles are not. */
export function isMultiple(value: number | bigint, step: number | bigint): boolean {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(step)) return Number(value) % Number(step) === 0;
  if (typeof value === "number" && !Number.isFinite(value)) return false;
  // The digits of a large double are rounded, so that 2 ** 60 would be no multiple of 1024.
  if (Number.isInteger(value) && Number.isInteger(step) && Number(value) % Number(step) === 0) return true;
  const [[digits, exponent], [stepDigits, stepExponent]] = [value, step].map((number) => decimalOf(String(number)));
  const scaled = (whole: string, more: number): bigint => BigInt(whole) * 10n ** BigInt(Math.max(0, more));
  return scaled(digits, exponent - stepExponent) % scaled(stepDigits, stepExponent - exponent) === 0n;
}

function checkLength(value: unknown, min: number, max: number): string | undefined {
  // A character is one or two units, so most strings need no count.
  if (typeof value === "string" && value.length >= 2 * min && value.length <= max) return undefined;
  const length = lengthOf(value);
  if (length === undefined) return undefined;
  return length < min ? `a length of at least ${min}` : length > max ? `a length of at most ${max}` : undefined;
}

const SURROGATE_PAIR = /[\ud800-\udbff][\udc00-\udfff]/g;

/** Characters of a string (code points, as JSON Schema counts), elements of a list, or members of an object. */
function lengthOf(value: unknown): number | undefined {
  if (typeof value === "string") return value.length - (value.match(SURROGATE_PAIR)?.length ?? 0);
  if (typeof value !== "object" || value === null || value instanceof Date) return undefined;
  if (isList(value)) return value.length;
  if (value instanceof Set || value instanceof Map) return value.size;
  return Object.keys(value).length;
}
