// What a generated module declares, in which order and under which names, and what the options change in each type.

import { type Blueprint, childBlueprints, type Form, type StructForm } from "../blueprints/blueprint.ts";
import { cached, inDependencyOrder, leadingTo, reachable } from "../graph.ts";
import type { SchemaNode } from "../reading/node.ts";
import { isBuiltIn, isGlobal } from "./globals.ts";
import { Names, type Root } from "./names.ts";
import type { GenerateOptions } from "./options.ts";
import { chosen, type Roots } from "./roots.ts";
import { type FieldNames, fieldNamesOf } from "./typescript-fields.ts";
import { leftoverFormats, type Scalar, scalarOf } from "./typescript-scalars.ts";
import { wholeBlueprints } from "./whole.ts";

export const RESERVED = ["Infer", "Type", "Object", "RegExp", "Symbol"];

/** Returns the rules of a blueprint that `t` cannot express. */
export function leftovers({ form, residue }: Blueprint): readonly SchemaNode[] {
  return [...residue, ...leftoverFormats(form).map((format) => ({ rules: { format } }))];
}

export function isUnique(form: Form): boolean {
  return "isUnique" in form && form.isUnique;
}

function countsMembers({ form }: Blueprint): boolean {
  return form.kind === "struct" && (form.size.min ?? form.size.max) !== undefined;
}

/** Returns the blueprint and, if it is a choice, its arms at any depth. */
export function withArms(blueprint: Blueprint): Blueprint[] {
  const armsOf = (one: Blueprint) =>
    /^(union|discriminated|nullable)$/.test(one.form.kind) ? childBlueprints(one) : [];
  return [...reachable([blueprint], armsOf)];
}

/** Tells which of the blueprints below `roots` get a declaration of their own. */
function declaredAmong(roots: readonly Root[]): (blueprint: Blueprint) => boolean {
  const { order, cycleHeads } = inDependencyOrder(
    roots.map(({ blueprint }) => blueprint),
    childBlueprints,
  );
  const recursive = leadingTo(order, childBlueprints, (blueprint) => cycleHeads.has(blueprint));
  // TypeScript calls a type circular if it holds itself in an unnamed array within a tuple's optional elements.
  const trailing = order.flatMap((one) =>
    one.form.kind === "tuple" ? childBlueprints(one).slice(one.form.fewest) : [],
  );
  const needed = new Set([...cycleHeads, ...trailing.filter((blueprint) => recursive.has(blueprint))]);
  return (blueprint) => {
    const { form, name } = blueprint;
    const isNullableStruct = form.kind === "nullable" && form.inner.form.kind === "struct";
    return needed.has(blueprint) || form.kind === "struct" || (name !== undefined && !isNullableStruct);
  };
}

export class Plan {
  readonly options: GenerateOptions;
  readonly names: Names;
  /** Every blueprint of the module, each after its parts unless they lead back to it. */
  readonly order: readonly Blueprint[];
  /** TypeScript cannot infer the types of recursive blueprints, so they are written out. */
  readonly recursive: ReadonlySet<Blueprint>;
  /** The blueprints whose structs keep their undeclared members. */
  readonly whole: ReadonlySet<Blueprint>;
  /** These three sets have the blueprints that contain, in turn, a renamed field, a date and an omitted key. */
  readonly renaming: ReadonlySet<Blueprint>;
  readonly dated: ReadonlySet<Blueprint>;
  readonly omitting: ReadonlySet<Blueprint>;
  /** Maps each blueprint that is only an alias to the blueprint that it names. */
  readonly originals = new Map<Blueprint, Blueprint>();
  /** The names to declare for blueprints whose own names would hide a global. */
  readonly #substitutes = new Map<Blueprint, string>();
  readonly #besideIntegers: ReadonlySet<Blueprint>;
  readonly #fieldNames = new Map<StructForm, FieldNames>();

  constructor({ all: roots }: Roots, options: GenerateOptions) {
    this.options = options;
    // Everything is named before `only` is applied, so that a type's name does not depend on the selection.
    this.names = new Names(roots, declaredAmong(roots), RESERVED);
    const { all: names } = this.names;
    for (const [blueprint, name] of names) {
      if (isGlobal(name)) this.#substitutes.set(blueprint, this.names.substitute(blueprint));
    }
    for (const { blueprint, original } of roots) {
      if (original !== undefined && names.has(original)) this.originals.set(blueprint, original);
    }
    const partsOf = (blueprint: Blueprint): readonly Blueprint[] => {
      const original = this.originals.get(blueprint);
      return original === undefined ? childBlueprints(blueprint) : [original];
    };
    const selected = chosen(roots, [...names, ...this.#substitutes], options.only);
    const { order, cycleHeads } = inDependencyOrder(selected, partsOf);
    const holding = (test: (blueprint: Blueprint) => boolean) => leadingTo(order, partsOf, test);
    this.order = order;
    this.recursive = holding((blueprint) => cycleHeads.has(blueprint));
    const judged = wholeBlueprints(order, (one) => leftovers(one).length > 0 || isUnique(one.form));
    this.whole = new Set([...judged, ...order.filter(countsMembers)]);
    const choices = options.integers === "number" ? order.map(withArms) : [];
    this.#besideIntegers = new Set(choices.filter((arms) => arms.some(({ form }) => form.kind === "integer")).flat());
    this.renaming = holding(({ form }) => form.kind === "struct" && this.fieldNames(form).isRenamed);
    this.dated = holding((blueprint) => this.scalar(blueprint)?.converts === "Date");
    this.omitting = holding(({ form }) => form.kind === "struct" && form.omitted.length > 0);
  }

  nameOf(blueprint: Blueprint): string | undefined {
    return this.#substitutes.get(blueprint) ?? this.names.all.get(blueprint);
  }

  /** Returns the global's name under which a blueprint is also exported. An invented `Record` or `Date` is not. */
  exportedAs(blueprint: Blueprint): string | undefined {
    const name = this.#substitutes.has(blueprint) ? this.names.all.get(blueprint) : undefined;
    return name !== undefined && blueprint.name === undefined && isBuiltIn(name) ? undefined : name;
  }

  scalar(blueprint: Blueprint): Scalar | undefined {
    return scalarOf(blueprint.form, this.options, this.#besideIntegers.has(blueprint));
  }

  fieldNames(form: StructForm): FieldNames {
    return cached(this.#fieldNames, form, () => fieldNamesOf(form, this.options.rename));
  }
}
