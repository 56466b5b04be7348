// Reads typed values from lazy ones, and from paths in a document.

import { loadPath } from "../base/core/decode.ts";
import { definitionOf } from "../definitions/definition-of.ts";
import type { Input, ParseOptions } from "../definitions/options.ts";
import { settingsOf } from "../definitions/settings.ts";
import type { Type } from "../definitions/type.ts";
import { textOf } from "../read/input/text-of.ts";
import { planFor } from "../read/plan/plan.ts";
import { Reading } from "../read/reading.ts";
import { inherit } from "./inherit.ts";
import type { LazyDocument } from "./lazy-document.ts";
import { type Path, type Steps, stepsOf } from "./path.ts";
import { positionOf, unpackAt, unpackWith, Value, type ValueKind, valueAt } from "./value.ts";

/**
 * Decodes a lazy value as `type`, like `value.unpack(type)`.
 *
 * @example
 * const image = parseFromValue(Image, post.embed, { ignoreUnknownFields: true });
 */
export function parseFromValue<T>(type: Type<T>, value: Value, options?: ParseOptions): T {
  return unpackAt(positionOf(value), definitionOf(type), options) as T;
}

/**
 * Decodes the value at `path`. A missing path throws `InvalidKey`, `OutOfBounds` or `UnexpectedToken`.
 *
 * @example
 * const did = jsonPath(t.string, message, "post.author.did");
 */
export function jsonPath<T>(type: Type<T>, value: Value, path: Path, options?: ParseOptions): T {
  const { document, entry } = positionOf(value);
  let found = valueAt(document.under(inherit(settingsOf(options), document.settings)), entry);
  for (const step of stepsOf(path)) found = typeof step === "string" ? found.get(step) : found.index(step);
  return found.unpack(type, options);
}

function follow(document: LazyDocument, start: number, steps: Steps): number | undefined {
  let entry: number | undefined = start;
  for (let at = 0; at < steps.length && entry !== undefined; at++) entry = document.child(entry, steps[at]);
  return entry;
}

const LENIENT: ParseOptions = { ignoreUnknownFields: true };

function lenient(options: ParseOptions | undefined): ParseOptions {
  if (options === undefined) return LENIENT;
  // Options that are not an object are passed on unchanged, for `settingsOf` to refuse.
  const isSettled = typeof options !== "object" || options === null || options.ignoreUnknownFields !== undefined;
  return isSettled ? options : { ...options, ...LENIENT };
}

/**
 * Decodes the value at `path`, or gives `undefined` if there is none. Unknown fields are ignored unless the options say
 * otherwise. From an input, the whole document is checked and only that part is built.
 *
 * @example
 * const author = extractAt(Author, bytes, "post.author");
 */
export function extractAt<T>(type: Type<T>, from: Value | Input, path: Path, options?: ParseOptions): T | undefined {
  const position = from instanceof Value ? positionOf(from) : undefined;
  const own = settingsOf(lenient(options));
  const settings = position === undefined ? own : inherit(own, position.document.settings);
  const plan = planFor(definitionOf(type), settings.aliases);
  const steps = stepsOf(path);
  if (position === undefined) {
    return new Reading(settings).read(plan, textOf(from as Input, settings), (engine) => loadPath(engine, steps)) as T;
  }
  const entry = follow(position.document.under(settings), position.entry, steps);
  return entry === undefined ? undefined : (unpackWith(plan, settings, position.document, entry) as T);
}

function findOfKind(value: Value, path: Path, ...kinds: ValueKind[]): Value | undefined {
  const { document, entry: start } = positionOf(value);
  const entry = follow(document, start, stepsOf(path));
  const found = entry === undefined ? undefined : valueAt(document, entry);
  return found !== undefined && kinds.includes(found.kind) ? found : undefined;
}

/**
 * The string at `path`, or `undefined` if there is none, or something else.
 *
 * @example
 * if (getString(message, "commit.collection") === "app.bsky.feed.post") handle(message);
 */
export function getString(value: Value, path: Path): string | undefined {
  const found = findOfKind(value, path, "string");
  if (found === undefined) return undefined;
  const { document, entry } = positionOf(found);
  return document.tape.string(entry);
}

/**
 * The 64-bit integer at `path`, signed or not: a `number` in the safe range, and a `bigint` beyond it.
 *
 * @example
 * const likes = getInt(post, "counts.likes") ?? 0;
 */
export function getInt(value: Value, path: Path): number | bigint | undefined {
  const text = findOfKind(value, path, "integer", "numberString")?.raw();
  if (text === undefined || !/^-?\d{1,20}$/.test(text)) return undefined;
  if (Number.isSafeInteger(Number(text))) return Number(text);
  const long = BigInt(text);
  return BigInt.asIntN(64, long) === long || BigInt.asUintN(64, long) === long ? long : undefined;
}

/**
 * The number at `path`, whole or not, as the nearest double. One that is too large for a double is `undefined`.
 *
 * @example
 * const latitude = getFloat(place, "coordinates[1]");
 */
export function getFloat(value: Value, path: Path): number | undefined {
  const found = findOfKind(value, path, "integer", "float", "numberString");
  if (found === undefined) return undefined;
  const number = Number(found.raw());
  return Number.isFinite(number) || found.kind === "float" ? number : undefined;
}

/**
 * The boolean at `path`.
 *
 * @example
 * const isPinned = getBool(post, "flags.pinned") ?? false;
 */
export function getBool(value: Value, path: Path): boolean | undefined {
  const text = findOfKind(value, path, "bool")?.raw();
  return text === undefined ? undefined : text === "true";
}

/**
 * The array at `path`, still lazy.
 *
 * @example
 * for (const image of getArray(post, "embed.images") ?? []) show(image);
 */
export function getArray(value: Value, path: Path): Value | undefined {
  return findOfKind(value, path, "array");
}

/**
 * The object at `path`, still lazy.
 *
 * @example
 * const languages = getObject(post, "translations")?.keys();
 */
export function getObject(value: Value, path: Path): Value | undefined {
  return findOfKind(value, path, "object");
}
