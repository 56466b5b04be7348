// The static types of a generated module.

import { type Blueprint, childBlueprints, type StructForm } from "../blueprints/blueprint.ts";
import type { Plan } from "./typescript-plan.ts";
import { block, docComment, list, propertyName, withoutStrings } from "./typescript-syntax.ts";

function asElement(type: string): string {
  return withoutStrings(type).includes("|") ? `(${type})` : type;
}

function unionOf(types: readonly string[]): string {
  return types.includes("unknown") ? "unknown" : [...new Set(types)].join(" | ");
}

export class StaticTypes {
  readonly #plan: Plan;

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  #of(blueprint: Blueprint): string {
    return this.#plan.nameOf(blueprint) ?? this.definition(blueprint);
  }

  /** For a struct, the definition is the body of its interface. */
  definition(blueprint: Blueprint): string {
    const { form } = blueprint;
    if (form.kind === "struct") return this.#struct(form, this.#plan.whole.has(blueprint));
    const children = childBlueprints(blueprint).map((child) => this.#of(child));
    switch (form.kind) {
      case "array":
        return `${asElement(children[0])}[]`;
      case "record":
        return form.keys?.form.kind === "enum"
          ? `{ [key in ${children[1]}]?: ${children[0]} }`
          : `{ [key: string]: ${children[0]} }`;
      case "tuple":
        return list(
          "[",
          children.map((type, at) => {
            if (at < form.fewest) return type;
            return at < form.elements.length ? `${asElement(type)}?` : `...${asElement(type)}[]`;
          }),
        );
      case "nullable":
        return unionOf([...children, "null"]);
      default:
        return this.#plan.scalar(blueprint)?.type ?? unionOf(children);
    }
  }

  #struct(form: StructForm, isWhole: boolean): string {
    const { members, isOpen, rest } = form;
    const { byKey } = this.#plan.fieldNames(form);
    const types = members.map(({ blueprint }) => this.#of(blueprint));
    const lines = members.flatMap(({ key, blueprint, isRequired, description }, at) => {
      const isRepeated = this.#plan.nameOf(blueprint) !== undefined && description === blueprint.description;
      const field = `${propertyName(byKey.get(key) ?? key)}${isRequired ? "" : "?"}: ${types[at]};`;
      return [...(isRepeated ? [] : docComment(description)), field];
    });
    if (isOpen && rest) {
      // An index signature must cover the declared fields too.
      const missing = members.every(({ isRequired }) => isRequired) ? [] : ["undefined"];
      lines.push(`[key: string]: ${unionOf([this.#of(rest), ...types, ...missing])};`);
    } else if (isOpen && isWhole) lines.push("[key: string]: unknown;");
    return block("{", lines, "}");
  }
}
