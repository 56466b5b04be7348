import { CLOSE_BRACKET, COMMA, OPEN_BRACKET } from "../ascii.ts";
import { TAPE_ENTRY_WORDS } from "../generated/abi.ts";
import { unquote } from "../unicode.ts";
import { type Block, useAfterFree } from "./arena-memory.ts";
import { textAt } from "./decode.ts";
import type { Engine } from "./engine.ts";
import { DeferredText } from "./load-text.ts";

/**
 * Reads the index and the text of one lazy value. An entry is a key, a scalar or a container, numbered from 0 in the
 * order of the text; an object's children alternate between key and value. Call `checkAlive` before any other method,
 * and again after running code that may have reset the arena.
 */
export class Tape {
  readonly block: Block;
  readonly mayHoldSurrogates: boolean;
  readonly #engine: Engine;
  /** Where the entries start in linear memory, counted in words. */
  readonly #entries: number;
  readonly #text: number;

  constructor(block: Block, header: number, mayHoldSurrogates: boolean) {
    this.block = block;
    this.mayHoldSurrogates = mayHoldSurrogates;
    this.#engine = block.engine;
    this.#entries = block.address / 4 + (header + 1) * TAPE_ENTRY_WORDS;
    this.#text = block.address + block.engine.words[this.#entries - TAPE_ENTRY_WORDS];
  }

  checkAlive(): void {
    if (!this.block.isAlive) throw useAfterFree("the value was used after the reset or deinit of its arena");
  }

  /** Where the text started in the input that it was parsed from. */
  get offsetInInput(): number {
    return this.end(-1);
  }

  /** The offset of the entry's first byte in the text. */
  start(entry: number): number {
    return this.#engine.words[this.#entries + entry * TAPE_ENTRY_WORDS];
  }

  end(entry: number): number {
    return this.#engine.words[this.#entries + entry * TAPE_ENTRY_WORDS + 1];
  }

  /** The entry after this one and all that it holds. */
  after(entry: number): number {
    return entry + (this.#engine.words[this.#entries + entry * TAPE_ENTRY_WORDS + 2] >>> 1);
  }

  /** The mark means that a string has escapes. On an object, the caller of `mark` chooses its meaning. */
  isMarked(entry: number): boolean {
    return (this.#engine.words[this.#entries + entry * TAPE_ENTRY_WORDS + 2] & 1) !== 0;
  }

  mark(entry: number): void {
    this.#engine.words[this.#entries + entry * TAPE_ENTRY_WORDS + 2] |= 1;
  }

  byteAt(offset: number): number {
    return this.#engine.bytes[this.#text + offset];
  }

  /** The first byte tells the kind of the entry. */
  firstByte(entry: number): number {
    return this.byteAt(this.start(entry));
  }

  /** The view is valid until the next call of the core. */
  view(start: number, end: number): Uint8Array {
    return this.#engine.bytes.subarray(this.#text + start, this.#text + end);
  }

  raw(entry: number): string {
    return this.#decode(this.start(entry), this.end(entry));
  }

  /** The value of a string or a key. */
  string(entry: number): string {
    if (this.isMarked(entry)) return unquote(this.raw(entry));
    return this.#decode(this.start(entry) + 1, this.end(entry) - 1);
  }

  #decode(start: number, end: number): string {
    return textAt(this.#engine, this.#text + start, this.#text + end);
  }

  textOf(entry: number): DeferredText {
    this.checkAlive();
    return new TapeText(this, entry, this.end(entry) - this.start(entry));
  }

  /** The text of an array of `entries`, of which there is at least one. */
  textOfAll(entries: readonly number[]): DeferredText {
    this.checkAlive();
    const length = entries.reduce((sum, entry) => sum + this.end(entry) - this.start(entry) + 1, 1);
    return new TapeText(this, entries, length);
  }

  /** Copies the text of `entry` to `target` at `at`, and returns where it ends there. */
  copy(entry: number, target: Uint8Array, at: number): number {
    const [start, end] = [this.start(entry), this.end(entry)];
    // For a few bytes, making a view takes longer than a loop.
    if (end - start > SHORT_TEXT) target.set(this.view(start, end), at);
    else for (let offset = start; offset < end; offset++) target[at + offset - start] = this.byteAt(offset);
    return at + end - start;
  }
}

const SHORT_TEXT = 64;

/** The text of one entry, or that of a JSON array of several. */
class TapeText extends DeferredText {
  readonly length: number;
  readonly mayHoldSurrogates: boolean;
  readonly #tape: Tape;
  readonly #entries: number | readonly number[];

  constructor(tape: Tape, entries: number | readonly number[], length: number) {
    super();
    this.#tape = tape;
    this.#entries = entries;
    this.length = length;
    this.mayHoldSurrogates = tape.mayHoldSurrogates;
  }

  copyTo(target: Uint8Array): void {
    this.#tape.checkAlive();
    if (typeof this.#entries === "number") {
      this.#tape.copy(this.#entries, target, 0);
      return;
    }
    let at = 0;
    for (const entry of this.#entries) {
      target[at] = at === 0 ? OPEN_BRACKET : COMMA;
      at = this.#tape.copy(entry, target, at + 1);
    }
    target[at] = CLOSE_BRACKET;
  }
}
