// One function writes every struct, so it is hot after a few messages whatever their types are.

import { OPEN_BRACE } from "../../base/ascii.ts";
import { isObject, tagOf } from "../../base/errors/describe.ts";
import { JsonNumber } from "../../base/json-number.ts";
import type { Field } from "../../definitions/fields.ts";
import type { Output, Writer } from "../output.ts";
import type { Members } from "./collections.ts";
import { fieldListOf } from "./field-list.ts";
import { holdsOnly, keptWriter, type Struct, writeMember } from "./members.ts";
import { writeText } from "./scalars.ts";

export function structWriter(fields: readonly Field[], writers: readonly Writer[], keepsUnknown: boolean): Writer {
  const list = fieldListOf(fields);
  const struct: Struct = { fields, writers, list, writeKept: keepsUnknown ? keptWriter(fields) : undefined };
  // Reading by a name that varies is slow, so the engine is asked for all of an ordinary object's values at once.
  return (out, object) => {
    if (!isObject(object)) return out.mismatch("an object", object);
    const indexes = out.settings.omitsFields ? undefined : list.indexesIn(object, out.exact);
    const values = indexes && Object.values(object);
    if (indexes === undefined || values?.length !== indexes.length) return writeByName(out, struct, object);
    if (!out.enter(object)) return false;
    const start = out.at;
    const { prefixes } = list;
    for (let position = 0; position < indexes.length; position++) {
      const index = indexes[position];
      const value = values[position];
      if (value === undefined) {
        if (!writeMember(out, struct, index, object)) return false;
        continue;
      }
      prefixes.write(out, index);
      const write = writers[index];
      if (write === writeText && typeof value === "string") out.string(value);
      else if (!write(out, value)) return out.under(fields[index].writeKey, object);
    }
    return out.close(start, OPEN_BRACE);
  };
}

function writeByName(out: Output, struct: Struct, object: Members): boolean {
  const { fields, list, writeKept } = struct;
  if (list.requiresNone && isContainer(object)) return out.mismatch("an object with fields", object);
  if (out.exact && !holdsOnly(out, object, writeKept === undefined ? list.indexes : undefined)) return false;
  if (!out.enter(object)) return false;
  const start = out.at;
  for (let index = 0; index < fields.length; index++) {
    if (!writeMember(out, struct, index, object)) return false;
  }
  return (writeKept === undefined || writeKept(out, object)) && out.close(start, OPEN_BRACE);
}

const CONTAINERS =
  /^(?:Promise|Date|RegExp|Response|Headers|FormData|URLSearchParams|\w*(?:Map|Set|Array|ArrayBuffer))$/;

/** In a struct that requires no field, a Map or a forgotten `await` would come out as `{}`. */
function isContainer(object: object): boolean {
  return object.constructor !== Object && (object instanceof JsonNumber || CONTAINERS.test(tagOf(object)));
}
