// Runs the core over the loaded input, and collects what it leaves.

import { Exchange, NO_NODE, Tag } from "../generated/abi.ts";
import { type Engine, outOfMemory } from "./engine.ts";
import { loadText } from "./input.ts";
import { decodeAscii, decodeUtf8, decodeUtf16, encodeUtf8 } from "./text.ts";

export interface Limits {
  readonly maxDepth: number;
  readonly maxValueLen: number;
}

/** Returns a `Code`. With 0 for `plan`, the input is only checked. */
export function readDocument(engine: Engine, plan: number, length: number, flags: number, limits: Limits): number {
  try {
    return engine.core.readDocument(plan, length, flags, limits.maxDepth, limits.maxValueLen);
  } catch (error) {
    engine.isBroken = true;
    throw error;
  } finally {
    engine.refresh();
  }
}

/** For when memory has run out: buffers that grew for one document would leave no room for the next. */
export function freeBuffers(engine: Engine): void {
  if (engine.calls === 1 && !engine.isBroken) engine.core.freeBuffers();
}

export function bytesRead(engine: Engine): number {
  return engine.exchange[Exchange.bytesRead];
}

export function wasPathFound(engine: Engine): boolean {
  return engine.exchange[Exchange.found] !== 0;
}

export interface CoreFault {
  readonly code: number;
  readonly offset: number;
  readonly node: number | undefined;
  readonly detail: number;
}

export function latestFault(engine: Engine, code: number): CoreFault {
  const { exchange } = engine;
  const node = exchange[Exchange.faultNode];
  const detail = exchange[Exchange.faultDetail];
  return { code, offset: exchange[Exchange.faultOffset], node: node === NO_NODE ? undefined : node, detail };
}

const PIECE_WORDS = 3;

/** The pieces of the string pools, from which builders cut the strings of the result. */
export function readPieces(engine: Engine): string[] {
  const { exchange, words } = engine;
  const pieces = new Array<string>(exchange[Exchange.pieceCount]);
  for (let index = 0, at = exchange[Exchange.pieces] >>> 2; index < pieces.length; index++, at += PIECE_WORDS) {
    const start = words[at];
    const end = words[at + 1];
    if (start === end) pieces[index] = "";
    else pieces[index] = words[at + 2] === 0 ? readNarrow(engine, start, end) : readWide(engine, start, end);
  }
  return pieces;
}

function readNarrow({ exchange, native, bytes }: Engine, start: number, end: number): string {
  const pool = exchange[Exchange.narrowPool];
  if (native !== undefined) return native.latin1Slice(pool + start, pool + end);
  return decodeAscii(bytes.subarray(pool + start, pool + end));
}

function readWide({ exchange, native, bytes }: Engine, start: number, end: number): string {
  const pool = exchange[Exchange.widePool];
  if (native !== undefined) return native.ucs2Slice(pool + 2 * start, pool + 2 * end);
  return decodeUtf16(new Uint16Array(bytes.buffer, pool + 2 * start, end - start));
}

/** The last key of a shape. It is the same string each time, which engines look up faster than an equal one. */
export function lastKeyOf(engine: Engine, shape: number): string {
  let key = engine.shapeKeys.get(shape);
  if (key === undefined) {
    engine.core.describeShape(shape);
    const address = engine.exchange[Exchange.key];
    key = decodeUtf8(engine.bytes.subarray(address, address + engine.exchange[Exchange.keyLen]));
    engine.shapeKeys.set(shape, key);
  }
  return key;
}

export function shapeKeys(engine: Engine, shape: number): string[] {
  const keys: string[] = [];
  for (let at = shape, parent = engine.core.describeShape(at); parent >= 0; parent = engine.core.describeShape(at)) {
    keys.push(lastKeyOf(engine, at));
    at = parent;
  }
  return keys.reverse();
}

/** For after a build. An outer build, under a hook, may still be using the shapes. */
export function forgetStaleShapes(engine: Engine): void {
  if (engine.exchange[Exchange.shapesAreStale] === 0 || engine.calls > 1 || engine.isBroken) return;
  engine.core.forgetShapes();
  engine.shapes = [];
  engine.shapeKeys.clear();
  engine.compiledShapes = 0;
}

/** Loads the path that `Flags.atPath` follows. Like a plan, it passes through the input buffer. */
export function loadPath(engine: Engine, path: readonly (string | number)[]): void {
  const bytes: number[] = [];
  for (const step of path) {
    // Calling the encoder takes longer than reading a small document, so ASCII goes without.
    const key = typeof step === "number" ? "" : /[\u0080-\uffff]/.test(step) ? encodeUtf8(step) : step;
    const word = typeof step === "number" ? 2 * Math.min(step, 2 ** 31 - 1) : 2 * key.length + 1;
    bytes.push(word, word >>> 8, word >>> 16, word >>> 24);
    for (let at = 0; at < key.length; at++) bytes.push(typeof key === "string" ? key.charCodeAt(at) : key[at]);
  }
  const isLoaded = engine.core.loadPath(loadText(engine, new Uint8Array(bytes), Number.POSITIVE_INFINITY));
  engine.refresh();
  if (!isLoaded) throw outOfMemory();
}

/** An index, or the start and end of a quoted key in the input. */
export type Step = number | readonly [start: number, end: number];

/** The way to `offset` in the loaded input, and the `Expected` there. */
export function locate(
  engine: Engine,
  length: number,
  flags: number,
  offset: number,
): { steps: Step[]; expected: number } {
  const expected = engine.core.locate(length, flags, offset);
  engine.refresh();
  if (expected < 0) throw outOfMemory();
  const steps = Array.from({ length: engine.exchange[Exchange.recordsLen] }, (_, index): Step => {
    const { words } = engine.records();
    return words[2 * index + 1] === Tag.int ? words[2 * index] : [words[2 * index], words[2 * index + 1]];
  });
  return { steps, expected };
}
