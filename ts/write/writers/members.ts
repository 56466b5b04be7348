// The fields of a struct, and the rules by which each is written.

import { isPlainObject } from "../../base/errors/describe.ts";
import { quote } from "../../base/errors/printable.ts";
import type { Field } from "../../definitions/fields.ts";
import type { Members } from "../encode/collections.ts";
import { skipsUndefined } from "../encode/structs.ts";
import type { Output, Writer } from "../output.ts";
import { writeKey } from "./collections.ts";
import type { FieldList } from "./field-list.ts";

export interface Struct {
  readonly fields: readonly Field[];
  readonly writers: readonly Writer[];
  readonly list: FieldList;
}

/** Writes one field, or leaves it out if it is missing or the options omit it. */
export function writeMember(
  out: Output,
  { fields, writers, list }: Struct,
  index: number,
  object: Members,
  value: unknown,
): boolean {
  const field = fields[index];
  if (value === undefined) {
    if (skipsUndefined(field)) return true;
    const name = list.names[index];
    if (!(list.ownOnly[index] ? Object.hasOwn(object, name) : name in object)) {
      if (field.markedOptional) return true;
      out.mismatch(`the field ${quote(name)}`, value);
      return out.under(field.writeKey, object);
    }
  }
  const { omitsFields, options } = out.settings;
  const dropsNull = value === null && options.emitNullOptionalFields === false;
  if (dropsNull && field.optional && field.default === undefined) return true;
  const start = out.at;
  list.prefixes.write(out, index);
  const valueStart = out.at;
  if (!writers[index](out, value)) return out.under(field.writeKey, object);
  if (!omitsFields || field.default === undefined) return true;
  const omits = options.omitDefaults || dropsNull;
  if (omits && matchesDefault(out, field, writers[index], valueStart)) out.at = start;
  return true;
}

/** The fields whose defaults are being written. A default may hold the same field again, which must not recurse. */
const writingDefault = /* @__PURE__ */ new Set<Field>();

/** Compares what was written from `start` with what the default is written as, which also suits class instances. */
function matchesDefault(out: Output, field: Field, write: Writer, start: number): boolean {
  if (writingDefault.has(field)) return false;
  const { at: end, depth } = out;
  writingDefault.add(field);
  try {
    if (!write(out, field.default?.make())) return false;
    const written = out.finished(start, end).slice();
    const usual = out.finished(end);
    return usual.length === written.length && usual.every((byte, index) => byte === written[index]);
  } finally {
    writingDefault.delete(field);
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
export function keptWriter(fields: readonly Field[], write: Writer): Writer {
  const names = new Set(fields.map((field) => field.name));
  const keys = new Set(fields.flatMap((field) => field.keys));
  return (out, object) => {
    for (const [key, value] of Object.entries(object as Members)) {
      if (names.has(key) || value === undefined) continue;
      writeKey(out, key);
      const fits = keys.has(key) ? out.unwritable("a declared field has this key") : write(out, value);
      if (!fits) return out.under(key, object);
    }
    return true;
  };
}
