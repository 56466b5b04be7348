// Values that have no type. They are checked to be JSON, and copied only where the result must differ.

import { describeValue, isPlainObject, tagOf } from "../base/errors/describe.ts";
import { isStackOverflow } from "../base/errors/stack.ts";
import { Flags } from "../base/generated/abi.ts";
import { JsonNumber } from "../base/json-number.ts";
import { ANY } from "../definitions/definition.ts";
import { type Decoder, type Decoding, keysOf, type Members } from "./decoding.ts";
import { isNumeric, spellNumber, untypedNumber } from "./numbers.ts";

export function decodeAny(value: unknown, run: Decoding, depth: number): unknown {
  return walk(value, run, depth, true);
}

/** Checks that a value which is being skipped is JSON. */
export function checkJson(value: unknown, run: Decoding, depth: number): unknown {
  return walk(value, run, depth, false);
}

export function notJson(value: unknown, run: Decoding): undefined {
  const found = describeValue(value);
  const advice = isConverted(value) ? ". Where its type is due, coerce takes it" : "";
  const detail = `expected a JSON value, found ${found}${advice}`;
  return run.refuse({ code: "InvalidValue", path: [], detail, expected: "a JSON value", found });
}

function isConverted(value: unknown): boolean {
  return /^(Date|Uint8Array)$/.test(tagOf(value));
}

export function refuseThrown(cause: unknown, run: Decoding): undefined {
  if (isStackOverflow(cause)) {
    return run.refuse({ code: "TooDeep", path: [], detail: "nested too deep for the call stack", cause });
  }
  const detail = `reading this value threw: ${(cause as Error | undefined)?.message ?? describeValue(cause)}`;
  return run.refuse({ code: "InvalidValue", path: [], detail, message: "the value cannot be read", cause });
}

/** Within a `for…in`, V8 drops this test, but not `Object.hasOwn`. */
const isOwn = Object.prototype.hasOwnProperty;

function walk(value: unknown, run: Decoding, depth: number, isKept: boolean): unknown {
  if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
  if (typeof value === "number" && Number.isFinite(value) && !run.has(Flags.numbersAsStrings)) return value;
  const isArray = Array.isArray(value);
  if (!isArray && (typeof value !== "object" || !isPlainObject(value))) return walkOther(value, run, isKept);
  if (depth === 0) return run.tooDeep();
  const count = run.issues.length;
  const members = value as Record<string | number, unknown>;
  let result = members;
  let step: string | number = 0;
  try {
    if (isArray) {
      for (; step < value.length; step++) {
        const member = value[step];
        const decoded = walk(member, run, depth - 1, isKept);
        if (run.issues.length > count) break;
        if (decoded === member || !isKept) continue;
        if (result === members) result = [...value] as never;
        result[step] = decoded;
      }
    } else {
      for (const key in members) {
        if (!isOwn.call(members, key)) continue;
        step = key;
        const member = members[key];
        const decoded = member === undefined ? null : walk(member, run, depth - 1, isKept);
        if (run.issues.length > count) break;
        if (decoded === member || !isKept) continue;
        // The copy has each key as its own, so this is safe for `__proto__` too.
        if (result === members) result = { ...members };
        if (member === undefined) delete result[key];
        else result[key] = decoded;
      }
    }
  } catch (cause) {
    refuseThrown(cause, run);
  }
  return run.issues.length > count ? void run.under(step, count) : result;
}

function walkOther(value: unknown, run: Decoding, isKept: boolean): unknown {
  if (typeof value === "number" && !Number.isFinite(value) && !run.has(Flags.nonFiniteNumbers))
    return notJson(value, run);
  if (!isNumeric(value)) return !isKept && run.coerces && isConverted(value) ? value : notJson(value, run);
  if (!isKept) return value;
  const text = spellNumber(value);
  if (run.has(Flags.numbersAsStrings)) {
    if (!run.has(Flags.losslessNumbers)) return text;
    if (typeof value === "number") return value;
    if (!/^-?\d+$/.test(text)) return String(Number(text)) === text ? Number(text) : new JsonNumber(text);
  }
  if (typeof value === "number" || run.has(Flags.numbersAsDoubles)) return Number(text);
  return untypedNumber(text) ?? run.mismatch("Overflow", ANY, value);
}

/** Reads any value as its text. */
export const decodeRaw: Decoder = (value, run, depth) => {
  const count = run.issues.length;
  checkJson(value, run, depth);
  return run.issues.length > count || run.isShapeOnly ? undefined : textOf(value);
};

/** `JSON.stringify` would refuse a `bigint`, and lose the sign of -0. */
export function textOf(value: unknown): string {
  if (isNumeric(value)) return spellNumber(value);
  if (Array.isArray(value)) return `[${value.map(textOf)}]`;
  if (typeof value !== "object" || value === null || !isPlainObject(value)) return JSON.stringify(value);
  return `{${keysOf(value as Members).map((key) => `${JSON.stringify(key)}:${textOf((value as Members)[key])}`)}}`;
}
