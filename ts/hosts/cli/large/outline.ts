// Splits one large document into parts that fit in a little memory. The library has already checked its syntax.

import { BACKSLASH, COMMA, isCloser, isOpener, OPEN_BRACKET, QUOTE } from "../../../base/ascii.ts";

/** An array or an object that is too large to be read at once. All places are offsets in the document. */
export interface Container {
  readonly isArray: boolean;
  readonly start: number;
  end: number;
  count: number;
  readonly parts: Part[];
}

/** Several small members, or one large one. The range of a large member covers only the text before its value. */
export interface Part {
  readonly start: number;
  readonly end: number;
  /** The index of its first member. */
  readonly first: number;
  readonly count: number;
  readonly large?: Container | undefined;
}

/** An array or an object that is open. One for each depth is used again and again, since most are small. */
interface Level {
  isArray: boolean;
  start: number;
  /** The index of the member at hand, and where it starts. */
  index: number;
  memberStart: number;
  /** The index and start of the first member that is in no part yet. */
  first: number;
  partStart: number;
  parts: Part[] | undefined;
}

export class Outliner {
  /** Set once the document has ended, if its top value is an array or an object. */
  root: Container | undefined;
  readonly #partBytes: number;
  readonly #levels: Level[] = [];
  #depth = 0;
  #offset = 0;
  #isInString = false;
  /** 1 if the latest chunk ended with the backslash of an escape. */
  #escaped = 0;

  constructor(partBytes: number) {
    this.#partBytes = partBytes;
  }

  add(chunk: Uint8Array): void {
    const { length } = chunk;
    let at = this.#escaped;
    let isInString = this.#isInString;
    while (at < length) {
      const byte = chunk[at++];
      if (byte === QUOTE) isInString = !isInString;
      else if (isInString) at += +(byte === BACKSLASH);
      else if (byte === COMMA) this.#separate(this.#offset + at - 1);
      else if (isOpener(byte)) this.#open(byte === OPEN_BRACKET, this.#offset + at - 1);
      else if (isCloser(byte)) this.#close(this.#offset + at - 1);
    }
    this.#escaped = at - length;
    this.#isInString = isInString;
    this.#offset += length;
  }

  #open(isArray: boolean, start: number): void {
    this.#levels[this.#depth] ??= {
      isArray,
      start,
      index: 0,
      memberStart: 0,
      first: 0,
      partStart: 0,
      parts: undefined,
    };
    const level = this.#levels[this.#depth++];
    level.isArray = isArray;
    level.start = start;
    level.index = level.first = 0;
    level.memberStart = level.partStart = start + 1;
    level.parts = undefined;
  }

  #separate(comma: number): void {
    const level = this.#levels[this.#depth - 1];
    level.index++;
    if (level.first === level.index || comma - level.partStart > this.#partBytes) {
      endPart(level, comma);
      level.partStart = comma + 1;
    }
    level.memberStart = comma + 1;
  }

  #close(bracket: number): void {
    const level = this.#levels[--this.#depth];
    if (this.#depth > 0 && bracket - level.start <= this.#partBytes) return;
    level.index++;
    const { isArray, start, index: count } = level;
    const large = { isArray, start, end: bracket + 1, count, parts: endPart(level, bracket) };
    if (this.#depth === 0) {
      this.root = large;
      return;
    }
    const outer = this.#levels[this.#depth - 1];
    endPart(outer, outer.memberStart - 1).push({
      start: outer.memberStart,
      end: start,
      first: outer.index,
      count: 1,
      large,
    });
    outer.first++;
  }
}

/** Makes a part of the members before the one at hand that are in none yet. */
function endPart(level: Level, end: number): Part[] {
  const { first, index, partStart: start } = level;
  level.parts ??= [];
  if (index > first) level.parts.push({ start, end, first, count: index - first });
  level.first = index;
  return level.parts;
}
