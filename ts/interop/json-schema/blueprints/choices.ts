// Combines the arms of `anyOf`, `oneOf` or a list of types into one form.

import type { Primitive } from "../../../definitions/definition.ts";
import { scalarKey } from "../checking/json-values.ts";
import { Blueprint, childBlueprints, type DiscriminatedForm, type Form, type Layout } from "./blueprint.ts";

/** Flattens a blueprint into its alternatives. A nested choice stays whole only if it has a residue. */
function alternativesOf(blueprint: Blueprint): readonly Blueprint[] {
  const { form, residue } = blueprint;
  if (form.kind === "never") return [];
  if (residue.length > 0) return [blueprint];
  if (form.kind === "nullable") return [...alternativesOf(form.inner), Blueprint.of({ kind: "null" })];
  return form.kind === "union" || form.kind === "discriminated"
    ? childBlueprints(blueprint).flatMap(alternativesOf)
    : [blueprint];
}

export function choiceOf(blueprints: readonly Blueprint[]): Layout {
  const given = [...new Set(blueprints)].filter(({ form }) => form.kind !== "never");
  const arms = given.filter(({ form, residue }) => form.kind !== "null" || residue.length > 0);
  if (arms.length === 0) return { form: { kind: given.length === 0 ? "never" : "null" }, residue: [] };
  if (arms.length === 1 && given.length === 1) return arms[0];
  if (arms.length === given.length) return { form: unionOf(arms), residue: [] };
  return { form: { kind: "nullable", inner: arms.length === 1 ? arms[0] : Blueprint.of(unionOf(arms)) }, residue: [] };
}

function unionOf(arms: readonly Blueprint[]): Form {
  if (arms.some(({ form, residue }) => form.kind === "any" && residue.length === 0)) return { kind: "any" };
  if (arms.every(({ form, residue }) => form.kind === "enum" && residue.length === 0)) {
    const values = arms.flatMap(({ form }) => valuesOf(form) ?? []);
    return { kind: "enum", values: distinct(values) };
  }
  return discriminatedOf([...new Set(arms.flatMap(alternativesOf))]) ?? { kind: "union", arms };
}

export function distinct<T extends Primitive>(values: readonly T[]): T[] {
  return [...new Map(values.map((value) => [scalarKey(value), value])).values()];
}

function valuesOf(form: Form): readonly Primitive[] | undefined {
  return form.kind === "enum" ? form.values : undefined;
}

function discriminatedOf(blueprints: readonly Blueprint[]): DiscriminatedForm | undefined {
  const structs = blueprints.map(({ form }) => form);
  if (!structs.every((form) => form.kind === "struct")) return undefined;
  for (const { key } of structs[0].members) {
    const tags = structs.map(({ members }) => {
      const member = members.find((one) => one.key === key && one.isRequired);
      return member && valuesOf(member.blueprint.outline);
    });
    const all = tags.flat();
    if (all.every((tag) => typeof tag === "string") && new Set(all).size === all.length) {
      return {
        kind: "discriminated",
        tag: key,
        arms: blueprints.map((blueprint, at) => ({ blueprint, tags: tags[at] as string[] })),
      };
    }
  }
  return undefined;
}

/** Returns forms that together accept every value of the blueprint, and perhaps more. */
export function outlinesOf(blueprint: Blueprint): readonly Form[] {
  const { form } = blueprint;
  if (form.kind === "nullable") return [...outlinesOf(form.inner), { kind: "null" }];
  const isChoice = form.kind === "union" || form.kind === "discriminated";
  return isChoice ? childBlueprints(blueprint).flatMap(outlinesOf) : [form];
}

/**
 * Returns the keys to omit around a whole blueprint, as well as in its structs. In writing, the blueprint's rules must
 * not see those keys, and one arm of a union must not keep a key that another arm omits.
 */
export function omittedAround(blueprint: Blueprint): readonly string[] {
  const { form, residue } = blueprint;
  const countsMembers = form.kind === "struct" && (form.size.min ?? form.size.max) !== undefined;
  if (form.kind !== "union" && residue.length === 0 && !countsMembers) return [];
  const structs = outlinesOf(blueprint).filter((outline) => outline.kind === "struct");
  const isDeclared = (key: string): boolean => structs.some(({ members }) => members.some((one) => one.key === key));
  return [...new Set(structs.flatMap(({ omitted }) => omitted))].filter((key) => !isDeclared(key));
}

export type JsonKind = "object" | "array" | "string" | "number" | "boolean" | "null";
export const JSON_KINDS: readonly JsonKind[] = ["object", "array", "string", "number", "boolean", "null"];

/** The kinds of JSON value that may fit a form. */
export function kindsOf(form: Form): readonly JsonKind[] {
  switch (form.kind) {
    case "any":
      return JSON_KINDS;
    case "never":
      return [];
    case "integer":
      return ["number"];
    case "tuple":
      return ["array"];
    case "record":
    case "struct":
    case "discriminated":
      return ["object"];
    case "enum":
      return [...new Set(form.values.map(kindOfValue))];
    case "nullable":
      return [...new Set([...kindsOf(form.inner.form), "null" as const])];
    case "union":
      return [...new Set(form.arms.flatMap((arm) => kindsOf(arm.form)))];
    default:
      return [form.kind];
  }
}

function kindOfValue(value: Primitive): JsonKind {
  if (value === null) return "null";
  return typeof value === "bigint" ? "number" : (typeof value as JsonKind);
}
