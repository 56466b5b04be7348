import { BACKSLASH, CLOSE_BRACKET, QUOTE } from "../../base/ascii.ts";
import { locate, type Step, type Stop } from "../../base/core/decode.ts";
import type { Engine } from "../../base/core/engine.ts";
import { loadedText, loadText, type Text } from "../../base/core/load-text.ts";
import type { Place } from "../../base/errors/json-error.ts";
import { printable, shorten } from "../../base/errors/printable.ts";
import { Code, Expected } from "../../base/generated/abi.ts";
import { decodeUtf8, unquote } from "../../base/unicode.ts";
import { excerpt, placeAt } from "./place.ts";

const NEARBY_BYTES = 256;
const EARLIER_BYTES = 16384;

/** What the input looks like at a fault. */
export interface Site {
  readonly place: Place;
  readonly path: readonly (string | number)[];
  /** What the grammar allows at the fault, as an `Expected`. */
  readonly expected: number;
  /** The key that starts at the fault, if one does. */
  readonly key: string | undefined;
  readonly byte: number | undefined;
  /** The text on either side, across lines. */
  readonly before: string;
  readonly after: string;
}

/** Loads the input again, since a hook may have parsed another. */
export function siteAt(engine: Engine, text: Text, flags: number, wantedOffset: number): Site {
  const length = loadText(engine, text);
  const offset = Math.min(wantedOffset, length);
  const place = placeAt(loadedText(engine, length), offset);
  return siteOf(place, locate(engine, length, flags, offset), loadedText(engine, length));
}

/** Has std.json's scanner judge the whole text. `likelyOffset` is where the decoder has refused it. */
export function firstFault(engine: Engine, text: Text, flags: number, likelyOffset: number): [code: number, Site] {
  const length = loadText(engine, text);
  // The place comes first, since scanning blanks the comments.
  const place = placeAt(loadedText(engine, length), Math.min(likelyOffset, length));
  const stop = locate(engine, length, flags, length);
  if (stop.offset === place.offset) return [stop.code, siteOf(place, stop, loadedText(engine, length))];
  return [stop.code, siteAt(engine, text, flags, stop.code === Code.None ? likelyOffset : stop.offset)];
}

function siteOf(place: Place, { steps, expected }: Stop, bytes: Uint8Array): Site {
  const { offset } = place;
  // Under looseEmpty, `[]` may lack a field, and has no element 0 to blame.
  const isEmpty = expected === Expected.valueOrBracket && bytes[offset] === CLOSE_BRACKET;
  const isAtKey = (expected === Expected.key || expected === Expected.keyOrBrace) && bytes[offset] === QUOTE;
  return {
    place,
    path: pathOf(isEmpty ? steps.slice(0, -1) : steps, bytes),
    expected,
    key: isAtKey ? keyAt(bytes, offset) : undefined,
    byte: bytes[offset],
    // This is a getter, since few explanations need it.
    get before() {
      return excerpt(bytes, offset - EARLIER_BYTES, offset);
    },
    after: excerpt(bytes, offset, offset + NEARBY_BYTES),
  };
}

export function pathOf(steps: readonly Step[], bytes: Uint8Array): (string | number)[] {
  return steps.map((step) => (typeof step === "number" ? step : (keyAt(bytes, step[0]) ?? "")));
}

const LONGEST_KEY = 1 << 24;

export function keyAt(bytes: Uint8Array, quote: number): string | undefined {
  const limit = Math.min(bytes.length, quote + LONGEST_KEY);
  let end = quote + 1;
  while (end < limit && bytes[end] !== QUOTE) end += bytes[end] === BACKSLASH ? 2 : 1;
  try {
    return unquote(decodeUtf8(bytes.subarray(quote, end + 1)));
  } catch {
    return undefined;
  }
}

/** The well-formed value at the site, in a few words. */
export function valueAt({ after }: Site): string {
  if (after[0] === "{") return "an object";
  if (after[0] === "[") return "an array";
  const token = printable(shorten(/^"(?:[^"\\]|\\.)*"?|^[\w.+-]*/s.exec(after)?.[0] ?? ""));
  return token[0] === '"' ? `the string ${token}` : /^[tfn]/.test(token) ? token : `the number ${token}`;
}
