// The names and keys of a struct, without its types. Structs with the same ones share a list, which so stays in the
// processor's cache.

import { mayBeProxy } from "../../base/proxies.ts";
import type { Field } from "../../definitions/fields.ts";
import { Snippets } from "../bytes/snippets.ts";
import type { Members } from "../encode/collections.ts";

export class FieldList {
  /** `,"key":` for each field. */
  readonly prefixes: Snippets;
  readonly indexes: ReadonlyMap<string, number>;
  readonly names: readonly string[];
  /** Whether each name is one that every object inherits, such as `toString`, so that only an own property counts. */
  readonly ownOnly: readonly boolean[];
  readonly requiresNone: boolean;
  /** Whether to list an object's keys. That is slow for integer names, and misleads for inherited ones. */
  readonly suitsListing: boolean;
  readonly #all: readonly number[];
  /** For each index, the first required field from there on, or the count of all. */
  readonly #nextRequired: number[];
  readonly #hasOptional: boolean;

  constructor(fields: readonly Field[]) {
    // V8 interns the keys of an object, and interned strings compare by address.
    this.names = fields.map(({ name }) => Object.keys({ [name]: 0 })[0]);
    this.ownOnly = this.names.map((name) => name in Object.prototype);
    this.prefixes = new Snippets(fields.map(({ writeKey }) => `,${JSON.stringify(writeKey)}:`));
    this.indexes = new Map(this.names.map((name, index) => [name, index]));
    this.requiresNone = fields.every((field) => field.markedOptional);
    this.suitsListing = !this.names.some((name, index) => this.ownOnly[index] || /^\d+$/.test(name));
    this.#all = [...fields.keys()];
    this.#hasOptional = fields.some((field) => field.markedOptional);
    this.#nextRequired = [...fields.keys(), fields.length];
    for (let index = fields.length - 1; index >= 0; index--) {
      if (fields[index].markedOptional) this.#nextRequired[index] = this.#nextRequired[index + 1];
    }
  }

  /** Gives the indexes of the fields, without optional ones that `object` lacks, since looking up a missing name is slow. */
  indexesToRead(object: object): readonly number[] {
    if (!this.#hasOptional || !this.suitsListing) return this.#all;
    const listed: (string | number)[] = Object.getOwnPropertyNames(object);
    const { names } = this;
    let count = 0;
    let next = 0;
    for (let position = 0; position < listed.length; position++) {
      const name = listed[position] as string;
      if (name !== names[next]) {
        const index = this.indexes.get(name);
        if (index === undefined) continue;
        if (index < next || index > this.#nextRequired[next]) return this.#all;
        next = index;
      }
      listed[count++] = next++;
    }
    if (count === names.length || this.#nextRequired[next] < names.length) return this.#all;
    // A prototype or a proxy may supply what is not listed.
    if (Object.getPrototypeOf(object) !== Object.prototype || mayBeProxy(object)) return this.#all;
    if (count < listed.length) listed.length = count;
    return listed as number[];
  }

  valueIn(object: Members, index: number): unknown {
    const name = this.names[index];
    return this.ownOnly[index] && !Object.hasOwn(object, name) ? undefined : object[name];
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
