// Reads the tokens of one document that arrives in pieces, and tracks the path and position of each.

import { bytesRead, readDocument } from "../../base/core/decode.ts";
import { outOfMemory } from "../../base/core/engine.ts";
import { withEngine } from "../../base/core/engines.ts";
import { loadText } from "../../base/core/load-text.ts";
import { checkRun } from "../../base/core/runs.ts";
import { JsonError } from "../../base/errors/json-error.ts";
import { Code, Expected, Flags, Layout } from "../../base/generated/abi.ts";
import type { Settings } from "../../definitions/settings.ts";
import type { Token, TokenType } from "../../definitions/tokens.ts";
import type { Steps } from "../../lazy/path.ts";
import { BATCH_BYTES, startsValue, TokenBatch } from "../../read/builders/token-batch.ts";
import { RUN_BYTES, type TextWindow } from "../input/window.ts";
import { decodeAlone, flagsFor, type Surroundings, tooLong, unexpected } from "./faults.ts";
import { STRAY_BYTES, ValueEnds } from "./value-ends.ts";
import { Whitespace } from "./whitespace.ts";

const CAPITAL_I = 0x49;
const CAPITAL_N = 0x4e;

/** The first batch covers a small document, and wastes little if a run of records follows. */
const FIRST_BATCH_BYTES = 1024;
/** A run or a comment wastes the rest of a batch. So batches start again at this size, and double. */
const MIN_BATCH_BYTES = 64;
/** With less input than this at hand, a call of the core costs more than it saves. */
const MIN_SKIPPED_RUN = 64;
/** After a failed run, the next waits until 1/256 of its text is passed. That bounds how often a byte is read. */
const RETRY_DIVISOR = 256;

/** Each method returns `undefined` or false if it needs more input, and can then be called again. */
export class Tokenizer implements Surroundings {
  readonly window: TextWindow;
  readonly settings: Readonly<Settings>;
  readonly ends: ValueEnds;
  /** The index in each open array, and the latest key in each open object. */
  readonly steps: (string | number)[] = [];
  /** The offset after the latest value or opening bracket. Closing all open containers there makes a document. */
  settledOffset = 0;
  readonly #whitespace: Whitespace;
  readonly #batch = new TokenBatch();
  /** The stream offset at which the batch starts. */
  #origin = 0;
  #batchBytes = FIRST_BATCH_BYTES;
  /** While a value is being skipped, this is the stack height at which it ends. */
  #skipHeight: number | undefined;
  #nextRunOffset = 0;

  constructor(window: TextWindow, settings: Readonly<Settings>) {
    this.window = window;
    this.settings = settings;
    this.ends = new ValueEnds(window, settings);
    this.#whitespace = new Whitespace(window, settings.flags, false);
  }

  get follower(): number {
    return this.#batch.follower;
  }

  get isInArray(): boolean {
    return this.follower === Expected.commaOrBracket;
  }

  get isAtValue(): boolean {
    const { expected } = this.#batch;
    return expected === Expected.value || expected === Expected.valueOrBracket;
  }

  get isSkipping(): boolean {
    return this.#skipHeight !== undefined;
  }

  /** Moves to the start of the next token. */
  peek(): TokenType | undefined {
    return this.#arrive() ?? this.#peekFurther();
  }

  #arrive(): TokenType | undefined {
    const batch = this.#batch;
    if (!batch.isLoaded) return undefined;
    const wasAfterElement = batch.expected === Expected.commaOrBracket;
    const type = batch.peek();
    if (wasAfterElement && batch.expected !== Expected.commaOrBracket) (this.steps[this.steps.length - 1] as number)++;
    this.window.offset = this.#origin + batch.start;
    return type;
  }

  /** A batch stops at the end of its text, at a comment, and at an unexpected byte. */
  #peekFurther(): TokenType | undefined {
    const { window, settings } = this;
    const batch = this.#batch;
    for (;;) {
      batch.isLoaded = false;
      const isOver = batch.expected === Expected.end;
      if (isOver && (settings.flags & Flags.allowTrailingData) !== 0) return "endOfDocument";
      const stop = window.offset;
      if (!this.#whitespace.skip()) return undefined;
      if (window.available === 0) return isOver ? "endOfDocument" : this.#refuse();
      if (window.offset > stop && (settings.flags & Flags.jsonc) !== 0) this.#batchBytes = MIN_BATCH_BYTES;
      this.#load(this.#batchBytes, settings.maxValueLen, false);
      this.#batchBytes = Math.min(2 * this.#batchBytes, BATCH_BYTES);
      const type = this.#arrive();
      if (type !== undefined) return type;
      if (window.offset === this.#origin) return this.#refuse();
    }
  }

  #load(size: number, maxLength: number, isWhole: boolean): void {
    this.#origin = this.window.offset;
    this.#batch.load(this.window.ahead(size), flagsFor(this), this.settings.maxDepth, maxLength, isWhole);
  }

  /** Throws once enough of an unexpected word has arrived to say what it looks like. */
  #refuse(): undefined {
    const { window } = this;
    const byte = window.available > 0 ? window.bytes[window.start] : 0;
    const mayBeWord = byte >= 0x41 || byte === 0x3c || byte === 0x2f || byte === 0x1f;
    const shown = mayBeWord ? this.ends.word(STRAY_BYTES) : 1;
    if (shown === undefined) return undefined;
    throw unexpected(window, this.#path(), this.#batch.expected, 0, shown);
  }

  /** Between two members, the path ends at their container. */
  #path(): Steps {
    return this.isAtValue || this.#batch.expected === Expected.colon ? this.steps : this.steps.slice(0, -1);
  }

  next(): Token | undefined {
    const type = this.peek();
    if (type === undefined) return undefined;
    if (type === "endOfDocument") return { type };
    const { window, steps } = this;
    const batch = this.#batch;
    if (batch.end === 0 && !this.#loadAlone(type)) return undefined;
    const end = this.#origin + batch.end;
    window.offset = end;
    const token = batch.take();
    if (batch.expected === Expected.colon) {
      steps[steps.length - 1] = token.value as string;
      return token;
    }
    if (batch.depth > steps.length) steps.push(type === "arrayBegin" ? 0 : "");
    else if (batch.depth < steps.length) steps.pop();
    this.settledOffset = end;
    return token;
  }

  /** Waits for the end of the token at which the batch stopped, so that a long one is not read again for each chunk. */
  #loadAlone(type: TokenType): boolean {
    const { window, settings, follower } = this;
    // As in `parse`, a word is never too long. The longest is -Infinity.
    const isWord = type !== "number" || window.ahead(2).some((byte) => byte === CAPITAL_I || byte === CAPITAL_N);
    const limit = type === "string" ? settings.maxValueLen + 2 : Math.max(settings.maxValueLen, isWord ? 9 : 0);
    const framed = /Begin|End/.test(type) ? 1 : this.ends.value(limit);
    if (framed === undefined) return false;
    const mayTrail = this.steps.length === 0 && (settings.flags & Flags.allowTrailingData) !== 0;
    const length = mayTrail ? this.#valueLengthIn(framed) : framed;
    if (length <= limit) this.#load(length, length, true);
    if (this.#batch.end === length) return true;
    const around = { window, settings, steps: this.#path(), follower };
    if (length > limit) throw tooLong(around, "value");
    throw withEngine(length, (engine) => decodeAlone(engine, undefined, around, length)) ?? outOfMemory();
  }

  /** Trailing data may follow a number or a word with no space between. */
  #valueLengthIn(length: number): number {
    return withEngine(length, (engine) => {
      loadText(engine, this.window.ahead(length), length);
      return readDocument(engine, 0, length, flagsFor(this), this.settings) === Code.None ? bytesRead(engine) : length;
    });
  }

  /** Moves past the ends of `count` values, which are `length` bytes away. */
  passValues(count: number, length: number): void {
    if (this.isInArray) (this.steps[this.steps.length - 1] as number) += count - 1;
    this.#batch.isLoaded = false;
    this.#batch.expected = this.follower;
    this.#batchBytes = MIN_BATCH_BYTES;
    this.window.start += length;
    this.settledOffset = this.window.offset;
  }

  /** Passes over the next value or key, and checks it. */
  skipValue(): boolean {
    if (this.#skipHeight === undefined) {
      const type = this.peek();
      if (type === undefined) return false;
      if (!startsValue(type)) {
        const facts = { expected: "a value", found: type, path: this.#path(), place: this.window.placeAt(0, 1) };
        throw new JsonError("UnexpectedToken", `expected a value, found ${type}`, facts);
      }
      this.#skipHeight = this.steps.length;
    }
    do {
      const type = this.peek();
      if (type === undefined) return false;
      const isInside = this.steps.length > this.#skipHeight && this.isAtValue && startsValue(type);
      if (!(isInside && this.#skipRun()) && this.next() === undefined) return false;
    } while (this.steps.length > this.#skipHeight);
    this.#skipHeight = undefined;
    return true;
  }

  /** Lets the core pass over the members that are here in full. */
  #skipRun(): boolean {
    const { window, settings } = this;
    if (window.offset < this.#nextRunOffset || window.available < MIN_SKIPPED_RUN || this.ends.isUnderWay) return false;
    const text = window.ahead(RUN_BYTES);
    const { count, length } = checkRun(text, {
      flags: flagsFor(this),
      layout: this.isInArray ? Layout.elements : Layout.members,
      maxDepth: settings.maxDepth - this.steps.length,
      maxLength: settings.maxValueLen,
      maxCount: text.length,
    });
    if (count > 0) this.passValues(count, length);
    // An incomplete value would fail again at each level within it, so the next attempt is put off.
    else this.#nextRunOffset = window.offset + text.length / RETRY_DIVISOR;
    return count > 0;
  }
}
