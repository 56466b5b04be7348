import { invalidOption } from "../../base/option-checks.ts";
import type { Input } from "../../definitions/options.ts";
import type { Type } from "../../definitions/type.ts";
import { asBytes } from "../../read/input/text-of.ts";
import { type FormatName, type ItemsOptions, readRecords } from "./parse-records.ts";

/**
 * The options of `JsonParseStream`: a format, and the options of its reader.
 *
 * @example
 * const options: JsonParseStreamOptions = { format: "items", path: "rows" };
 */
export interface JsonParseStreamOptions extends ItemsOptions {
  /** Reads as `parseLines` (the default), `parseItems` or `parseSequence` does. */
  readonly format?: FormatName | undefined;
}

/** This is declared here, since Node's types have no global `Transformer`. */
type BaseClass = new <I, O>(transformer: {
  transform(chunk: I, controller: { enqueue(record: O): void }): void;
}) => TransformStream<I, O>;

/** Lets the module load where there are no web streams, as under Jest's jsdom. */
const Base: BaseClass = /* @__PURE__ */ (() => globalThis.TransformStream ?? Object)();

/**
 * A `TransformStream` from bytes or text to records. Lazy parts live for as long as they are referred to.
 *
 * @example
 * const events = response.body.pipeThrough(new JsonParseStream(Event, { format: "lines" }));
 */
export class JsonParseStream<T> extends Base<Input, T> {
  constructor(type: Type<T>, { format = "lines", ...options }: JsonParseStreamOptions = {}) {
    if (!["lines", "items", "sequence"].includes(format))
      throw invalidOption("format", '"lines", "items" or "sequence"');
    if ("envelope" in options) throw invalidOption("envelope", "left out: parseItems gives it");
    // A writer may reuse its buffer as soon as the write is done.
    super({ transform: (chunk, controller) => controller.enqueue(copyOf(chunk) as T) });
    const chunks = this.readable.getReader();
    const records = readRecords(format, type, { getReader: () => chunks } as ReadableStream, options, true);
    // The built-in readable side would queue all the records of a chunk, and drop those still queued at a bad one.
    const readable = readableOf(records[Symbol.asyncIterator](), chunks.closed, options.signal);
    Object.defineProperty(this, "readable", { value: readable });
  }
}

/** The stream fails as soon as `written` rejects or `signal` aborts, whether or not anyone is reading. */
function readableOf(records: AsyncIterator<unknown>, written: Promise<unknown>, signal?: AbortSignal): ReadableStream {
  let controller: ReadableStreamDefaultController;
  let isOver = false;
  const leave = (reason?: unknown): unknown => {
    isOver = true;
    signal?.removeEventListener("abort", abort);
    return records.return?.(reason);
  };
  const fail = (reason: unknown): void => {
    if (isOver) return;
    controller.error(reason);
    Promise.resolve(leave(reason)).catch(() => {});
  };
  const abort = (): void => fail(signal?.reason);
  const deliver = ({ done, value }: IteratorResult<unknown>): unknown => {
    if (isOver) return;
    if (!done) return controller.enqueue(value);
    controller.close();
    return leave();
  };
  return new ReadableStream(
    {
      start(given) {
        controller = given;
        written.catch(fail);
        if (signal?.aborted) abort();
        else signal?.addEventListener("abort", abort);
      },
      pull: async () => void (await records.next().then(deliver, fail)),
      cancel: async (reason) => void (await leave(reason)),
    },
    { highWaterMark: 0 },
  );
}

function copyOf(chunk: unknown): unknown {
  const bytes = asBytes(chunk);
  return bytes === undefined ? chunk : new Uint8Array(bytes);
}
