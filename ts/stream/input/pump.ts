import type { Batch } from "../records/batches.ts";
import type { Intake } from "./intake.ts";
import { type Chunks, waitAtMost } from "./source.ts";

/**
 * How far a stream has been read.
 *
 * @example
 * const show = (progress: Progress) => console.log(progress);
 */
export interface Progress {
  /** Bytes taken from the source. */
  readonly bytesRead: number;
  /** Records delivered. */
  readonly records: number;
}

export interface PumpOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** Makes batches of what a window holds. */
export interface BatchReader {
  /** The next batch, which is never empty, or `undefined` if it needs more input, or is done. */
  read(): Batch | undefined;
  readonly isDone: boolean;
  close(): void;
}

/** How long an error, or the end of the records, waits for a source to clean up. */
const PATIENCE_MS = 100;

const ignore = (): void => {};

/** Takes a chunk from the source only when a batch is wanted and the window holds no record. */
export class Pump {
  /** Once true, the lazy parts of the latest batch are gone, and its other records must not be delivered. */
  isClosed = false;
  readonly #open: () => Chunks;
  readonly #intake: Intake;
  readonly #reader: BatchReader;
  readonly #options: PumpOptions;
  #chunks: Chunks | undefined;
  #isExhausted = false;
  /** Ends the wait for a chunk. */
  #wake: ((step: undefined) => void) | undefined;
  #isAbortPending = false;
  #records = 0;
  #reported: Progress = { bytesRead: 0, records: 0 };

  constructor(open: () => Chunks, intake: Intake, reader: BatchReader, options: PumpOptions) {
    this.#open = open;
    this.#intake = intake;
    this.#reader = reader;
    this.#options = options;
    if (options.signal?.aborted) this.#abort();
    else options.signal?.addEventListener("abort", this.#abort);
  }

  /** The next batch, or `undefined` at the end. One call at a time. */
  async next(): Promise<Batch | undefined> {
    try {
      if (!this.isClosed) this.#chunks ??= this.#open();
      while (!this.isClosed) {
        const batch = this.#reader.read();
        if (this.isClosed) break;
        if (batch !== undefined) {
          this.#records += batch.length;
          return batch;
        }
        this.#report();
        if (this.#reader.isDone) await waitAtMost(PATIENCE_MS, this.close().catch(ignore));
        else if (!this.#intake.advance() && !this.isClosed) await this.#fetch();
      }
    } catch (error) {
      await waitAtMost(PATIENCE_MS, this.close(error).catch(ignore));
      throw error;
    }
    // A hook that aborted may have made lazy values after the first close, so the reader is closed again.
    this.#reader.close();
    if (!this.#isAbortPending) return undefined;
    this.#isAbortPending = false;
    throw this.#options.signal?.reason;
  }

  readonly #abort = (): void => {
    this.#isAbortPending = true;
    this.close(this.#options.signal?.reason).catch(ignore);
  };

  async #fetch(): Promise<void> {
    this.#intake.checkDecoded();
    const chunks = this.#chunks as Chunks;
    const step = await new Promise<Awaited<ReturnType<Chunks["next"]>> | undefined>((resolve, reject) => {
      this.#wake = resolve;
      Promise.resolve(chunks.next()).then(resolve, reject);
    });
    this.#wake = undefined;
    if (step === undefined || this.isClosed) return;
    this.#isExhausted = step.done === true;
    if (step.done) this.#intake.end();
    else this.#intake.offer(step.value);
  }

  #report(): void {
    const progress = { bytesRead: this.#intake.bytesRead, records: this.#records };
    if (progress.bytesRead === this.#reported.bytesRead && progress.records === this.#reported.records) return;
    this.#reported = progress;
    this.#options.onProgress?.(progress);
  }

  /** Frees the arena, and cancels the source unless it has ended. */
  async close(reason?: unknown): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    this.#options.signal?.removeEventListener("abort", this.#abort);
    this.#reader.close();
    this.#chunks ??= this.#open();
    if (this.#isExhausted) return this.#chunks.release?.();
    const wake = this.#wake;
    wake?.(undefined);
    const cancelled = Promise.resolve(this.#chunks.cancel(reason));
    // A waiting generator sees the cancellation only when its wait ends, which may be never, so it is not awaited.
    if (wake === undefined) await unlessAborted(cancelled, this.#options.signal);
    else cancelled.catch(ignore);
  }
}

function unlessAborted(promise: Promise<unknown>, signal: AbortSignal | undefined): Promise<unknown> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) resolve(undefined);
    else signal?.addEventListener("abort", resolve);
    promise.then(resolve, reject).then(() => signal?.removeEventListener("abort", resolve));
  });
}
