// Finds the offset of a fault from the path that a hook gave for it. Each container is indexed once.

import { lowerAscii, OPEN_BRACE } from "../../base/ascii.ts";
import { TAPE_ENTRY_WORDS } from "../../base/generated/abi.ts";
import type { Step } from "../../definitions/key-paths.ts";
import { keyAt } from "./site.ts";

interface Members {
  /** The tape entry of each element of an array. An object's values are in the maps instead. */
  readonly entries: number[];
  readonly byKey: Map<string, number>;
  /** This is filled only under `ignoreKeyCase`. */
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

  /** Follows the steps `below` from the value at `offset`, as far as the input has them. `rest` has the other steps. */
  place(offset: number, below: readonly Step[]): { offset: number; rest: (string | number)[] } {
    let entry = 1;
    for (let last = this.#after(1) - 1; entry < last; ) {
      const middle = (entry + last) >> 1;
      if (this.#start(middle) < offset) entry = middle + 1;
      else last = middle;
    }
    let [found, taken] = [offset, 0];
    for (; this.#start(entry) === found && taken < below.length; taken++) {
      const { entries, byKey, byLowerCase } = this.#membersOf(entry);
      const step = below[taken];
      const candidates =
        typeof step === "object"
          ? [...step.map((key) => byKey.get(key)), ...step.map((key) => byLowerCase.get(lowerAscii(key)))]
          : [byKey.get(String(step)), /^\d+$/.test(`${step}`) ? entries[step as number] : undefined];
      entry = candidates.find((each) => each !== undefined) ?? 0;
      if (entry === 0) break;
      found = this.#start(entry);
    }
    return { offset: found, rest: below.slice(taken).map((step) => [step].flat()[0]) };
  }

  /** The tape's offsets count from the start of the whole value, which its header has. */
  #start(entry: number): number {
    return this.#tape[1] + this.#tape[TAPE_ENTRY_WORDS * entry];
  }

  #after(entry: number): number {
    return entry + (this.#tape[TAPE_ENTRY_WORDS * entry + 2] >>> 1);
  }

  #membersOf(container: number): Members {
    let members = this.#members.get(container);
    if (members !== undefined) return members;
    members = { entries: [], byKey: new Map(), byLowerCase: new Map() };
    const isObject = this.#bytes[this.#start(container)] === OPEN_BRACE;
    for (let entry = container + 1; entry < this.#after(container); entry = this.#after(entry)) {
      const key = isObject ? (keyAt(this.#bytes, this.#start(entry++)) ?? "") : undefined;
      if (key === undefined) members.entries.push(entry);
      else members.byKey.set(key, entry);
      if (key !== undefined && this.#ignoresCase) members.byLowerCase.set(lowerAscii(key), entry);
    }
    this.#members.set(container, members);
    return members;
  }
}
