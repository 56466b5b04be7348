// The option `where`. The core tests a run of records in one call, and returns the offsets of those that fit.

import { bytesRead } from "../../base/core/decode.ts";
import type { Engine } from "../../base/core/engine.ts";
import { isLineForLine, MAX_STARTS, type RunRequest, readRun } from "../../base/core/runs.ts";
import type { JsonError } from "../../base/errors/json-error.ts";
import { Exchange, Flags } from "../../base/generated/abi.ts";
import { Settings } from "../../definitions/settings.ts";
import { OwnHome } from "../../lazy/value.ts";
import type { Build } from "../../read/builders/state.ts";
import { buildWhole } from "../../read/builders/values.ts";
import { linkerOf } from "../../read/linker.ts";
import type { Plan } from "../../read/plan/plan.ts";
import { Reading } from "../../read/reading.ts";
import { type Format, isMismatch } from "../formats/format.ts";
import { decodeAlone } from "../tokens/faults.ts";
import { asFailure } from "./batches.ts";

/** A record that fits, and those before it that do not. Its places are offsets in the stream. */
export interface Match {
  /** How many records since the last match do not fit, and where they end. */
  readonly skipped: number;
  readonly skippedEnd: number;
  readonly start: number;
  readonly end: number;
}

/** zig/stream/run.zig leaves this many words for each record that it does not refuse. */
const ENTRY_WORDS = 6;

export class Filter {
  /** Whether the latest test read one record on each line, with no blank lines. */
  isLineForLine = false;
  readonly #plan: Plan;
  readonly #format: Format;
  readonly #settings: Readonly<Settings>;
  readonly #home = new OwnHome();
  /** The matches of the latest test. The last one is empty, and marks the end of the tested text. */
  #matches: Match[] = [];
  #next = 0;

  constructor(plan: Plan, format: Format) {
    this.#plan = plan;
    this.#format = format;
    const flags = format.settings.flags | Flags.ignoreUnknownFields | Flags.verdictOnly;
    this.#settings = Object.assign(new Settings(), format.settings, { flags, maxIssues: 0 });
  }

  /** The first match that ends after the start of the window, or `undefined` if the record there is yet to be tested. */
  get upcoming(): Match | undefined {
    while (this.#matches[this.#next]?.end <= this.#format.window.offset) this.#next++;
    return this.#matches[this.#next];
  }

  /** The matches from `upcoming` on that end within the next `length` bytes. */
  within(length: number): Match[] {
    const limit = this.#format.window.offset + length;
    let stop = this.#next;
    while (stop < this.#matches.length - 1 && this.#matches[stop].end <= limit && stop - this.#next < MAX_STARTS)
      stop++;
    return this.#matches.slice(this.#next, stop);
  }

  /** Tests the whole and well-formed records at the start of `text`, and returns whether there were any. */
  testRun(engine: Engine, text: Uint8Array, request: RunRequest): boolean {
    const flags = request.flags | this.#settings.flags;
    const count = readRun(engine, linkerOf(engine).handleOf(this.#plan.recovering), text, { ...request, flags });
    if (count === 0) return false;
    this.isLineForLine = isLineForLine(engine);
    const origin = this.#format.window.offset;
    const testedEnd = origin + bytesRead(engine);
    const matches: Match[] = [];
    let [skipped, accounted] = [0, 0];
    const collect = (words: ArrayLike<number>, first: number, build?: Build): void => {
      for (let at = first + words[first], left = words[first + 1]; left > 0; left--, at += ENTRY_WORDS) {
        skipped += words[at + 2];
        if (build === undefined || isCertain(words, at) || fits(build, at)) {
          const skippedEnd = origin + words[at + 3];
          matches.push({ skipped, skippedEnd, start: origin + words[at + 4], end: origin + words[at + 5] });
          accounted += skipped + 1;
          skipped = 0;
        } else skipped++;
      }
    };
    const { words } = engine;
    const first = engine.exchange[Exchange.records] >>> 2;
    if (areAllCertain(words, first)) collect(words, first);
    else this.#build(engine, (build) => collect(build.words, 0, build));
    this.#begin(matches, count - accounted, testedEnd);
    return true;
  }

  /** Tests the next record, which is `length` bytes long. Returns the error if it is malformed. */
  testAlone(engine: Engine, length: number): JsonError | undefined {
    const { window, steps, follower } = this.#format;
    const around = { window, steps, follower, settings: this.#settings };
    this.isLineForLine = false;
    const malformed = decodeAlone(engine, undefined, around, length);
    const error = malformed ?? decodeAlone(engine, this.#plan, around, length);
    if (error !== undefined && !isMismatch(error)) return error;
    const isMatch = error === undefined && this.#build(engine, (build) => fits(build, 0));
    const [start, end] = [window.offset, window.offset + length];
    this.#begin(isMatch ? [{ skipped: 0, skippedEnd: start, start, end }] : [], isMatch ? 0 : 1, end);
    return undefined;
  }

  close(): void {
    this.#home.memory?.end();
  }

  #begin(matches: Match[], skipped: number, end: number): void {
    this.#matches = [...matches, { skipped, skippedEnd: end, start: end, end }];
    this.#next = 0;
  }

  #build(engine: Engine, use: (build: Build) => unknown): unknown {
    this.#home.memory?.reset(0);
    const reading = new Reading(this.#settings, this.#home);
    reading.flags |= this.#format.window.flags;
    return reading.build(engine, this.#plan, use);
  }
}

/** Builds the record, since that runs the checks that the core leaves to JavaScript: patterns, tests and hooks. */
function fits(build: Build, at: number): boolean {
  try {
    buildWhole(build, at);
    return true;
  } catch (thrown) {
    asFailure(thrown);
    return false;
  }
}

function isCertain(words: ArrayLike<number>, at: number): boolean {
  return words[at] === 0 && words[at + 1] === 0;
}

function areAllCertain(words: ArrayLike<number>, first: number): boolean {
  for (let at = first + words[first], left = words[first + 1]; left > 0; left--, at += ENTRY_WORDS) {
    if (!isCertain(words, at)) return false;
  }
  return true;
}
