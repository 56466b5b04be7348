// Names for declarations. They are made of ASCII letters and digits alone, whatever text they come from.

import { printable } from "../../../base/errors/printable.ts";
import { type Blueprint, childBlueprints } from "../blueprints/blueprint.ts";
import { reachable } from "../graph.ts";

const MAX_NAME_LENGTH = 60;

function wordsOf(text: string): string[] {
  return (
    text
      .slice(0, MAX_NAME_LENGTH)
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .match(/[A-Za-z0-9]+/g) ?? []
  );
}

function pascalCase(text: string): string {
  const name = wordsOf(text)
    .map((word) => word[0].toUpperCase() + word.slice(1))
    .join("");
  return /^\d/.test(name) ? `Type${name}` : name;
}

export function snakeCase(text: string): string {
  return wordsOf(text.replace(/([a-z0-9])([A-Z])/g, "$1_$2"))
    .join("_")
    .toLowerCase();
}

function singular(name: string): string {
  const one = name.replace(/ies$/, "y").replace(/(ss|x|ch|sh|tus)es$|([^sui])s$/, "$1$2");
  return one === name ? `${name}Item` : one;
}

/** `wanted`, or else that with the first number that makes it new. */
export function freshName(wanted: string, taken: Map<string, number>): string {
  let name = wanted;
  while (taken.has(name)) {
    const serial = (taken.get(wanted) ?? 1) + 1;
    taken.set(wanted, serial);
    name = `${wanted}${serial}`;
  }
  taken.set(name, 1);
  return name;
}

/** What each child of a blueprint that is called `name` would be called. */
function childNames(
  blueprint: Blueprint,
  name: string,
  isDeclared: boolean,
): readonly (readonly [Blueprint, string])[] {
  const { form } = blueprint;
  if (form.kind === "struct")
    return childBlueprints(blueprint).map((child, at) => [child, pascalCase(form.members[at]?.key ?? "") || "Member"]);
  if (form.kind === "discriminated") return form.arms.map((arm) => [arm.blueprint, name + pascalCase(arm.tags[0])]);
  if (form.kind === "array" || form.kind === "record")
    return childBlueprints(blueprint).map((child, at) => [child, at === 0 ? singular(name) : `${name}Key`]);
  if (form.kind === "nullable") return [[form.inner, isDeclared ? `${name}Value` : name]];
  return childBlueprints(blueprint).map((child) => [child, name + (child.form.kind === "struct" ? "Object" : "Item")]);
}

/** A distinct name for each root and each blueprint that `isDeclared`: its own, or one after the key that holds it. */
export function nameBlueprints(
  roots: readonly Blueprint[],
  isDeclared: (blueprint: Blueprint) => boolean,
  reserved: readonly string[],
) {
  const taken = new Map(reserved.map((name) => [name, 1]));
  const names = new Map<Blueprint, string>();
  const hints = new Map(roots.map((root) => [root, { hint: "Root", owner: "" }]));
  const isRoot = new Set(roots);
  // A name that needs no change is not given away to one that is changed into it.
  const unchanged = roots.filter(({ name }) => name === pascalCase(name ?? "") && !taken.has(name));
  for (const blueprint of reachable([...unchanged, ...roots], childBlueprints)) {
    const { hint, owner } = hints.get(blueprint) ?? { hint: "Root", owner: "" };
    const wanted = (pascalCase(blueprint.name ?? "") || hint).slice(0, MAX_NAME_LENGTH);
    // The tag of each arm of a union is an enum of its own, and none has the better claim to the short name.
    const needsOwner =
      taken.has(wanted) ||
      (blueprint.name === undefined && blueprint.form.kind === "enum" && blueprint.form.values.length === 1);
    if (isRoot.has(blueprint) || isDeclared(blueprint))
      names.set(blueprint, freshName(needsOwner ? owner + wanted : wanted, taken));
    for (const [child, childHint] of childNames(blueprint, wanted, names.has(blueprint))) {
      if (!hints.has(child))
        hints.set(child, { hint: childHint, owner: blueprint.form.kind === "struct" ? wanted : owner });
    }
  }
  return names;
}

/** A description as lines that hold nothing but visible text and spaces. */
export function commentLines(description: string | undefined): string[] {
  const text = description?.trim() ?? "";
  return text === "" ? [] : text.split(/\r\n?|\n/).map((line) => printable(line.replaceAll("\t", " ")).trimEnd());
}

export function indent(lines: readonly string[], by: string): string[] {
  return lines.flatMap((line) => line.split("\n")).map((line) => (line === "" ? "" : by + line));
}
