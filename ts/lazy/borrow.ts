import { ArenaMemory } from "../base/core/arena-memory.ts";
import { amended, JsonError } from "../base/errors/json-error.ts";
import { encodeUtf8 } from "../base/unicode.ts";
import { VALUE } from "../definitions/definition.ts";
import type { Input } from "../definitions/options.ts";
import type { Settings } from "../definitions/settings.ts";
import { placeAt } from "../read/explain/place.ts";
import { textOf } from "../read/input/text-of.ts";
import { planFor } from "../read/plan/plan.ts";
import { Reading } from "../read/reading.ts";
import type { LazyDocument } from "./lazy-document.ts";
import { homeIn, positionOf, type Value } from "./value.ts";

/** Checks and indexes `input` for as long as `use` runs. An error from `use` gets its position in the input. */
export function withDocument<T>(input: Input, settings: Readonly<Settings>, use: (document: LazyDocument) => T): T {
  const text = textOf(input, settings) as string | Uint8Array;
  const memory = new ArenaMemory(Number.POSITIVE_INFINITY);
  let document: LazyDocument | undefined;
  try {
    const reading = new Reading(
      settings,
      homeIn(() => memory),
    );
    document = positionOf(reading.read(planFor(VALUE, undefined), text) as Value).document;
    return use(document);
  } catch (thrown) {
    if (document === undefined || !(thrown instanceof JsonError) || thrown.line === 0) throw thrown;
    const bytes = typeof text === "string" ? encodeUtf8(text) : text;
    const place = placeAt(bytes, document.tape.offsetInInput + thrown.offset);
    throw amended(thrown, { place });
  } finally {
    memory.end();
  }
}
