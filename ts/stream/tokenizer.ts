// The grammar of one document, a token at a time, over input that arrives in pieces.

import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  isDigit,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from "../base/ascii.ts";
import { withEngine } from "../base/core/engines.ts";
import { checkRun } from "../base/core/runs.ts";
import { JsonError } from "../base/errors/json-error.ts";
import { DEPTH_CEILING, Expected, Flags, Layout } from "../base/generated/abi.ts";
import { decodeUtf8 } from "../base/unicode.ts";
import type { Token, TokenType } from "../definitions/tokens.ts";
import type { Steps } from "../lazy/path.ts";
import type { Settings } from "../read/settings.ts";
import { decodeAlone, flagsFor, type Surroundings, tooLong, unexpected } from "./faults.ts";
import { Framer } from "./framer.ts";
import { Gaps } from "./gaps.ts";
import { RUN_BYTES, type TextWindow } from "./window.ts";

const END = -1;
const PLAIN_WORD = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)$/;
/** Up to this length, a string is made faster a character at a time than by a decoder. */
const SHORT_TEXT = 32;
/** What is read of a token that has no place, to say what it looks like. */
const STRAY_BYTES = 32;
/** With less input than this at hand, a call of the core costs more than it saves. */
const MIN_SKIPPED_RUN = 64;
/** Runs that come to nothing look at each byte no more often than this. */
const RETRY_DIVISOR = 256;

/** Each method returns `undefined` or false if it needs more input, and can then be called again. */
export class Tokenizer implements Surroundings {
  readonly window: TextWindow;
  readonly settings: Readonly<Settings>;
  readonly framer: Framer;
  /** The index in each open array, and the latest key in each open object. */
  readonly steps: (string | number)[] = [];
  expected: number = Expected.value;
  /** The offset after the latest value or opening bracket, where closing all that is open makes a document. */
  settledOffset = 0;
  readonly #gaps: Gaps;
  /** While a value is being skipped, the height at which it ends. */
  #skipHeight: number | undefined;
  #nextRunOffset = 0;

  constructor(window: TextWindow, settings: Readonly<Settings>) {
    this.window = window;
    this.settings = settings;
    this.framer = new Framer(window, settings);
    this.#gaps = new Gaps(window, settings.flags, false);
  }

  get follower(): number {
    if (this.steps.length === 0) return Expected.end;
    return this.isInArray ? Expected.commaOrBracket : Expected.commaOrBrace;
  }

  get isInArray(): boolean {
    return typeof this.steps[this.steps.length - 1] === "number";
  }

  get isAtKey(): boolean {
    return this.expected === Expected.key || this.expected === Expected.keyOrBrace;
  }

  get isAtValue(): boolean {
    return this.expected === Expected.value || this.expected === Expected.valueOrBracket;
  }

  get isSkipping(): boolean {
    return this.#skipHeight !== undefined;
  }

  /** Moves to the start of the next token. */
  peek(): TokenType | undefined {
    const { window } = this;
    if (this.expected === Expected.end && (this.settings.flags & Flags.allowTrailingData) !== 0) return "endOfDocument";
    while (this.#gaps.skip()) {
      const byte = window.start < window.end ? window.bytes[window.start] : END;
      if (!this.#passPunctuation(byte)) return this.#typeOf(byte) ?? this.#refuse(byte);
      window.start++;
    }
    return undefined;
  }

  #passPunctuation(byte: number): boolean {
    const { expected } = this;
    const mayTrail = (this.settings.flags & Flags.jsonc) !== 0;
    if (byte === COLON && expected === Expected.colon) this.expected = Expected.value;
    else if (byte !== COMMA) return false;
    else if (expected === Expected.commaOrBrace) this.expected = mayTrail ? Expected.keyOrBrace : Expected.key;
    else if (expected !== Expected.commaOrBracket) return false;
    else {
      this.expected = mayTrail ? Expected.valueOrBracket : Expected.value;
      (this.steps[this.steps.length - 1] as number)++;
    }
    return true;
  }

  #typeOf(byte: number): TokenType | undefined {
    const { expected } = this;
    if (byte === CLOSE_BRACKET) {
      return expected === Expected.commaOrBracket || expected === Expected.valueOrBracket ? "arrayEnd" : undefined;
    }
    if (byte === CLOSE_BRACE) {
      return expected === Expected.commaOrBrace || expected === Expected.keyOrBrace ? "objectEnd" : undefined;
    }
    if (byte === END) return expected === Expected.end ? "endOfDocument" : undefined;
    if (this.isAtKey) return byte === QUOTE ? "string" : undefined;
    return this.isAtValue ? valueTypeOf(byte, this.settings.flags) : undefined;
  }

  /** Throws, once there is enough of a stray word to name its cause. */
  #refuse(byte: number): undefined {
    const mayBeWord = byte >= 0x41 || byte === 0x3c || byte === 0x2f || byte === 0x1f;
    const shown = mayBeWord ? this.framer.word(STRAY_BYTES) : 1;
    if (shown === undefined) return undefined;
    throw unexpected(this.window, this.#path(), this.expected, 0, shown);
  }

  /** Between two members, the path ends at their container. */
  #path(): Steps {
    return this.isAtValue || this.expected === Expected.colon ? this.steps : this.steps.slice(0, -1);
  }

  next(): Token | undefined {
    const type = this.peek();
    if (type === undefined) return undefined;
    if (type === "arrayBegin") this.#open(0, Expected.valueOrBracket);
    else if (type === "objectBegin") this.#open("", Expected.keyOrBrace);
    else if (type === "arrayEnd" || type === "objectEnd") {
      this.steps.pop();
      this.passValues(1, 1);
    } else if (type !== "endOfDocument") return this.#leaf(type);
    return { type };
  }

  #open(step: string | number, expected: number): void {
    const { window, steps } = this;
    const { maxDepth } = this.settings;
    if (steps.length >= maxDepth) {
      const detail = `the nesting is deeper than ${maxDepth}. maxDepth can be raised to ${DEPTH_CEILING}`;
      throw new JsonError("TooDeep", detail, { path: steps, place: window.placeAt(0, 1) });
    }
    steps.push(step);
    this.expected = expected;
    window.start++;
    this.settledOffset = window.offset;
  }

  #leaf(type: "string" | "number" | "true" | "false" | "null"): Token | undefined {
    const limit = Math.max(this.settings.maxValueLen + (type === "string" ? 2 : 0), type === "number" ? 0 : 5);
    const length = this.framer.value(limit);
    if (length === undefined) return undefined;
    if (length > limit) throw tooLong(this.#surroundings(), "value");
    const value = type === "string" ? this.#string(length) : this.#word(length);
    if (this.isAtKey) {
      this.steps[this.steps.length - 1] = value;
      this.expected = Expected.colon;
      this.window.start += length;
    } else {
      this.passValues(1, length);
    }
    return type === "string" || type === "number" ? { type, value } : { type };
  }

  #string(length: number): string {
    const { bytes, start } = this.window;
    const isClosed = length > 1 && bytes[start + length - 1] === QUOTE;
    return (
      (isClosed ? plainText(bytes, start + 1, start + length - 1) : undefined) ?? JSON.parse(this.#checked(length))
    );
  }

  #word(length: number): string {
    const { bytes, start } = this.window;
    const word = plainText(bytes, start, start + length);
    return word !== undefined && PLAIN_WORD.test(word) ? word : this.#checked(length);
  }

  #checked(length: number): string {
    const error = withEngine(length, (engine) => decodeAlone(engine, undefined, this.#surroundings(), length));
    if (error !== undefined) throw error;
    return decodeUtf8(this.window.ahead(length));
  }

  #surroundings(): Surroundings {
    return { window: this.window, settings: this.settings, steps: this.#path(), follower: this.follower };
  }

  /** Moves past the ends of `count` values, which are `length` bytes away. */
  passValues(count: number, length: number): void {
    if (this.isInArray) (this.steps[this.steps.length - 1] as number) += count - 1;
    this.expected = this.follower;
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
    if (window.offset < this.#nextRunOffset || window.available < MIN_SKIPPED_RUN || this.framer.isUnderWay)
      return false;
    const text = window.ahead(RUN_BYTES);
    const { count, length } = checkRun(text, {
      flags: flagsFor(this),
      layout: this.isInArray ? Layout.elements : Layout.members,
      maxDepth: settings.maxDepth - this.steps.length,
      maxLength: settings.maxValueLen,
      maxCount: text.length,
    });
    if (count > 0) this.passValues(count, length);
    // A value that is not all here would fail again at each level within it, so the next try waits a little.
    else this.#nextRunOffset = window.offset + text.length / RETRY_DIVISOR;
    return count > 0;
  }
}

export function startsValue(type: TokenType): boolean {
  return type !== "arrayEnd" && type !== "objectEnd" && type !== "endOfDocument";
}

function valueTypeOf(byte: number, flags: number): TokenType | undefined {
  if (byte === QUOTE) return "string";
  if (byte === OPEN_BRACE) return "objectBegin";
  if (byte === OPEN_BRACKET) return "arrayBegin";
  if (byte === MINUS || isDigit(byte)) return "number";
  const letter = String.fromCharCode(byte);
  if (letter === "N" || letter === "I") return (flags & Flags.nonFiniteNumbers) === 0 ? undefined : "number";
  return letter === "t" ? "true" : letter === "f" ? "false" : letter === "n" ? "null" : undefined;
}

/** The text of a few bytes that stand for themselves. */
function plainText(bytes: Uint8Array, start: number, end: number): string | undefined {
  if (end - start > SHORT_TEXT) return undefined;
  let text = "";
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte < SPACE || byte >= 0x80 || byte === BACKSLASH) return undefined;
    text += String.fromCharCode(byte);
  }
  return text;
}
