// What must hold for values that are already parsed: `decode` agrees with `parse`, and `is` with `stringify`.

import assert from "node:assert/strict";
import { inspect } from "node:util";
import {
  is,
  type JsonError,
  type ParseOptions,
  safeDecode,
  safeParse,
  stringify,
  stringifyToBytes,
  type Type,
  t,
} from "zigjson";
import { assertSame } from "./judges.ts";
import type { Random } from "./model.ts";

/** With more faults than are listed, the two may stop at different places. */
const MANY = 100;

function faultsOf(error: JsonError | undefined): unknown {
  if (error === undefined || error.issues.length >= MANY) return error?.code;
  return error.issues.map(({ code, path, rule }) => ({ code, path, rule }));
}

/** Whether a double may be a rounded integer, which `decode` refuses where `parse` reads the digits that it is given. */
function hasUnsafeDouble(value: unknown): boolean {
  if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return typeof value === "object" && value !== null && Object.values(value).some(hasUnsafeDouble);
}

/** Returns the result, if there is one. */
export function judgeDecode(type: Type, sample: string, given: ParseOptions): { value: unknown } | undefined {
  const read = safeParse(t.any, sample, { duplicateFieldBehavior: "useLast", jsonc: true });
  if (!read.ok || hasUnsafeDouble(read.value)) return undefined;
  const text = stringify(t.any, read.value);
  const { maxValueLen, skipPrefix, ...options } = given;
  const [parsed, decoded] = [safeParse(type, text, options), safeDecode(type, read.value, options)];
  assert.deepEqual(faultsOf(decoded.error), faultsOf(parsed.error), `decode and parse disagree on ${text}`);
  assertSame(decoded.value, parsed.value);
  assert.equal(stringify(t.any, read.value), text, "decode changed its input");
  return decoded.ok ? decoded : undefined;
}

const STRAYS = [
  undefined,
  null,
  -0,
  0.5,
  1n,
  2 ** 53,
  Number.NaN,
  "",
  "x",
  true,
  [],
  {},
  new Date(0),
  new Map(),
  () => 0,
];

/** A copy of `value` in which one part may be something else. */
function damaged(value: unknown, random: Random): unknown {
  const isPlain = Array.isArray(value) || (value as object | undefined)?.constructor === Object;
  const keys = isPlain ? Object.keys(value as object) : [];
  if (keys.length === 0 || random.chance(0.2)) return random.pick<unknown>(STRAYS);
  const key = random.chance(0.1) && !Array.isArray(value) ? "other" : random.pick(keys);
  const changed = damaged((value as Record<string, unknown>)[key], random);
  return Array.isArray(value) ? value.with(Number(key), changed) : { ...(value as object), [key]: changed };
}

function attempt(write: () => string): string | undefined {
  try {
    return write();
  } catch (error) {
    assert.match((error as JsonError).code, /InvalidValue|HookFailed/, error as Error);
    return undefined;
  }
}

/** `stringifyToBytes` always takes our writers, where `stringify` may hand over to the engine. */
export function judgeIs(type: Type, result: unknown, random: Random): void {
  for (const value of [result, damaged(result, random)]) {
    const text = attempt(() => Buffer.from(stringifyToBytes(type, value)).toString());
    const shown = inspect(value, { depth: 8 });
    assert.equal(is(type, value), text !== undefined, `is and stringify disagree on ${shown}`);
    assert.equal(
      attempt(() => stringify(type, value)),
      text,
      `stringify and stringifyToBytes disagree on ${shown}`,
    );
  }
}
