import { flagged, partsInUse } from "./parts.ts";

/** The functions of zig/exports.zig. Addresses past 2 GiB come back negative. */
export interface CoreExports {
  readonly memory: WebAssembly.Memory;
  start(): number;
  freeBuffers(): void;
  reserveInput(length: number, kept: number): number;
  appendWindow(length: number, count: number): number;
  reserveWords(length: number): number;
  nodeWithId(id: number): number;
  planBytes(): number;
  dropPlans(): void;
  readDocument(
    plan: number,
    length: number,
    flags: number,
    maxDepth: number,
    maxValueLen: number,
    maxFaults: number,
  ): number;
  locate(length: number, flags: number, offset: number, count: number): number;
  describeShape(shape: number): number;
  describeKey(key: number): void;
  forgetShapes(): void;
  createArena(): number;
  destroyArena(arena: number): void;
  resetArena(arena: number, retained: number): void;
  arenaCapacity(arena: number): number;
  keepLazyValues(arena: number): number;
  freeBlock(arena: number, block: number, length: number): void;
}

/** The functions for streams, tokens, paths and writing, which an app that only parses does not bundle. */
export interface StreamExports {
  loadPath(length: number): number;
  readRun(
    plan: number,
    length: number,
    flags: number,
    layout: number,
    maxDepth: number,
    maxLength: number,
    maxCount: number,
    hasStarts: boolean,
  ): number;
  readTokens(
    length: number,
    flags: number,
    expected: number,
    depth: number,
    maxDepth: number,
    maxLength: number,
    isWhole: boolean,
  ): number;
  frameValue(length: number, flags: number, maxDepth: number): number;
  layOut(length: number, width: number, filler: number, state: number): number;
  fillPlaceholders(length: number, piece: number, asText: boolean): number;
  measureLines(length: number): number;
}

export const streamExports = /* @__PURE__ */ flagged(
  (core: CoreExports): StreamExports => core as CoreExports & StreamExports,
  () => {
    partsInUse.streams = true;
  },
);
