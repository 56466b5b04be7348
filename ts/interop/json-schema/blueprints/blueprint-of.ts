// Works out blueprints from nodes. A blueprint stands for a set of nodes that a value must all fit, which is how `allOf`,
// `$ref` with siblings and a choice with shared properties become one struct.

import type { Primitive } from "../../../definitions/definition.ts";
import { identityOf } from "../checking/json-values.ts";
import { validatorFor } from "../checking/validator.ts";
import { cached, inDependencyOrder } from "../graph.ts";
import { type JsonType, type Rules, type SchemaNode, unsupported } from "../reading/node.ts";
import { Blueprint, type Layout } from "./blueprint.ts";
import { areExclusive, choiceOf, distinct } from "./choices.ts";
import { arrayLayout, extract, type Intersect, objectLayout } from "./containers.ts";
import { gather, numberForm, stringForm, typesOf } from "./scalars.ts";

const MAX_SHAPES = 200_000;

export function blueprintOf(root: SchemaNode): Blueprint {
  return new Blueprints().intersect([root]);
}

/** `allOf` says nothing once its members are listed. But what is "unevaluated" depends on them, so that stays whole. */
function assertsItself({ rules }: SchemaNode): boolean {
  return Object.keys(rules).some((keyword) => keyword !== "allOf");
}

function isChoice({ rules }: SchemaNode): boolean {
  return rules.anyOf !== undefined || rules.oneOf !== undefined;
}

class Blueprints {
  readonly #ids = new Map<SchemaNode, number>();
  readonly #blueprints = new Map<string, Blueprint>();

  readonly intersect: Intersect = (nodes) => {
    const all = inDependencyOrder(nodes, ({ rules }) => rules.allOf ?? []).order;
    return this.#blueprint(all.filter(assertsItself), all);
  };

  /** `sources` are the nodes that may name or describe the blueprint, the innermost first. */
  #blueprint(parts: readonly SchemaNode[], sources: readonly SchemaNode[]): Blueprint {
    const format = sources.findLast((node) => node.format !== undefined)?.format;
    const ids = parts.map((part) => cached(this.#ids, part, () => this.#ids.size));
    return cached(this.#blueprints, `${ids.sort((a, b) => a - b)} ${parts.length > 0 ? format : ""}`, () => {
      if (this.#blueprints.size >= MAX_SHAPES) throw unsupported("the schema combines its parts in too many ways");
      const blueprint = new Blueprint(() => this.#layout(parts, format), parts.some(isChoice));
      // A node speaks for the blueprint if it holds every part, as only those from the last part onwards can.
      const owners = parts.length === 0 ? [] : sources.slice(sources.indexOf(parts[parts.length - 1]));
      blueprint.name = owners.find((node) => node.name !== undefined)?.name;
      blueprint.description = owners.find((node) => node.description !== undefined)?.description;
      return blueprint;
    });
  }

  #layout(parts: readonly SchemaNode[], format: string | undefined): Layout {
    const values = gather(parts, "enum");
    if (values.some((list) => list.every(isPrimitive))) return enumLayout(parts);
    const choices = parts.filter(isChoice);
    if (choices.length > 0) return this.#choice(parts, choices);

    const residue = parts.flatMap((part) => generalResidue(part));
    const isStructured = parts.some(({ rules }) => Object.keys(rules).some((keyword) => !IS_GENERAL.has(keyword)));
    if (!isStructured) return { form: { kind: "any" }, residue };
    const layouts = typesOf(parts).map((type) => this.#typeLayout(type, parts, format));
    const choice = choiceOf(layouts.map(({ form, residue }) => Blueprint.of(form, residue)));
    return { form: choice.form, residue: [...choice.residue, ...residue] };
  }

  #typeLayout(type: JsonType, parts: readonly SchemaNode[], format: string | undefined): Layout {
    if (type === "object") return objectLayout(parts, this.intersect);
    if (type === "array") return arrayLayout(parts, this.intersect);
    if (type === "string") return { form: stringForm(parts), residue: [] };
    return {
      form: type === "null" || type === "boolean" ? { kind: type } : numberForm(type, parts, format),
      residue: [],
    };
  }

  /** The other parts go into each arm of the first choice. Further choices would multiply the arms, so they do not. */
  #choice(parts: readonly SchemaNode[], [first, ...further]: readonly SchemaNode[]): Layout {
    const shared = parts.filter((part) => part !== first && !further.includes(part));
    const arms = (first.rules.anyOf ?? first.rules.oneOf ?? []).map((arm) => {
      const sources = [...shared, ...inDependencyOrder([arm], ({ rules }) => rules.allOf ?? []).order];
      return this.#blueprint([...new Set(sources)].filter(assertsItself), sources);
    });
    const { form, residue } = choiceOf(arms);
    const isSettled = first.rules.anyOf !== undefined || areExclusive(arms);
    return { form, residue: [...residue, ...further, ...(isSettled ? [] : [first])] };
  }
}

/** Keywords that give no structure to a value. */
const IS_GENERAL = new Set(["allOf", "not", "if", "then", "else", "enum", "unevaluatedItems", "unevaluatedProperties"]);

function generalResidue(part: SchemaNode): SchemaNode[] {
  const { rules } = part;
  if (rules.unevaluatedItems ?? rules.unevaluatedProperties) return [part];
  return [...extract(rules, "not"), ...extract(rules, "if", "then", "else"), ...extract(rules, "enum")];
}

function isPrimitive(value: unknown): value is Primitive {
  if (typeof value === "bigint") return value >= -(2n ** 63n) && value < 2n ** 64n;
  return value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
}

/** As a double, a large integer would also match its neighbours. */
function exactly(value: Primitive): Primitive {
  const isLarge = typeof value === "number" && Number.isInteger(value) && !Number.isSafeInteger(value);
  return isLarge && isPrimitive(BigInt(value)) ? BigInt(value) : value;
}

/** With so few values possible, every other keyword is settled here by trying each. */
function enumLayout(parts: readonly SchemaNode[]): Layout {
  const lists = gather(parts, "enum");
  const identities = lists.map((list) => new Set(list.map(identityOf)));
  const others = parts.map(({ rules: { enum: _values, allOf: _members, ...rules } }): { rules: Rules } => ({ rules }));
  const faultOf = validatorFor({ rules: { allOf: others } });
  const values = distinct(lists[0].filter(isPrimitive)).filter(
    (value) => identities.every((list) => list.has(identityOf(value))) && faultOf(value) === undefined,
  );
  const present = values.filter((value) => value !== null).map(exactly);
  const arms = [
    Blueprint.of(present.length > 0 ? { kind: "enum", values: present } : { kind: "never" }),
    Blueprint.of({ kind: present.length < values.length ? "null" : "never" }),
  ];
  return choiceOf(arms);
}
