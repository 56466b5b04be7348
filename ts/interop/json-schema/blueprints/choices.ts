// From the arms of `anyOf`, `oneOf` or a list of types to one form.

import type { Primitive } from "../../../definitions/definition.ts";
import { identityOf } from "../checking/json-values.ts";
import {
  Blueprint,
  childBlueprints,
  type DiscriminatedForm,
  type Form,
  type Layout,
  type StructForm,
} from "./blueprint.ts";

/** The alternatives of a blueprint, none of which is itself a plain choice. */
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
  if (arms.every(({ form }) => form.kind === "enum")) {
    const values = arms.flatMap(({ form }) => valuesOf(form) ?? []);
    return { kind: "enum", values: distinct(values) };
  }
  return discriminatedOf([...new Set(arms.flatMap(alternativesOf))]) ?? { kind: "union", arms };
}

export function distinct<T>(values: readonly T[]): T[] {
  return [...new Map(values.map((value) => [identityOf(value), value])).values()];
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

/** Whether it is plain that no value fits two of the blueprints, so that "the first that fits" means "the only one". */
export function areExclusive(blueprints: readonly Blueprint[]): boolean {
  const groups = blueprints.map(alternativesOf);
  return groups.every((group, at) =>
    groups.slice(0, at).every((earlier) => earlier.every((a) => group.every((b) => areApart(a.form, b.form)))),
  );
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

function areApart(a: Form, b: Form): boolean {
  if (a.kind === "struct" && b.kind === "struct") return excludes(a, b) || excludes(b, a);
  return differOnSight(a, b);
}

function differOnSight(a: Form, b: Form): boolean {
  if (a.kind === "enum" && b.kind === "enum") {
    return distinct([...a.values, ...b.values]).length === a.values.length + b.values.length;
  }
  const kinds = kindsOf(a);
  return !kindsOf(b).some((kind) => kinds.includes(kind));
}

/** Whether `a` requires a member that `b` cannot have. */
function excludes(a: StructForm, b: StructForm): boolean {
  return a.members.some(({ key, blueprint, isRequired }) => {
    if (!isRequired) return false;
    const other = b.members.find((member) => member.key === key);
    return other === undefined ? !b.isOpen : differOnSight(blueprint.outline, other.blueprint.outline);
  });
}
