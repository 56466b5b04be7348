import { canGenerate, literal } from "../codegen/generate.ts";
import { quote } from "../errors/text.ts";
import type { PlanNode } from "../plan/nodes.ts";
import { isSparse } from "../plan/traits.ts";
import type { Field } from "../types/fields.ts";
import { buildAny } from "./any.ts";
import {
  addEntries,
  buildKey,
  type Dictionary,
  ENTRY_WORDS,
  finishDictionary,
  KEY_OFFSET,
  startDictionary,
} from "./dictionaries.ts";
import { hookFailure } from "./hooks.ts";
import { defineOwn, objectBuilder, type Property } from "./objects.ts";
import { BuilderSource, type Recipe } from "./source.ts";
import { type Builder, Refusal } from "./state.ts";

/** A struct gets a literal for at most this many sets of present fields, and for none until it has proved common. */
const MAX_VARIANTS = 32;
const USES_BEFORE_VARIANTS = 8;
const VARIANT_BUCKETS = 64;
/** With more sets than this the engine spends its time on hidden classes, and hash tables are quicker. */
const MAX_SETS_WITH_CLASSES = 256;

export function structBuilder(node: PlanNode, recipes: readonly Recipe[]): Builder {
  const { fields, definition } = node;
  const buildDeclared = isSparse(node)
    ? sparseBuilder(fields, recipes)
    : objectBuilder(fields.map(({ name }, index) => ({ name, recipe: recipes[index], offset: 2 * index })));
  return definition.kind === "struct" && definition.unknownFields === "keep"
    ? keeping(fields, buildDeclared)
    : buildDeclared;
}

/** A sparse record starts with a bit for each field, in whole slots. */
export function presenceWords(fields: readonly Field[]): number {
  return 2 * Math.max(1, Math.ceil(fields.length / 64));
}

export function isPresent(words: Int32Array, record: number, index: number): boolean {
  return (words[record + (index >> 5)] & (1 << index)) !== 0;
}

export function defaultBuilder({ name, default: fallback }: Field): (() => unknown) | undefined {
  if (fallback === undefined || !fallback.isHook) return fallback?.make;
  return () => {
    try {
      return fallback.make.call(undefined);
    } catch (cause) {
      throw hookFailure(cause, undefined, `the default of ${quote(name)}`);
    }
  };
}

interface Variant {
  readonly presence: Int32Array;
  readonly build: Builder;
  readonly next: Variant | undefined;
}

function sparseBuilder(fields: readonly Field[], recipes: readonly Recipe[]): Builder {
  const width = Math.ceil(fields.length / 32);
  const buckets = new Array<Variant | undefined>(VARIANT_BUCKETS).fill(undefined);
  let buildAnySet = anySetClosure(fields, recipes, false);
  let misses = 0;
  const otherSets = new Set<number>();
  return (build, at) => {
    const { words } = build;
    const record = words[at];
    let hash = 0;
    for (let word = 0; word < width; word++) hash = Math.imul(hash ^ words[record + word], 0x9e3779b1);
    const bucket = hash >>> 26;
    for (let variant = buckets[bucket]; variant !== undefined; variant = variant.next) {
      let word = 0;
      while (word < width && variant.presence[word] === words[record + word]) word++;
      if (word === width) return variant.build(build, at);
    }
    if (misses < USES_BEFORE_VARIANTS + MAX_VARIANTS && ++misses > USES_BEFORE_VARIANTS) {
      const presence = words.slice(record, record + width);
      buckets[bucket] = {
        presence,
        build: objectBuilder(propertiesOf(fields, recipes, presence)),
        next: buckets[bucket],
      };
      if (misses === USES_BEFORE_VARIANTS + MAX_VARIANTS && canGenerate())
        buildAnySet = anySetGenerated(fields, recipes);
    }
    if (otherSets.size < MAX_SETS_WITH_CLASSES && otherSets.add(hash).size === MAX_SETS_WITH_CLASSES) {
      buildAnySet = anySetClosure(fields, recipes, true);
    }
    return buildAnySet(build, at);
  };
}

function propertiesOf(fields: readonly Field[], recipes: readonly Recipe[], presence: Int32Array): Property[] {
  let offset = presenceWords(fields) - 2;
  return fields.flatMap((field, index) => {
    if (isPresent(presence, 0, index)) {
      offset += 2;
      return [{ name: field.name, recipe: recipes[index], offset }];
    }
    const build = defaultBuilder(field);
    return build === undefined ? [] : [{ name: field.name, recipe: { build }, offset: 0 }];
  });
}

function anySetClosure(fields: readonly Field[], recipes: readonly Recipe[], asHashTable: boolean): Builder {
  const defaults = fields.map(defaultBuilder);
  const isInherited = fields.map(({ name }) => name in Object.prototype);
  const first = presenceWords(fields);
  return (build, at) => {
    const record = build.words[at];
    const object = startDictionary(asHashTable);
    for (let index = 0, slot = record + first; index < fields.length; index++) {
      const isThere = isPresent(build.words, record, index);
      const buildField = isThere ? recipes[index].build : defaults[index];
      if (buildField === undefined) continue;
      const value = buildField(build, slot);
      if (isThere) slot += 2;
      if (isInherited[index]) defineOwn(object, fields[index].name, value);
      else object[fields[index].name] = value;
    }
    return finishDictionary(object, asHashTable);
  };
}

function anySetGenerated(fields: readonly Field[], recipes: readonly Recipe[]): Builder {
  const source = new BuilderSource();
  const steps = fields.map((field, index) => {
    const name = literal(field.name);
    const set = (value: string): string =>
      field.name in Object.prototype
        ? `${source.bind(defineOwn)}(object, ${name}, ${value});`
        : `object[${name}] = ${value};`;
    const fallback = defaultBuilder(field);
    return `if (words[record + ${index >> 5}] & ${1 << index}) { ${set(source.read(recipes[index], "slot"))} slot += 2; }
${fallback === undefined ? "" : `else ${set(`${source.bind(fallback)}()`)}`}`;
  });
  return source.compile(`const record = words[at], object = {};
let slot = record + ${presenceWords(fields)};
${steps.join("\n")}
return object;`);
}

/** Adds the undeclared members. If there are any, the slot refers to the ordinary one, and theirs follows that. */
function keeping(fields: readonly Field[], buildDeclared: Builder): Builder {
  // Only a field that is read under another key can have its name turn up as an undeclared key.
  const renamed = new Set(fields.filter(({ name, keys }) => !keys.includes(name)).map(({ name }) => name));
  const buildWithKept: Builder = (build, at) => {
    const { words } = build;
    const object = buildDeclared(build, words[at]) as Dictionary;
    const kept = words[at] + 2;
    for (let index = 0; renamed.size > 0 && index < words[kept + 1]; index++) {
      const entry = words[kept] + index * ENTRY_WORDS;
      if (!renamed.has(String(buildKey(build, entry)))) continue;
      const detail = "this key cannot be kept, since a field of that name is read from another key";
      throw new Refusal("UnknownField", words[entry + KEY_OFFSET], detail);
    }
    addEntries(object, build, words[kept], words[kept + 1], buildAny);
    return object;
  };
  if (!canGenerate()) return (build, at) => (build.words[at + 1] === 0 ? buildDeclared : buildWithKept)(build, at);
  const source = new BuilderSource();
  const [plain, withKept] = [buildDeclared, buildWithKept].map((builder) => `${source.bind(builder)}(build, at)`);
  return source.compile(`return words[at + 1] === 0 ? ${plain} : ${withKept};`);
}
