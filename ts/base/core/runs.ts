// The core's work for streams.

import { Exchange } from "../generated/abi.ts";
import type { Engine } from "./engine.ts";
import { withEngine } from "./engines.ts";
import { loadText } from "./load-text.ts";

export interface RunRequest {
  readonly flags: number;
  /** A `Layout`. */
  readonly layout: number;
  readonly maxDepth: number;
  /** Of one record. */
  readonly maxLength: number;
  readonly maxCount: number;
}

/** Decodes the whole and good records at the start of `text`, and returns how many. */
export function readRun(engine: Engine, plan: number, text: Uint8Array, request: RunRequest): number {
  const { flags, layout, maxDepth, maxLength, maxCount } = request;
  const length = loadText(engine, text, Number.POSITIVE_INFINITY);
  return engine.call((core) => core.readRun(plan, length, flags, layout, maxDepth, maxLength, maxCount));
}

/** How many whole and well-formed records `text` starts with, and their length. */
export function checkRun(text: Uint8Array, request: RunRequest): { count: number; length: number } {
  return withEngine(text.length, (engine) => {
    const count = readRun(engine, 0, text, request);
    return { count, length: count === 0 ? 0 : engine.exchange[Exchange.bytesRead] };
  });
}

/** How many lines end in `text`, and how many characters follow the last. */
export function measureLines(text: Uint8Array): { lineEnds: number; characters: number } {
  return withEngine(text.length, (engine) => {
    const lineEnds = engine.core.measureLines(loadText(engine, text, Number.POSITIVE_INFINITY));
    return { lineEnds, characters: engine.exchange[Exchange.characters] };
  });
}
