// Builds objects and maps whose keys are data, from a header and an entry for each member.

import { textOfKey } from "../../base/core/decode.ts";
import { repeatedKey } from "../../base/errors/issue.ts";
import { Flags, Keys, Tag } from "../../base/generated/abi.ts";
import { type Dictionary, defineOwn, finishTable, MOST_FIELDS, newObject, newTable } from "../../base/objects.ts";
import { buildString } from "./scalars.ts";
import type { Build, BuildValue, Learnt } from "./state.ts";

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
  if (allowsRepeats(build)) return (build.call.flags & Flags.useLast) !== 0;
  build.note({ ...repeatedKey(), offset: build.words[entry + KEY_OFFSET] });
  return false;
}

/** Uses a hash table if a key is new to the core, since such a key would probably cost V8 a new hidden class. */
function needsTable({ words }: Build, header: number): boolean {
  return words[header] >= MOST_FIELDS || words[header + 1] !== Keys.known;
}

function allowsRepeats(build: Build): boolean {
  return (build.call.flags & (Flags.useFirst | Flags.useLast)) !== 0;
}

/** Replaces each value that another with the same key overrides by `null`, so that its checks and hooks do not run. */
function blankLosers(build: Build, header: number, end: number): void {
  const latest = new Map<string, number>();
  for (let entry = header + 2; entry < end; entry += ENTRY_WORDS) {
    const key = String(buildKey(build, entry));
    const rival = latest.get(key);
    if (rival !== undefined) build.words[(replaces(build, entry) ? rival : entry) + VALUE + 1] = Tag.null;
    latest.set(key, entry);
  }
}

/** Makes the object, or adds its members to `kept`. Nested objects recurse through this, so its frame is kept small. */
export function buildDictionary(build: Build, header: number, buildValue: BuildValue, kept?: Dictionary): Dictionary {
  const target = kept ?? (needsTable(build, header) ? newTable() : newObject(build.words[header]));
  let denseLimit = 4 * build.words[header] + 16;
  const end = header + 2 + build.words[header] * ENTRY_WORDS;
  if (build.words[header + 1] === Keys.any && allowsRepeats(build)) blankLosers(build, header, end);
  for (let entry = header + 2; entry < end; entry += ENTRY_WORDS) {
    if (build.words[entry + 1] === Tag.int && build.words[entry] > denseLimit) {
      if (build.words[entry] < 2 ** 20) makeSparse(target);
      denseLimit = HUGE_INDEX;
    }
    addEntry(target, build, header, entry, buildValue(build, entry + VALUE));
  }
  return kept === undefined && needsTable(build, header) ? finishTable(target) : target;
}

/** V8 would give `{"1000":0}` room for a thousand elements. One huge index makes them a hash table for good. */
function makeSparse(target: Dictionary): void {
  if (HUGE_INDEX in target) return;
  target[HUGE_INDEX] = null;
  delete target[HUGE_INDEX];
}

function addEntry(target: Dictionary, build: Build, header: number, entry: number, value: unknown): void {
  const { words } = build;
  const { keys } = build.learnt;
  const low = words[entry];
  const tag = words[entry + 1];
  const areDistinct = words[header + 1] !== Keys.any;
  if (areDistinct && tag === Tag.knownKey && low < keys.length && keys[low] !== undefined) {
    target[keys[low]] = value;
  } else if (tag === Tag.int) {
    if (areDistinct || !Object.hasOwn(target, low) || replaces(build, entry)) target[low] = value;
  } else {
    const key = buildKey(build, entry) as string;
    // With `Keys.distinct` the target has no prototype, so even `__proto__` can simply be assigned.
    if (words[header + 1] === Keys.distinct || !(key in target)) target[key] = value;
    else if (!Object.hasOwn(target, key) || replaces(build, entry)) defineOwn(target, key, value);
  }
}

export function buildMap(build: Build, header: number, buildValue: BuildValue): Map<unknown, unknown> {
  const map = new Map<unknown, unknown>();
  // If keys may repeat, the values wait until all keys are built, so that no hook runs on a value that is overridden.
  const defers = allowsRepeats(build);
  const end = header + 2 + build.words[header] * ENTRY_WORDS;
  for (let entry = header + 2; entry < end; entry += ENTRY_WORDS) {
    const { missingValues } = build;
    const key = buildValue(build, entry);
    const isKey = build.missingValues === missingValues;
    const value = defers ? entry : buildValue(build, entry + VALUE);
    // A symbol stands in for a refused key, so that the entry counts towards the size and repeats no other key.
    if (!isKey) map.set(Symbol(), value);
    else if (!map.has(key) || replaces(build, entry)) map.set(key, value);
  }
  if (defers) for (const [key, entry] of map) map.set(key, buildValue(build, (entry as number) + VALUE));
  return map;
}
