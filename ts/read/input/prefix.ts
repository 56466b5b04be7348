// `skipPrefix`. The prefix is turned into space, so that places and `bytesRead` still count from the start of the input.

import { CR, LF } from "../../base/ascii.ts";
import { decodeLoosely, encodeUtf8 } from "../../base/unicode.ts";

export function blanked(prefix: Uint8Array): Uint8Array {
  return prefix.map((byte) => (byte === LF || byte === CR ? byte : 0x20));
}

export function withoutPrefix(text: string | Uint8Array, prefix: string): string | Uint8Array {
  const head = encodeUtf8(prefix);
  if (typeof text === "string") {
    return text.startsWith(prefix) ? decodeLoosely(blanked(head)) + text.slice(prefix.length) : text;
  }
  if (head.some((byte, at) => byte !== text[at])) return text;
  const copy = new Uint8Array(text);
  copy.set(blanked(head));
  return copy;
}
