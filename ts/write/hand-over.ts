// On a short message the engine writes faster than we do. So the value is checked and copied as plain JSON, and the
// copy is handed to `JSON.stringify`, which gives the same text.

import type { Definition } from "../definitions/definition.ts";
import { Trait } from "../definitions/kinds.ts";
import { traitsOf } from "../definitions/traits.ts";
import { encoderOf } from "./encode/compile.ts";
import { type Encoder, Encoding, encodeWhole } from "./encode/encoding.ts";
import { settingsOf } from "./options.ts";

/** On longer text our own writers are faster, despite their fixed cost. */
const LONGEST_SHORT = 1024;
/** After a value that only our writers can spell, such as a 64-bit id, this many calls go straight to them. */
const PATIENCE = 64;

export class HandOver {
  readonly #encode: Encoder | undefined;
  #untried = 0;

  constructor(type: Definition) {
    // A type with hooks is never handed over, since a hook would run twice if the value turned out to need our writers.
    this.#encode = traitsOf(type) & (Trait.hooks | Trait.lazyValues) ? undefined : encoderOf(type);
  }

  /** The text, or `undefined` if it is left to our writers. */
  attempt(value: unknown): string | undefined {
    // Some old libraries give every array a `toJSON`.
    if (this.#encode === undefined || this.#untried > 0 || "toJSON" in Array.prototype) return undefined;
    const { options, maxDepth } = settingsOf(undefined);
    const run = new Encoding(options, maxDepth, true);
    const json = encodeWhole(this.#encode, value, run);
    if (run.isExact) return JSON.stringify(json);
    this.#untried = PATIENCE;
    return undefined;
  }

  /** Notes the length of `text`, since a type's next message is likely to be about as long as its last. */
  note(text: string): string {
    this.#untried = Math.max(this.#untried - 1, text.length > LONGEST_SHORT ? 1 : 0);
    return text;
  }
}
