// The calls of the core that streams use. A run is a series of records that one call decodes.

import { BOOKMARK_BYTES, Bookmark, Exchange, WINDOW_UNITS } from "../generated/abi.ts";
import type { Engine } from "./engine.ts";
import { smallEngine, withEngine } from "./engines.ts";
import { streamExports } from "./exports.ts";
import { loadText } from "./load-text.ts";

export interface RunRequest {
  readonly flags: number;
  /** A `Layout`. */
  readonly layout: number;
  readonly maxDepth: number;
  /** The length limit of one record. */
  readonly maxLength: number;
  readonly maxCount: number;
  /** Where the records to read start, if they do not follow each other. There are `MAX_STARTS` at most. */
  readonly starts?: readonly number[] | undefined;
}

export const MAX_STARTS = WINDOW_UNITS / 2;

/** Decodes the whole and good records at the start of `text`, and returns how many. */
export function readRun(engine: Engine, plan: number, text: Uint8Array, request: RunRequest): number {
  const { flags, layout, maxDepth, maxLength, maxCount, starts } = request;
  const length = loadText(engine, text);
  if (starts !== undefined) engine.words.set(starts, engine.exchange[Exchange.window] >>> 2);
  const count = Math.min(maxCount, starts?.length ?? maxCount);
  return engine.call((core) =>
    streamExports(core).readRun(plan, length, flags, layout, maxDepth, maxLength, count, starts !== undefined),
  );
}

/** Whether exactly one line end stood between the records of the latest run of lines. */
export function isLineForLine(engine: Engine): boolean {
  return engine.exchange[Exchange.hasBlankLines] === 0;
}

/** How many whole and well-formed records `text` starts with, and their length. */
export function checkRun(text: Uint8Array, request: RunRequest): { count: number; length: number } {
  return withEngine(text.length, (engine) => {
    const count = readRun(engine, 0, text, request);
    return { count, length: count === 0 ? 0 : engine.exchange[Exchange.bytesRead] };
  });
}

/** Scans one value that arrives in pieces. It keeps nothing in linear memory between the calls. */
export class ValueScan {
  /** How much of the latest piece was taken. The next piece must start there. */
  bytesRead = 0;
  /** A `Bookmark`, and then a byte for each array or object that is open, all in words. */
  readonly #bookmark: number[] = Array(BOOKMARK_WORDS).fill(0);

  restart(): void {
    this.#bookmark[Bookmark.depth] = this.#bookmark[Bookmark.isStarted] = this.#bookmark[Bookmark.isKey] = 0;
  }

  /** Returns a `Framed`. */
  advance(piece: Uint8Array, flags: number, maxDepth: number): number {
    const engine = smallEngine();
    const length = loadText(engine, piece);
    const first = engine.exchange[Exchange.window] >>> 2;
    const bookmark = this.#bookmark;
    for (let at = wordCountAt(bookmark[Bookmark.depth]); at-- > 0; ) engine.words[first + at] = bookmark[at];
    const framed = streamExports(engine.core).frameValue(length, flags, maxDepth);
    const { words, exchange } = engine;
    const count = wordCountAt(words[first + Bookmark.depth]);
    for (let at = 0; at < count; at++) bookmark[at] = words[first + at] | 0;
    this.bytesRead = exchange[Exchange.bytesRead];
    return framed;
  }
}

const BOOKMARK_WORDS = BOOKMARK_BYTES / 4;

function wordCountAt(depth: number): number {
  return BOOKMARK_WORDS + ((depth + 3) >> 2);
}

/** How many lines end in `text`, and how many characters follow the last. */
export function measureLines(text: Uint8Array): { lineEnds: number; characters: number } {
  return withEngine(text.length, (engine) => {
    const lineEnds = streamExports(engine.core).measureLines(loadText(engine, text));
    return { lineEnds, characters: engine.exchange[Exchange.characters] };
  });
}
