import { OPEN_BRACE } from "../../base/ascii.ts";
import { isObject } from "../../base/errors/describe.ts";
import { listAlternatives, quote } from "../../base/errors/printable.ts";
import type { Writer } from "../output.ts";
import { writeKey } from "./collections.ts";
import { holdsOnly } from "./members.ts";
import type { ReadsBack } from "./union.ts";

type ArmWriters = ReadonlyMap<unknown, Writer>;

function listTags(arms: ArmWriters): string {
  return listAlternatives([...arms.keys()].map((tag) => (typeof tag === "string" ? quote(tag) : String(tag))));
}

export function taggedUnionWriter(arms: ArmWriters): Writer {
  const expected = `the tag ${listTags(arms)}`;
  const names = new Set(["tag", "value"]);
  return (out, value) => {
    if (!isObject(value)) return out.mismatch("{ tag, value }", value);
    const tag = value.tag as string;
    const write = arms.get(tag);
    if (write === undefined) return out.mismatch(expected, tag);
    if ((out.exact && !holdsOnly(out, value, names)) || !out.enter(value)) return false;
    const start = out.at;
    writeKey(out, tag);
    return write(out, value.value) ? out.close(start, OPEN_BRACE) : out.under(tag, value);
  };
}

/** Each arm writes the tag itself, as its first field. */
export function discriminatedWriter(name: string, key: string, arms: ArmWriters, other: Writer | undefined): Writer {
  const expected = listTags(arms);
  return (out, value) => {
    if (!isObject(value)) return out.mismatch("an object", value);
    const write = value[name] === undefined ? other : arms.get(value[name]);
    if (write !== undefined) return write(out, value);
    out.mismatch(expected, value[name]);
    return out.under(key, value);
  };
}

/** A value without a tag, or with a listed one, would not come back as the fallback. */
export function fallbackWriter(write: Writer, readsBack: ReadsBack): Writer {
  return (out, value) => {
    const start = out.at;
    return write(out, value) && (readsBack(out, start, value) || out.mismatch("a value with an unlisted tag", value));
  };
}
