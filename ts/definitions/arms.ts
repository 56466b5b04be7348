// The arms of a discriminated union, each with its tag as a field.

import { isObject } from "../base/errors/describe.ts";
import { quote } from "../base/errors/printable.ts";
import {
  type CustomDefinition,
  type DeclaredField,
  type Definition,
  type DiscriminatedDefinition,
  type Primitive,
  type StructDefinition,
  type TaggedArms,
  unwrap,
} from "./definition.ts";
import { spellPrimitive } from "./fields.ts";

const completedArms = /* @__PURE__ */ new WeakMap<DiscriminatedDefinition, TaggedArms>();

/** Under any checks, hooks and further unions, each arm is a struct that starts with the tags. */
export function armsOf(union: DiscriminatedDefinition): TaggedArms {
  let arms = union.tagged ?? completedArms.get(union);
  if (arms === undefined) {
    arms = union.declared.map(([name, arm]) => withTag(arm, union.tag, name));
    if (new Set(arms.map(([tag]) => spellPrimitive(tag))).size < arms.length) {
      throw new TypeError("Two arms of a t.discriminated have the same tag");
    }
    completedArms.set(union, arms);
  }
  return arms;
}

/** The tag is the arm's name, unless the arm declares it as a literal. */
function withTag(arm: Definition, key: string, name: string): TaggedArms[number] {
  const inner = arm.kind === "meta" ? arm : unwrap(arm);
  if (inner.kind === "check" || inner.kind === "meta" || inner.kind === "custom") {
    const [tag, tagged] = withTag(inner.inner, key, name);
    return [tag, { ...(inner.kind === "custom" ? writingTag(inner, key, tag) : inner), inner: tagged }];
  }
  if (inner.kind === "discriminated" && inner.tag !== key) return withOuterTag(inner, key, name);
  if (inner.kind !== "struct" && inner.kind !== "void") {
    throw new TypeError(
      `The arm ${quote(name)} of t.discriminated must be a struct, or a t.discriminated on another key`,
    );
  }
  const struct: StructDefinition = inner.kind === "struct" ? inner : { kind: "struct", declared: [] };
  const own = struct.declared.find((field) => field.name === key);
  const literal = own && unwrap(own.definition);
  const isLiteral = literal?.kind === "enum" && literal.members.length === 1 && literal.fallback === undefined;
  const tag = isLiteral && literal.members[0].json === literal.members[0].value ? literal.members[0].json : name;
  const definition: Definition = { kind: "enum", members: [{ value: tag, json: tag }], isTag: true };
  const declared: DeclaredField[] = [
    { name: key, key, definition },
    ...struct.declared.filter((field) => field !== own),
  ];
  return [tag, { ...struct, declared, hasUncheckedKeys: true }];
}

/** Adds the tag to what a `stringify` hook returns, since the hook was written for a struct without it. */
function writingTag(custom: CustomDefinition, key: string, tag: Primitive): CustomDefinition {
  const { stringify } = custom;
  const tagged = (made: unknown): unknown =>
    isObject(made) && made[key] === undefined ? { ...made, [key]: tag } : made;
  return { ...custom, stringify: stringify && ((value, options) => tagged(stringify(value, options))) };
}

function withOuterTag(union: DiscriminatedDefinition, key: string, name: string): TaggedArms[number] {
  const own = armsOf(union);
  const arms = own.map(([, arm]) => withTag(arm, key, name));
  const [[tag]] = arms;
  if (arms.some(([other]) => other !== tag)) {
    throw new TypeError(`The arms within the arm ${quote(name)} of t.discriminated differ in ${quote(key)}`);
  }
  const other = union.fallback;
  const fallback: CustomDefinition | undefined = other && {
    ...other,
    parse: (value, options) => ({ [key]: tag, ...(other.parse(value, options) as object) }),
  };
  const outerTags = [...(union.outerTags ?? []), [key, tag] as const];
  return [tag, { ...union, tagged: arms.map(([, arm], index) => [own[index][0], arm]), fallback, outerTags }];
}

/** Whether the arm's result comes from a hook, and so may lack the tag. */
export function hidesTag(arm: Definition): boolean {
  if (arm.kind === "discriminated") return armsOf(arm).some(([, inner]) => hidesTag(inner));
  return arm.kind === "custom" || ("inner" in arm && hidesTag(arm.inner));
}
