// What is where in a well-formed input. Many faults are placed with one pass over it, and one look into each container.

import { lowerAscii, OPEN_BRACE } from "../../base/ascii.ts";
import { TAPE_ENTRY_WORDS } from "../../base/generated/abi.ts";
import type { Step } from "../build/state.ts";
import { keyAt } from "./site.ts";

type Path = (string | number)[];

interface Members {
  /** The entry of each value. That of its key is the one before. */
  readonly entries: number[];
  readonly steps: Path;
  readonly byStep: Map<string, number>;
  /** Empty without `ignoreKeyCase`. */
  readonly byLowerCase: Map<string, number>;
}

export class Contents {
  readonly #bytes: Uint8Array;
  readonly #tape: Uint32Array;
  readonly #ignoresCase: boolean;
  readonly #members = new Map<number, Members>();

  constructor(bytes: Uint8Array, tape: Uint32Array, ignoresCase: boolean) {
    this.#ignoresCase = ignoresCase;
    this.#bytes = bytes;
    this.#tape = tape;
  }

  /** Where the fault is that lies `below` the token at `offset`. Of those steps, `rest` lead nowhere in the input. */
  place(offset: number, below: readonly Step[] = []): { offset: number; path: Path; rest: Path } {
    const path: Path = [];
    let entry = 1;
    while (this.#start(entry) < offset) {
      const { entries, steps } = this.#membersOf(entry);
      let [low, high] = [0, entries.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (this.#start(entries[middle], 1) <= offset) low = middle + 1;
        else high = middle;
      }
      if (low === entries.length) break;
      path.push(steps[low]);
      entry = entries[low];
    }
    const rest = [...below];
    let [found, taken] = [offset, 0];
    for (; this.#start(entry) === found && taken < rest.length; taken++) {
      const { entries, steps, byStep, byLowerCase } = this.#membersOf(entry);
      const step = rest[taken];
      const candidates =
        typeof step === "object"
          ? [...step.map((key) => byStep.get(key)), ...step.map((key) => byLowerCase.get(lowerAscii(key)))]
          : [byStep.get(String(step))];
      const index = candidates.find((each) => each !== undefined);
      if (index === undefined) break;
      path.push(steps[index]);
      entry = entries[index];
      found = this.#start(entry);
    }
    return { offset: found, path, rest: rest.slice(taken).map((step) => [step].flat()[0]) };
  }

  /** With 1 for `word`, the end. The header has the offset of the whole value. */
  #start(entry: number, word = 0): number {
    return this.#tape[1] + this.#tape[TAPE_ENTRY_WORDS * entry + word];
  }

  #after(entry: number): number {
    return entry + (this.#tape[TAPE_ENTRY_WORDS * entry + 2] >>> 1);
  }

  #membersOf(container: number): Members {
    const members: Members = this.#members.get(container) ?? {
      entries: [],
      steps: [],
      byStep: new Map(),
      byLowerCase: new Map(),
    };
    if (members.entries.length > 0) return members;
    const isObject = this.#bytes[this.#start(container)] === OPEN_BRACE;
    for (let entry = container + 1; entry < this.#after(container); entry = this.#after(entry)) {
      const step = isObject ? (keyAt(this.#bytes, this.#start(entry++)) ?? "") : members.steps.length;
      members.byStep.set(String(step), members.steps.length);
      if (this.#ignoresCase) members.byLowerCase.set(lowerAscii(String(step)), members.steps.length);
      members.steps.push(step);
      members.entries.push(entry);
    }
    this.#members.set(container, members);
    return members;
  }
}
