import { QUOTE } from "../../base/ascii.ts";
import type { ByteBuffer } from "./buffer.ts";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const PADDING = 0x3d;

/** Standard base64 with padding, in quotes. */
export function writeBase64(out: ByteBuffer, data: Uint8Array): void {
  const { length } = data;
  out.reserve(Math.ceil(length / 3) * 4 + 2);
  const { bytes } = out;
  let at = out.at;
  bytes[at++] = QUOTE;
  for (let from = 0; from < length; from += 3) {
    const second = from + 1 < length ? data[from + 1] : 0;
    const group = (data[from] << 16) | (second << 8) | (from + 2 < length ? data[from + 2] : 0);
    bytes[at++] = ALPHABET.charCodeAt(group >> 18);
    bytes[at++] = ALPHABET.charCodeAt((group >> 12) & 63);
    bytes[at++] = ALPHABET.charCodeAt((group >> 6) & 63);
    bytes[at++] = ALPHABET.charCodeAt(group & 63);
  }
  if (length % 3 > 0) bytes[at - 1] = PADDING;
  if (length % 3 === 1) bytes[at - 2] = PADDING;
  bytes[at++] = QUOTE;
  out.at = at;
}
