// Runs the core over the loaded input, and reads its results.

import { Exchange, TAPE_ENTRY_WORDS, Tag } from "../generated/abi.ts";
import { decodeLoosely, decodeUtf8, decodeUtf16, encodeUtf8, type NativeText } from "../unicode.ts";
import { type Engine, outOfMemory } from "./engine.ts";
import { streamExports } from "./exports.ts";
import { loadText } from "./load-text.ts";

export interface Limits {
  readonly maxDepth: number;
  readonly maxValueLen: number;
  /** Nodes that continue after a fault skip the rest of the input once they have found this many. */
  readonly maxIssues?: number;
}

/** Returns a `Code`. With 0 for `plan`, the input is only checked. */
export function readDocument(engine: Engine, plan: number, length: number, flags: number, limits: Limits): number {
  try {
    return engine.core.readDocument(plan, length, flags, limits.maxDepth, limits.maxValueLen, limits.maxIssues ?? 0);
  } catch (error) {
    engine.isBroken = true;
    throw error;
  } finally {
    engine.refresh();
  }
}

/** Call this when memory has run out: buffers that grew for one document would leave no room for the next. */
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
  /** The number of the node at fault, or a number that no node has. */
  readonly node: number;
  readonly detail: number;
}

export function latestFault(engine: Engine, code: number): CoreFault {
  const { exchange } = engine;
  const node = exchange[Exchange.faultNode];
  const detail = exchange[Exchange.faultDetail];
  return { code, offset: exchange[Exchange.faultOffset], node, detail };
}

const PIECE_WORDS = 3;

export function pieceCount(engine: Engine): number {
  return engine.exchange[Exchange.pieceCount];
}

/** Decodes the pools' pieces into the start of `pieces`. Each string of the result is a substring of one. */
export function readPieces(engine: Engine, pieces: unknown[]): void {
  const { exchange, words } = engine;
  const count = pieceCount(engine);
  for (let index = 0, at = exchange[Exchange.pieces] >>> 2; index < count; index++, at += PIECE_WORDS) {
    const start = words[at];
    const end = words[at + 1];
    if (start === end) pieces[index] = "";
    else pieces[index] = words[at + 2] === 0 ? readNarrow(engine, start, end) : readWide(engine, start, end);
  }
}

function readNarrow({ exchange, native, bytes }: Engine, start: number, end: number): string {
  const pool = exchange[Exchange.narrowPool];
  if (native !== undefined) return native.latin1Slice(pool + start, pool + end);
  return decodeLoosely(bytes.subarray(pool + start, pool + end));
}

function readWide({ exchange, native, bytes }: Engine, start: number, end: number): string {
  const pool = exchange[Exchange.widePool];
  if (native !== undefined) return native.ucs2Slice(pool + 2 * start, pool + 2 * end);
  return decodeUtf16(new Uint16Array(bytes.buffer, pool + 2 * start, end - start));
}

/** The text of a key that the core has learnt. */
export function textOfKey(engine: Engine, key: number): string {
  engine.core.describeKey(key);
  const address = engine.exchange[Exchange.key];
  return textAt(engine, address, address + engine.exchange[Exchange.keyLen]);
}

/** The numbers of the keys of a shape that the core has learnt. */
export function keysOfShape(engine: Engine, shape: number): number[] {
  const keys: number[] = [];
  for (let rest = shape; rest !== 0; keys.push(engine.exchange[Exchange.shapeKey]))
    rest = engine.core.describeShape(rest);
  return keys.reverse();
}

/** Whether the core should forget its shapes, and no outer call may be using them. */
export function hasStaleShapes(engine: Engine): boolean {
  return engine.exchange[Exchange.shapesAreStale] !== 0 && engine.calls <= 1 && !engine.isBroken;
}

export function forgetShapes(engine: Engine): void {
  engine.core.forgetShapes();
}

export function planBytes(engine: Engine): number {
  return engine.core.planBytes();
}

export function dropPlans(engine: Engine): void {
  engine.core.dropPlans();
}

/** Returns the handle by which `readDocument` takes the node with this number. */
export function nodeHandle(engine: Engine, id: number): number {
  return engine.allocated(engine.core.nodeWithId(id));
}

/** Hands the core some words, such as those of a node. Returns the length in bytes, or 0 without memory. */
export function writeWords(engine: Engine, words: readonly (number | boolean)[]): number {
  const address = engine.core.reserveWords(4 * words.length) >>> 0;
  engine.refresh();
  if (address === 0) return 0;
  for (let index = 0; index < words.length; index++) engine.words[(address >>> 2) + index] = +words[index];
  return 4 * words.length;
}

const SHORT_TEXT = 64;

/** Decodes checked UTF-8 in linear memory. */
export function textAt({ bytes, native }: Engine, start: number, end: number): string {
  let allBits = native === undefined || end - start > SHORT_TEXT ? 0x80 : 0;
  for (let at = start; at < end && allBits < 0x80; at++) allBits |= bytes[at];
  return allBits < 0x80 ? (native as NativeText).latin1Slice(start, end) : decodeUtf8(bytes.subarray(start, end));
}

/** Loads the path that `Flags.atPath` follows. It passes through the input buffer. */
export function loadPath(engine: Engine, path: readonly (string | number)[]): void {
  const bytes: number[] = [];
  for (const step of path) {
    // Calling the encoder takes longer than reading a small document, so an ASCII key is copied by hand.
    const key = typeof step === "number" ? "" : /[\u0080-\uffff]/.test(step) ? encodeUtf8(step) : step;
    const word = typeof step === "number" ? 2 * Math.min(step, 2 ** 31 - 1) : 2 * key.length + 1;
    bytes.push(word, word >>> 8, word >>> 16, word >>> 24);
    for (let at = 0; at < key.length; at++) bytes.push(typeof key === "string" ? key.charCodeAt(at) : key[at]);
  }
  engine.allocated(streamExports(engine.core).loadPath(loadText(engine, new Uint8Array(bytes))));
}

/** An index, or the start and end of a quoted key in the input. */
export type Step = number | readonly [start: number, end: number];

/** Where std.json's scanner has stopped. */
export interface Stop {
  /** Its verdict on the text that it was given, as a `Code`. */
  readonly code: number;
  readonly offset: number;
  readonly steps: readonly Step[];
  /** An `Expected`. */
  readonly expected: number;
}

/** Scans the loaded input up to `end`, or to its first fault. */
export function locate(engine: Engine, length: number, flags: number, end: number): Stop {
  const expected = engine.core.locate(length, flags, end, 0);
  engine.refresh();
  if (expected < 0) throw outOfMemory();
  const { exchange } = engine;
  const steps = stepsAt(engine, 0, exchange[Exchange.recordsLen]);
  return { code: exchange[Exchange.verdict], offset: exchange[Exchange.faultOffset], steps, expected };
}

/** Finds the paths of the ascending `offsets` in one pass. A key's offset gives the path of its value. */
export function locateAll(engine: Engine, length: number, flags: number, offsets: readonly number[]): Step[][] {
  const isLocated = writeWords(engine, offsets) > 0 && engine.core.locate(length, flags, length, offsets.length) >= 0;
  engine.refresh();
  if (!isLocated) throw outOfMemory();
  const paths: Step[][] = [];
  for (let slot = 0; slot < engine.exchange[Exchange.recordsLen]; slot += 1 + paths[paths.length - 1].length) {
    paths.push(stepsAt(engine, slot + 1, engine.records().words[2 * slot]));
  }
  return paths;
}

function stepsAt(engine: Engine, first: number, length: number): Step[] {
  return Array.from({ length }, (_, index): Step => {
    const [low, high] = engine.records().words.subarray(2 * (first + index));
    return high === Tag.int ? low : [low, high];
  });
}

/** A copy of the tape of the latest document, which was read as one lazy value. Its first entry is the header. */
export function copyTape(engine: Engine): Uint32Array {
  const arena = engine.core.createArena();
  const block = arena === 0 ? 0 : engine.core.keepLazyValues(arena) >>> 0;
  engine.refresh();
  const words = engine.words.subarray(block >>> 2);
  const tape = block === 0 ? undefined : words.slice(0, TAPE_ENTRY_WORDS * (1 + (words[TAPE_ENTRY_WORDS + 2] >>> 1)));
  if (arena !== 0) engine.core.destroyArena(arena);
  if (tape === undefined) throw outOfMemory();
  return tape;
}
