// Long lists of `oneOf` arms, or of `if` conditions, mostly differ by the value of one member. An index on that member
// spares trying each of them.

import { cached, reachable } from "../graph.ts";
import type { SchemaNode } from "../reading/node.ts";
import { type JsonObject, memberOf, scalarKey } from "./json-values.ts";

/** With fewer entries, trying each is as fast as using an index. */
const FEWEST_INDEXED = 3;

function partsOf(node: SchemaNode): SchemaNode[] {
  return [...reachable([node], ({ rules }) => rules.allOf ?? [])];
}

/** Maps each property that has an `enum` to its values. An object with another scalar there cannot fit `node`. */
function tagsOf(node: SchemaNode | undefined): Map<string, ReadonlySet<unknown>> {
  const tags = new Map<string, ReadonlySet<unknown>>();
  for (const { rules } of node === undefined ? [] : partsOf(node)) {
    for (const [key, property] of rules.properties ?? []) {
      const values = partsOf(property).find((part) => part.rules.enum !== undefined)?.rules.enum;
      if (values !== undefined) tags.set(key, new Set(values.map(scalarKey)));
    }
  }
  return tags;
}

export class TagIndex<Entry> {
  readonly #entries: readonly Entry[];
  readonly #key: string | undefined;
  readonly #byTag = new Map<unknown, Entry[]>();
  readonly #untagged: Entry[] = [];

  /** An entry that has a guard applies only to values that fit the guard. */
  constructor(entries: readonly Entry[], guards: readonly (SchemaNode | undefined)[]) {
    this.#entries = entries;
    const tags = entries.length < FEWEST_INDEXED ? [] : guards.map(tagsOf);
    const counts = new Map<string, number>();
    for (const own of tags) for (const key of own.keys()) counts.set(key, (counts.get(key) ?? 0) + 1);
    const [key, count = 0] = [...counts].sort(([, a], [, b]) => b - a)[0] ?? [];
    this.#key = count < FEWEST_INDEXED ? undefined : key;
    if (this.#key === undefined) return;
    for (const [at, entry] of entries.entries()) {
      const values = tags[at].get(this.#key);
      if (values === undefined) for (const list of [this.#untagged, ...this.#byTag.values()]) list.push(entry);
      else for (const value of values) cached(this.#byTag, value, () => [...this.#untagged]).push(entry);
    }
  }

  /** Returns, in order, the entries that the tag of `value` does not rule out. */
  entriesFor(value: unknown): readonly Entry[] {
    const key = this.#key;
    if (key === undefined || typeof value !== "object" || value === null || Array.isArray(value)) return this.#entries;
    const tag = memberOf(value as JsonObject, key);
    if (tag === undefined || (typeof tag === "object" && tag !== null)) return this.#entries;
    return this.#byTag.get(scalarKey(tag)) ?? this.#untagged;
  }
}
