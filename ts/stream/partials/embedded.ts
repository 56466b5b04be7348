// Partial values under `embedded`. Until a code fence or the end shows where the JSON is, the value is a guess.

import { JsonError } from "../../base/errors/json-error.ts";
import type { Settings } from "../../definitions/settings.ts";
import type { EmbeddedSearch } from "../../read/input/embedded.ts";
import { searchFor } from "../../read/input/text-of.ts";
import type { Plan } from "../../read/plan/plan.ts";
import type { TextWindow } from "../input/window.ts";
import { Assembler, type Growing } from "./assembler.ts";
import { NOTHING } from "./containers.ts";

interface Guess {
  readonly start: number;
  readonly window: TextWindow;
  readonly assembler: Assembler;
  error?: JsonError;
}

export class EmbeddedAssembler implements Growing {
  readonly #plan: Plan;
  readonly #window: TextWindow;
  readonly #settings: Readonly<Settings>;
  readonly #search: EmbeddedSearch;
  #guess: Guess | undefined;
  #isSettled = false;

  constructor(plan: Plan, window: TextWindow, settings: Readonly<Settings>) {
    window.keepsAll = true;
    this.#plan = plan;
    this.#window = window;
    this.#settings = settings;
    this.#search = searchFor(plan, settings.flags);
  }

  get isDone(): boolean {
    return this.#isSettled && this.#guess?.assembler.isDone === true;
  }

  get width(): number {
    return this.#guess?.assembler.width ?? 0;
  }

  snapshot(): unknown {
    return this.#guess === undefined || this.#guess.error !== undefined ? NOTHING : this.#guess.assembler.snapshot();
  }

  advance(): void {
    const { bytes, end, isEnded } = this.#window;
    const text = bytes.subarray(0, end);
    this.#search.advance(text, isEnded);
    const start = isEnded ? this.#search.finish(text) : this.#search.start;
    this.#isSettled = isEnded || this.#search.isSettled;
    if (start !== this.#guess?.start) this.#guess = start === undefined ? start : this.#guessAt(start);
    const guess = this.#guess;
    if (guess === undefined) return;
    guess.window.follow(this.#window);
    try {
      if (guess.error === undefined) guess.assembler.advance();
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      guess.error = error;
    }
    if (guess.error !== undefined && this.#isSettled) throw guess.error;
  }

  #guessAt(start: number): Guess {
    const window = this.#window.forkAt(start);
    return { start, window, assembler: new Assembler(this.#plan.node, window, this.#settings) };
  }
}
