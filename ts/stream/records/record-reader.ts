// Reads records from a window, in runs where it can, and singly where a run stops. A run takes only records that would
// give the same result alone, so neither records nor errors depend on where chunks end.

import { bytesRead } from "../../base/core/decode.ts";
import type { Engine } from "../../base/core/engine.ts";
import { withEngine } from "../../base/core/engines.ts";
import { checkRun, isLineForLine, type RunRequest, readRun } from "../../base/core/runs.ts";
import type { Failure } from "../../base/errors/issue.ts";
import { amended, factsOfError, JsonError } from "../../base/errors/json-error.ts";
import { Layout } from "../../base/generated/abi.ts";
import { OwnHome } from "../../lazy/value.ts";
import { errorForIssues } from "../../read/explain/explain.ts";
import { linkerOf } from "../../read/linker.ts";
import { Reading } from "../../read/reading.ts";
import { type Format, isMismatch } from "../formats/format.ts";
import type { BatchReader } from "../input/pump.ts";
import { RUN_BYTES } from "../input/window.ts";
import { decodeAlone, flagsFor, recordLimit, relocated, tooLong } from "../tokens/faults.ts";
import { arrayBatches, type Batch, type BatchBuilder, type Built } from "./batches.ts";
import type { Filter } from "./filter.ts";

const MAX_RUN_COUNT = 2 * RUN_BYTES;
/** An arena keeps this much memory from one batch to the next. */
const RETAINED_BYTES = 4 << 20;

export interface ReaderOptions {
  readonly onError: ((error: JsonError) => void) | undefined;
  /** Leaves the lazy values of each batch to the collector, for consumers that queue records. */
  readonly keepsLazyValues: boolean;
  readonly filter?: Filter | undefined;
}

export class RecordReader implements BatchReader {
  readonly format: Format;
  readonly builder: BatchBuilder;
  readonly #options: ReaderOptions;
  readonly #home = new OwnHome();
  /** What a builder threw for the next record, and the stream offset from which its own offset counts. */
  #refused: { readonly failure: Failure; readonly origin: number } | undefined;
  /** A failure wastes the rest of its run. So runs start again at one record, and double. */
  #maxCount = MAX_RUN_COUNT;

  constructor(format: Format, builder: BatchBuilder, options: ReaderOptions) {
    this.format = format;
    this.builder = builder;
    this.#options = options;
  }

  get isDone(): boolean {
    return this.format.isDone;
  }

  read(): Batch | undefined {
    const { format } = this;
    const limit = recordLimit(format.settings);
    while (format.seek()) {
      if (this.#passUnwanted()) continue;
      const length = format.frame(limit);
      if (length === undefined) return undefined;
      const outcome = length > limit ? tooLong(format, "record") : (format.check?.(length) ?? this.#readFrom(length));
      if (outcome === undefined) continue;
      if (!(outcome instanceof JsonError)) return outcome;
      const error = advised(outcome, format.advise?.(outcome, length));
      const { onError } = this.#options;
      if (onError === undefined || !format.recover(error, length)) throw error;
      onError(error);
    }
    return undefined;
  }

  close(): void {
    if (!this.#options.keepsLazyValues) this.#home.memory?.end();
    this.#options.filter?.close();
  }

  /** The first record is `length` bytes long. Gives `undefined` if it has passed over records that are not wanted. */
  #readFrom(length: number): Batch | JsonError | undefined {
    const { filter } = this.#options;
    if (filter !== undefined && filter.upcoming === undefined) {
      const error = this.#test(filter, length);
      if (error !== undefined || this.#passUnwanted()) return error;
    }
    if (this.#refused === undefined) {
      if (this.#options.keepsLazyValues) this.#home.memory = undefined;
      else this.#home.memory?.reset(RETAINED_BYTES);
      const outcome = withEngine(length, (engine) => this.#readRun(engine, length) ?? this.#readAlone(engine, length));
      if (outcome instanceof JsonError || outcome.length > 0) return outcome;
    }
    // Columns can be filled only up to the first fault.
    const { isColumns, plan } = this.builder;
    if (isColumns && !plan.hasHooks) withEngine(length, (engine) => this.#listFaults(engine, length));
    return this.#explainFailure(length);
  }

  /** Moves to the end of the records that the filter has refused, if the one at hand is among them. */
  #passUnwanted(): boolean {
    const { filter } = this.#options;
    const match = filter?.upcoming;
    const distance = match === undefined ? 0 : match.skippedEnd - this.format.window.offset;
    if (match !== undefined && distance > 0) this.format.pass(match.skipped, distance, filter?.isLineForLine);
    return distance > 0;
  }

  #test(filter: Filter, length: number): JsonError | undefined {
    const run = this.#runAtHand(length);
    return withEngine(length, (engine) =>
      run !== undefined && filter.testRun(engine, run.text, run.request) ? undefined : filter.testAlone(engine, length),
    );
  }

  #runAtHand(firstLength: number): { text: Uint8Array; request: RunRequest } | undefined {
    const { format } = this;
    const { window, settings, layout } = format;
    if (layout === undefined || firstLength >= RUN_BYTES) return undefined;
    const text = format.runText?.() ?? window.ahead(2 * RUN_BYTES);
    if (text.length === 0) return undefined;
    const maxDepth = settings.maxDepth - format.steps.length;
    return {
      text,
      request: { flags: flagsFor(format), layout, maxDepth, maxLength: recordLimit(settings), maxCount: MAX_RUN_COUNT },
    };
  }

  #readRun(engine: Engine, firstLength: number): Batch | undefined {
    const run = this.#runAtHand(firstLength);
    if (run === undefined) return undefined;
    const { text, request } = run;
    const { offset } = this.format.window;
    const matches = this.#options.filter?.within(text.length);
    // The format has already read the key of the first member.
    const starts = matches?.map(({ start }) => Math.max(start - offset, 0));
    const handle = linkerOf(engine).handleOf(this.builder.plan);
    const count = readRun(engine, handle, text, { ...request, maxCount: this.#maxCount, starts });
    if (count === 0) return undefined;
    const length = bytesRead(engine);
    const isDense = this.#options.filter?.isLineForLine ?? isLineForLine(engine);
    const { batch, failure } = this.#build(engine, count, true);
    this.#maxCount = failure === undefined ? Math.min(2 * this.#maxCount, MAX_RUN_COUNT) : 1;
    if (batch.length === 0) return batch;
    let passed = batch.length;
    for (let index = 1; matches !== undefined && index < batch.length; index++) passed += matches[index].skipped;
    const distance = failure === undefined ? length : checkRun(text, { ...request, maxCount: passed }).length;
    this.format.pass(passed, distance, isDense);
    return batch;
  }

  #readAlone(engine: Engine, length: number): Batch | JsonError {
    const error = decodeAlone(engine, this.builder.plan, this.format, length);
    if (error !== undefined) return (isMismatch(error) && this.#listFaults(engine, length)) || error;
    const { batch } = this.#build(engine, 1, false);
    if (batch.length > 0) this.format.pass(1, length);
    return batch;
  }

  /** Under `allErrors`, reads a bad record again with nodes that continue after a mismatch. The batch is empty. */
  #listFaults(engine: Engine, length: number): Batch | undefined {
    const { plan } = this.builder;
    if (this.format.settings.maxIssues === 0) return undefined;
    if (decodeAlone(engine, plan.recovering, this.format, length) !== undefined) return undefined;
    const { batch, failure } = this.#build(engine, 1, false, arrayBatches(plan));
    return failure === undefined ? undefined : batch;
  }

  #build(engine: Engine, count: number, isRun: boolean, builder = this.builder): Built {
    const { format } = this;
    const firstKey = format.layout === Layout.members ? (format.steps.at(-1) as string) : undefined;
    const reading = new Reading(format.settings, this.#home);
    reading.flags |= format.window.flags;
    const built = reading.build(engine, builder.plan, (build) =>
      builder.build(build, isRun ? build.words[0] : 0, count, firstKey),
    ) as Built;
    if (built.failure !== undefined) this.#refused = { failure: built.failure, origin: format.window.offset };
    return built;
  }

  /** Makes the error without building the record again, which would run its hooks twice. */
  #explainFailure(length: number): JsonError {
    const { format } = this;
    const { failure, origin } = this.#refused as { failure: Failure; origin: number };
    this.#refused = undefined;
    const shift = origin - format.window.offset;
    const moved = failure.issues.map((issue) =>
      issue.offset === undefined ? issue : { ...issue, offset: issue.offset + shift },
    );
    const failed = { text: format.joined?.text ?? format.window.ahead(length), flags: flagsFor(format) };
    const { maxIssues } = format.settings;
    const error = withEngine(length, (engine) => errorForIssues({ ...failed, engine }, moved, maxIssues));
    return relocated(error, format, length);
  }
}

function advised(error: JsonError, advice: string | undefined): JsonError {
  if (advice === undefined) return error;
  return amended(error, { detail: `${factsOfError(error).detail}. ${advice}` });
}
