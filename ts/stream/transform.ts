import { invalidOption } from "../base/option-checks.ts";
import type { Input } from "../definitions/options.ts";
import type { Type } from "../definitions/type.ts";
import { asBytes } from "../read/input/text-of.ts";
import { type FormatName, type ItemsOptions, readRecords } from "./readers.ts";
import type { Source } from "./source.ts";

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

/** Spelt out, since Node's types have no global `Transformer`. */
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
    // A writer may reuse its buffer as soon as the write is done.
    super({ transform: (chunk, controller) => controller.enqueue(copyOf(chunk) as T) });
    const records = readRecords(format, type, this.readable as Source, options, true)[Symbol.asyncIterator]();
    // The built-in readable side would queue all the records of a chunk, and drop those still queued at an error.
    const readable = new ReadableStream(
      {
        async pull(controller) {
          const { done, value } = await records.next();
          if (done) controller.close();
          else controller.enqueue(value);
        },
        async cancel(reason) {
          await records.return?.(reason);
        },
      },
      { highWaterMark: 0 },
    );
    Object.defineProperty(this, "readable", { value: readable });
  }
}

function copyOf(chunk: unknown): unknown {
  const bytes = asBytes(chunk);
  return bytes === undefined ? chunk : new Uint8Array(bytes);
}
