import { inputTooLarge, type Text } from "../../base/core/load-text.ts";
import { Class } from "../../base/generated/abi.ts";
import { encodeUtf8 } from "../../base/unicode.ts";
import type { Definition } from "../../definitions/definition.ts";
import type { Input } from "../../definitions/options.ts";
import { classesOf } from "../../definitions/traits.ts";
import type { Root } from "../linker.ts";
import { EmbeddedSearch } from "./embedded.ts";
import { chunkDecoder, resolveEncoding } from "./encodings.ts";
import { withoutPrefix, withoutStart } from "./prefix.ts";

/** The bytes of any view or buffer, of any realm. */
export function asBytes(input: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(input)) {
    if ((input as Uint8Array)[Symbol.toStringTag] === "Uint8Array") return input as Uint8Array;
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  }
  const isBuffer = /^\[object (Shared)?ArrayBuffer\]$/.test(Object.prototype.toString.call(input));
  return isBuffer ? new Uint8Array(input as ArrayBuffer) : undefined;
}

function notAnInput(input: unknown): TypeError {
  const isPending = typeof (input as PromiseLike<unknown> | undefined)?.then === "function";
  const found = isPending ? "a promise: await it" : input === null ? "null" : typeof input;
  return new TypeError(`The input must be a string, an ArrayBuffer or a view of one, but got ${found}`);
}

export interface Decoding {
  readonly encoding: string | undefined;
  readonly replacesInvalid: boolean;
  readonly skipPrefix: string | undefined;
  readonly isEmbedded: boolean;
  readonly flags: number;
  readonly maxInputBytes: number;
}

/** An input as a string or as UTF-8. Under `embedded`, what is read tells which kind of value to look for. */
export function textOf(input: Input, decoding: Decoding, read?: Root): Text {
  const whole = typeof input === "string" ? input : textOfBytes(input, decoding);
  const text = decoding.skipPrefix === undefined ? whole : withoutPrefix(whole, decoding.skipPrefix);
  if (!decoding.isEmbedded) return text;
  if (text.length > decoding.maxInputBytes) throw inputTooLarge(decoding.maxInputBytes);
  const bytes = typeof text === "string" ? encodeUtf8(text) : text;
  return withoutStart(text, bytes, searchFor(read, decoding.flags).finish(bytes));
}

export function searchFor(read: Root | undefined, flags: number): EmbeddedSearch {
  const classes = read === undefined ? Class.array | Class.object : classesOf(read.node.definition as Definition);
  return new EmbeddedSearch(classes, flags);
}

function textOfBytes(input: Input, decoding: Decoding): string | Uint8Array {
  const bytes = asBytes(input);
  if (bytes === undefined) throw notAnInput(input);
  const looksLikeUtf8 = bytes.length < 2 || (bytes[0] !== 0 && bytes[0] < 0xfe && bytes[1] !== 0);
  return looksLikeUtf8 && decoding.encoding === undefined && !decoding.replacesInvalid
    ? bytes
    : decoded(bytes, decoding);
}

function decoded(
  bytes: Uint8Array,
  { encoding: label, maxInputBytes, replacesInvalid }: Decoding,
): string | Uint8Array {
  if (bytes.length > maxInputBytes) throw inputTooLarge(maxInputBytes);
  const encoding = resolveEncoding(label, bytes);
  return encoding === "utf-8" && !replacesInvalid ? bytes : chunkDecoder(encoding, replacesInvalid)(bytes, true);
}
