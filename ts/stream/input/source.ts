import type { Input } from "../../definitions/options.ts";
import { asBytes } from "../../read/input/text-of.ts";

/**
 * What a stream can be read from. A Node stream is an async iterable.
 *
 * @example
 * const sources: Source[] = [await fetch(url), createReadStream(path), ['{"a"', ":1}\n"]];
 */
export type Source = Input | ReadableStream<Input> | Response | Blob | Iterable<Input> | AsyncIterable<Input>;

type Step = { readonly done?: boolean | undefined; readonly value?: unknown };

/** A source that has been opened. */
export interface Chunks {
  next(): Step | PromiseLike<Step>;
  /** Tells the source that no more is wanted. */
  cancel(reason: unknown): unknown;
  /** Called after the last chunk. */
  release?(): void;
}

/** A source is recognised by its methods, since it may come from another realm or from a polyfill. */
type Traits = Partial<
  ReadableStream & Response & Blob & Iterable<unknown> & PromiseLike<unknown> & { destroy(): void }
>;

/** Checks `source` now, and returns a function that opens it. */
export function openerFor(source: Source): () => Chunks {
  if (typeof source === "string" || asBytes(source) !== undefined) return () => iteratorChunks([source].values());
  const traits = (source ?? {}) as Traits;
  if (typeof traits.getReader === "function") return () => readerChunks(source as ReadableStream);
  if (typeof traits[Symbol.asyncIterator] === "function") {
    return () => {
      askForLargeReads(source as FileStream);
      return iteratorChunks((source as AsyncIterable<Input>)[Symbol.asyncIterator](), traits);
    };
  }
  if (typeof traits[Symbol.iterator] === "function")
    return () => iteratorChunks((source as Iterable<Input>)[Symbol.iterator]());
  if (typeof traits.stream === "function") return () => readerChunks((source as Blob).stream());
  if (typeof traits.size === "number" && typeof traits.slice === "function")
    return () => iteratorChunks(slicesOf(source as Blob));
  if (traits.bodyUsed === true) throw new TypeError("The body of the response has already been read");
  if (traits.bodyUsed === false) return openerFor(traits.body ?? []);
  const found = typeof traits.then === "function" ? "a promise: await it" : source === null ? "null" : typeof source;
  throw new TypeError(
    `The source must be an input, a ReadableStream, a Response, a Blob or an iterable, but got ${found}`,
  );
}

type FileStream = Partial<Pick<import("node:fs").ReadStream, "read" | "readableHighWaterMark" | "readableLength">>;

const NODE_READ_BYTES = 1 << 16;
const LARGE_READ_BYTES = 1 << 19;

/**
 * Node takes about as long to fetch 64 KB of a file as we take to parse it, mostly in waiting for a thread. Asking a
 * stream for more than its buffer holds enlarges the buffer. A size that the user has chosen is left alone.
 */
function askForLargeReads(stream: FileStream): void {
  const isDefaultFile = "fd" in stream && "bytesRead" in stream && stream.readableHighWaterMark === NODE_READ_BYTES;
  if (isDefaultFile && stream.readableLength === 0) stream.read?.(LARGE_READ_BYTES);
}

/** Settles as `promise` does, or resolves once the time is up. */
export function waitAtMost(milliseconds: number, promise: Promise<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds);
    promise.then(resolve, reject).then(() => clearTimeout(timer));
  });
}

function readerChunks(stream: ReadableStream): Chunks {
  const reader = stream.getReader();
  return {
    next: () => reader.read(),
    cancel(reason) {
      const cancelled = reader.cancel(reason);
      reader.releaseLock();
      // Cancelling one branch of a tee settles only when the other is finished, which may be never.
      return waitAtMost(0, cancelled);
    },
    release: () => reader.releaseLock(),
  };
}

function iteratorChunks(iterator: Iterator<unknown> | AsyncIterator<unknown>, owner?: Traits): Chunks {
  let isStarted = false;
  let isWaiting = false;
  const arrived = (step: Step): Step => {
    isWaiting = false;
    return step;
  };
  return {
    next() {
      isStarted = isWaiting = true;
      const step = iterator.next();
      // Noting that a chunk has arrived costs a microtask, so it is done only for a source that can be destroyed.
      return owner?.destroy === undefined ? step : Promise.resolve(step).then(arrived);
    },
    cancel() {
      // The iterator of a Node stream cannot end the stream before its first read, or during one.
      if (!isStarted || isWaiting) owner?.destroy?.();
      return iterator.return?.();
    },
  };
}

const SLICE_BYTES = 1 << 20;

/** Reads a Blob that lacks `stream`. jsdom's may lack `arrayBuffer` too, and is then read with its `FileReader`. */
async function* slicesOf(blob: Blob): AsyncIterator<unknown> {
  for (let start = 0; start < blob.size; start += SLICE_BYTES) {
    const slice = blob.slice(start, start + SLICE_BYTES);
    yield typeof slice.arrayBuffer === "function"
      ? slice.arrayBuffer()
      : new Promise((resolve, reject) => {
          const reader = new FileReader();
          reader.onload = () => resolve(reader.result);
          reader.onerror = () => reject(reader.error);
          reader.readAsArrayBuffer(slice);
        });
  }
}
