// Works out blueprints from nodes. A blueprint stands for a set of nodes that a value must all fit, which is how `allOf`,
// `$ref` with siblings and a choice with shared properties become one struct.

import type { Primitive } from "../../../definitions/definition.ts";
import { scalarKey } from "../checking/json-values.ts";
import { TYPE_BITS, typeBitOf } from "../checking/judge.ts";
import { validatorFor } from "../checking/validator.ts";
import { cached, inDependencyOrder } from "../graph.ts";
import {
  ANYTHING,
  annotation,
  type JsonType,
  type Rules,
  SCHEMA_KEYWORDS,
  SCHEMA_LIST_KEYWORDS,
  SCHEMA_MAP_KEYWORDS,
  type SchemaNode,
  unsupported,
} from "../reading/node.ts";
import { Blueprint, type Form, type Layout } from "./blueprint.ts";
import { choiceOf, distinct } from "./choices.ts";
import { arrayLayout, extract, type Intersect, objectLayout } from "./containers.ts";
import { rivalsOf } from "./rivals.ts";
import { gather, numberForm, stringForm, typesOf } from "./scalars.ts";

const MAX_SHAPES = 200_000;

/** Whether a node has a rule besides `allOf`, whose members `withMembers` has already listed separately. */
function assertsItself({ rules }: SchemaNode): boolean {
  for (const keyword in rules) if (keyword !== "allOf") return true;
  return false;
}

function isChoice({ rules }: SchemaNode): boolean {
  return rules.anyOf !== undefined || rules.oneOf !== undefined;
}

const HOLDS_SCHEMAS = new Set<string>([...SCHEMA_KEYWORDS, ...SCHEMA_LIST_KEYWORDS, ...SCHEMA_MAP_KEYWORDS]);

function isLeaf({ rules }: SchemaNode): boolean {
  for (const keyword in rules) if (keyword !== "allOf" && HOLDS_SCHEMAS.has(keyword)) return false;
  return true;
}

/** Returns the nodes and everything that their `allOf` lists lead to, the innermost first. */
function withMembers(nodes: readonly SchemaNode[]): readonly SchemaNode[] {
  if (nodes.length === 0 || (nodes.length === 1 && nodes[0].rules.allOf === undefined)) return nodes;
  // The usual case is a single `$ref`, which needs no graph walk.
  const members = nodes.length === 1 ? nodes[0].rules.allOf : undefined;
  if (members?.length === 1 && members[0].rules.allOf === undefined) return [members[0], nodes[0]];
  return inDependencyOrder(nodes, ({ rules }) => rules.allOf ?? []).order;
}

export type Purpose = "reading" | "typescript" | "zig";

export class Blueprints {
  /** Generated code needs every choice as a union, for its static types. Parsing takes the fastest layout. */
  readonly #purpose: Purpose;
  readonly #ids = new Map<SchemaNode, number>();
  readonly #blueprints = new Map<SchemaNode | string, Blueprint>();

  constructor(purpose: Purpose) {
    this.#purpose = purpose;
  }

  readonly intersect: Intersect = (nodes) => this.#blueprint(withMembers(nodes.filter((node) => node !== ANYTHING)));

  /** `sources` must be ordered with the innermost node first. */
  #blueprint(sources: readonly SchemaNode[]): Blueprint {
    const parts = sources.filter(assertsItself);
    const format = annotation(sources.length > 1 ? [...sources].reverse() : sources, "format");
    const key = this.#keyOf(parts, format);
    const known = this.#blueprints.get(key);
    if (known !== undefined) return known;
    if (this.#blueprints.size >= MAX_SHAPES) {
      throw unsupported("the schema combines its parts in too many ways: import a smaller part of it, by its pointer");
    }
    const blueprint = new Blueprint(() => this.#layout(parts, format), {
      // Only a node that includes every part may name or describe the blueprint, and none before the last part does.
      sources: parts.length === 0 ? [] : sources.slice(sources.indexOf(parts[parts.length - 1])),
      isChoice: parts.some(isChoice),
      isLeaf: parts.every(isLeaf),
    });
    this.#blueprints.set(key, blueprint);
    return blueprint;
  }

  #keyOf(parts: readonly SchemaNode[], format: string | undefined): SchemaNode | string {
    if (parts.length === 0) return ANYTHING;
    if (parts.length === 1 && format === undefined) return parts[0];
    const ids = parts.map((part) => cached(this.#ids, part, () => this.#ids.size));
    return `${ids.sort((a, b) => a - b)} ${format}`;
  }

  #layout(parts: readonly SchemaNode[], format: string | undefined): Layout {
    // Most of a schema is strings and booleans with no further rule.
    const isBare = parts.length === 1 && (format === undefined || this.#purpose === "reading");
    const sole = isBare ? soleType(parts[0]) : undefined;
    if (sole === "string" || sole === "boolean") return BARE_LAYOUTS[sole];
    const values = gather(parts, "enum");
    if (values.some((list) => list.every(isPrimitive))) return enumLayout(parts);
    const choices = parts.filter(isChoice);
    if (choices.length > 0) return this.#choice(parts, choices, format);

    const residue: SchemaNode[] = [];
    for (const part of parts) residue.push(...generalResidue(part));
    const isStructured = parts.some(({ rules }) => Object.keys(rules).some((keyword) => !IS_GENERAL.has(keyword)));
    if (!isStructured) return { form: { kind: "any" }, residue };
    const layouts = typesOf(parts).map((type) => this.#typeLayout(type, parts, format));
    const choice =
      layouts.length === 1 ? layouts[0] : choiceOf(layouts.map(({ form, residue }) => Blueprint.of(form, residue)));
    return { form: choice.form, residue: [...choice.residue, ...residue] };
  }

  #typeLayout(type: JsonType, parts: readonly SchemaNode[], format: string | undefined): Layout {
    const hasRest = this.#purpose !== "zig";
    if (type === "object") return objectLayout(parts, this.intersect, hasRest);
    if (type === "array") return arrayLayout(parts, this.intersect, hasRest);
    if (type === "string") return { form: stringForm(parts, format), residue: [] };
    return {
      form: type === "null" || type === "boolean" ? { kind: type } : numberForm(type, parts, format),
      residue: [],
    };
  }

  /** Merges the other parts into each arm of the first choice. Further choices stay residue, to limit the arms. */
  #choice(parts: readonly SchemaNode[], choices: readonly SchemaNode[], format: string | undefined): Layout {
    const [first, ...further] = choices;
    const shared = parts.filter((part) => !choices.includes(part));
    const nodes = first.rules.anyOf ?? first.rules.oneOf ?? [];
    const arms = nodes.map((arm) => this.#blueprint([...new Set([...shared, ...withMembers([arm])])]));
    const plain = choiceOf(arms);
    const isReading = this.#purpose === "reading";
    // In a union each arm would parse the shared members again, so they are parsed once and the choice checked after.
    if (isReading && plain.form.kind === "union" && gather(shared, "properties").length > 0) {
      const { form, residue } = this.#layout(shared, format);
      return { form, residue: [...residue, ...choices] };
    }
    const rivals = first.rules.oneOf === undefined ? [] : rivalsOf(arms, nodes);
    const isSettled = rivals.every((list) => list.length === 0);
    if (isSettled || !isReading) {
      return { form: plain.form, residue: [...plain.residue, ...further, ...(isSettled ? [] : [first])] };
    }
    const { form, residue } = choiceOf(
      arms.map((arm, at) =>
        unless(
          arm,
          rivals[at].map((rival) => nodes[rival]),
        ),
      ),
    );
    return { form, residue: [...residue, ...further] };
  }
}

const BARE_LAYOUTS = {
  string: { form: stringForm([]), residue: [] },
  boolean: { form: { kind: "boolean" }, residue: [] },
} as const;

/** Returns a node's type, if the node has exactly one type and no other rule. */
function soleType({ rules }: SchemaNode): JsonType | undefined {
  for (const keyword in rules) if (keyword !== "type") return undefined;
  return rules.type?.length === 1 ? rules.type[0] : undefined;
}

/** Restricts an arm of `oneOf` to the values that fit none of its rivals, the arms that overlap with it. */
function unless(arm: Blueprint, rivals: readonly SchemaNode[]): Blueprint {
  if (rivals.length === 0) return arm;
  const not: SchemaNode = { rules: { anyOf: rivals }, isRivals: true };
  return Blueprint.of(arm.form, [...arm.residue, { rules: { not } }]);
}

/** Keywords that give no structure to a value. */
const IS_GENERAL = new Set(["allOf", "not", "if", "then", "else", "enum", "unevaluatedItems", "unevaluatedProperties"]);

function generalResidue(part: SchemaNode): SchemaNode[] {
  const { rules } = part;
  if (rules.unevaluatedItems ?? rules.unevaluatedProperties) return [part];
  if (!(rules.not ?? rules.if ?? rules.enum)) return [];
  return [...extract(rules, "not"), ...extract(rules, "if", "then", "else"), ...extract(rules, "enum")];
}

function isPrimitive(value: unknown): value is Primitive {
  if (typeof value === "bigint") return value >= -(2n ** 63n) && value < 2n ** 64n;
  return value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
}

/** Turns a large integer into a `bigint`, since as a double it would also match its neighbours. */
function exactly(value: Primitive): Primitive {
  const isLarge = typeof value === "number" && Number.isInteger(value) && !Number.isSafeInteger(value);
  return isLarge && isPrimitive(BigInt(value)) ? BigInt(value) : value;
}

const IS_SETTLED_BY_LIST = new Set(["enum", "type", "allOf"]);

/** An enum has few values, so each is tested against the other keywords now, and no check is left for parsing. */
function enumLayout(parts: readonly SchemaNode[]): Layout {
  const [first, ...lists] = gather(parts, "enum");
  const identities = lists.map((list) => new Set(list.map(scalarKey)));
  const types = typesOf(parts).reduce((bits, type) => bits | TYPE_BITS[type], 0);
  const others = parts
    .filter(({ rules }) => Object.keys(rules).some((keyword) => !IS_SETTLED_BY_LIST.has(keyword)))
    .map(({ rules: { enum: _values, allOf: _members, ...rules } }): { rules: Rules } => ({ rules }));
  const faultOf = others.length === 0 ? undefined : validatorFor({ rules: { allOf: others } });
  const values = distinct(first.filter(isPrimitive)).filter(
    (value) =>
      (types & typeBitOf(value)) !== 0 &&
      identities.every((list) => list.has(scalarKey(value))) &&
      faultOf?.(value) === undefined,
  );
  const present = values.filter((value) => value !== null).map(exactly);
  const form: Form = present.length > 0 ? { kind: "enum", values: present } : { kind: "never" };
  if (present.length === values.length) return { form, residue: [] };
  return choiceOf([Blueprint.of(form), Blueprint.of({ kind: "null" })]);
}
