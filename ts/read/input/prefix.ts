// What stands before the JSON, under `skipPrefix` or `embedded`, is turned into space, so that places and
// `bytesRead` still count from the start of the input.

import { CR, LF } from "../../base/ascii.ts";
import { decodeLoosely, encodeUtf8 } from "../../base/unicode.ts";

function blanked(prefix: Uint8Array): Uint8Array {
  return prefix.map((byte) => (byte === LF || byte === CR ? byte : 0x20));
}

const MARK = "\ufeff";

/** Gives `prefix` as bytes, without and with a byte-order mark before it. `marked` is the length of that mark. */
export function startsFor(prefix: string): readonly Start[] {
  return [prefix, MARK + prefix].map((text, marks) => ({ bytes: encodeUtf8(text), marked: 3 * marks }));
}

export interface Start {
  readonly bytes: Uint8Array;
  readonly marked: number;
}

export function blankOut(text: Uint8Array, { bytes, marked }: Start): void {
  text.set(blanked(bytes.subarray(marked)), marked);
}

export function withoutPrefix(text: string | Uint8Array, prefix: string): string | Uint8Array {
  if (typeof text === "string") {
    const mark = ["", MARK].find((each) => text.startsWith(each + prefix));
    if (mark === undefined) return text;
    return mark + decodeLoosely(blanked(encodeUtf8(prefix))) + text.slice(mark.length + prefix.length);
  }
  const start = startsFor(prefix).find(({ bytes }) => bytes.every((byte, at) => byte === text[at]));
  if (start === undefined) return text;
  const copy = new Uint8Array(text);
  blankOut(copy, start);
  return copy;
}

/** Replaces the first `length` bytes of `text` by spaces. `bytes` is `text` as UTF-8. */
export function withoutStart(text: string | Uint8Array, bytes: Uint8Array, length: number): string | Uint8Array {
  const start = blanked(bytes.subarray(0, length));
  if (typeof text !== "string") {
    const copy = new Uint8Array(bytes);
    copy.set(start);
    return copy;
  }
  let units = 0;
  for (let at = 0; at < length; at++) units += bytes[at] >= 0xf0 ? 2 : bytes[at] >> 6 === 2 ? 0 : 1;
  return decodeLoosely(start) + text.slice(units);
}
