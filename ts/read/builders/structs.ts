// Builds structs: each set of present fields is a shape.

import { keyClashesWithField } from "../../base/errors/issue.ts";
import { type Dictionary, defineOwn, finishTable, MOST_FIELDS, newObject, newTable } from "../../base/objects.ts";
import type { Field } from "../../definitions/fields.ts";
import type { PlanNode } from "../plan/nodes.ts";
import { isRenamed, isSparse } from "../plan/words.ts";
import { buildDictionary, buildKey, ENTRY_WORDS, KEY_OFFSET } from "./dictionaries.ts";
import { MAX_FUSED_DEPTH } from "./literals.ts";
import { listingBadKeys } from "./mismatches.ts";
import type { Shape } from "./shapes.ts";
import type { Build, Builder, Make, ObjectMaker } from "./state.ts";
import { buildValue, shapeWith } from "./values.ts";

/** A struct has a shape for at most this many sets of present fields. */
const MAX_VARIANTS = 256;

export function structBuilder(node: PlanNode, keepsUnknown: boolean): Builder {
  const { fields } = node;
  const names = fields.map(({ name }) => name);
  const declared = isSparse(fields) ? sparse(names) : shapeWith(names);
  if (!keepsUnknown && node.nodes.strict === undefined) return declared;
  const make = typeof declared === "function" ? declared : dense(declared);
  return keepsUnknown ? keeping(fields, make) : listingBadKeys(node, make);
}

function dense(shape: ObjectMaker): Make {
  return (build, record) =>
    build.fusedDepth < MAX_FUSED_DEPTH ? shape.make(build, record) : shape.loop(build, record);
}

/** A sparse record starts with a bit for each field, in whole slots. */
export function presenceWords(fieldCount: number): number {
  return 2 * Math.max(1, Math.ceil(fieldCount / 64));
}

export function isPresent(words: Int32Array, record: number, index: number): boolean {
  return (words[record + (index >> 5)] & (1 << index)) !== 0;
}

interface Variant {
  readonly presence: readonly number[];
  readonly shape: Shape;
}

function sparse(names: readonly string[]): Make {
  const width = Math.ceil(names.length / 32);
  const header = presenceWords(names.length);
  /** The key is the presence bits, or a hash of them if they take several words. */
  const variants = new Map<number, Variant>();
  let anySet: Make | undefined;
  return (build, record) => {
    const { words } = build;
    let bits = words[record];
    for (let word = 1; word < width; word++) bits = Math.imul(bits ^ (bits >>> 15), 0x9e3779b1) ^ words[record + word];
    let variant = variants.get(bits);
    if (variant === undefined && variants.size < MAX_VARIANTS) {
      variant = variantAt(names, words, record);
      variants.set(bits, variant);
    }
    if (variant !== undefined && (width === 1 || isVariant(variant, words, record))) {
      const { shape } = variant;
      return build.fusedDepth < MAX_FUSED_DEPTH
        ? shape.make(build, record + header)
        : shape.loop(build, record + header);
    }
    anySet ??= anySetOf(names);
    return anySet(build, record);
  };
}

function isVariant({ presence }: Variant, words: Int32Array, record: number): boolean {
  for (let word = 0; word < presence.length; word++) if (presence[word] !== words[record + word]) return false;
  return true;
}

function variantAt(names: readonly string[], words: Int32Array, record: number): Variant {
  const presence: number[] = [];
  for (let word = 0; 32 * word < names.length; word++) presence.push(words[record + word]);
  return { presence, shape: shapeWith(names.filter((_, index) => isPresent(words, record, index))) };
}

function countBits(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}

function anySetOf(names: readonly string[]): Make {
  const isInherited = names.map((name) => name in Object.prototype);
  const header = presenceWords(names.length);
  return (build, record) => {
    const { words } = build;
    let count = 0;
    for (let word = 0; word < header; word++) count += countBits(words[record + word]);
    const object = count < MOST_FIELDS ? newObject(count) : newTable();
    for (let word = 0, slot = record + header; word < header; word++) {
      for (let rest = words[record + word]; rest !== 0; rest &= rest - 1, slot += 2) {
        const index = 32 * word + 31 - Math.clz32(rest & -rest);
        if (isInherited[index]) defineOwn(object, names[index], buildValue(build, slot));
        else object[names[index]] = buildValue(build, slot);
      }
    }
    return count < MOST_FIELDS ? object : finishTable(object);
  };
}

/** Adds the undeclared members. An odd `low` says that there are some, and leads to two slots: the struct's, and theirs. */
function keeping(fields: readonly Field[], buildDeclared: Make): Make {
  const renamed = new Set(fields.filter(isRenamed).map(({ name }) => name));
  return (build, low) => {
    if ((low & 1) === 0) return buildDeclared(build, low);
    return withKept(build, buildDeclared(build, build.words[low - 1]) as Dictionary, build.words[low + 1], renamed);
  };
}

function withKept(build: Build, object: Dictionary, header: number, renamed: ReadonlySet<string>): unknown {
  const { words } = build;
  for (let index = 0; renamed.size > 0 && index < words[header]; index++) {
    const entry = header + 2 + index * ENTRY_WORDS;
    if (!renamed.has(String(buildKey(build, entry)))) continue;
    return build.refuse({ ...keyClashesWithField([]), offset: words[entry + KEY_OFFSET] });
  }
  return buildDictionary(build, header, buildValue, object);
}
