import { CR, LF } from "../../base/ascii.ts";
import { measureLines } from "../../base/core/runs.ts";
import type { Place } from "../../base/errors/json-error.ts";
import { placeAt } from "../../read/explain/place.ts";

/** The core reads this much at a time, so that the text and its results stay in the processor's cache. */
export const RUN_BYTES = 1 << 16;
/** This many bytes are kept before `start`, for error messages. */
const CONTEXT_BYTES = 64;
const MIN_CAPACITY = 256;
/** A buffer up to this size is not worth shrinking. */
const KEPT_CAPACITY = 1 << 20;

interface Position {
  readonly index: number;
  readonly line: number;
  readonly column: number;
}

/** The part of a stream that has arrived and is not yet read, as UTF-8, and its place in the whole. */
export class TextWindow {
  bytes = new Uint8Array(0);
  /** Readers move this forward. Making room moves the bytes, which changes every index. */
  start = 0;
  end = 0;
  isEnded = false;
  /** The `Flags` that the kind of input implies. */
  flags = 0;
  /** Whether text is kept after it has been read, so that a stream offset is also an index. */
  keepsAll = false;
  #dropped = 0;
  /** How far lines have been counted. That is done only when bytes are dropped or an error needs a position. */
  #counted: Position = { index: 0, line: 1, column: 1 };
  /** The earliest position that is known, under `keepsAll`. */
  #first: Position = this.#counted;

  /** The offset of `start` in the whole stream. */
  get offset(): number {
    return this.#dropped + this.start;
  }

  set offset(offset: number) {
    this.start = offset - this.#dropped;
  }

  get available(): number {
    return this.end - this.start;
  }

  /** The next `length` bytes, or as many as there are. */
  ahead(length: number): Uint8Array {
    return this.bytes.subarray(this.start, Math.min(this.start + length, this.end));
  }

  /** The last few bytes before the one that is `distance` after `start`. */
  behind(distance: number): Uint8Array {
    return this.bytes.subarray(Math.max(0, this.start + distance - CONTEXT_BYTES), this.start + distance);
  }

  append(chunk: Uint8Array): void {
    this.room(chunk.length).set(chunk);
    this.end += chunk.length;
  }

  /** Returns at least `length` writable bytes at `end`. */
  room(length: number): Uint8Array {
    if (this.end + length > this.bytes.length) this.#compact(length);
    return this.bytes.subarray(this.end);
  }

  /** Leaves a third of the buffer free at least, so that each byte is moved a bounded number of times. */
  #compact(extra: number): void {
    const from = this.keepsAll ? 0 : Math.max(0, this.start - CONTEXT_BYTES);
    this.#counted = { ...this.#positionAt(this.start), index: Math.max(this.start, this.#counted.index) - from };
    const needed = this.end - from + extra;
    const capacity = this.bytes.length;
    if (capacity < 1.5 * needed || capacity > Math.max(8 * needed, KEPT_CAPACITY)) {
      const bytes = new Uint8Array(Math.max(2 * needed, MIN_CAPACITY));
      bytes.set(this.bytes.subarray(from, this.end));
      this.bytes = bytes;
    } else {
      this.bytes.copyWithin(0, from, this.end);
    }
    this.#dropped += from;
    this.start -= from;
    this.end -= from;
  }

  /** Makes a second window on the same text, from `offset` on. It needs `keepsAll`, and `follow` to see new text. */
  forkAt(offset: number): TextWindow {
    const fork = new TextWindow();
    // Lines are counted only forwards, and not again for each fork.
    const isAhead = offset >= this.#counted.index;
    if (isAhead) this.#counted = this.#positionAt(offset);
    fork.#first = fork.#counted = isAhead ? this.#counted : this.#first;
    fork.start = offset;
    return fork;
  }

  follow({ bytes, end, isEnded, flags }: TextWindow): void {
    Object.assign(this, { bytes, end, isEnded, flags });
  }

  /** Moves to a line's end past `lineEnds` others, which saves counting them. Ask for no position before the next line. */
  passLines(lineEnds: number, length: number): void {
    const { line } = this.#positionAt(this.start);
    this.start += length;
    this.#counted = { index: this.start, line: line + lineEnds, column: 1 };
  }

  /** Passes over the byte-order mark at `start`, which takes no column. */
  skipMark(): void {
    const position = this.#positionAt(this.start);
    this.start += 3;
    this.#first = this.#counted = { ...position, index: this.start };
  }

  /** The position `distance` bytes after `start`. Its excerpt stops at `shown`, as later text may not have arrived. */
  placeAt(distance: number, shown: number): Place {
    this.#counted = this.#positionAt(this.start);
    const { line, column } = this.#positionAt(this.start + distance);
    const context = this.behind(distance).length;
    const near = this.bytes.subarray(this.start + distance - context, Math.min(this.start + shown, this.end));
    return {
      ...placeAt(near, context),
      offset: this.offset + distance,
      line,
      column,
      inputLength: this.offset + this.end,
    };
  }

  #positionAt(target: number): Position {
    let { index, line, column } = this.#counted;
    while (index < target) {
      if (this.bytes[index] === LF && this.bytes[index - 1] === CR) index++;
      else if (this.bytes[index] === LF) {
        // Between two runs of lines there is nothing more to count, and no call of the core is needed.
        [index, line, column] = [index + 1, line + 1, 1];
      }
      if (index === target) break;
      const next = Math.min(index + 4 * RUN_BYTES, target);
      const { lineEnds, characters } = measureLines(this.bytes.subarray(index, next));
      line += lineEnds;
      column = (lineEnds === 0 ? column : 1) + characters;
      index = next;
    }
    return { index, line, column };
  }
}

/** A buffer for a copy of a window's text, to edit before the core loads it. Each copy overwrites the last. */
export class Scratch {
  #bytes = new Uint8Array(0);

  copyOf(text: Uint8Array): Uint8Array {
    if (this.#bytes.length < text.length) this.#bytes = new Uint8Array(2 * text.length);
    this.#bytes.set(text);
    return this.#bytes.subarray(0, text.length);
  }
}
