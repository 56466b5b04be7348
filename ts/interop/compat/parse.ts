import { Flags } from "../../base/generated/abi.ts";
import { ANY } from "../../definitions/definition.ts";
import type { Input, ParseOptions } from "../../definitions/options.ts";
import { type Settings, settingsOf } from "../../definitions/settings.ts";
import { withDocument } from "../../lazy/borrow.ts";
import { asBytes, textOf } from "../../read/input/text-of.ts";
import { planFor } from "../../read/plan/plan.ts";
import { Reading } from "../../read/reading.ts";
import { type Reviver, revive, snapshotOf, wantsSources } from "./revive.ts";

/** Text this short goes to `JSON.parse`: the core would gain nothing, and the text cannot exceed `maxDepth`. */
const LONGEST_NATIVE = 64;

/**
 * Stands in for `JSON.parse`, and also takes bytes. Here `numbers` defaults to `"double"`, and `duplicateFieldBehavior`
 * to `"useLast"`.
 *
 * @example
 * parse('{"id": 9007199254740993}', undefined, { numbers: "exact" }); // { id: 9007199254740993n }
 */
export function parse(text: Input, reviver?: Reviver | null, options?: ParseOptions): unknown {
  // In `texts.map(parse)`, the other arguments are an index and the array.
  const given = typeof reviver === "number" ? undefined : options;
  const input = typeof text === "string" ? text : (asBytes(text) ?? `${text}`);
  const value = given === undefined && typeof input === "string" ? readString(input) : read(input, given);
  if (typeof reviver !== "function") return value;
  if (!wantsSources(reviver)) return revive(value, reviver, undefined);
  const snapshot = withDocument(input, settingsLikeJson(given), (document) => snapshotOf(document, 0, value));
  return revive(value, reviver, snapshot);
}

function readString(text: string): unknown {
  if (text.length > LONGEST_NATIVE) return read(text, undefined);
  try {
    return JSON.parse(text);
  } catch {
    // Parsing again in the core throws an error that has a code and a position.
    return read(text, undefined);
  }
}

function read(input: string | Uint8Array, options: ParseOptions | undefined): unknown {
  const settings = settingsLikeJson(options);
  const reading = new Reading(settings);
  if (typeof input === "string") reading.flags |= Flags.refuseByteOrderMark;
  return reading.read(planFor(ANY, settings.aliases), textOf(input, settings));
}

function settingsLikeJson(options: ParseOptions = {}): Readonly<Settings> {
  const settings: Settings = settingsOf(options);
  if (options.numbers === undefined) settings.flags |= Flags.numbersAsDoubles;
  if (options.duplicateFieldBehavior === undefined) settings.flags |= Flags.useLast;
  return settings;
}
