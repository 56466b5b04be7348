// Has the core read the parts of a document that is still arriving.

import { QUOTE } from "../../base/ascii.ts";
import { LONGEST_SHORT } from "../../base/core/load-text.ts";
import { JsonError } from "../../base/errors/json-error.ts";
import { type Definition, STRING } from "../../definitions/definition.ts";
import type { Settings } from "../../definitions/settings.ts";
import type { Steps } from "../../lazy/path.ts";
import { OwnHome } from "../../lazy/value.ts";
import { innerPlanFor } from "../../read/plan/plan.ts";
import { Reading } from "../../read/reading.ts";
import { readShortBy } from "../../read/short.ts";
import type { TextWindow } from "../input/window.ts";
import { relocated } from "../tokens/faults.ts";
import { wholeCharactersEnd } from "./parse-partial.ts";

/** The window keeps all of the document. */
export class Parts {
  readonly #window: TextWindow;
  readonly #settings: Readonly<Settings>;
  /** The garbage collector frees these lazy values, since the caller may keep any snapshot. */
  readonly #home = new OwnHome();

  constructor(window: TextWindow, settings: Readonly<Settings>) {
    this.#window = window;
    this.#settings = settings;
  }

  /** The value between two offsets, which `steps` lead to. */
  read(definition: Definition, start: number, end: number, steps: Steps): unknown {
    try {
      return this.#decode(definition, this.#window.bytes.subarray(start, end));
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      const window = this.#window.forkAt(start);
      window.follow(this.#window);
      throw relocated(error, { window, settings: this.#settings, steps, follower: undefined }, end - start);
    }
  }

  fits(definition: Definition, start: number, end: number): boolean {
    const reading = new Reading(this.#settings, this.#home);
    reading.flags |= this.#window.flags;
    reading.attempt(innerPlanFor(definition, this.#settings.aliases), this.#window.bytes.subarray(start, end));
    return !reading.hasFailed;
  }

  /** The whole characters of an open string from the offset `from` on, and where they end. */
  characters(from: number): { text: string; end: number } {
    const end = wholeCharactersEnd(this.#window, from);
    const quoted = new Uint8Array(end - from + 2).fill(QUOTE);
    quoted.set(this.#window.bytes.subarray(from, end), 1);
    return { text: this.#decode(STRING, quoted) as string, end };
  }

  #decode(definition: Definition, text: Uint8Array): unknown {
    const plan = innerPlanFor(definition, this.#settings.aliases);
    const value =
      text.length <= LONGEST_SHORT ? readShortBy(plan, text, this.#settings, this.#window.flags) : undefined;
    if (value !== undefined) return value;
    const reading = new Reading(this.#settings, this.#home);
    reading.flags |= this.#window.flags;
    return reading.read(plan, text);
  }
}
