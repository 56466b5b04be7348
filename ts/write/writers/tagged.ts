import { OPEN_BRACE } from "../../base/ascii.ts";
import { isObject } from "../../base/errors/describe.ts";
import { listAlternatives, quote } from "../../base/errors/printable.ts";
import { ANY, type DiscriminatedDefinition } from "../../definitions/definition.ts";
import { safeParse } from "../../read/calls.ts";
import { isUnlisted } from "../encode/unions.ts";
import type { Writer } from "../output.ts";
import { writeKey } from "./collections.ts";
import { holdsOnly } from "./members.ts";
import { typeOver, writtenSince } from "./read-back.ts";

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

interface Choices {
  /** The writer of each arm, which writes the tag too. */
  readonly arms: ArmWriters;
  readonly other: Writer | undefined;
  /** Finds the arm for a value that a hook has made, which may lack its tag. */
  readonly hidden: Writer | undefined;
}

export function discriminatedWriter(name: string, key: string, { arms, other, hidden }: Choices): Writer {
  const expected = listTags(arms);
  return (out, value) => {
    if (!isObject(value)) return hidden?.(out, value) ?? out.mismatch("an object", value);
    const write = arms.get(value[name]);
    if (write !== undefined) return write(out, value);
    if (value[name] === undefined && other !== undefined) {
      if (hidden === undefined) return other(out, value);
      if (out.attempt(other, value)) return true;
    }
    if (hidden !== undefined) return hidden(out, value);
    out.mismatch(expected, value[name]);
    return out.under(key, value);
  };
}

/** Refuses a value without a tag or with a listed one, since that would not read back as the fallback. */
export function fallbackWriter(union: DiscriminatedDefinition, write: Writer, keyOf: (name: string) => string): Writer {
  const names = [union.tag, ...(union.outerTags ?? []).map(([name]) => name)];
  const declared = names.map((name) => ({ name, key: keyOf(name), definition: ANY }));
  const Tags = typeOver({ kind: "struct", declared, unknownFields: "ignore" });
  return (out, value) => {
    const start = out.at;
    if (!write(out, value)) return false;
    const options = { nonFiniteNumbers: true, maxDepth: out.settings.maxDepth };
    const tags = safeParse(Tags, writtenSince(out, start), options).value;
    return isUnlisted(union, tags) || out.mismatch("a value with an unlisted tag", value);
  };
}
