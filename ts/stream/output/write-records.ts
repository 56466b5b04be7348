import { CLOSE_BRACKET, COMMA, LF, OPEN_BRACKET } from "../../base/ascii.ts";
import { invalidOption } from "../../base/option-checks.ts";
import type { StringifyOptions } from "../../definitions/options.ts";
import type { Type } from "../../definitions/type.ts";
import type { Writable } from "../../definitions/unnamed.ts";
import { writerFor } from "../../write/compile.ts";
import { errorFor, issueUnder } from "../../write/errors.ts";
import { Finisher } from "../../write/finisher.ts";
import { settingsOf } from "../../write/options.ts";
import { Output } from "../../write/output.ts";
import { CHUNK_BYTES } from "./write-stream.ts";

type Values<T> = Iterable<T> | AsyncIterable<T>;
type ByteStream = ReadableStream<Uint8Array<ArrayBuffer>>;

/**
 * Writes values as NDJSON, a line each, as fast as the stream is read.
 *
 * @example
 * new Response(stringifyLines(Row, rows));
 */
export function stringifyLines<T>(type: Type<T>, values: Values<Writable<T>>, options?: StringifyOptions): ByteStream {
  const out = new Output(settingsOf(options));
  if (out.settings.indent !== "") throw invalidOption("whitespace", '"minified", since a record is one line');
  out.isOneLine = true;
  const write = writerFor(type, options?.fieldAliases);
  return streamOf(out, values, {
    record(value) {
      if (!out.attempt(write, value)) return false;
      out.byte(LF);
      return true;
    },
  });
}

/**
 * Writes values as one JSON array, as fast as the stream is read.
 *
 * @example
 * new Response(stringifyItems(Row, rows));
 */
export function stringifyItems<T>(type: Type<T>, values: Values<Writable<T>>, options?: StringifyOptions): ByteStream {
  const out = new Output(settingsOf(options));
  const write = writerFor(type, options?.fieldAliases);
  if (!out.enter(undefined)) throw errorFor(out.issue);
  out.byte(OPEN_BRACKET);
  return streamOf(out, values, {
    record(value, index) {
      if (index > 0) out.byte(COMMA);
      return out.attempt(write, value);
    },
    end: () => out.byte(CLOSE_BRACKET),
  });
}

interface Framing {
  record(value: unknown, index: number): boolean;
  end?(): void;
}

function iterate(values: Values<unknown>): Iterator<unknown> | AsyncIterator<unknown> {
  if (typeof values === "object" && values !== null) {
    if (Symbol.asyncIterator in values) return values[Symbol.asyncIterator]();
    if (Symbol.iterator in values) return values[Symbol.iterator]();
  }
  throw new TypeError("The values must be an array, or another iterable or async iterable");
}

function streamOf(out: Output, values: Values<unknown>, framing: Framing): ByteStream {
  const iterator = iterate(values);
  const finisher = new Finisher(out.settings);
  let index = 0;
  let cancelled = false;
  let failure: { readonly error: unknown } | undefined;

  /** Writes the next chunk, and says whether it is the last. */
  const fill = async (): Promise<boolean> => {
    for (;;) {
      const pending = iterator.next();
      const { done, value } = "then" in pending ? await pending : pending;
      if (done || cancelled) return true;
      const start = out.at;
      try {
        if (!framing.record(value, index)) throw errorFor(issueUnder(out.issue, index));
      } catch (error) {
        out.at = start;
        // As in a for-of loop, a failure to close does not hide the first error.
        await close().catch(() => {});
        throw error;
      }
      index++;
      // An async source may be live, so its records are not held back.
      if ("then" in pending || out.size >= CHUNK_BYTES) return false;
    }
  };
  const close = async (): Promise<void> => {
    await iterator.return?.();
  };

  const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
    let last = false;
    try {
      if (failure === undefined) last = await fill();
    } catch (error) {
      failure = { error };
    }
    if (cancelled) return;
    if (last) framing.end?.();
    // The records before a failure are delivered first, and the next read gets the error.
    if (out.at > 0) controller.enqueue(finisher.bytes(out));
    else if (failure !== undefined) throw failure.error;
    out.clear();
    if (last) controller.close();
  };
  const cancel = (): Promise<void> => {
    cancelled = true;
    return close();
  };
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
}
