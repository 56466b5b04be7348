// Writes the `t` expressions of a generated module.

import { type Blueprint, childBlueprints, type DiscriminatedForm, type StructForm } from "../blueprints/blueprint.ts";
import { omittedAround } from "../blueprints/choices.ts";
import { type Limit, limitsOf } from "./limits.ts";
import { isUnique, leftovers, type Plan, withArms } from "./typescript-plan.ts";
import { limited, scalarOf } from "./typescript-scalars.ts";
import type { Support } from "./typescript-support.ts";
import { block, list, literalOf, propertyName } from "./typescript-syntax.ts";
import type { Tests } from "./typescript-tests.ts";
import { hasRivalArms } from "./whole.ts";

function optional(type: string): string {
  return type.startsWith("t.nullable(") ? type.replace("nullable", "nullish") : `t.optional(${type})`;
}

export class Expressions {
  /** The blueprints that are declared so far. A reference to any other needs `t.recursive`. */
  readonly declared = new Set<Blueprint>();
  readonly #plan: Plan;
  readonly #support: Support;
  readonly #tests: Tests;

  constructor(plan: Plan, support: Support, tests: Tests) {
    this.#plan = plan;
    this.#support = support;
    this.#tests = tests;
  }

  of(blueprint: Blueprint): string {
    const name = this.#plan.nameOf(blueprint);
    if (name === undefined) return this.definition(blueprint);
    return this.declared.has(blueprint) ? name : `t.recursive(() => ${name})`;
  }

  definition(blueprint: Blueprint): string {
    const { form } = blueprint;
    const scalar = this.#plan.scalar(blueprint);
    if (scalar?.helper !== undefined) this.#support.use(scalar.helper);
    const type = scalar?.expression ?? this.#container(blueprint);
    const limits = scalar === undefined ? limitsOf(form) : [];
    const ruled = (inner: string, some: readonly Limit[]): string =>
      this.#tests
        .of(leftovers(blueprint), form)
        .reduce((tested, test) => `t.check(${tested}, { test: ${test} })`, limited(inner, some));
    if (!this.#checksJson(blueprint)) return this.#omitting(ruled(type, limits), this.#omittedAround(blueprint));
    const parts = [type, ruled("t.any", limits), ...(this.#plan.omitting.has(blueprint) ? ["true"] : [])];
    return this.#omitting(`${this.#support.use("checkJson")}(${parts.join(", ")})`, this.#omittedAround(blueprint));
  }

  /** Whether the rules must check the JSON text, since they would misjudge renamed keys or dates in the result. */
  #checksJson(blueprint: Blueprint): boolean {
    const { dated, renaming } = this.#plan;
    if (isUnique(blueprint.form) && dated.has(blueprint)) return true;
    return leftovers(blueprint).length > 0 && (dated.has(blueprint) || renaming.has(blueprint));
  }

  #container(blueprint: Blueprint): string {
    const { form } = blueprint;
    const children = (): string[] => childBlueprints(blueprint).map((child) => this.of(child));
    switch (form.kind) {
      case "array":
      case "nullable":
        return `t.${form.kind}(${children()})`;
      case "record":
        return `t.record(${this.of(form.value)}${form.keys ? `, { keys: ${this.#keys(form.keys)} }` : ""})`;
      case "tuple": {
        const elements = form.elements.map((one, at) =>
          at < form.fewest ? this.of(one) : `t.optional(${this.of(one)})`,
        );
        return `t.tuple(${list("[", elements)}${form.rest ? `, { rest: ${this.of(form.rest)} }` : ""})`;
      }
      case "struct":
        return this.#struct(blueprint, form);
      case "discriminated":
        return this.#discriminated(form) ?? `t.union(${list("[", children())})`;
      default: {
        const union = this.#mayMisname(blueprint) ? this.#support.use("renamingUnion") : "t.union";
        return `${union}(${list("[", children())})`;
      }
    }
  }

  /** A record's key stays a string, even if its format would make a value a `Date`. */
  #keys(keys: Blueprint): string {
    if (!this.#plan.dated.has(keys)) return this.of(keys);
    return scalarOf(keys.form, {}, false)?.expression ?? "t.string";
  }

  /** Whether an earlier arm may accept a later arm's value, and so write its renamed fields as undeclared keys. */
  #mayMisname(union: Blueprint): boolean {
    return this.#plan.renaming.has(union) && hasRivalArms(union);
  }

  /** `t.discriminated` needs arms that are structs, in which the tag's field has the name of its key. */
  #discriminated({ tag, arms }: DiscriminatedForm): string | undefined {
    const isUsable = ({ blueprint }: (typeof arms)[number]): boolean =>
      this.#plan.fieldNames(blueprint.form as StructForm).byKey.get(tag) === tag && !this.#checksJson(blueprint);
    if (!arms.every(isUsable)) return undefined;
    const entries = arms.flatMap(({ tags, blueprint }) =>
      tags.map((one) => `${propertyName(one)}: ${this.of(blueprint)}`),
    );
    return `t.discriminated(${literalOf(tag)}, ${list("{", entries)})`;
  }

  #struct(blueprint: Blueprint, form: StructForm): string {
    const { byKey } = this.#plan.fieldNames(form);
    const names = this.#declaredOmissions(blueprint, form).flatMap((key) => [byKey.get(key) ?? key, key]);
    return this.#omitting(`t.struct(${this.structArguments(blueprint, form).join(", ")})`, [...new Set(names)]);
  }

  /** Returns the arguments of `t.struct`: the fields, and then the options if there are any. */
  structArguments(blueprint: Blueprint, form: StructForm): string[] {
    const { members, isOpen, rest } = form;
    const { byKey, keyStyle, stated } = this.#plan.fieldNames(form);
    const field = (key: string, type: string): string => {
      const keyed = stated.has(key) ? `t.field(${type}, { name: ${literalOf(key)} })` : type;
      return `${propertyName(byKey.get(key) ?? key)}: ${keyed},`;
    };
    const fields = [
      ...members.map((member) => {
        const type = this.of(member.blueprint);
        return field(member.key, member.isRequired ? type : optional(type));
      }),
      ...this.#declaredOmissions(blueprint, form).map((key) => field(key, "t.optional(t.any)")),
    ];
    const unknown = this.#plan.whole.has(blueprint) ? "keep" : "ignore";
    const others = rest ? `rest: ${this.of(rest)}` : `unknownFields: "${unknown}"`;
    const options = [...(keyStyle ? [`rename: "${keyStyle}"`] : []), ...(isOpen ? [others] : [])];
    return [block("{", fields, "}"), ...(options.length > 0 ? [list("{", options)] : [])];
  }

  /** A struct that ignores undeclared keys neither reads nor writes the omitted ones, so it needs no fields for them. */
  #declaredOmissions(blueprint: Blueprint, { isOpen, rest, omitted }: StructForm): readonly string[] {
    return isOpen && !rest && !this.#plan.whole.has(blueprint) ? [] : omitted;
  }

  /** Returns the keys to omit around a whole blueprint, along with their field names in its structs. */
  #omittedAround(blueprint: Blueprint): readonly string[] {
    const keys = omittedAround(blueprint);
    if (keys.length === 0) return keys;
    const structs = withArms(blueprint).flatMap(({ form }) => (form.kind === "struct" ? form : []));
    const namesOf = (form: StructForm, some: readonly string[]): string[] =>
      some.map((key) => this.#plan.fieldNames(form).byKey.get(key) ?? key);
    const kept = new Set(
      structs.flatMap((form) =>
        namesOf(
          form,
          form.members.map(({ key }) => key),
        ),
      ),
    );
    return [...new Set([...structs.flatMap((form) => namesOf(form, keys)), ...keys])].filter((name) => !kept.has(name));
  }

  #omitting(type: string, names: readonly string[]): string {
    return names.length === 0 ? type : `${this.#support.use("omitting")}(${type}, ${literalOf(names)})`;
  }
}
