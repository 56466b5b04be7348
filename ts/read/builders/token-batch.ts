import { readPieces } from "../../base/core/decode.ts";
import { outOfMemory } from "../../base/core/engine.ts";
import { withEngine } from "../../base/core/engines.ts";
import { streamExports } from "../../base/core/exports.ts";
import { loadText } from "../../base/core/load-text.ts";
import { Exchange, Expected, TOKEN_WORDS, TokenKind, TokenRecord } from "../../base/generated/abi.ts";
import type { Token, TokenType } from "../../definitions/tokens.ts";
import { buildString } from "./scalars.ts";

/** Of text: little enough for its tokens to stay in the cache. */
export const BATCH_BYTES = 1 << 14;

/** By `TokenKind`. */
const TYPES = [
  undefined,
  "objectBegin",
  "arrayBegin",
  "objectEnd",
  "arrayEnd",
  "string",
  "string",
  "number",
  "true",
  "false",
  "null",
] as const;

const NO_WORDS = /* @__PURE__ */ new Int32Array(TOKEN_WORDS);

/** A buffer costs more than a small batch does. So those share one, no part of which is used twice. */
const SLAB_WORDS = 4096;
let slab = NO_WORDS;
let slabUsed = SLAB_WORDS;

/**
 * A place in a document, and the tokens that the core has read ahead from there. None of it is in linear memory, so it
 * outlasts other calls and the engine itself.
 */
export class TokenBatch {
  /** An `Expected`. */
  expected: number = Expected.value;
  words: Int32Array = NO_WORDS;
  readonly pieces: string[] = [];
  isLoaded = false;
  /** The `Expected` after a value, at each depth. */
  readonly #followers: number[] = [Expected.end];
  /** For large batches. */
  #ownWords = NO_WORDS;
  #at = 0;

  get depth(): number {
    return this.#followers.length - 1;
  }

  get follower(): number {
    return this.#followers[this.depth];
  }

  /** Of the next token, in the text that was loaded. */
  get start(): number {
    return this.words[this.#at + TokenRecord.start];
  }

  /** 0 where the batch stops: at anything but a whole and good token within the limits. */
  get end(): number {
    return this.words[this.#at + TokenRecord.end];
  }

  /** `text` goes on from this place. Unless it `isWhole`, a number or a word at its end is held back. */
  load(text: Uint8Array | string, flags: number, maxDepth: number, maxLength: number, isWhole: boolean): void {
    withEngine(text.length, (engine) => {
      const length = loadText(engine, text);
      const address = engine.exchange[Exchange.window];
      for (let depth = 0; depth <= this.depth; depth++) engine.bytes[address + depth] = this.#followers[depth];
      const isRead = engine.call((core) =>
        streamExports(core).readTokens(length, flags, this.expected, this.depth, maxDepth, maxLength, isWhole),
      );
      if (!isRead) throw outOfMemory();
      readPieces(engine, this.pieces);
      this.#copy(engine.records().words, 2 * engine.exchange[Exchange.recordsLen]);
    });
    this.isLoaded = true;
  }

  #copy(words: Int32Array, count: number): void {
    if (count > SLAB_WORDS / 16) {
      if (count > this.#ownWords.length) this.#ownWords = new Int32Array(2 * count);
      this.words = this.#ownWords;
      this.words.set(words.subarray(0, count));
      this.#at = 0;
      return;
    }
    if (slabUsed + count > SLAB_WORDS) [slab, slabUsed] = [new Int32Array(SLAB_WORDS), 0];
    this.words = slab;
    this.#at = slabUsed;
    for (let index = 0; index < count; index++) slab[slabUsed++] = words[index];
  }

  /** Moves to `start`. Where the batch stops, the type is that of the token which begins there, if one may. */
  peek(): TokenType | undefined {
    if (this.isLoaded) this.expected = this.words[this.#at + TokenRecord.before];
    return TYPES[this.words[this.#at + TokenRecord.kind]];
  }

  /** Moves to `end`, which must not be 0. */
  take(): Token {
    const at = this.#at;
    const kind = this.words[at + TokenRecord.kind];
    const type = TYPES[kind];
    this.expected = this.words[at + TokenRecord.after];
    this.#at += TOKEN_WORDS;
    if (type === "string" || type === "number") return { type, value: buildString(this, at + TokenRecord.value) };
    if (kind === TokenKind.arrayBegin) this.#followers.push(Expected.commaOrBracket);
    else if (kind === TokenKind.objectBegin) this.#followers.push(Expected.commaOrBrace);
    else if (kind <= TokenKind.arrayEnd) this.#followers.pop();
    return { type } as Token;
  }
}

export function startsValue(type: TokenType): boolean {
  return type !== "arrayEnd" && type !== "objectEnd" && type !== "endOfDocument";
}
