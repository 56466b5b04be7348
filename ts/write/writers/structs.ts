import { OPEN_BRACE } from "../../base/ascii.ts";
import { isObject, tagOf } from "../../base/errors/describe.ts";
import type { Writer } from "../output.ts";
import { holdsOnly, keptWriter, type Member, writeMember } from "./members.ts";

export function structWriter(members: readonly Member[], keepsUnknown: boolean): Writer {
  const fields = members.map((member) => member.field);
  const names = keepsUnknown ? undefined : new Set(fields.map((field) => field.name));
  const writeKept = keepsUnknown ? keptWriter(fields) : undefined;
  return (out, value) => {
    if (!isObject(value)) return out.mismatch("an object", value);
    if (out.exact && !holdsOnly(out, value, names)) return false;
    if (!out.enter(value)) return false;
    const start = out.at;
    for (let index = 0; index < members.length; index++) {
      if (!writeMember(out, members[index], value)) return false;
    }
    return (writeKept === undefined || writeKept(out, value)) && out.close(start, OPEN_BRACE);
  };
}

const CONTAINERS =
  /^(?:Promise|Date|RegExp|Response|Headers|FormData|URLSearchParams|\w*(?:Map|Set|Array|ArrayBuffer))$/;

/** For a struct that requires no field, where a Map or a forgotten `await` would come out as `{}`. */
export function refusingContainers(write: Writer): Writer {
  return (out, value) =>
    isObject(value) && value.constructor !== Object && CONTAINERS.test(tagOf(value))
      ? out.mismatch("an object with fields", value)
      : write(out, value);
}
