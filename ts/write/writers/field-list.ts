// The names and keys of a struct, apart from its types. Structs that agree in them share one list, which then stays in
// the processor's cache.

import type { Field } from "../../definitions/fields.ts";
import { Snippets } from "../bytes/snippets.ts";

export class FieldList {
  /** `,"key":` for each field. */
  readonly prefixes: Snippets;
  readonly indexes: ReadonlyMap<string, number>;
  readonly names: readonly string[];
  /** Every object inherits something of such a name, so only an own property counts. */
  readonly ownOnly: readonly boolean[];
  /** For each index, the first required field from there on, or the count of all. */
  readonly #nextRequired: number[];
  /** The engine lists such names slowly. */
  readonly #hasIntegerNames: boolean;

  constructor(fields: readonly Field[]) {
    // As keys of an object, names are interned, and then compare by address.
    this.names = fields.map(({ name }) => Object.keys({ [name]: 0 })[0]);
    this.ownOnly = this.names.map((name) => name in Object.prototype);
    this.prefixes = new Snippets(fields.map(({ writeKey }) => `,${JSON.stringify(writeKey)}:`));
    this.indexes = new Map(this.names.map((name, index) => [name, index]));
    this.#hasIntegerNames = this.names.some((name) => /^\d+$/.test(name));
    this.#nextRequired = [...fields.keys(), fields.length];
    for (let index = fields.length - 1; index >= 0; index--) {
      if (fields[index].markedOptional) this.#nextRequired[index] = this.#nextRequired[index + 1];
    }
  }

  get requiresNone(): boolean {
    return this.#nextRequired[0] === this.names.length;
  }

  /** The fields that `object` has, if they are its only properties, are in order, and include all that are required. */
  indexesIn(object: object, mustBePlain: boolean): readonly number[] | undefined {
    if (this.#hasIntegerNames) return undefined;
    const listed: (string | number)[] = Object.getOwnPropertyNames(object);
    const { names } = this;
    let next = 0;
    for (let position = 0; position < listed.length; position++) {
      const name = listed[position] as string;
      if (next === names.length) return undefined;
      if (name !== names[next]) {
        const index = this.indexes.get(name) ?? -1;
        if (index < next || index > this.#nextRequired[next]) return undefined;
        next = index;
      }
      listed[position] = next++;
    }
    if (listed.length === names.length && next > 0 && !mustBePlain) return listed as number[];
    // What is missing might be inherited.
    const isWhole = this.#nextRequired[next] === names.length && Object.getPrototypeOf(object) === Object.prototype;
    return isWhole ? (listed as number[]) : undefined;
  }
}

const MOST_SHARED = 4096;
const shared = /* @__PURE__ */ new Map<string, FieldList>();

export function fieldListOf(fields: readonly Field[]): FieldList {
  const signature = JSON.stringify(
    fields.map(({ name, writeKey, markedOptional }) => [name, writeKey, markedOptional]),
  );
  const list = shared.get(signature) ?? new FieldList(fields);
  if (shared.size === MOST_SHARED) shared.clear();
  shared.set(signature, list);
  return list;
}
