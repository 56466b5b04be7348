// The calls whose results hold no linear memory.

import { JsonError } from "../errors/json-error.ts";
import { Code } from "../generated/abi.ts";
import { textOf } from "../input/text-of.ts";
import type { Input, ParseOptions } from "../types/options.ts";
import { definitionOf, type Type } from "../types/type.ts";
import { readDocument } from "../wasm/decode.ts";
import { acquire, release } from "../wasm/engines.ts";
import { loadText } from "../wasm/input.ts";
import { parserFor } from "./parser.ts";
import { flagsOfText, Reading } from "./reading.ts";
import { settingsOf } from "./settings.ts";

/**
 * Parses, checks and renames in one pass, and returns plain values: there is nothing to free.
 *
 * @example
 * const ids = parse(t.array(t.u64), "[1, 18446744073709551615]"); // bigint[]
 */
export function parse<T>(type: Type<T>, input: Input, options?: ParseOptions): T {
  const settings = settingsOf(options);
  return new Reading(settings).read(parserFor(definitionOf(type), settings.aliases), textOf(input, settings)) as T;
}

/** What `safeParse` returns. */
export type SafeParseResult<T> =
  | { readonly ok: true; readonly value: T; readonly error?: undefined }
  | { readonly ok: false; readonly error: JsonError; readonly value?: undefined };

/**
 * Like `parse`, but returns what is wrong with the input. A mistake in the type or the options is still thrown.
 *
 * @example
 * const result = safeParse(Post, body);
 * if (!result.ok) return new Response(result.error.message, { status: 400 });
 */
export function safeParse<T>(type: Type<T>, input: Input, options?: ParseOptions): SafeParseResult<T> {
  const settings = settingsOf(options);
  const parser = parserFor(definitionOf(type), settings.aliases);
  try {
    return { ok: true, value: new Reading(settings).read(parser, textOf(input, settings)) as T };
  } catch (error) {
    if (error instanceof JsonError) return { ok: false, error };
    throw error;
  }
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
