// Finds the end of the line, the word or the value at the start of a window. It resumes where it stopped, so a value
// that arrives in many chunks is scanned once. The core's scanner follows strings, arrays and objects.

import { isDelimiter, isOpener, QUOTE, SLASH, SPACE } from "../../base/ascii.ts";
import { ValueScan } from "../../base/core/runs.ts";
import { Flags, Framed } from "../../base/generated/abi.ts";
import type { Settings } from "../../definitions/settings.ts";
import { lineEndIn, viewOf } from "../input/line-ends.ts";
import { RUN_BYTES, type TextWindow } from "../input/window.ts";
import { Comment, commentAfter } from "./whitespace.ts";

/** Most values are short, and a piece is copied whole. So pieces start at this size, and double. */
const FIRST_PIECE_BYTES = 8192;
/** A comment wastes the rest of a piece, so the next piece is small. */
const PIECE_BYTES_AFTER_COMMENT = 64;
/** This much of an unexpected token is read, so that the error can say what it looks like. */
export const STRAY_BYTES = 32;

/** Each method returns a length, or `undefined` if it needs more input. It stops early at a length over `limit`. */
export class ValueEnds {
  readonly #window: TextWindow;
  readonly #settings: Readonly<Settings>;
  readonly #allowsComments: boolean;
  readonly #scan = new ValueScan();
  #scanned = 0;
  #isUnderWay = false;
  #comment: number = Comment.none;

  constructor(window: TextWindow, settings: Readonly<Settings>) {
    this.#window = window;
    this.#settings = settings;
    this.#allowsComments = (settings.flags & Flags.jsonc) !== 0;
  }

  /** Whether the latest call needed more input. */
  get isUnderWay(): boolean {
    return this.#isUnderWay;
  }

  /** The length excludes the line end. */
  line(limit: number): number | undefined {
    const { bytes, start, available } = this.#window;
    const stop = start + Math.min(available, limit + 1);
    const end = lineEndIn(viewOf(bytes), start + this.#scanned, stop);
    if (end < stop) return this.#found(end - start);
    this.#scanned = stop - start;
    return this.#notFound(limit);
  }

  /** A number or a word, or whatever stands in place of one. */
  word(limit: number): number | undefined {
    const { bytes, start, available } = this.#window;
    if (isDelimiter(bytes[start])) return 1;
    const stop = start + Math.min(available, limit + 1);
    for (let at = start + Math.max(1, this.#scanned); at < stop; at++) {
      if (isDelimiter(bytes[at]) || (bytes[at] === SLASH && this.#allowsComments)) return this.#found(at - start);
    }
    this.#scanned = stop - start;
    return this.#notFound(limit);
  }

  /** A malformed value ends with the word in which the scanner finds the fault. */
  value(limit: number): number | undefined {
    const { bytes, start, available, flags } = this.#window;
    if (bytes[start] !== QUOTE && !isOpener(bytes[start])) return this.word(limit);
    const stop = Math.min(available, limit + 1);
    for (let size = FIRST_PIECE_BYTES; this.#passComment(stop) < stop; size = Math.min(2 * size, RUN_BYTES)) {
      const end = Math.min(stop, this.#scanned + size);
      const piece = bytes.subarray(start + this.#scanned, start + end);
      const framed = this.#scan.advance(piece, this.#settings.flags | flags, this.#settings.maxDepth);
      this.#scanned += this.#scan.bytesRead;
      if (framed === Framed.whole) return this.#found(this.#scanned);
      if (framed === Framed.refused && this.#opensComment(stop)) {
        size = PIECE_BYTES_AFTER_COMMENT;
        continue;
      }
      // A refused word may still become `NaN`, so the fault counts only once the scanner has seen all of it.
      const strayEnd = framed === Framed.refused ? this.#strayEnd(end) : undefined;
      if (strayEnd !== undefined) return this.#found(strayEnd);
      if (end === stop) break;
    }
    return this.#notFound(limit);
  }

  #opensComment(stop: number): boolean {
    const { bytes, start } = this.#window;
    const at = start + this.#scanned;
    if (!this.#allowsComments || bytes[at] !== SLASH || this.#scanned + 1 >= stop) return false;
    this.#comment = commentAfter(Comment.slash, bytes[at + 1]);
    if (this.#comment !== Comment.none) this.#scanned += 2;
    return this.#comment !== Comment.none;
  }

  /** Skips the rest of a comment up to `stop`, and returns how far it got. */
  #passComment(stop: number): number {
    const { bytes, start } = this.#window;
    while (this.#comment !== Comment.none && this.#scanned < stop) {
      this.#comment = commentAfter(this.#comment, bytes[start + this.#scanned++]);
    }
    return this.#scanned;
  }

  /** The offset after the first delimiter from the fault on, if that is before `end`. */
  #strayEnd(end: number): number | undefined {
    const { bytes, start } = this.#window;
    for (let at = this.#scanned; at < end; at++) {
      const byte = bytes[start + at];
      if (byte < SPACE || isDelimiter(byte) || at - this.#scanned === STRAY_BYTES) return at + 1;
    }
    return undefined;
  }

  #notFound(limit: number): number | undefined {
    const { available, isEnded } = this.#window;
    if (available > limit || isEnded) return this.#found(Math.min(available, limit + 1));
    this.#isUnderWay = true;
    return undefined;
  }

  #found(length: number): number {
    this.#scanned = 0;
    this.#isUnderWay = false;
    this.#comment = Comment.none;
    this.#scan.restart();
    return length;
  }
}
