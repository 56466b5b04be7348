import { CR, isSpace, LF, SLASH, STAR } from "../../base/ascii.ts";
import { JsonError, type Place } from "../../base/errors/json-error.ts";
import { Flags } from "../../base/generated/abi.ts";
import type { TextWindow } from "../input/window.ts";

/** How far into a comment a reader is. */
export const Comment = { none: 0, slash: 1, line: 2, block: 3, blockStar: 4 } as const;

/** The state after `byte`, from any state but `none`. */
export function commentAfter(state: number, byte: number): number {
  if (state === Comment.slash) return byte === SLASH ? Comment.line : byte === STAR ? Comment.block : Comment.none;
  if (state === Comment.line) return byte === LF || byte === CR ? Comment.none : state;
  if (byte === STAR) return Comment.blockStar;
  return state === Comment.blockStar && byte === SLASH ? Comment.none : Comment.block;
}

/** Skips the whitespace and comments between tokens, without buffering them. */
export class Whitespace {
  readonly #window: TextWindow;
  readonly #allowsComments: boolean;
  /** Files that were joined end to end have a byte-order mark each. */
  readonly #allowsLaterMarks: boolean;
  #comment: number = Comment.none;
  /** The position of the latest comment that continued past the window. */
  #opening: Place | undefined;

  constructor(window: TextWindow, flags: number, allowsLaterMarks: boolean) {
    this.#window = window;
    this.#allowsComments = (flags & Flags.jsonc) !== 0;
    this.#allowsLaterMarks = allowsLaterMarks;
  }

  /** Returns true at a token or at the end of the stream, and false if more input is needed. */
  skip(): boolean {
    const window = this.#window;
    const { bytes, end } = window;
    let slash: number | undefined;
    while (window.start < end) {
      const at = window.start;
      const byte = bytes[at];
      if (this.#comment !== Comment.none) this.#comment = commentAfter(this.#comment, byte);
      else if (byte === SLASH && this.#allowsComments) {
        if (at + 1 === end) return window.isEnded;
        if (commentAfter(Comment.slash, bytes[at + 1]) === Comment.none) return true;
        this.#comment = Comment.slash;
        slash = at;
      } else if (byte === 0xef && (this.#allowsLaterMarks || window.offset === 0)) {
        if (at + 3 > end) return window.isEnded;
        if (bytes[at + 1] !== 0xbb || bytes[at + 2] !== 0xbf) return true;
        window.skipMark();
        continue;
      } else if (!isSpace(byte)) return true;
      window.start++;
    }
    if (this.#comment >= Comment.block) this.#awaitClose(slash);
    return window.isEnded;
  }

  /** `slash` is the index at which the comment opened, unless that was in an earlier chunk. */
  #awaitClose(slash: number | undefined): void {
    const window = this.#window;
    if (slash !== undefined) {
      window.start = slash;
      this.#opening = window.placeAt(0, 2);
      window.start = window.end;
    }
    if (window.isEnded) throw new JsonError("SyntaxError", "this comment is never closed", { place: this.#opening });
  }
}
