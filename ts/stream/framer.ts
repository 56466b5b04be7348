// Finds where the value at the start of a window ends. It takes up where it left off, so a value that arrives in many
// chunks is looked at once. It checks nothing: the core does that, over the bytes that it marks out.

import {
  BACKSLASH,
  CR,
  isCloser,
  isDelimiter,
  isOpener,
  LF,
  QUOTE,
  RECORD_SEPARATOR,
  SLASH,
  SPACE,
} from "../base/ascii.ts";
import { latestFault, readDocument } from "../base/core/decode.ts";
import { withEngine } from "../base/core/engines.ts";
import { loadText } from "../base/core/load-text.ts";
import { Code, Flags } from "../base/generated/abi.ts";
import type { Settings } from "../read/settings.ts";
import { Comment, commentAfter } from "./gaps.ts";
import type { TextWindow } from "./window.ts";

/** A value whose brackets never close would be held up to its limit. So it is checked at lengths that grow from this. */
const FIRST_CHECKPOINT = 1 << 14;
/** A fault this near to a checkpoint may be due to the cut. */
const CHECKPOINT_MARGIN = 256;
const NOT_FOUND = -1;

/** Each method returns a length, or `undefined` if it needs more input. Past `limit` it gives up, and returns more. */
export class Framer {
  readonly #window: TextWindow;
  readonly #settings: Readonly<Settings>;
  readonly #allowsComments: boolean;
  #scanned = 0;
  #checkpoint = FIRST_CHECKPOINT;
  #depth = 0;
  #isInString = false;
  #isEscaped = false;
  #comment: number = Comment.none;

  constructor(window: TextWindow, settings: Readonly<Settings>) {
    this.#window = window;
    this.#settings = settings;
    this.#allowsComments = (settings.flags & Flags.jsonc) !== 0;
  }

  /** Whether the latest call needed more input. */
  get isUnderWay(): boolean {
    return this.#scanned > 0;
  }

  /** Without the line's end. */
  line(limit: number): number | undefined {
    const { bytes, start, available } = this.#window;
    const stop = start + Math.min(available, limit + 1);
    for (let at = start + this.#scanned; at < stop; at++) {
      const byte = bytes[at];
      if (byte <= CR && (byte === LF || byte === CR)) return this.#found(at - start);
    }
    return this.#notFound(stop - start, limit);
  }

  /** A number or a word, or whatever stands in place of one. */
  word(limit: number): number | undefined {
    const { bytes, start, available } = this.#window;
    if (isDelimiter(bytes[start])) return 1;
    const stop = start + Math.min(available, limit + 1);
    for (let at = start + Math.max(1, this.#scanned); at < stop; at++) {
      if (isDelimiter(bytes[at]) || (bytes[at] === SLASH && this.#allowsComments)) return this.#found(at - start);
    }
    return this.#notFound(stop - start, limit);
  }

  value(limit: number): number | undefined {
    const { bytes, start, available } = this.#window;
    if (bytes[start] !== QUOTE && !isOpener(bytes[start])) return this.word(limit);
    for (;;) {
      const stop = Math.min(available, limit + 1, this.#checkpoint);
      const end = this.#scan(bytes, start + this.#scanned, start + stop);
      if (end !== NOT_FOUND) return this.#found(end - start);
      if (stop < this.#checkpoint) return this.#notFound(stop, limit);
      if (this.#comment === Comment.none && this.#isMalformed(stop)) return this.#found(stop);
      this.#scanned = stop;
      this.#checkpoint *= 4;
    }
  }

  /** Returns the index after the value, or after a byte that cannot be in it. */
  #scan(bytes: Uint8Array, from: number, stop: number): number {
    for (let at = from; at < stop; ) {
      if (this.#isInString) {
        if (!this.#isEscaped) while (at < stop - 1 && isPlain(bytes[at])) at++;
        const byte = bytes[at++];
        if (byte < SPACE) return at;
        this.#isInString = this.#isEscaped || byte !== QUOTE;
        this.#isEscaped = !this.#isEscaped && byte === BACKSLASH;
        if (!this.#isInString && this.#depth === 0) return at;
        continue;
      }
      const byte = bytes[at++];
      if (byte === RECORD_SEPARATOR && this.#comment === Comment.none) return at;
      if (this.#comment !== Comment.none) this.#comment = commentAfter(this.#comment, byte);
      else if (byte === QUOTE) this.#isInString = true;
      else if (isOpener(byte)) this.#depth++;
      else if (isCloser(byte) && --this.#depth === 0) return at;
      else if (byte === SLASH && this.#allowsComments) this.#comment = Comment.slash;
    }
    return NOT_FOUND;
  }

  #isMalformed(length: number): boolean {
    const flags = this.#settings.flags | this.#window.flags;
    return withEngine(length, (engine) => {
      loadText(engine, this.#window.ahead(length), length);
      const code = readDocument(engine, 0, length, flags, { maxDepth: this.#settings.maxDepth, maxValueLen: length });
      return code !== Code.None && latestFault(engine, code).offset < length - CHECKPOINT_MARGIN;
    });
  }

  #notFound(scanned: number, limit: number): number | undefined {
    if (scanned > limit || this.#window.isEnded) return this.#found(scanned);
    this.#scanned = scanned;
    return undefined;
  }

  #found(length: number): number {
    this.#scanned = 0;
    this.#checkpoint = FIRST_CHECKPOINT;
    this.#depth = 0;
    this.#isInString = false;
    this.#isEscaped = false;
    this.#comment = Comment.none;
    return length;
  }
}

function isPlain(byte: number): boolean {
  return byte !== QUOTE && byte !== BACKSLASH && byte >= SPACE;
}
