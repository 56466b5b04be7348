// Builders of objects and maps whose keys are data.

import { Flags, Tag } from "../generated/abi.ts";
import { lastKeyOf } from "../wasm/decode.ts";
import { defineOwn } from "./objects.ts";
import { buildString } from "./scalars.ts";
import { type Build, type Builder, Refusal } from "./state.ts";

export type Dictionary = Record<string | number, unknown>;

/** An entry is the slots of a key, a value, and the key's offset in the input. */
export const ENTRY_WORDS = 6;
const VALUE = 2;
export const KEY_OFFSET = 4;

/** From this many keys on, a hash table is quicker to fill than a chain of hidden classes. */
export const MANY_KEYS = 8;
const DIGIT_NINE = 0x39;
const HUGE_INDEX = 2 ** 31 - 1;

export function buildKey(build: Build, at: number): string | number {
  const tag = build.words[at + 1];
  if (tag === Tag.object) return lastKeyOf(build.engine, build.words[at]);
  return tag === Tag.int ? build.words[at] : buildString(build, at);
}

/** Whether a repeated key replaces the earlier value. */
function replaces(build: Build, entry: number): boolean {
  const { flags } = build.call;
  if ((flags & (Flags.useFirst | Flags.useLast)) !== 0) return (flags & Flags.useLast) !== 0;
  throw new Refusal("DuplicateField", build.words[entry + KEY_OFFSET], undefined);
}

/** V8 makes an object without a prototype a hash table from the start. Finish it with `finishDictionary`. */
export function startDictionary(asHashTable: boolean): Dictionary {
  return asHashTable ? Object.create(null) : {};
}

export function finishDictionary(dictionary: Dictionary, asHashTable: boolean): Dictionary {
  return asHashTable ? Object.setPrototypeOf(dictionary, Object.prototype) : dictionary;
}

const MAX_RECENT_LENGTH = 32;
let recentKeys: string[] | undefined;

/** Small maps, such as labels, repeat their keys. A string that has been a key once is much quicker as one again. */
function recentKey(key: string): string {
  if (key.length === 0 || key.length > MAX_RECENT_LENGTH) return key;
  recentKeys ??= new Array<string>(256).fill("");
  const bucket = (key.length * 31 + key.charCodeAt(0) * 7 + key.charCodeAt(key.length - 1)) & 255;
  if (recentKeys[bucket] !== key) recentKeys[bucket] = key;
  return recentKeys[bucket];
}

export function addEntries(target: Dictionary, build: Build, first: number, count: number, buildValue: Builder): void {
  let denseLimit = 4 * count + 16;
  // Indexes mostly ascend, and then none can be a repeat.
  let highest = -1;
  for (let entry = first; entry < first + count * ENTRY_WORDS; entry += ENTRY_WORDS) {
    const value = buildValue(build, entry + VALUE);
    if (build.words[entry + 1] !== Tag.int) {
      const text = buildKey(build, entry) as string;
      const key = count < MANY_KEYS && build.words[entry + 1] !== Tag.object ? recentKey(text) : text;
      // Escapes can spell an index.
      if (key.charCodeAt(0) <= DIGIT_NINE) highest = HUGE_INDEX;
      if (!(key in target)) target[key] = value;
      else if (!Object.hasOwn(target, key) || replaces(build, entry)) defineOwn(target, key, value);
      continue;
    }
    const index = build.words[entry];
    if (index > denseLimit) {
      // V8 would give `{"1000":0}` room for a thousand elements. One huge index makes them a hash table for good.
      if (index < 2 ** 20 && !(HUGE_INDEX in target)) {
        target[HUGE_INDEX] = null;
        delete target[HUGE_INDEX];
      }
      denseLimit = HUGE_INDEX;
    }
    if (index > highest || !Object.hasOwn(target, index) || replaces(build, entry)) target[index] = value;
    if (index > highest) highest = index;
  }
}

export function recordBuilder(buildValue: Builder): Builder {
  return (build, at) => {
    const count = build.words[at + 1];
    const record = startDictionary(count >= MANY_KEYS);
    addEntries(record, build, build.words[at], count, buildValue);
    return finishDictionary(record, count >= MANY_KEYS);
  };
}

export function mapBuilder(buildMapKey: Builder, buildValue: Builder): Builder {
  return (build, at) => {
    const map = new Map<unknown, unknown>();
    const end = build.words[at] + build.words[at + 1] * ENTRY_WORDS;
    for (let entry = build.words[at]; entry < end; entry += ENTRY_WORDS) {
      const key = buildMapKey(build, entry);
      const value = buildValue(build, entry + VALUE);
      if (!map.has(key) || replaces(build, entry)) map.set(key, value);
    }
    return map;
  };
}
