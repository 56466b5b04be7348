import { isObject } from "../../base/errors/describe.ts";
import { armsOf, hidesTag } from "../../definitions/arms.ts";
import type { DiscriminatedDefinition, Primitive } from "../../definitions/definition.ts";
import { spellPrimitive } from "../../definitions/fields.ts";
import type { Members } from "./collections.ts";
import { type Encoder, within } from "./encoding.ts";

/** Takes the first arm that fits. Where the arms overlap, the writer may find that another one reads back better. */
export function unionEncoder(arms: readonly Encoder[], overlaps: boolean): Encoder {
  const encode: Encoder = (value, run, depth) => {
    // Results are cached, since each arm of an outer union may reach this one, which would take exponential time.
    let known: Map<unknown, unknown> | undefined;
    if (run.openUnions > 0 && typeof value === "object") {
      run.outcomes ??= new Map();
      known = run.outcomes.get(encode) ?? new Map();
      run.outcomes.set(encode, known);
      if (known.has(value)) return known.get(value);
    }
    let json: unknown;
    run.openUnions++;
    for (let index = 0; index < arms.length && json === undefined; index++) json = arms[index](value, run, depth);
    run.openUnions--;
    known?.set(value, json);
    return overlaps || typeof value === "object" ? run.rough(json) : json;
  };
  return encode;
}

export function taggedEncoder(tags: readonly string[], arms: readonly Encoder[]): Encoder {
  return (value, run, depth) => {
    const { tag, value: inner } = (isObject(value) ? value : {}) as Members;
    const json = arms[tags.indexOf(tag as string)]?.(inner, run, within(depth));
    return json === undefined ? undefined : { [tag as string]: json };
  };
}

/** Whether JSON with these members is read as the fallback of `union`. */
export function isUnlisted(union: DiscriminatedDefinition, json: unknown): boolean {
  const spelt = (name: string): string | undefined => {
    const tag = isObject(json) && Object.hasOwn(json, name) ? json[name] : undefined;
    return tag === undefined || (typeof tag === "object" && tag !== null)
      ? undefined
      : spellPrimitive(tag as Primitive);
  };
  const own = spelt(union.tag);
  if (own === undefined || armsOf(union).some(([tag]) => spellPrimitive(tag) === own)) return false;
  return (union.outerTags ?? []).every(([name, tag]) => spellPrimitive(tag) === spelt(name));
}

/** `arms` has one for each tag, and then one for the fallback if there is one. */
export function discriminatedEncoder(union: DiscriminatedDefinition, arms: readonly Encoder[]): Encoder {
  const tagged = armsOf(union);
  const byTag = new Map<unknown, Encoder>(tagged.map(([tag], index) => [tag, arms[index]]));
  const hidden = arms.filter((_, index) => index < tagged.length && hidesTag(tagged[index][1]));
  const encodeHidden = unionEncoder(hidden, true);
  const { tag: name } = union;
  return (value, run, depth) => {
    const tag = isObject(value) ? value[name] : null;
    const arm = isObject(value) ? byTag.get(tag) : undefined;
    if (arm !== undefined) return arm(value, run, depth);
    const other = tag === undefined ? arms[tagged.length]?.(value, run, depth) : undefined;
    return isUnlisted(union, other) ? other : encodeHidden(value, run, depth);
  };
}
