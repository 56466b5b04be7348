import { readPieces } from "../../base/core/decode.ts";
import { outOfMemory } from "../../base/core/engine.ts";
import { withEngine } from "../../base/core/engines.ts";
import { streamExports } from "../../base/core/exports.ts";
import { loadText } from "../../base/core/load-text.ts";
import { Exchange, Expected, TOKEN_WORDS, TokenKind, TokenRecord } from "../../base/generated/abi.ts";
import type { Token, TokenType } from "../../definitions/tokens.ts";
import { buildString } from "./scalars.ts";

/** A batch covers this much text, which is little enough for its tokens to stay in the processor's cache. */
export const BATCH_BYTES = 1 << 14;

/** The index is a `TokenKind`. */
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

/** Allocating a buffer costs more than a small batch does, so small batches each take a fresh part of a shared one. */
const SLAB_WORDS = 4096;
let slab = NO_WORDS;
let slabUsed = SLAB_WORDS;

/**
 * A place in a document, and the tokens that the core has read ahead from there. None of it is in linear memory, so it
 * outlasts other calls and the engine itself.
 */
export class TokenBatch {
  /** What the grammar allows next, as an `Expected`. */
  expected: number = Expected.value;
  words: Int32Array = NO_WORDS;
  readonly pieces: string[] = [];
  isLoaded = false;
  /** The `Expected` after a value, at each depth. */
  readonly #followers: number[] = [Expected.end];
  /** A large batch is copied here, and not into the shared buffer. */
  #ownWords = NO_WORDS;
  #at = 0;

  get depth(): number {
    return this.#followers.length - 1;
  }

  get follower(): number {
    return this.#followers[this.depth];
  }

  /** Where the next token starts in the text that was loaded. */
  get start(): number {
    return this.words[this.#at + TokenRecord.start];
  }

  /** Where the next token ends. It is 0 at the end of the batch: a token that is incomplete, malformed or over a limit. */
  get end(): number {
    return this.words[this.#at + TokenRecord.end];
  }

  /** Reads the tokens of `text`, which starts at this place. Unless it `isWhole`, a last number or word is held back. */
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

  /** Gives the type of the next token. At the end of the batch, that token may be incomplete, or there may be none. */
  peek(): TokenType | undefined {
    if (this.isLoaded) this.expected = this.words[this.#at + TokenRecord.before];
    return TYPES[this.words[this.#at + TokenRecord.kind]];
  }

  /** Consumes the next token, whose `end` must not be 0. */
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
