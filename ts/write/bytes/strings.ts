// Strings, escaped exactly as JSON.stringify escapes them.

import { BACKSLASH, QUOTE } from "../../base/ascii.ts";
import { isWellFormed, textEncoder } from "../../base/unicode.ts";
import { ByteBuffer } from "./buffer.ts";

/** From this length on, a call of the native encoder pays for itself. */
const LONG = 40;
/** UTF-16 units encoded at a time, which bounds the scratch buffer and the room reserved for escapes. */
const PIECE = 8192;
const MOST_BYTES_A_UNIT = 6;
const HEX = "0123456789abcdef";
/** The letter that follows the backslash, for U+0008 to U+000D. */
const SHORT_ESCAPES = "btn\0fr";

export function writeString(out: ByteBuffer, text: string): void {
  if (text.length >= LONG) {
    writeLongString(out, text);
    return;
  }
  out.reserve(LONG * MOST_BYTES_A_UNIT + 2);
  const { bytes } = out;
  bytes[out.at] = QUOTE;
  const end = putUnits(bytes, out.at + 1, text);
  bytes[end] = QUOTE;
  out.at = end + 1;
}

function putUnits(bytes: Uint8Array, start: number, text: string): number {
  let at = start;
  for (let index = 0; index < text.length; index++) {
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

let scratch: ByteBuffer | undefined;

function writeLongString(out: ByteBuffer, text: string): void {
  scratch ??= new ByteBuffer(PIECE * 3);
  out.byte(QUOTE);
  for (let from = 0; from < text.length; ) {
    let to = Math.min(from + PIECE, text.length);
    if (to < text.length && (text.charCodeAt(to - 1) & 0xfc00) === 0xd800) to--;
    const piece = text.substring(from, to);
    out.reserve(piece.length * MOST_BYTES_A_UNIT);
    const { written } = textEncoder().encodeInto(piece, scratch.bytes);
    // The encoder has turned any lone surrogate into U+FFFD.
    if (written > piece.length && !isWellFormed(piece)) out.at = putUnits(out.bytes, out.at, piece);
    else copyEscaping(out, scratch, written);
    from = to;
  }
  out.byte(QUOTE);
}

const LONE_SURROGATES = /[\ud800-\udfff]/gu;

/**
 * Sets the top bit of the first of four bytes that is a control, a quote or a backslash, and perhaps of later ones.
 * Subtracting n from a byte below n sets its top bit.
 * XOR with 0x02 turns the quote 0x22 into 0x20 and the space into 0x22, so "below 0x21" finds controls and quotes.
 */
function specialBytesIn(word: number): number {
  return (((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & ~word & 0x80808080;
}

function copyEscaping(out: ByteBuffer, source: ByteBuffer, length: number): void {
  const { bytes, view } = out;
  const { bytes: sourceBytes, view: sourceView } = source;
  let at = out.at;
  let from = 0;
  while (from < length) {
    for (; from + 8 <= length; from += 8, at += 8) {
      const first = sourceView.getInt32(from, true);
      const second = sourceView.getInt32(from + 4, true);
      if ((specialBytesIn(first) | specialBytesIn(second)) !== 0) break;
      view.setInt32(at, first, true);
      view.setInt32(at + 4, second, true);
    }
    for (const end = Math.min(from + 8, length); from < end; from++) {
      const byte = sourceBytes[from];
      if (byte >= 0x20 && byte !== QUOTE && byte !== BACKSLASH) bytes[at++] = byte;
      else at = putEscape(bytes, at, byte);
    }
  }
  out.at = at;
}

export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** JSON text as UTF-8. A lone surrogate, which can only be inside a string, is escaped. */
export function encodeJson(json: string): Uint8Array {
  return textEncoder().encode(isWellFormed(json) ? json : json.replace(LONE_SURROGATES, escapeInString));
}

/** After a backslash that is itself unescaped, an escape would turn malformed text into other, well-formed text. */
function escapeInString(unit: string, offset: number, json: string): string {
  let backslashes = 0;
  while (json[offset - 1 - backslashes] === "\\") backslashes++;
  return backslashes % 2 === 0 ? unicodeEscape(unit) : unit;
}

/** JSON starts with ASCII, so anything else in the first bytes is a byte-order mark, UTF-16 or UTF-32. */
export function isUnmarkedUtf8(json: Uint8Array): boolean {
  return json[0] > 0 && json[0] < 0x80 && json[1] !== 0;
}
