import type { Pump } from "../input/pump.ts";

/**
 * The records of a stream, to be read once: one at a time, or in batches. Leaving the loop cancels the source.
 *
 * @example
 * for await (const batch of parseLines(Event, source).batches()) total += batch.length;
 */
export interface RecordStream<T, Batch = T[]> extends AsyncIterable<T> {
  [Symbol.asyncIterator](): AsyncIterableIterator<T>;
  /** All the records that are at hand each time, which is faster. Their lazy parts live until the next batch. */
  batches(): AsyncIterableIterator<Batch>;
}

export function recordStream(pump: Pump, isColumns: boolean): RecordStream<unknown, unknown> {
  let isTaken = false;
  const take = (isWhole: boolean): AsyncIterableIterator<unknown> => {
    if (isTaken) throw new TypeError("A stream can be read only once");
    isTaken = true;
    return new RecordIterator(pump, isWhole);
  };
  return { [Symbol.asyncIterator]: () => take(isColumns), batches: () => take(true) };
}

/** This is not a generator, because a generator takes several microtasks for each record. */
class RecordIterator implements AsyncIterableIterator<unknown> {
  readonly #pump: Pump;
  /** Whether the iterator yields whole batches rather than single records. */
  readonly #isWhole: boolean;
  #items: readonly unknown[] = [];
  #index = 0;
  /** The calls of `next` that wait for a batch or for each other, and the latest of them. */
  #waiting = 0;
  #latest: Promise<unknown> | undefined;

  constructor(pump: Pump, isWhole: boolean) {
    this.#pump = pump;
    this.#isWhole = isWhole;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<unknown>> {
    if (this.#waiting === 0 && this.#hasItem())
      return Promise.resolve({ done: false, value: this.#items[this.#index++] });
    const result = this.#nextAfter(this.#waiting++ === 0 ? undefined : this.#latest);
    this.#latest = result;
    return result;
  }

  #hasItem(): boolean {
    return this.#index < this.#items.length && !this.#pump.isClosed;
  }

  async #nextAfter(earlier: Promise<unknown> | undefined): Promise<IteratorResult<unknown>> {
    try {
      if (earlier !== undefined) await Promise.allSettled([earlier]);
      if (!this.#hasItem()) {
        this.#items = [];
        const batch = await this.#pump.next();
        if (batch === undefined) return { done: true, value: undefined };
        this.#items = this.#isWhole ? [batch] : (batch as unknown[]);
        this.#index = 0;
      }
      return { done: false, value: this.#items[this.#index++] };
    } finally {
      this.#waiting--;
    }
  }

  async return(reason?: unknown): Promise<IteratorResult<unknown>> {
    await this.#pump.close(reason);
    return { done: true, value: undefined };
  }
}
