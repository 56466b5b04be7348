// The public calls that read a whole document into plain values. Unlike `parseFromSlice`, they hold no memory afterwards.

import { readDocument } from "../base/core/decode.ts";
import { acquire, release } from "../base/core/engines.ts";
import { loadText } from "../base/core/load-text.ts";
import { JsonError } from "../base/errors/json-error.ts";
import { Code } from "../base/generated/abi.ts";
import type { Input, ParseOptions } from "../definitions/options.ts";
import { type Settings, settingsOf } from "../definitions/settings.ts";
import type { Presence, SafeParseResult, Type } from "../definitions/type.ts";
import { textOf } from "./input/text-of.ts";
import { planOf } from "./plan/plan.ts";
import { flagsOfText, type LazyHome, Reading } from "./reading.ts";
import { readShort } from "./short.ts";

/**
 * Parses, checks and renames in one pass, and returns plain values: there is nothing to free.
 *
 * @example
 * const ids = parse(t.array(t.u64), "[1, 18446744073709551615]"); // bigint[]
 */
export function parse<T, P extends Presence = Presence>(type: Type<T, P>, input: Input, options?: ParseOptions): T {
  // The fast path for short input gives `undefined` when it declines, or when the input has a fault.
  const value = readShort(type, input, options);
  return (value === undefined ? read(type, input, options) : value) as T;
}

export function read(type: Type, input: Input, options: ParseOptions | undefined, home?: LazyHome): unknown {
  const settings = settingsOf(options);
  const plan = planOf(type, settings.aliases);
  return new Reading(settings, home).read(plan, textOf(input, settings, plan));
}

/**
 * Like `parse`, but returns what is wrong with the input. A mistake in the type or the options is still thrown.
 *
 * @example
 * const result = safeParse(Post, body);
 * if (!result.ok) return new Response(result.error.message, { status: 400 });
 */
export function safeParse<T, P extends Presence = Presence>(
  type: Type<T, P>,
  input: Input,
  options?: ParseOptions,
): SafeParseResult<T> {
  const value = readShort(type, input, options) as T;
  return value === undefined ? safeParseWith(type, input, settingsOf(options)) : { ok: true, value };
}

function safeParseWith<T>(type: Type<T, Presence>, input: Input, settings: Readonly<Settings>): SafeParseResult<T> {
  const plan = planOf(type, settings.aliases);
  try {
    const reading = new Reading(settings);
    const text = textOf(input, settings, plan) as string | Uint8Array;
    const value = reading.attempt(plan, text) as T;
    return reading.hasFailed ? failure(reading, text) : { ok: true, value };
  } catch (error) {
    if (error instanceof JsonError) return { ok: false, error };
    throw error;
  }
}

/** For a longer input the error is built at once, so that the result need not keep the input alive. */
const LONGEST_KEPT = 1 << 16;

/** The error is made when it is first read. The caller may have reused its bytes by then, so they are copied. */
function failure(reading: Reading, text: string | Uint8Array): SafeParseResult<never> {
  if (text.length > LONGEST_KEPT) return { ok: false, error: reading.explain(text) };
  let kept = typeof text === "string" ? text : new Uint8Array(text);
  let error: JsonError | undefined;
  const result = {
    ok: false as const,
    get error(): JsonError {
      error ??= reading.explain(kept);
      kept = "";
      return error;
    },
    set error(replacement: JsonError) {
      error = replacement;
    },
  };
  return Object.defineProperty(result, Symbol.for("nodejs.util.inspect.custom"), { value: () => ({ ...result }) });
}

/**
 * Whether the input is well-formed JSON within the limits. Nothing is built, and repeated keys are well-formed.
 *
 * @example
 * validate('{"a": 1,}'); // false
 */
export function validate(input: Input, options?: ParseOptions): boolean {
  const settings = settingsOf(options);
  try {
    const text = textOf(input, settings);
    const engine = acquire(text.length);
    try {
      const length = loadText(engine, text, settings.maxInputBytes);
      return readDocument(engine, 0, length, settings.flags | flagsOfText(text), settings) === Code.None;
    } finally {
      release(engine);
    }
  } catch (error) {
    // Without memory there is no verdict on the input.
    if (error instanceof JsonError && error.code !== "OutOfMemory") return false;
    throw error;
  }
}
