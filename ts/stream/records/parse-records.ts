// The calls that read records from a source.

import type { JsonError } from "../../base/errors/json-error.ts";
import { invalidOption } from "../../base/option-checks.ts";
import { toAliasTable } from "../../definitions/aliases.ts";
import type { Definition } from "../../definitions/definition.ts";
import { definitionOf } from "../../definitions/definition-of.ts";
import type { FieldAliases, ParseOptions } from "../../definitions/options.ts";
import { type Settings, settingsOf } from "../../definitions/settings.ts";
import type { ColumnsType, Presence, Type } from "../../definitions/type.ts";
import { checkAliasesApply } from "../../definitions/walk.ts";
import type { Path } from "../../lazy/path.ts";
import { innerPlanFor, type Plan, planFor } from "../../read/plan/plan.ts";
import { Envelope } from "../formats/envelope.ts";
import { routeOf } from "../formats/item-path.ts";
import { type Container, Items } from "../formats/items.ts";
import { Lines } from "../formats/lines.ts";
import { Sequence } from "../formats/sequence.ts";
import { Intake } from "../input/intake.ts";
import { type Progress, Pump } from "../input/pump.ts";
import { openerFor, type Source } from "../input/source.ts";
import { batchBuilderFor } from "./batches.ts";
import { Filter } from "./filter.ts";
import { RecordReader } from "./record-reader.ts";
import { type RecordStream, recordStream } from "./record-stream.ts";

/**
 * The options of every call that reads records.
 *
 * @example
 * parseLines(Event, source, { onError: (error) => console.warn(error.message), signal: AbortSignal.timeout(5000) });
 */
export interface StreamOptions extends ParseOptions {
  /** Delivers only the records that also fit this type, whose structs ignore unknown keys. The rest must be well-formed. */
  readonly where?: Type<unknown, Presence> | undefined;
  /** Takes the error of a bad record, and reading goes on. A fault that hides where the next one starts is still thrown. */
  readonly onError?: ((error: JsonError) => void) | undefined;
  /** Called whenever all the records at hand have been delivered. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Cancels the source, and makes the loop throw the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

/**
 * The options of `parseItems`.
 *
 * @example
 * parseItems(Row, source, { path: "data.rows" });
 */
export interface ItemsOptions extends StreamOptions {
  /** Where the array or object is. In text, `[*]` steps into every element or member. Default: the top. */
  readonly path?: Path | undefined;
  /** Refuses the other kind. `"object"` also tells TypeScript that the records are `[key, value]`. Default: either. */
  readonly container?: Container | undefined;
}

export type FormatName = "lines" | "items" | "sequence";

export const STREAM_OPTION_NAMES = ["onError", "onProgress", "signal"];

export function checkStreamOptions({ onError, onProgress, signal, container }: ItemsOptions): void {
  if (onError !== undefined && typeof onError !== "function") throw invalidOption("onError", "a function");
  if (onProgress !== undefined && typeof onProgress !== "function") throw invalidOption("onProgress", "a function");
  if (signal !== undefined && typeof signal?.addEventListener !== "function")
    throw invalidOption("signal", "an AbortSignal");
  if (![undefined, "array", "object"].includes(container)) throw invalidOption("container", '"array" or "object"');
}

export function refuseEmbedded({ isEmbedded }: Readonly<Settings>): void {
  if (isEmbedded) throw invalidOption("embedded", "left out for a stream of records: it finds one document");
}

/** Checks the arguments now. The source is not touched until the first record is asked for. */
export function readRecords(
  name: FormatName,
  type: Type,
  source: Source,
  options: ItemsOptions & { readonly envelope?: Type | undefined } = {},
  keepsLazyValues = false,
): RecordStream<unknown, unknown> {
  const itemsNames = name === "items" ? ["path", "container", "envelope"] : [];
  const settings = settingsOf(options, [...STREAM_OPTION_NAMES, "where", ...itemsNames]);
  checkStreamOptions(options);
  refuseEmbedded(settings);
  const [where, outer] = [options.where, options.envelope].map((each) =>
    each === undefined ? each : definitionOf(each),
  );
  const planOf = plannerFor(definitionOf(type), [where, outer], settings.aliases);
  const builder = batchBuilderFor(type, planOf);
  if (builder.isColumns && options.container === "object") throw invalidOption("container", '"array" for t.columns');
  const intake = new Intake(settings);
  const { window } = intake;
  const envelope = outer && new Envelope(planOf(outer), window, settings);
  const format =
    name === "items"
      ? new Items(
          window,
          settings,
          routeOf(options.path ?? []),
          builder.isColumns ? "array" : options.container,
          envelope,
        )
      : new (name === "lines" ? Lines : Sequence)(window, settings);
  const filter = where && new Filter(planOf(where), format);
  const reader = new RecordReader(format, builder, { onError: options.onError, keepsLazyValues, filter });
  const stream = recordStream(new Pump(openerFor(source), intake, reader, options), builder.isColumns);
  return envelope === undefined ? stream : Object.defineProperty(stream, "envelope", { get: () => envelope.value });
}

/** An alias need only apply to one of the call's types, not to each. */
function plannerFor(
  record: Definition,
  others: readonly (Definition | undefined)[],
  aliases: FieldAliases | undefined,
): (definition: Definition) => Plan {
  const given = others.filter((each) => each !== undefined);
  if (given.length === 0) return (definition) => planFor(definition, aliases);
  if (aliases !== undefined) checkAliasesApply(record, toAliasTable(aliases), given);
  return (definition) => innerPlanFor(definition, aliases);
}

/**
 * Reads NDJSON: one record a line. With `t.columns`, each line is a row, and each batch is `{ length, columns }`.
 *
 * @example
 * for await (const event of parseLines(Event, await fetch(url))) console.log(event.id);
 */
export function parseLines<T>(type: ColumnsType<T>, source: Source, options?: StreamOptions): RecordStream<T, T>;
export function parseLines<T>(type: Type<T>, source: Source, options?: StreamOptions): RecordStream<T>;
export function parseLines(type: Type, source: Source, options?: StreamOptions): RecordStream<unknown, unknown> {
  return readRecords("lines", type, source, options);
}

/**
 * Reads the elements of the array at `path`, in a document of any size. An object there gives `[key, value]` pairs.
 * With `envelope`, the rest of the document is read as that type, and is the stream's `envelope` after the loop.
 *
 * @example
 * for await (const feature of parseItems(Feature, createReadStream(file), { path: "features" })) draw(feature);
 */
export function parseItems<T, E>(
  type: ColumnsType<T>,
  source: Source,
  options: ItemsOptions & { readonly envelope: Type<E> },
): RecordStream<T, T> & { readonly envelope: E };
export function parseItems<T, E>(
  type: Type<T>,
  source: Source,
  options: ItemsOptions & { readonly envelope: Type<E>; readonly container: "object" },
): RecordStream<[key: string, value: T]> & { readonly envelope: E };
export function parseItems<T, E>(
  type: Type<T>,
  source: Source,
  options: ItemsOptions & { readonly envelope: Type<E> },
): RecordStream<T> & { readonly envelope: E };
export function parseItems<T>(type: ColumnsType<T>, source: Source, options?: ItemsOptions): RecordStream<T, T>;
export function parseItems<T>(
  type: Type<T>,
  source: Source,
  options: ItemsOptions & { readonly container: "object" },
): RecordStream<[key: string, value: T]>;
export function parseItems<T>(type: Type<T>, source: Source, options?: ItemsOptions): RecordStream<T>;
export function parseItems(type: Type, source: Source, options?: ItemsOptions): RecordStream<unknown, unknown> {
  return readRecords("items", type, source, options);
}

/**
 * Reads documents that follow each other: joined, pretty-printed, or with the separators of RFC 7464.
 *
 * @example
 * for await (const value of parseSequence(t.any, '{"a":1}{"a":2} 3')) console.log(value);
 */
export function parseSequence<T>(type: ColumnsType<T>, source: Source, options?: StreamOptions): RecordStream<T, T>;
export function parseSequence<T>(type: Type<T>, source: Source, options?: StreamOptions): RecordStream<T>;
export function parseSequence(type: Type, source: Source, options?: StreamOptions): RecordStream<unknown, unknown> {
  return readRecords("sequence", type, source, options);
}
