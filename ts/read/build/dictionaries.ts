// Builds objects and maps whose keys are data, from a header and an entry for each member.

import { textOfKey } from "../../base/core/decode.ts";
import { Flags, Keys, Tag } from "../../base/generated/abi.ts";
import { type Dictionary, defineOwn, finishTable, MOST_FIELDS, newObject, newTable } from "./objects.ts";
import { buildString } from "./scalars.ts";
import { type Build, type BuildValue, type Learnt, Refusal } from "./state.ts";

/** An entry is the slots of a key, a value, and the key's offset in the input. */
export const ENTRY_WORDS = 6;
const VALUE = 2;
export const KEY_OFFSET = 4;

const HUGE_INDEX = 2 ** 31 - 1;

export function knownKey(learnt: Learnt, id: number): string {
  const { keys } = learnt;
  if (id < keys.length && keys[id] !== undefined) return keys[id];
  const key = textOfKey(learnt.engine, id);
  while (keys.length < id) keys.push(undefined);
  // A key that `Object.prototype` has is left out, so that any key found here can simply be assigned.
  if (!(key in Object.prototype)) keys[id] = key;
  return key;
}

export function buildKey(build: Build, at: number): string | number {
  const tag = build.words[at + 1];
  if (tag === Tag.knownKey) return knownKey(build.learnt, build.words[at]);
  return tag === Tag.int ? build.words[at] : buildString(build, at);
}

/** Whether a repeated key replaces the earlier value. */
function replaces(build: Build, entry: number): boolean {
  const { flags } = build.call;
  if ((flags & (Flags.useFirst | Flags.useLast)) !== 0) return (flags & Flags.useLast) !== 0;
  build.note(new Refusal("DuplicateField", build.words[entry + KEY_OFFSET], undefined));
  return false;
}

export function buildDictionary(build: Build, header: number, buildValue: BuildValue): Dictionary {
  const count = build.words[header];
  // A key that the core does not know is probably new, and would cost a new hidden class.
  const isTable = count >= MOST_FIELDS || build.words[header + 1] !== Keys.known;
  const dictionary = isTable ? newTable() : newObject(count);
  addEntries(dictionary, build, header, buildValue);
  return isTable ? finishTable(dictionary) : dictionary;
}

export function addEntries(target: Dictionary, build: Build, header: number, buildValue: BuildValue): void {
  const { words } = build;
  const { keys } = build.learnt;
  const areDistinct = words[header + 1] !== Keys.any;
  const end = header + 2 + words[header] * ENTRY_WORDS;
  let denseLimit = 4 * words[header] + 16;
  // Only `buildDictionary` has distinct keys, and it takes a table, which inherits nothing, unless all are known.
  const isTable = words[header + 1] === Keys.distinct;
  for (let entry = header + 2; entry < end; entry += ENTRY_WORDS) {
    const value = buildValue(build, entry + VALUE);
    const low = words[entry];
    const tag = words[entry + 1];
    if (areDistinct && tag === Tag.knownKey && low < keys.length && keys[low] !== undefined) {
      target[keys[low]] = value;
    } else if (tag !== Tag.int) {
      const key = buildKey(build, entry) as string;
      if (isTable || !(key in target)) target[key] = value;
      else if (!Object.hasOwn(target, key) || replaces(build, entry)) defineOwn(target, key, value);
    } else {
      if (low > denseLimit) {
        // V8 would give `{"1000":0}` room for a thousand elements. One huge index makes them a hash table for good.
        if (low < 2 ** 20 && !(HUGE_INDEX in target)) {
          target[HUGE_INDEX] = null;
          delete target[HUGE_INDEX];
        }
        denseLimit = HUGE_INDEX;
      }
      if (areDistinct || !Object.hasOwn(target, low) || replaces(build, entry)) target[low] = value;
    }
  }
}

export function buildMap(build: Build, header: number, buildValue: BuildValue): Map<unknown, unknown> {
  const map = new Map<unknown, unknown>();
  const end = header + 2 + build.words[header] * ENTRY_WORDS;
  for (let entry = header + 2; entry < end; entry += ENTRY_WORDS) {
    const { gaps } = build;
    const key = buildValue(build, entry);
    const isKey = build.gaps === gaps;
    const value = buildValue(build, entry + VALUE);
    // In the place of a refused key stands one that repeats no other.
    if (!isKey) map.set({}, value);
    else if (!map.has(key) || replaces(build, entry)) map.set(key, value);
  }
  return map;
}
