// Copies a document into linear memory, as UTF-8.

import { JsonError } from "../errors/json-error.ts";
import { Exchange, WINDOW_UNITS } from "../generated/abi.ts";
import { encodeUtf8, isWellFormed, type NativeText, textEncoder } from "../unicode.ts";
import type { Engine } from "./engine.ts";

/** UTF-8 that is copied on demand, from an arena or a file. */
export abstract class DeferredText {
  abstract readonly length: number;
  /** Whether it came from a JavaScript string, in which case lone surrogates are allowed. */
  abstract readonly mayHoldSurrogates: boolean;
  /** Fills `target`, without calling the core. */
  abstract copyTo(target: Uint8Array): void;
}

export type Text = string | Uint8Array | DeferredText;

export function inputTooLarge(limit: number): JsonError {
  const advice = "Raise maxInputBytes, or read it in parts with zigjson/stream";
  return new JsonError("InputTooLarge", `the input has more than ${limit} bytes. ${advice}`);
}

/** Returns the length in bytes. */
export function loadText(engine: Engine, text: Text, limit = Number.POSITIVE_INFINITY): number {
  let length = text.length;
  if (length > limit) throw inputTooLarge(limit);
  if (length >= engine.exchange[Exchange.inputCapacity]) reserveInput(engine, length, 0);
  if (typeof text === "string") {
    length = encode(engine, text, limit);
    if (length > limit) throw inputTooLarge(limit);
  } else if (!ArrayBuffer.isView(text)) {
    text.copyTo(loadedText(engine, length));
  } else if (length > 0) {
    engine.bytes.set(text, engine.exchange[Exchange.input]);
  }
  return length;
}

/** A text up to this length always fits the input buffer, even at three bytes for each character. */
export const LONGEST_SHORT = 1360;

const { set } = Uint8Array.prototype;

/** `loadText` for a text of at most `LONGEST_SHORT`. */
export function loadShort(engine: Engine, text: string | Uint8Array): number {
  if (engine.exchange[Exchange.inputCapacity] === 0) reserveInput(engine, 0, 0);
  if (typeof text === "string") return encode(engine, text, 3 * LONGEST_SHORT);
  set.call(engine.bytes, text, engine.exchange[Exchange.input]);
  return text.length;
}

/** A view of what was loaded, good until the next call of the core. */
export function loadedText(engine: Engine, length: number): Uint8Array {
  const address = engine.exchange[Exchange.input];
  return engine.bytes.subarray(address, address + length);
}

export function reserveInput(engine: Engine, length: number, kept: number): void {
  engine.allocated(engine.core.reserveInput(length, kept));
}

/** Up to this length, one call of Node's encoder is the quickest way in. */
const LONGEST_DIRECT = 512;

function encode(engine: Engine, text: string, limit: number): number {
  const { native } = engine;
  if (native === undefined) return encodePortably(engine, text);
  if (text.length <= LONGEST_DIRECT && native.utf8Write !== undefined) {
    const length = native.utf8Write(text, engine.exchange[Exchange.input], 3 * LONGEST_DIRECT);
    if (length === text.length || isWellFormed(text)) return length;
  }
  return encodeInCore(engine, text, limit);
}

/** Copying code units and encoding them with SIMD is several times as fast as V8's encoder on text beyond ASCII. */
function encodeInCore(engine: Engine, text: string, limit: number): number {
  const window = engine.exchange[Exchange.window];
  let length = 0;
  for (let start = 0; start < text.length && length <= limit; ) {
    let end = Math.min(start + WINDOW_UNITS, text.length);
    if (end < text.length && text.charCodeAt(end - 1) >> 10 === 0xd800 >> 10) end--;
    (engine.native as NativeText).ucs2Write(text.slice(start, end), window, 2 * (end - start));
    length = engine.allocated(engine.core.appendWindow(length, end - start));
    start = end;
  }
  return length;
}

function encodePortably(engine: Engine, text: string): number {
  let length = 0;
  for (let rest = text; rest !== ""; ) {
    const room = loadedText(engine, engine.exchange[Exchange.inputCapacity]).subarray(length);
    const { read, written } = textEncoder().encodeInto(rest, room);
    length += written;
    rest = rest.slice(read);
    if (rest !== "") reserveInput(engine, length + 2 * rest.length + 4, length);
  }
  if (length !== text.length && !isWellFormed(text)) loadedText(engine, length).set(encodeUtf8(text));
  return length;
}
