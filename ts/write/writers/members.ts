// The fields of a struct, and the rules by which each is written.

import { isPlainObject } from "../../base/errors/describe.ts";
import { quote } from "../../base/errors/printable.ts";
import { type FieldDefault, unwrap } from "../../definitions/definition.ts";
import type { Field } from "../../definitions/fields.ts";
import type { Snippets } from "../bytes/snippets.ts";
import type { Output, Writer } from "../output.ts";
import { type Members, writeKey } from "./collections.ts";
import { writeAny } from "./untyped.ts";

export interface Member {
  readonly field: Field;
  /** Every object inherits something of this name, so only an own property counts. */
  readonly ownOnly: boolean;
  readonly write: Writer;
  /** Set while the default is being written, which may hold this field again. */
  writingDefault: boolean;
}

export function toMember(field: Field, write: Writer): Member {
  return { field, ownOnly: field.name in Object.prototype, write, writingDefault: false };
}

/** The field is simply left out when it holds `undefined`. */
function skipsUndefined(field: Field): boolean {
  return field.markedOptional && unwrap(field.definition).kind !== "void";
}

/** Writes one field, by every rule. `prefixes` has its `,"key":` at `index`. */
export function writeMember(out: Output, member: Member, prefixes: Snippets, index: number, object: Members): boolean {
  const { field } = member;
  const value = member.ownOnly && !Object.hasOwn(object, field.name) ? undefined : object[field.name];
  if (value === undefined) {
    if (!(member.ownOnly ? Object.hasOwn(object, field.name) : field.name in object)) {
      if (field.markedOptional) return true;
      out.mismatch(`the field ${quote(field.name)}`, value);
      return out.under(field.writeKey, object);
    }
    if (skipsUndefined(field)) return true;
  }
  const { omitsFields, options } = out.settings;
  const dropsNull = value === null && options.emitNullOptionalFields === false;
  if (dropsNull && field.optional && field.default === undefined) return true;
  const start = out.at;
  prefixes.write(out, index);
  const valueStart = out.at;
  if (!member.write(out, value)) return out.under(field.writeKey, object);
  if (!omitsFields || field.default === undefined) return true;
  const omits = options.omitDefaults || dropsNull;
  if (omits && matchesDefault(out, member, field.default, valueStart)) out.at = start;
  return true;
}

/** Compares what was written from `start` with what the default is written as, which also suits class instances. */
function matchesDefault(out: Output, member: Member, fallback: FieldDefault, start: number): boolean {
  if (member.writingDefault) return false;
  const { at: end, depth } = out;
  member.writingDefault = true;
  try {
    if (!member.write(out, fallback.make())) return false;
    const written = out.finished(start, end).slice();
    const usual = out.finished(end);
    return usual.length === written.length && usual.every((byte, index) => byte === written[index]);
  } finally {
    member.writingDefault = false;
    out.at = end;
    out.depth = depth;
  }
}

/** Whether parsing would give back all of `object`: it is plain, and holds nothing but the declared `names`. */
export function holdsOnly(out: Output, object: Members, names: { has(name: string): boolean } | undefined): boolean {
  if (!isPlainObject(object)) return out.mismatch("a plain object", object);
  if (names === undefined) return true;
  for (const name in object) {
    if (!names.has(name) && object[name] !== undefined) return out.unwritable(`${quote(name)} is not a field`);
  }
  return true;
}

/** Writes the properties that a struct with `unknownFields: "keep"` does not declare. */
export function keptWriter(fields: readonly Field[]): Writer {
  const names = new Set(fields.map((field) => field.name));
  const keys = new Set(fields.flatMap((field) => field.keys));
  return (out, object) => {
    for (const [key, value] of Object.entries(object as Members)) {
      if (names.has(key) || value === undefined) continue;
      writeKey(out, key);
      const fits = keys.has(key) ? out.unwritable("a declared field has this key") : writeAny(out, value);
      if (!fits) return out.under(key, object);
    }
    return true;
  };
}
