import { TAPE_ENTRY_WORDS } from "../generated/abi.ts";
import { type Block, useAfterFree } from "./arena-memory.ts";
import type { Engine } from "./engine.ts";
import { DeferredText } from "./input.ts";
import { decodeUtf8 } from "./text.ts";

/**
 * Reads the index and the text of one lazy value. An entry is a key, a scalar or a container, numbered from 0 in the
 * order of the text; an object's children alternate between key and value. Call `checkAlive` before any other method,
 * and again after running code that may have reset the arena.
 */
export class Tape {
  readonly block: Block;
  readonly mayHoldSurrogates: boolean;
  readonly #engine: Engine;
  /** As an index of words. */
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

  /** For a string, that it has escapes. For an object, whatever `mark` was called for. */
  isMarked(entry: number): boolean {
    return (this.#engine.words[this.#entries + entry * TAPE_ENTRY_WORDS + 2] & 1) !== 0;
  }

  mark(entry: number): void {
    this.#engine.words[this.#entries + entry * TAPE_ENTRY_WORDS + 2] |= 1;
  }

  byteAt(offset: number): number {
    return this.#engine.bytes[this.#text + offset];
  }

  /** Tells the kind of the entry. */
  firstByte(entry: number): number {
    return this.byteAt(this.start(entry));
  }

  /** Good until the next call of the core. */
  view(start: number, end: number): Uint8Array {
    return this.#engine.bytes.subarray(this.#text + start, this.#text + end);
  }

  raw(entry: number): string {
    return this.#decode(this.start(entry), this.end(entry));
  }

  /** The value of a string or a key. */
  string(entry: number): string {
    if (this.isMarked(entry)) return JSON.parse(this.raw(entry));
    return this.#decode(this.start(entry) + 1, this.end(entry) - 1);
  }

  #decode(start: number, end: number): string {
    const { bytes, native } = this.#engine;
    if (end - start > SHORT_TEXT) return decodeUtf8(this.view(start, end));
    let allBits = 0;
    for (let at = this.#text + start; at < this.#text + end; at++) allBits |= bytes[at];
    if (allBits >= 0x80 || native === undefined) return decodeUtf8(this.view(start, end));
    return native.latin1Slice(this.#text + start, this.#text + end);
  }

  textOf(entry: number): DeferredText {
    return new EntryText(this, entry);
  }
}

const SHORT_TEXT = 64;

class EntryText extends DeferredText {
  readonly length: number;
  readonly mayHoldSurrogates: boolean;
  readonly #tape: Tape;
  readonly #start: number;

  constructor(tape: Tape, entry: number) {
    super();
    tape.checkAlive();
    this.#tape = tape;
    this.#start = tape.start(entry);
    this.length = tape.end(entry) - this.#start;
    this.mayHoldSurrogates = tape.mayHoldSurrogates;
  }

  copyTo(target: Uint8Array): void {
    this.#tape.checkAlive();
    target.set(this.#tape.view(this.#start, this.#start + this.length));
  }

  override whole(): { text: DeferredText; start: number } {
    return { text: this.#tape.textOf(0), start: this.#start };
  }
}
