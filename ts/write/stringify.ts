import type { StringifyOptions } from "../definitions/options.ts";
import type { Type } from "../definitions/type.ts";
import type { Writable } from "../definitions/unnamed.ts";
import { MAX_SPARE_BYTES } from "./bytes/buffer.ts";
import { handOverFor, writerFor } from "./compile.ts";
import { errorFor } from "./errors.ts";
import { Finisher } from "./finisher.ts";
import { settingsOf } from "./options.ts";
import { Output } from "./output.ts";

/** The output to reuse. A call takes it away while it runs, so that a hook which writes again gets another. */
let spare: Output | undefined;

function write(type: Type, value: unknown, options: StringifyOptions | undefined): Output {
  const settings = settingsOf(options);
  const writer = writerFor(type, settings.options.fieldAliases);
  const out = spare ?? new Output(settings);
  spare = undefined;
  out.restart(settings);
  if (!out.attempt(writer, value)) throw errorFor(out.issue);
  return out;
}

function release(out: Output): void {
  out.restart(settingsOf(undefined));
  if (out.capacity <= MAX_SPARE_BYTES) spare = out;
}

/**
 * Writes `value` as JSON that `type` parses back. A value that does not fit the type is `InvalidValue`.
 *
 * @example
 * stringify(t.struct({ id: t.u64 }), { id: 1n }); // '{"id":1}'
 */
export function stringify<T>(type: Type<T>, value: Writable<T>, options?: StringifyOptions): string {
  if (options !== undefined) return writeText(type, value, options);
  const handOver = handOverFor(type);
  return handOver.note(handOver.attempt(value) ?? writeText(type, value, undefined));
}

function writeText(type: Type, value: unknown, options: StringifyOptions | undefined): string {
  const out = write(type, value, options);
  const text = new Finisher(out.settings).text(out);
  release(out);
  return text;
}

/**
 * Like `stringify`, but gives UTF-8, without making a string first.
 *
 * @example
 * new Response(stringifyToBytes(Post, post));
 */
export function stringifyToBytes<T>(
  type: Type<T>,
  value: Writable<T>,
  options?: StringifyOptions,
): Uint8Array<ArrayBuffer> {
  const out = write(type, value, options);
  const bytes = new Finisher(out.settings).bytes(out);
  release(out);
  return bytes;
}
