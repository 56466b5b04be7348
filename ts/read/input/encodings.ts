// Bytes in encodings other than UTF-8.

import { JsonError } from "../../base/errors/json-error.ts";
import { invalidOption } from "../../base/option-checks.ts";
import { newDecoder } from "../../base/unicode.ts";

/** A JSON text starts with an ASCII character, so its first four bytes tell its encoding, with or without a mark. */
function detectEncoding(head: Uint8Array): string {
  const [first, second, third, fourth] = head;
  const isMarkedLittle = first === 0xff && second === 0xfe;
  if (first === 0 && second === 0 && (third === 0 ? fourth > 0 : third === 0xfe && fourth === 0xff)) return "utf-32be";
  if (isMarkedLittle || (first > 0 && second === 0)) return third === 0 && fourth === 0 ? "utf-32le" : "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? "utf-16be" : "utf-8";
}

/** Gives the canonical name of an encoding. If the label leaves the byte order open, it is detected from `head`. */
export function resolveEncoding(label: string | undefined, head: Uint8Array): string {
  if (label === undefined) return detectEncoding(head);
  const [, width, order] = /^utf-?(16|32)-?(le|be)?$/i.exec(label.trim()) ?? [];
  if (width !== undefined) return `utf-${width}${order?.toLowerCase() ?? (detectEncoding(head).slice(6) || "le")}`;
  try {
    return newDecoder(label).encoding;
  } catch {
    throw invalidOption("encoding", 'a TextDecoder label, such as "windows-1252"');
  }
}

/** Decodes the next bytes of a text. A byte-order mark is dropped, and bytes that mean nothing are `InvalidUtf8`. */
export type ChunkDecoder = (bytes: Uint8Array, isLast: boolean) => string;

export function chunkDecoder(encoding: string, replacesInvalid: boolean): ChunkDecoder {
  const decode = encoding.startsWith("utf-32")
    ? utf32Decoder(encoding === "utf-32le")
    : standardDecoder(encoding, !replacesInvalid);
  return (bytes, isLast) => {
    try {
      return decode(bytes, isLast);
    } catch (cause) {
      if (/string/i.test(String(cause))) throw new JsonError("InputTooLarge", "the text is too long for one string");
      const detail = `the input is not valid ${encoding}, or is cut short. If it is in another encoding, pass encoding`;
      throw new JsonError("InvalidUtf8", detail, { cause });
    }
  };
}

function standardDecoder(encoding: string, fatal: boolean): ChunkDecoder {
  // A UTF-8 byte-order mark is left for the core, since it counts in offsets.
  const decoder = newDecoder(encoding, { fatal, ignoreBOM: encoding === "utf-8" });
  // It always decodes as a stream, since some releases of Node otherwise read windows-1252 as Latin-1.
  return (bytes, isLast) => decoder.decode(bytes, { stream: true }) + (isLast ? decoder.decode() : "");
}

const POINTS_PER_CALL = 8192;

function utf32Decoder(isLittleEndian: boolean): ChunkDecoder {
  let point = 0;
  let filled = 0;
  let isFirst = true;
  return (bytes, isLast) => {
    let text = "";
    const points: number[] = [];
    for (const byte of bytes) {
      point = isLittleEndian ? (point >>> 8) | (byte << 24) : (point << 8) | byte;
      if (++filled < 4) continue;
      if (point >> 11 === 0xd800 >> 11) throw new RangeError("A surrogate is no character");
      if (!isFirst || point !== 0xfeff) points.push(point);
      filled = 0;
      isFirst = false;
      if (points.length === POINTS_PER_CALL) text += String.fromCodePoint(...points.splice(0));
    }
    if (isLast && filled > 0) throw new RangeError("The last character is incomplete");
    return text + String.fromCodePoint(...points);
  };
}
