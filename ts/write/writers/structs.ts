// One function writes every struct, so it is hot after a few messages whatever their types are.

import { OPEN_BRACE } from "../../base/ascii.ts";
import { isObject, tagOf } from "../../base/errors/describe.ts";
import { Snippets } from "../bytes/snippets.ts";
import type { Output, Writer } from "../output.ts";
import type { Members } from "./collections.ts";
import { holdsOnly, keptWriter, type Member, writeMember } from "./members.ts";
import { writeText } from "./scalars.ts";

/** What the usual case needs of each member lies in flat arrays, since with many types it is seldom in the cache. */
class StructWriter {
  readonly #members: readonly Member[];
  readonly #names: readonly string[];
  readonly #writers: readonly Writer[];
  readonly #prefixes: Snippets;
  readonly #indexes: ReadonlyMap<string, number>;
  /** For each index, the first required member from there on, or the count of all. */
  readonly #nextRequired: number[];
  readonly #writeKept: Writer | undefined;

  constructor(members: readonly Member[], keepsUnknown: boolean) {
    const fields = members.map((member) => member.field);
    this.#members = members;
    // As keys of an object, names are interned, and then compare by address.
    this.#names = fields.map(({ name }) => Object.keys({ [name]: 0 })[0]);
    this.#writers = members.map((member) => member.write);
    this.#prefixes = new Snippets(fields.map(({ writeKey }) => `,${JSON.stringify(writeKey)}:`));
    this.#indexes = new Map(this.#names.map((name, index) => [name, index]));
    this.#nextRequired = [...fields.keys(), fields.length];
    for (let index = fields.length - 1; index >= 0; index--) {
      if (fields[index].markedOptional) this.#nextRequired[index] = this.#nextRequired[index + 1];
    }
    this.#writeKept = keepsUnknown ? keptWriter(fields) : undefined;
  }

  /** Reading by a name that varies is slow, so the engine is asked for all of an ordinary object's values at once. */
  write(out: Output, object: unknown): boolean {
    if (!isObject(object)) return out.mismatch("an object", object);
    const indexes = out.settings.omitsFields ? undefined : this.#indexesOf(object, out.exact);
    const values = indexes && Object.values(object);
    if (indexes === undefined || values?.length !== indexes.length) return this.#writeByName(out, object);
    if (!out.enter(object)) return false;
    const start = out.at;
    for (let position = 0; position < indexes.length; position++) {
      const index = indexes[position];
      const value = values[position];
      if (value === undefined) {
        if (!writeMember(out, this.#members[index], this.#prefixes, index, object)) return false;
        continue;
      }
      this.#prefixes.write(out, index);
      const write = this.#writers[index];
      if (write === writeText && typeof value === "string") out.string(value);
      else if (!write(out, value)) return out.under(this.#members[index].field.writeKey, object);
    }
    return out.close(start, OPEN_BRACE);
  }

  /** The members that `object` has, if they are its only properties, are in order, and include all that are required. */
  #indexesOf(object: Members, mustBePlain: boolean): readonly number[] | undefined {
    const listed: (string | number)[] = Object.getOwnPropertyNames(object);
    const names = this.#names;
    let next = 0;
    for (let position = 0; position < listed.length; position++) {
      const name = listed[position] as string;
      if (next === names.length) return undefined;
      if (name !== names[next]) {
        const index = this.#indexes.get(name) ?? -1;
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

  #writeByName(out: Output, object: Members): boolean {
    const members = this.#members;
    const requiresNone = this.#nextRequired[0] === members.length;
    if (requiresNone && isContainer(object)) return out.mismatch("an object with fields", object);
    if (out.exact && !holdsOnly(out, object, this.#writeKept === undefined ? this.#indexes : undefined)) return false;
    if (!out.enter(object)) return false;
    const start = out.at;
    for (let index = 0; index < members.length; index++) {
      if (!writeMember(out, members[index], this.#prefixes, index, object)) return false;
    }
    return (this.#writeKept === undefined || this.#writeKept(out, object)) && out.close(start, OPEN_BRACE);
  }
}

export function structWriter(members: readonly Member[], keepsUnknown: boolean): Writer {
  const writer = new StructWriter(members, keepsUnknown);
  return writer.write.bind(writer);
}

const CONTAINERS =
  /^(?:Promise|Date|RegExp|Response|Headers|FormData|URLSearchParams|\w*(?:Map|Set|Array|ArrayBuffer))$/;

/** In a struct that requires no field, a Map or a forgotten `await` would come out as `{}`. */
function isContainer(object: object): boolean {
  return object.constructor !== Object && CONTAINERS.test(tagOf(object));
}
