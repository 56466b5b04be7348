import { REPEATED } from "../diagnose/explain.ts";
import type { Explanation } from "../diagnose/site.ts";
import { JsonError, type JsonErrorCode } from "../errors/json-error.ts";
import { Flags } from "../generated/abi.ts";
import type { Settings } from "../parse/settings.ts";
import type { Tape } from "../wasm/tape.ts";

export const OPEN_BRACKET = 0x5b;
export const OPEN_BRACE = 0x7b;

/** Up to this many members, a container is searched each time. A larger one is indexed once. */
const MAX_SEARCHED = 32;

/** Finds the children of the containers of one tape, under the options that it was parsed with. */
export class LazyDocument {
  readonly tape: Tape;
  readonly settings: Readonly<Settings>;
  #elements: Map<number, readonly number[]> | undefined;
  #members: Map<number, ReadonlyMap<string, number>> | undefined;

  constructor(tape: Tape, settings: Readonly<Settings>) {
    this.tape = tape;
    this.settings = settings;
  }

  /** The entries of the elements of `array`. */
  elements(array: number): readonly number[] {
    const known = this.#elements?.get(array);
    if (known !== undefined) return known;
    const { tape } = this;
    const elements: number[] = [];
    for (let entry = array + 1, end = tape.after(array); entry < end; entry = tape.after(entry)) elements.push(entry);
    if (elements.length > MAX_SEARCHED) {
      this.#elements ??= new Map();
      this.#elements.set(array, elements);
    }
    return elements;
  }

  element(array: number, index: number): number | undefined {
    if (index >= MAX_SEARCHED) return this.elements(array)[index];
    const end = this.tape.after(array);
    let entry = array + 1;
    for (let passed = 0; passed < index && entry < end; passed++) entry = this.tape.after(entry);
    return entry < end ? entry : undefined;
  }

  /** From each key of `object` to the entry of its value, in the order of the text, with repeats settled. */
  members(object: number): ReadonlyMap<string, number> {
    const known = this.#members?.get(object);
    if (known !== undefined) return known;
    const { tape } = this;
    const { flags } = this.settings;
    const members = new Map<string, number>();
    let count = 0;
    for (let key = object + 1, end = tape.after(object); key < end; key = tape.after(key + 1), count++) {
      const name = tape.string(key);
      if (!members.has(name) || (flags & Flags.useLast) !== 0) members.set(name, key + 1);
      else if ((flags & Flags.useFirst) === 0) throw this.errorAt(key, "DuplicateField", REPEATED);
    }
    if (count > MAX_SEARCHED) {
      this.#members ??= new Map();
      this.#members.set(object, members);
    }
    return members;
  }

  member(object: number, name: string): number | undefined {
    if (!this.isPlain(object)) return this.members(object).get(name);
    const { tape } = this;
    for (let key = object + 1, end = tape.after(object); key < end; key = tape.after(key + 1)) {
      const start = tape.start(key) + 1;
      if (tape.end(key) - 1 - start !== name.length) continue;
      let at = 0;
      while (at < name.length && tape.byteAt(start + at) === name.charCodeAt(at) && name.charCodeAt(at) < 0x80) at++;
      if (at === name.length) return key + 1;
    }
    return isAscii(name) ? undefined : this.members(object).get(name);
  }

  /** Whether `object` is small, and its keys have no escapes and no repeats, so that their bytes can be compared. */
  isPlain(object: number): boolean {
    const { tape } = this;
    if (tape.isMarked(object)) return true;
    if (this.#members?.has(object)) return false;
    // One bit for each key's length and ends. Only a key whose bit is taken needs comparing with the others.
    const seen = SEEN.fill(0);
    for (let key = object + 1, end = tape.after(object), count = 0; key < end; key = tape.after(key + 1)) {
      if (++count > MAX_SEARCHED || tape.isMarked(key)) return false;
      const start = tape.start(key);
      const last = tape.end(key) - 2;
      const bit = (last - start) * 37 + tape.byteAt(start + 1) * 11 + tape.byteAt(last) * 5;
      if ((seen[(bit >> 5) & 7] & (1 << bit)) !== 0 && this.#repeatsEarlier(object, key)) return false;
      seen[(bit >> 5) & 7] |= 1 << bit;
    }
    tape.mark(object);
    return true;
  }

  #repeatsEarlier(object: number, key: number): boolean {
    const { tape } = this;
    const start = tape.start(key);
    const length = tape.end(key) - start;
    for (let other = object + 1; other < key; other = tape.after(other + 1)) {
      const otherStart = tape.start(other);
      if (tape.end(other) - otherStart !== length) continue;
      let at = 1;
      while (at < length && tape.byteAt(start + at) === tape.byteAt(otherStart + at)) at++;
      if (at === length) return true;
    }
    return false;
  }

  /** The way from the top of the lazy value to `entry`, which is a value or a key. */
  pathTo(entry: number): (string | number)[] {
    const { tape } = this;
    const path: (string | number)[] = [];
    for (let parent = 0; parent < entry; ) {
      if (tape.firstByte(parent) === OPEN_BRACKET) {
        const elements = this.elements(parent);
        path.push(lastAtOrBefore(elements, entry));
        parent = elements[path.at(-1) as number];
        continue;
      }
      let key = parent + 1;
      while (tape.after(key + 1) <= entry) key = tape.after(key + 1);
      path.push(tape.string(key));
      parent = key + 1;
    }
    return path;
  }

  /** An error about `entry`, or about the step `below` it. */
  errorAt(entry: number, code: JsonErrorCode, { detail, below = [], ...facts }: Explanation): JsonError {
    return new JsonError(code, detail, { ...facts, path: [...this.pathTo(entry), ...below] });
  }
}

function lastAtOrBefore(sorted: readonly number[], limit: number): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle] <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}

const SEEN = /* @__PURE__ */ new Int32Array(8);

function isAscii(text: string): boolean {
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) >= 0x80) return false;
  return true;
}
