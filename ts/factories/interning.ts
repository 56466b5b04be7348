// Gives equal types one definition, so that it is planned and compiled only once. The types of an API repeat the same
// user or address many times over, above all when a program has generated them.

import type { Definition, StructDefinition } from "../definitions/definition.ts";
import { UNION_KIND } from "../definitions/kinds-in-use.ts";

const CAPACITY = 4096;
/** The table is cleared when the structs that it has taken have so many fields in all. */
const MAX_FIELDS = 1 << 15;
let fieldCount = 0;

interface Entry {
  readonly definition: Definition;
  /** The options of a struct, as text. */
  readonly settings: string | undefined;
}

/** The latest definition for each hash. Evicting a definition only stops equal ones from being interned with it. */
let latest: (Entry | undefined)[] | undefined;
const hashes = new WeakMap<Definition, number>();

function mix(hash: number, more: number): number {
  // The hash is kept to 30 bits, which V8 stores without allocating.
  return Math.imul(hash ^ more ^ (hash >> 11), 0x2c1b3c6d) >> 2;
}

function hashOf(definition: Definition): number {
  return hashes.get(definition) ?? definition.kind.length;
}

/** The table keeps its entries alive, so it takes no definition that holds a function or data of the user's. */
function isPlain(definition: Definition): boolean {
  return hashes.has(definition) || PLAIN_KINDS.has(definition.kind);
}

const PLAIN_KINDS = /* @__PURE__ */ new Set("string number bool null date bytes any raw value void".split(" "));

function table(): (Entry | undefined)[] {
  latest ??= new Array(CAPACITY).fill(undefined);
  return latest;
}

const PARTS = { optional: "inner", nullable: "inner", array: "element", record: "value" } as const;

/** The definition of this kind around `part`. */
export function around(kind: keyof typeof PARTS, part: Definition): Definition {
  if (!isPlain(part)) return { kind, [PARTS[kind]]: part } as never;
  const hash = mix(hashOf(part), kind.charCodeAt(0));
  const known = table()[hash & (CAPACITY - 1)]?.definition;
  if (known?.kind === kind && (known as never)[PARTS[kind]] === part) return known;
  return remembered({ kind, [PARTS[kind]]: part } as never, hash);
}

export function unionOf(arms: readonly Definition[]): Definition {
  if (!arms.every(isPlain)) return { kind: UNION_KIND, arms };
  const hash = arms.reduce((sum, arm) => mix(sum, hashOf(arm)), 0);
  const known = table()[hash & (CAPACITY - 1)]?.definition;
  const mayBeEqual = known?.kind === "union" && known.arms.length === arms.length;
  if (mayBeEqual && known.arms.every((arm, index) => arm === arms[index])) return known;
  return remembered({ kind: UNION_KIND, arms }, hash);
}

/** `settings` stands for all else that `make` depends on. */
export function structOf(
  names: readonly string[],
  parts: readonly Definition[],
  settings: string,
  make: () => StructDefinition,
): Definition {
  if (!parts.every(isPlain)) return make();
  let hash = settings.length;
  for (let index = 0; index < names.length; index++) {
    const name = names[index];
    hash = mix(hash, hashOf(parts[index]) + (name.length << 8) + (name.charCodeAt(name.length >> 1) | 0));
  }
  const known = table()[hash & (CAPACITY - 1)]?.definition;
  if (
    known?.kind === "struct" &&
    table()[hash & (CAPACITY - 1)]?.settings === settings &&
    known.declared.length === names.length
  ) {
    const { declared } = known;
    let same = 0;
    while (same < names.length && declared[same].name === names[same] && declared[same].definition === parts[same])
      same++;
    if (same === names.length) return known;
  }
  fieldCount += names.length;
  if (fieldCount > MAX_FIELDS) [latest, fieldCount] = [undefined, 0];
  return remembered(make(), hash, settings);
}

function remembered(definition: Definition, hash: number, settings?: string): Definition {
  table()[hash & (CAPACITY - 1)] = { definition, settings };
  hashes.set(definition, hash);
  return definition;
}
