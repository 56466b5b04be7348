import { BACKSLASH, QUOTE } from "../../base/ascii.ts";
import { inputTooLarge } from "../../base/core/load-text.ts";
import { JsonError } from "../../base/errors/json-error.ts";
import { Flags } from "../../base/generated/abi.ts";
import { decodeUtf8, encodeUtf8 } from "../../base/unicode.ts";
import { definitionOf } from "../../definitions/definition-of.ts";
import type { Input, ParseOptions } from "../../definitions/options.ts";
import { Settings, settingsOf } from "../../definitions/settings.ts";
import { any } from "../../factories/untyped.ts";
import { withoutStart } from "../../read/input/prefix.ts";
import { searchFor } from "../../read/input/text-of.ts";
import { planFor } from "../../read/plan/plan.ts";
import { Reading } from "../../read/reading.ts";
import { Intake, joined } from "../input/intake.ts";
import type { TextWindow } from "../input/window.ts";
import { Tokenizer } from "../tokens/tokenizer.ts";

/**
 * The value so far of a document that is still arriving, or `undefined` if none has begun. Open strings, arrays and
 * objects are closed, and a key without a value is left out. Text that no ending could make JSON is an error.
 *
 * @example
 * parsePartial('{"title": "Dune", "tags": ["sci'); // { title: "Dune", tags: ["sci"] }
 */
export function parsePartial(input: Input, options?: ParseOptions): unknown {
  const settings = settingsOf(options);
  const intake = new Intake(settings);
  const { window } = intake;
  intake.offer(input);
  while (intake.advance()) if (intake.bytesRead > settings.maxInputBytes) throw inputTooLarge(settings.maxInputBytes);
  intake.checkDecoded();
  intake.endAtLastCharacter();

  if (settings.isEmbedded && !blankProse(window, settings.flags)) return undefined;

  const { kept, ending } = repair(new Tokenizer(window, settings));
  if (kept === 0 && ending === "") return undefined;
  const text = joined(window.bytes.subarray(0, kept), encodeUtf8(ending));
  const reading = new Reading(Object.assign(new Settings(), settings, { maxInputBytes: text.length }));
  reading.flags |= window.flags;
  return reading.read(planFor(definitionOf(any), undefined), text);
}

/** Returns whether the JSON has begun. */
function blankProse(window: TextWindow, flags: number): boolean {
  const text = window.bytes.subarray(0, window.end);
  const search = searchFor(undefined, flags);
  search.advance(text, true);
  if (search.start !== undefined) text.set(withoutStart(text, text, search.start) as Uint8Array);
  return search.start !== undefined;
}

/** Finds how to complete the text: truncate it to `kept` bytes and append `ending`. The window must hold all of it. */
function repair(tokens: Tokenizer): { kept: number; ending: string } {
  const { window, steps } = tokens;
  let last: { kept: number; ending: string } | undefined;
  try {
    if (tokens.skipValue()) tokens.peek();
    return { kept: window.end, ending: "" };
  } catch (error) {
    const isTruncated = error instanceof JsonError && error.code === "UnexpectedEndOfInput";
    if (tokens.isAtValue && window.available > 0) last = repairToken(tokens, isTruncated);
    if (!isTruncated && last === undefined && !endsInComment(tokens)) throw error;
  }
  const { kept, ending } = last ?? { kept: tokens.settledOffset, ending: "" };
  return {
    kept,
    ending: steps.reduceRight<string>((text, step) => text + (typeof step === "number" ? "]" : "}"), ending),
  };
}

/** The tokenizer has skipped any open comment, unless only its first slash has arrived. */
function endsInComment({ window, settings }: Tokenizer): boolean {
  return (settings.flags & Flags.jsonc) !== 0 && /^\/?$/.test(decodeUtf8(window.ahead(2)));
}

/** Finds how to complete the unfinished value at the start of the window. */
function repairToken(
  { window, settings }: Tokenizer,
  isTruncated: boolean,
): { kept: number; ending: string } | undefined {
  if (window.bytes[window.start] === QUOTE)
    return isTruncated ? { kept: wholeCharactersEnd(window, window.start + 1), ending: '"' } : undefined;
  const word = decodeUtf8(window.ahead(window.available));
  const nonFinite = (settings.flags & Flags.nonFiniteNumbers) === 0 ? [] : ["NaN", "Infinity", "-Infinity"];
  const literal =
    word === "-" ? undefined : ["true", "false", "null", ...nonFinite].find((each) => each.startsWith(word));
  if (literal !== undefined) return { kept: window.start, ending: literal };
  const digits = isTruncated ? word.replace(/(?:\.|[eE][+-]?|^-)$/, "") : "";
  return digits === "" ? undefined : { kept: window.start + digits.length, ending: "" };
}

/** Leaves out a part of an escape or of a UTF-8 sequence, and the first half of an escaped surrogate pair. */
export function wholeCharactersEnd({ bytes, end }: TextWindow, from: number): number {
  let whole = from;
  for (let at = whole; at < end; ) {
    const byte = bytes[at];
    const isUnit = byte === BACKSLASH && bytes[at + 1] === 0x75;
    const isHalf = isUnit && /^d[89ab]/i.test(String.fromCharCode(bytes[at + 2], bytes[at + 3]));
    at += isUnit ? 6 : byte === BACKSLASH ? 2 : byte < 0x80 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
    if (at <= end && !isHalf) whole = at;
  }
  return whole;
}
