// Strings, escaped exactly as JSON.stringify escapes them.

import { BACKSLASH, QUOTE } from "../../base/ascii.ts";
import { isWellFormed, textEncoder } from "../../base/unicode.ts";
import type { ByteBuffer } from "./buffer.ts";

/** Beyond this length, the engine's own escaping and encoding are faster despite the cost of calling them. */
const LONG = 400;
const MOST_BYTES_A_UNIT = 6;
const HEX = "0123456789abcdef";
/** The letter that follows the backslash, for U+0008 to U+000D. */
const SHORT_ESCAPES = "btn\0fr";

/** This is looked up once, because strings have so many internal layouts that looking it up on each is slow. */
const { charCodeAt } = String.prototype;

export function putString(out: ByteBuffer, text: string, length: number): void {
  if (length > LONG) {
    out.append(encodeJson(JSON.stringify(text)));
    return;
  }
  out.reserve(length * MOST_BYTES_A_UNIT + 2);
  const { bytes } = out;
  let at = out.at;
  let index = 0;
  bytes[at++] = QUOTE;
  for (; index < length; index++) {
    const unit = charCodeAt.call(text, index);
    if (unit < 0x20 || unit >= 0x80 || unit === QUOTE || unit === BACKSLASH) break;
    bytes[at++] = unit;
  }
  if (index < length) at = putUnits(bytes, at, text, index);
  bytes[at] = QUOTE;
  out.at = at + 1;
}

function putUnits(bytes: Uint8Array, start: number, text: string, from: number): number {
  let at = start;
  for (let index = from; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 0x80) {
      if (unit >= 0x20 && unit !== QUOTE && unit !== BACKSLASH) bytes[at++] = unit;
      else at = putEscape(bytes, at, unit);
    } else if (unit < 0x800) {
      bytes[at++] = 0xc0 | (unit >> 6);
      bytes[at++] = 0x80 | (unit & 0x3f);
    } else if ((unit & 0xf800) !== 0xd800) {
      bytes[at++] = 0xe0 | (unit >> 12);
      bytes[at++] = 0x80 | ((unit >> 6) & 0x3f);
      bytes[at++] = 0x80 | (unit & 0x3f);
    } else {
      const point = text.codePointAt(index) as number;
      if (point === unit) at = putUnicodeEscape(bytes, at, unit);
      else {
        index++;
        bytes[at++] = 0xf0 | (point >> 18);
        bytes[at++] = 0x80 | ((point >> 12) & 0x3f);
        bytes[at++] = 0x80 | ((point >> 6) & 0x3f);
        bytes[at++] = 0x80 | (point & 0x3f);
      }
    }
  }
  return at;
}

function putEscape(bytes: Uint8Array, at: number, unit: number): number {
  const letter = unit >= 0x20 ? unit : unit >= 8 && unit <= 13 ? SHORT_ESCAPES.charCodeAt(unit - 8) : 0;
  if (letter === 0) return putUnicodeEscape(bytes, at, unit);
  bytes[at] = BACKSLASH;
  bytes[at + 1] = letter;
  return at + 2;
}

function putUnicodeEscape(bytes: Uint8Array, at: number, unit: number): number {
  bytes[at] = BACKSLASH;
  bytes[at + 1] = 0x75;
  for (let digit = 0; digit < 4; digit++) bytes[at + 2 + digit] = HEX.charCodeAt((unit >> (12 - 4 * digit)) & 15);
  return at + 6;
}

const LONE_SURROGATES = /[\ud800-\udfff]/gu;

export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** JSON text as UTF-8. A lone surrogate, which can only be inside a string, is escaped. */
export function encodeJson(json: string): Uint8Array {
  return textEncoder().encode(isWellFormed(json) ? json : json.replace(LONE_SURROGATES, escapeInString));
}

/** A surrogate after an unescaped backslash must not be escaped, which would turn malformed text into valid text. */
function escapeInString(unit: string, offset: number, json: string): string {
  let backslashes = 0;
  while (json[offset - 1 - backslashes] === "\\") backslashes++;
  return backslashes % 2 === 0 ? unicodeEscape(unit) : unit;
}

/** JSON starts with ASCII, so anything else in the first bytes is a byte-order mark, UTF-16 or UTF-32. */
export function isUnmarkedUtf8(json: Uint8Array): boolean {
  return json[0] > 0 && json[0] < 0x80 && json[1] !== 0;
}
