// Names for declarations. They are made of ASCII letters and digits alone, whatever text they come from.

import { printable } from "../../../base/errors/printable.ts";
import { type Blueprint, childBlueprints } from "../blueprints/blueprint.ts";
import { reachable } from "../graph.ts";

const MAX_NAME_LENGTH = 60;

function wordsOf(text: string): string[] {
  return (
    text
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .match(/[A-Za-z0-9]+/g) ?? []
  );
}

export function pascalCase(text: string): string {
  const name = wordsOf(text)
    .map((word) => word[0].toUpperCase() + word.slice(1))
    .join("");
  return /^\d/.test(name) ? `Type${name}` : name;
}

function shortName(text: string): string {
  return pascalCase(text.slice(0, MAX_NAME_LENGTH));
}

export function snakeCase(text: string): string {
  return wordsOf(text.replace(/([a-z0-9])([A-Z])/g, "$1_$2").slice(0, MAX_NAME_LENGTH))
    .join("_")
    .toLowerCase();
}

function singular(name: string): string {
  const one = name.replace(/ies$/, "y").replace(/(ss|x|ch|sh|tus)es$|([^sui])s$/, "$1$2");
  return one === name ? `${name}Item` : one;
}

/** Takes the name `wanted`, with the first number that makes it unique appended if necessary. */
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

/** Suggests a name for each child of a blueprint that is called `name`. */
function childNames(
  blueprint: Blueprint,
  name: string,
  isDeclared: boolean,
): readonly (readonly [Blueprint, string])[] {
  const { form } = blueprint;
  if (form.kind === "struct")
    return childBlueprints(blueprint).map((child, at) => [child, shortName(form.members[at]?.key ?? "") || "Member"]);
  if (form.kind === "discriminated") return form.arms.map((arm) => [arm.blueprint, name + shortName(arm.tags[0])]);
  if (form.kind === "array" || form.kind === "record")
    return childBlueprints(blueprint).map((child, at) => [child, at === 0 ? singular(name) : `${name}Key`]);
  if (form.kind === "nullable") return [[form.inner, isDeclared ? `${name}Value` : name]];
  return childBlueprints(blueprint).map((child) => [child, name + (child.form.kind === "struct" ? "Object" : "Item")]);
}

/** A blueprint that is declared whether or not anything refers to it. */
export interface Root {
  readonly blueprint: Blueprint;
  /** The blueprint that this root copies under another name. */
  readonly original?: Blueprint | undefined;
  /** The operation whose request or response body this root is. */
  readonly operation?: string | undefined;
}

/** The name suggested for an unnamed blueprint, and the name of the struct that holds it. */
interface Hint {
  readonly hint: string;
  readonly owner: string;
}

const TOP: Hint = { hint: "Root", owner: "" };

/** Gives a distinct name to each root and declared blueprint: its own name, or one made from the key that holds it. */
export class Names {
  readonly all = new Map<Blueprint, string>();
  readonly #taken: Map<string, number>;
  readonly #hints = new Map<Blueprint, Hint>();
  readonly #isDeclared: (blueprint: Blueprint) => boolean;

  constructor(roots: readonly Root[], isDeclared: (blueprint: Blueprint) => boolean, reserved: readonly string[]) {
    this.#taken = new Map(reserved.map((name) => [name, 1]));
    this.#isDeclared = isDeclared;
    const schemas = roots.flatMap(({ blueprint, operation }) => (operation === undefined ? blueprint : []));
    const bodies = roots.filter(({ operation }) => operation !== undefined);
    // Names that are valid as written go first, so that a converted name cannot take one of them.
    const unchanged = schemas.filter(({ name }) => name === shortName(name ?? "") && !this.#taken.has(name));
    const ordered = new Set([...unchanged, ...schemas]);
    for (const root of ordered) {
      this.#hints.set(root, TOP);
      this.#give(root, this.#wanted(root));
    }
    // Bodies are looked up by their operation's id, so their names are never shortened.
    for (const { blueprint } of bodies) this.#give(blueprint, blueprint.name ?? "");
    this.#nameAllBelow(ordered);
    // The parts of bodies are named last, so that adding operations changes no name within the schemas.
    this.#nameAllBelow(
      bodies.map(({ blueprint, original = blueprint }) => {
        if (!this.#hints.has(original)) this.#hints.set(original, { hint: `${blueprint.name}`, owner: "" });
        return original;
      }),
    );
  }

  /** Takes an unused name for something that is not a blueprint. */
  fresh(wanted: string): string {
    return freshName(wanted, this.#taken);
  }

  /** Takes a second name for a blueprint whose first name cannot be declared. */
  substitute(blueprint: Blueprint): string {
    const owner = this.#hints.get(blueprint)?.owner;
    const name = this.all.get(blueprint);
    return this.fresh(owner && blueprint.name === undefined ? owner + name : `${name}Data`);
  }

  #wanted(blueprint: Blueprint): string {
    return (shortName(blueprint.name ?? "") || (this.#hints.get(blueprint) ?? TOP).hint).slice(0, MAX_NAME_LENGTH);
  }

  #give(blueprint: Blueprint, wanted: string): void {
    if (!this.all.has(blueprint)) this.all.set(blueprint, this.fresh(wanted));
  }

  #nameAllBelow(starts: Iterable<Blueprint>): void {
    for (const blueprint of reachable(starts, childBlueprints)) {
      const { form, name } = blueprint;
      const { owner } = this.#hints.get(blueprint) ?? TOP;
      const wanted = this.#wanted(blueprint);
      // Each arm of a union has a one-value enum as its tag, so all of these are prefixed and none gets the short name.
      const needsOwner =
        this.#taken.has(wanted) || (name === undefined && form.kind === "enum" && form.values.length === 1);
      if (this.#isDeclared(blueprint)) this.#give(blueprint, needsOwner ? owner + wanted : wanted);
      for (const [child, hint] of childNames(blueprint, wanted, this.all.has(blueprint))) {
        if (!this.#hints.has(child)) this.#hints.set(child, { hint, owner: form.kind === "struct" ? wanted : owner });
      }
    }
  }
}

/** Splits a description into lines that hold only visible text and spaces. */
export function commentLines(description: string | undefined): string[] {
  const text = description?.trim() ?? "";
  return text === "" ? [] : text.split(/\r\n?|\n/).map((line) => printable(line.replaceAll("\t", " ")).trimEnd());
}

export function indent(lines: readonly string[], by: string): string[] {
  return lines.flatMap((line) => line.split("\n")).map((line) => (line === "" ? "" : by + line));
}
