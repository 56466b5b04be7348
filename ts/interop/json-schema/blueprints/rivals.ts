// Finds the rivals in a `oneOf`: arms that may fit the same value. Only rivals need a check after parsing.

import { scalarKey } from "../checking/json-values.ts";
import { validatorFor } from "../checking/validator.ts";
import { cached } from "../graph.ts";
import type { SchemaNode } from "../reading/node.ts";
import type { Blueprint, Form, StructForm } from "./blueprint.ts";
import { kindsOf, outlinesOf } from "./choices.ts";

/**
 * Lists, for each arm, the other arms that might fit the same value. With no rivals, the first arm that fits is the
 * only one. If the arms' `nodes` are given, the values of an enum are tested against the other arms.
 */
export function rivalsOf(arms: readonly Blueprint[], nodes: readonly SchemaNode[] = []): number[][] {
  const groups = arms.map(outlinesOf);
  const refuses = (at: number, form: Form): boolean =>
    form.kind === "enum" && at in nodes && form.values.every((value) => validatorFor(nodes[at])(value) !== undefined);
  const rivals = arms.map((): number[] => []);
  for (const [at, group] of groups.entries()) {
    for (let earlier = 0; earlier < at; earlier++) {
      const isApart = (a: Form, b: Form): boolean => areApart(a, b) || refuses(at, a) || refuses(earlier, b);
      if (groups[earlier].every((a) => group.every((b) => isApart(a, b)))) continue;
      rivals[at].push(earlier);
      rivals[earlier].push(at);
    }
  }
  return rivals;
}

type ListForm = Extract<Form, { readonly kind: "array" | "tuple" }>;

const isList = (form: Form): form is ListForm => form.kind === "array" || form.kind === "tuple";

function areApart(a: Form, b: Form): boolean {
  if (a.kind === "struct" && b.kind === "struct") return excludes(a, b) || excludes(b, a);
  return isList(a) && isList(b) ? listsDiffer(a, b) : differOnSight(a, b);
}

const valueSets = new WeakMap<Form, ReadonlySet<unknown>>();

function differOnSight(a: Form, b: Form): boolean {
  if (a.kind === "enum" && b.kind === "enum") {
    const values = cached(valueSets, a, () => new Set(a.values.map(scalarKey)));
    return !b.values.some((value) => values.has(scalarKey(value)));
  }
  if (a === b) return a.kind === "never";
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

function lengthsOf(list: ListForm): readonly [fewest: number, most: number] {
  const { min = 0, max = Infinity } = list.size;
  if (list.kind === "array") return [min, max];
  return [Math.max(min, list.fewest), list.rest ? max : list.elements.length];
}

/** Whether the lists allow no common length, or differ in an element that every common length includes. */
function listsDiffer(a: ListForm, b: ListForm): boolean {
  const [[fewestOfA, mostOfA], [fewestOfB, mostOfB]] = [a, b].map(lengthsOf);
  const fewest = Math.max(fewestOfA, fewestOfB);
  if (fewest > Math.min(mostOfA, mostOfB)) return true;
  // Past the longer prefix, every element has the same schema.
  const prefix = Math.max(...[a, b].map((list) => (list.kind === "tuple" ? list.elements.length : 0)));
  const outlineAt = (list: ListForm, at: number): Form =>
    (list.kind === "array" ? list.element : (list.elements[at] ?? list.rest)).outline;
  const indexes = Array.from({ length: Math.min(fewest, prefix + 1) }, (_, at) => at);
  return indexes.some((at) => differOnSight(outlineAt(a, at), outlineAt(b, at)));
}
