// The JSON that is being written. JavaScript reads a string slowly, a character at a time, and each call of the
// engine's encoder costs as much as forty characters. So a longer string leaves only a placeholder here. The strings
// are joined into pieces, each of which crosses to the core in one copy, and the core fills the placeholders.

import { QUOTE } from "../../base/ascii.ts";
import { canFill, type Filling, fillPlaceholders } from "../../base/core/fill.ts";
import { isCompiled } from "../../base/core/module.ts";
import { PLACEHOLDER_BYTES, PLACEHOLDER_MARK, WINDOW_UNITS } from "../../base/generated/abi.ts";
import { ByteBuffer } from "./buffer.ts";
import { putString } from "./strings.ts";
import { decodeUtf8 } from "./utf8.ts";

/** From this length on, a string is worth a placeholder. */
const MIN_PLACEHOLDER_UNITS = 10;
/** JavaScript writes this many characters of each message itself, since a short one is not worth a call of the core. */
const WORTH_A_CALL = 96;
/** A program that only writes compiles the module once it has written this many characters. */
const WORTH_COMPILING = 1 << 20;
/** The core decodes non-ASCII text several times as fast as the engine, which is worth a call from this many bytes on. */
const WORTH_DECODING = 2048;
/** The core is given this much of the output at a time, so that linear memory stays small. */
const STEP_BYTES = 1 << 15;

let isCoreAtHand: boolean | undefined;
let writtenWithoutCore = 0;

function hasCore(length: number): boolean {
  writtenWithoutCore += length;
  if (isCompiled() || writtenWithoutCore > WORTH_COMPILING) isCoreAtHand = canFill();
  return isCoreAtHand === true;
}

export class OutputBuffer extends ByteBuffer {
  #pieces: string[] = [];
  #piece = "";
  #pieceUnits = 0;
  #latestPiece = 0;
  #untilPlaceholders = WORTH_A_CALL;
  #deferredUnits = 0;
  /** Collects a result that takes several calls of the core. */
  #joined: ByteBuffer | undefined;

  /** About how many bytes the finished text has. */
  get size(): number {
    return this.at + this.#deferredUnits;
  }

  clear(): void {
    this.at = 0;
    this.#untilPlaceholders = WORTH_A_CALL;
    if (this.#deferredUnits === 0) return;
    this.#pieces = [];
    this.#latestPiece = 0;
    this.#piece = "";
    this.#pieceUnits = 0;
    this.#deferredUnits = 0;
  }

  /** How many bytes the buffers retain. */
  get capacity(): number {
    return this.bytes.length + (this.#joined?.bytes.length ?? 0);
  }

  string(text: string): void {
    // The test tells the engine that this is a string, whose length it can then read without a look-up.
    const length = typeof text === "string" ? text.length : 0;
    if (length < MIN_PLACEHOLDER_UNITS || (this.#deferredUnits === 0 && !this.#startsPlaceholders(length)))
      putString(this, text, length);
    else if (length > WINDOW_UNITS) this.#longString(text);
    else {
      this.reserve(PLACEHOLDER_BYTES + 2);
      this.bytes[this.at++] = QUOTE;
      this.#putPlaceholder(text, length);
      this.bytes[this.at++] = QUOTE;
    }
  }

  #startsPlaceholders(length: number): boolean {
    this.#untilPlaceholders -= length;
    return this.#untilPlaceholders < 0 && (isCoreAtHand ?? hasCore(length));
  }

  #putPlaceholder(text: string, length: number): void {
    if (this.#pieceUnits + length > WINDOW_UNITS) this.#endPiece();
    const { view, at } = this;
    view.setUint8(at, PLACEHOLDER_MARK);
    view.setInt32(at + 1, this.#pieces.length, true);
    view.setInt32(at + 5, this.#pieceUnits | (length << 16), true);
    this.at = at + PLACEHOLDER_BYTES;
    this.#piece += text;
    this.#pieceUnits += length;
    this.#deferredUnits += length;
  }

  #longString(text: string): void {
    this.byte(QUOTE);
    for (let from = 0, to = 0; from < text.length; from = to) {
      to = Math.min(from + WINDOW_UNITS, text.length);
      if (to < text.length && text.charCodeAt(to - 1) >> 10 === 0xd800 >> 10) to--;
      this.reserve(PLACEHOLDER_BYTES);
      this.#putPlaceholder(text.slice(from, to), to - from);
    }
    this.byte(QUOTE);
  }

  #endPiece(): void {
    // Reading a character makes the engine join the parts now, while they are still in the processor's cache.
    if (Number.isNaN(this.#piece.charCodeAt(0))) return;
    this.#pieces.push(this.#piece);
    this.#piece = "";
    this.#pieceUnits = 0;
  }

  /** The finished JSON between two tokens, as a view that is good until the next write or call of the core. */
  finished(from = 0, end = this.at): Uint8Array {
    const json = this.bytes.subarray(from, end);
    if (this.#deferredUnits === 0 || (from > 0 && !json.includes(PLACEHOLDER_MARK))) return json;
    this.#endPiece();
    const joined = this.#joined ?? new ByteBuffer();
    this.#joined = joined;
    joined.at = 0;
    for (let at = from; at < end; ) {
      const step = this.#step(at, end, false);
      if (step.read === json.length) return step.filled as Uint8Array;
      joined.append(step.filled as Uint8Array);
      at += step.read;
    }
    return joined.written();
  }

  /** All of the finished JSON. */
  finishedText(): string {
    if (this.#deferredUnits === 0 && !(this.at > WORTH_DECODING && (isCoreAtHand ?? hasCore(0))))
      return decodeUtf8(this.written());
    this.#endPiece();
    let text = "";
    for (let at = 0; at < this.at; ) {
      const step = this.#step(at, this.at, true);
      text += step.filled;
      at += step.read;
    }
    return text;
  }

  /** A step stops at a placeholder of another piece, which the next step then takes. */
  #step(at: number, end: number, asText: boolean): Filling {
    const { bytes } = this;
    const piece = bytes[at] === PLACEHOLDER_MARK ? this.view.getInt32(at + 1, true) : this.#latestPiece;
    let stop = Math.min(at + STEP_BYTES, end);
    while (stop < end && bytes[stop] >> 6 === 0b10) stop--;
    this.#latestPiece = piece;
    return fillPlaceholders(bytes.subarray(at, stop), piece, this.#pieces.at(piece) ?? "", asText);
  }
}
