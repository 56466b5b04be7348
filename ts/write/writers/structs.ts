// All struct types share the code of one function, so the engine optimises it early however many types there are.

import { OPEN_BRACE } from "../../base/ascii.ts";
import { isObject } from "../../base/errors/describe.ts";
import type { Field } from "../../definitions/fields.ts";
import { isContainer } from "../encode/structs.ts";
import type { Writer } from "../output.ts";
import { fieldListOf } from "./field-list.ts";
import { holdsOnly, keptWriter, type Struct, writeMember } from "./members.ts";
import { writeText } from "./scalars.ts";

/** `writers` has one for each field. If the struct keeps undeclared keys, one more writes their values. */
export function structWriter(fields: readonly Field[], writers: readonly Writer[]): Writer {
  const keepsUnknown = writers.length > fields.length;
  const list = fieldListOf(fields);
  const struct: Struct = { fields, writers, list };
  const writeKept = keepsUnknown ? keptWriter(fields, writers[fields.length]) : undefined;
  return (out, object) => {
    if (!isObject(object)) return out.mismatch("an object", object);
    // Where every field is optional, a Map or a Set would otherwise be written as `{}`.
    if (list.requiresNone && isContainer(object)) return out.mismatch("an object with fields", object);
    if (out.exact && !holdsOnly(out, object, keepsUnknown ? undefined : list.indexes)) return false;
    if (!out.enter(object)) return false;
    const start = out.at;
    const { names, prefixes } = list;
    const indexes = list.indexesToRead(object);
    let position = 0;
    // Reading by a name that varies is slow, except in a loop over the object's own keys.
    if (list.suitsListing && !out.settings.omitsFields) {
      for (const name in object) {
        if (position === indexes.length || name !== names[indexes[position]]) break;
        const index = indexes[position++];
        const value = object[name];
        if (value === undefined) {
          if (!writeMember(out, struct, index, object, value)) return false;
          continue;
        }
        prefixes.write(out, index);
        const write = writers[index];
        if (write === writeText && typeof value === "string") out.string(value);
        else if (!write(out, value)) return out.under(fields[index].writeKey, object);
      }
    }
    while (position < indexes.length) {
      const index = indexes[position++];
      const value = list.valueIn(object, index);
      if (value === undefined || out.settings.omitsFields) {
        if (!writeMember(out, struct, index, object, value)) return false;
        continue;
      }
      // This repeats `writeMember`, so that each level of a recursive type takes only one frame of the call stack.
      prefixes.write(out, index);
      if (!writers[index](out, value)) return out.under(fields[index].writeKey, object);
    }
    // Each member was written after a comma, and `close` turns the first comma into the opening brace.
    return (writeKept === undefined || writeKept(out, object)) && out.close(start, OPEN_BRACE);
  };
}
