import { OPEN_BRACE, OPEN_BRACKET } from "../base/ascii.ts";
import type { Tape } from "../base/core/tape.ts";
import type { Issue } from "../base/errors/issue.ts";
import { repeatedKey } from "../base/errors/issue.ts";
import { amended, errorOf, JsonError, type Place } from "../base/errors/json-error.ts";
import { Flags } from "../base/generated/abi.ts";
import { type Settings, settingsOf } from "../definitions/settings.ts";
import { Lines } from "./lines.ts";

/** Up to this many members, a container is searched each time. A larger one is indexed once. */
const MAX_SEARCHED = 64;

/** Finds the children of the containers of one tape, under the options that it was parsed with. */
export class LazyDocument {
  readonly tape: Tape;
  readonly settings: Readonly<Settings>;
  #elements: Map<number, readonly number[]> | undefined;
  #members: Map<number, ReadonlyMap<string, number>> | undefined;
  #lines: Lines | undefined;
  #variant: LazyDocument | undefined;

  constructor(tape: Tape, settings: Readonly<Settings>) {
    this.tape = tape;
    this.settings = settings;
  }

  /** Returns a document over the same tape that treats repeated keys as `settings` say. */
  under(settings: Readonly<Settings>): LazyDocument {
    const differing = (settings.flags ^ this.settings.flags) & (Flags.useFirst | Flags.useLast);
    if (differing === 0) return this;
    const flags = this.settings.flags ^ differing;
    if (this.#variant?.settings.flags !== flags) {
      this.#variant = new LazyDocument(this.tape, Object.assign(settingsOf({}), this.settings, { flags }));
    }
    return this.#variant;
  }

  /** The entries of an array's elements, or of an object's keys and values alternately. */
  elements(container: number): readonly number[] {
    const known = this.#elements?.get(container);
    if (known !== undefined) return known;
    const { tape } = this;
    const elements: number[] = [];
    const end = tape.after(container);
    for (let entry = container + 1; entry < end; entry = tape.after(entry)) elements.push(entry);
    if (elements.length > MAX_SEARCHED) {
      this.#elements ??= new Map();
      this.#elements.set(container, elements);
    }
    return elements;
  }

  /** The entries of the values directly in `entry`, with one for each repeated key. A scalar has none. */
  children(entry: number): readonly number[] {
    const { tape } = this;
    if (tape.firstByte(entry) !== OPEN_BRACE) return this.elements(entry);
    if (!this.#isPlain(entry)) return [...this.members(entry).values()];
    const values: number[] = [];
    for (let key = entry + 1, end = tape.after(entry); key < end; key = tape.after(key + 1)) values.push(key + 1);
    return values;
  }

  /** The count of `children`. */
  count(container: number): number {
    if (this.tape.firstByte(container) === OPEN_BRACKET) return this.elements(container).length;
    return this.#isPlain(container) ? this.children(container).length : this.members(container).size;
  }

  /** The value under a key or at an index of `entry`, whatever its kind. */
  child(entry: number, step: string | number): number | undefined {
    const first = this.tape.firstByte(entry);
    if (typeof step === "string") return first === OPEN_BRACE ? this.#member(entry, step) : undefined;
    return first === OPEN_BRACKET ? this.#element(entry, step) : undefined;
  }

  #element(array: number, index: number): number | undefined {
    if (index >= MAX_SEARCHED) return this.elements(array)[index];
    const end = this.tape.after(array);
    let entry = array + 1;
    for (let passed = 0; passed < index && entry < end; passed++) entry = this.tape.after(entry);
    return entry < end ? entry : undefined;
  }

  /** Maps each key of `object` to the entry of its value, in text order. The settings decide on repeated keys. */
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
      else if ((flags & Flags.useFirst) === 0) throw this.errorAt(key, repeatedKey());
    }
    if (count > MAX_SEARCHED) {
      this.#members ??= new Map();
      this.#members.set(object, members);
    }
    return members;
  }

  #member(object: number, name: string): number | undefined {
    if (!this.#isPlain(object)) return this.members(object).get(name);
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
  #isPlain(object: number): boolean {
    const { tape } = this;
    if (tape.isMarked(object)) return true;
    if (this.#members?.has(object)) return false;
    // Each key sets a bit chosen by its length and ends. Only a key whose bit is already set can be a repeat.
    const seen = SEEN.fill(0);
    for (let key = object + 1, end = tape.after(object), count = 0; key < end; key = tape.after(key + 1)) {
      if (++count > MAX_SEARCHED || tape.isMarked(key)) return false;
      const start = tape.start(key);
      const last = tape.end(key) - 2;
      const bit = (last - start) * 37 + tape.byteAt(start + 1) * 11 + tape.byteAt(last) * 5;
      const word = (bit >> 5) % SEEN_WORDS;
      if ((seen[word] & (1 << bit)) !== 0 && this.#repeatsEarlier(object, key)) return false;
      seen[word] |= 1 << bit;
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

  /** The path from `top` down to `entry`, which is a value or a key. */
  pathTo(entry: number, top = 0): (string | number)[] {
    const { tape } = this;
    const path: (string | number)[] = [];
    for (let parent = top; parent < entry; ) {
      const elements = this.elements(parent);
      const index = lastAtOrBefore(elements, entry);
      const isArray = tape.firstByte(parent) === OPEN_BRACKET;
      path.push(isArray ? index : tape.string(elements[index & ~1]));
      parent = elements[isArray ? index : index | 1];
    }
    return path;
  }

  /** The path of `issue` starts at `entry`. */
  errorAt(entry: number, issue: Issue): JsonError {
    return errorOf({ ...issue, path: [...this.pathTo(entry), ...issue.path] }, this.#placeAt(this.tape.start(entry)));
  }

  /** Turns an error about the text of `entry` alone into one about the whole lazy value. */
  relocate(entry: number, thrown: unknown): unknown {
    if (entry === 0 || !(thrown instanceof JsonError) || thrown.line === 0 || !this.tape.block.isAlive) return thrown;
    const place = this.#placeAt(this.tape.start(entry) + thrown.offset);
    return amended(thrown, { path: [...this.pathTo(entry), ...thrown.path], place });
  }

  #placeAt(offset: number): Place {
    this.#lines ??= new Lines(this.tape);
    return this.#lines.placeAt(offset);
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

const SEEN_WORDS = 32;
const SEEN = /* @__PURE__ */ new Int32Array(SEEN_WORDS);

function isAscii(text: string): boolean {
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) >= 0x80) return false;
  return true;
}
