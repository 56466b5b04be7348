// The option `embedded`: finds where the JSON starts in the answer of a language model. The text may arrive in pieces,
// and each byte is looked at a bounded number of times. The core judges what is well-formed.

import { BACKSLASH, isCloser, isOpener, isSpace, OPEN_BRACKET, QUOTE } from "../../base/ascii.ts";
import { bytesRead, latestFault, readDocument } from "../../base/core/decode.ts";
import { withEngine } from "../../base/core/engines.ts";
import { loadText } from "../../base/core/load-text.ts";
import { JsonError } from "../../base/errors/json-error.ts";
import { Class, Code, DEPTH_CEILING, Flags } from "../../base/generated/abi.ts";

const BACKTICK = 0x60;
const LESS_THAN = 0x3c;
const TILDE = 0x7e;

/** A fence with its label and the space after it, or a tag around a model's reasoning. */
const MARKUP = /^(?:(`+|~+)([\w+#-]*)(\s*)|<(\/?)([a-z]*)(>?))/i;
const LONGEST_MARKUP = 128;
const FIRST_PIECE_BYTES = 256;
/** A fault this near to the end of a piece may be a truncated word, of which the longest is -Infinity. */
const LONGEST_WORD = 9;

export class EmbeddedSearch {
  /** This is set once a code fence opens, since nothing that follows can overrule that. */
  isSettled = false;
  /** The `Class` bits of what the type reads. */
  readonly #classes: number;
  readonly #flags: number;
  #at = 0;
  /** The first well-formed value of a wanted kind, and how many brackets of broken JSON were open around it. */
  #found: { readonly start: number; readonly depth: number } | undefined;
  #depth = 0;
  /** A value of a wanted kind that is not all there yet. */
  #pending: number | undefined;
  /** How many bytes of the current value the next check is given. */
  #pieceBytes = FIRST_PIECE_BYTES;
  /** The longest array or object that was not wanted. If nothing is found, its fault is the one to report. */
  #nearest = { start: -1, length: 1 };
  #afterReasoning = 0;
  #isReasoning = false;
  /** The length of the fence of an open block in another language, or 0. */
  #otherFence = 0;

  constructor(classes: number, flags: number) {
    this.#classes = classes;
    this.#flags = flags | Flags.allowTrailingData | Flags.loneSurrogates;
  }

  /** Where the JSON starts, by what has been seen so far. */
  get start(): number | undefined {
    return this.#found?.start ?? this.#pending;
  }

  /** Goes on with the search. `text` is all that has arrived so far. */
  advance(text: Uint8Array, isEnded: boolean): void {
    while (this.#at < text.length && !this.isSettled) {
      const byte = text[this.#at];
      if (byte === LESS_THAN || byte === BACKTICK || byte === TILDE) {
        if (!this.#takeMarkup(text, isEnded)) return;
      } else if (this.#isReasoning) this.#at++;
      else if (isOpener(byte)) {
        if (!this.#takeValue(text, isEnded)) return;
      } else {
        // A value that was found within broken JSON is only a part of it, and so is dropped.
        if (isCloser(byte) && this.#depth > 0 && --this.#depth < (this.#found?.depth ?? 0)) this.#found = undefined;
        this.#at++;
      }
    }
  }

  /** Gives the offset to read from, once all the text is there. If the JSON there is malformed, reading it says why. */
  finish(text: Uint8Array): number {
    this.advance(text, true);
    if (this.isSettled) return this.start as number;
    if (this.#isReasoning && this.#found === undefined) {
      throw new JsonError("UnexpectedEndOfInput", "the text ends within a <think> block");
    }
    // Text that is all one value is that value, even a string with brackets in it.
    const rest = text.subarray(this.#afterReasoning);
    if (check(rest, this.#flags & ~Flags.allowTrailingData).code === Code.None) return this.#afterReasoning;
    const start = this.start ?? this.#nearest.start;
    if (start >= 0) return start;
    const isEmpty = rest.every(isSpace);
    throw new JsonError(isEmpty ? "UnexpectedEndOfInput" : "SyntaxError", "the text holds no JSON");
  }

  /** Returns false if it takes more of the text to tell. */
  #takeMarkup(text: Uint8Array, isEnded: boolean): boolean {
    const ahead = String.fromCharCode(...text.subarray(this.#at, this.#at + LONGEST_MARKUP));
    const [all, fence = "", label, space, slash, tag, bracket] = MARKUP.exec(ahead) as string[];
    if (all === ahead && ahead.length < LONGEST_MARKUP && !isEnded) return false;
    this.#at += all.length;
    if (bracket && /^think(ing)?$/i.test(tag)) {
      // Some servers leave out the opening tag, so that all before the closing one is reasoning.
      if (slash !== "" && (!this.#isReasoning || this.#found === undefined)) this.#forget();
      this.#isReasoning = slash === "";
    } else if (fence.length >= 3 && !this.#isReasoning) {
      const opensBlock = this.#at < text.length && (/[\r\n]/.test(space) || isOpener(text[this.#at]));
      if (this.#otherFence > 0) this.#otherFence *= +(fence.length < this.#otherFence);
      else if (!/^(json[c5]?)?$/i.test(label)) this.#otherFence = fence.length;
      else if (opensBlock) {
        this.#found = { start: this.#at, depth: 0 };
        this.isSettled = true;
      }
    }
    return true;
  }

  #forget(): void {
    this.#found = undefined;
    this.#nearest = { start: -1, length: 1 };
    this.#depth = 0;
    this.#afterReasoning = this.#at;
  }

  /** Returns false if it takes more of the text to tell. */
  #takeValue(text: Uint8Array, isEnded: boolean): boolean {
    const start = this.#at;
    const isArray = text[start] === OPEN_BRACKET;
    const isWanted = (this.#classes & (isArray ? Class.array : Class.object)) !== 0;
    this.#pending = isWanted ? start : undefined;
    // Each check is given twice as much as the one before, so that all of them together take linear time.
    const isAll = isEnded && start + this.#pieceBytes >= text.length;
    if (!isAll && start + this.#pieceBytes > text.length) return false;
    const piece = text.subarray(start, start + this.#pieceBytes);
    const { code, length } = check(piece, this.#flags);
    const opensComment =
      (this.#flags & Flags.jsonc) !== 0 && String.fromCharCode(piece[length], piece[length + 1]) === "/*";
    const isTruncated = code !== Code.None && (opensComment || length >= piece.length - (isAll ? 0 : LONGEST_WORD));
    this.#pieceBytes = isTruncated && !isAll ? 2 * this.#pieceBytes : FIRST_PIECE_BYTES;
    if (isTruncated && !isAll) return true;
    if (!isTruncated) this.#pending = undefined;
    this.#at = isTruncated ? text.length : start + length;
    if (code === Code.None && isWanted) this.#found ??= { start, depth: this.#depth };
    else if (length > this.#nearest.length) this.#nearest = { start, length };
    if (code === Code.None) return true;
    // Where an object is wanted, stray opening brackets before it are skipped.
    if (isArray && !isWanted) {
      for (this.#at = start; text[this.#at] === OPEN_BRACKET || isSpace(text[this.#at]); ) this.#at++;
    }
    // A bracket before a word, as in "[note", is prose and opens no array.
    if (!(isArray && this.#at === start + 1 && (text[this.#at] | 0x20) >= 0x61 && (text[this.#at] | 0x20) <= 0x7a)) {
      this.#depth += openCount(text.subarray(start, this.#at));
    }
    return true;
  }
}

/** The `Code` of the value at the start of `text`, and how far it is well-formed. */
function check(text: Uint8Array, flags: number): { code: number; length: number } {
  return withEngine(text.length, (engine) => {
    const loaded = loadText(engine, text, text.length);
    const code = readDocument(engine, 0, loaded, flags, { maxDepth: DEPTH_CEILING, maxValueLen: loaded });
    return { code, length: code === Code.None ? bytesRead(engine) : latestFault(engine, code).offset };
  });
}

/** How many brackets the well-formed start of a value leaves open. */
function openCount(text: Uint8Array): number {
  let count = 0;
  for (let at = 0, isInString = false; at < text.length; at++) {
    if (text[at] === BACKSLASH) at++;
    else if (text[at] === QUOTE) isInString = !isInString;
    else if (!isInString) count += +isOpener(text[at]) - +isCloser(text[at]);
  }
  return count;
}
