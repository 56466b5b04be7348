// Turns a schema's rules into TypeScript expressions that test a parsed value.

import type { Constraints } from "../../../definitions/definition.ts";
import { RULES, rulesIn } from "../../../definitions/rules.ts";
import { constraintsFor } from "../checking/limits.ts";
import {
  describeChoice,
  describeMissing,
  describeRefused,
  describeTypes,
  describeValues,
  NOT_ALLOWED,
} from "../checking/wording.ts";
import { childNodes, type JsonType, NOTHING, type Rules, type SchemaNode } from "../reading/node.ts";
import type { TestHelper } from "./typescript-helpers.ts";
import { literalOf, namesIn } from "./typescript-syntax.ts";

export type Clause =
  | { readonly test: string; readonly message: string; readonly path: readonly string[] }
  | { readonly when: string; readonly ifSo: readonly Clause[]; readonly ifNot: readonly Clause[] }
  | { readonly each: string; readonly of: string; readonly body: readonly Clause[] };

/** The value under test and the steps of its path, each as a TypeScript expression. */
interface Subject {
  readonly value: string;
  readonly path: readonly string[];
  /** The value's JSON type, if it is known. */
  readonly kind?: Kind | undefined;
}

type Kind = Exclude<JsonType, "integer">;

/** Limits the nodes in one test. A schema used twice is written twice, and tsc gives up on a very long function. */
const MAX_NODES = 400;

function isSpellable(rules: Rules): boolean {
  const { unevaluatedItems, unevaluatedProperties, format, multipleOf, uniqueItems, contains } = rules;
  const isComposite = rules.enum?.some((value) => typeof value === "object" && value !== null);
  return !(
    isComposite ||
    (unevaluatedItems ?? unevaluatedProperties ?? format ?? multipleOf ?? uniqueItems ?? contains)
  );
}

/** Returns the roots that `Clauses` can express in full. A recursive schema always exceeds `MAX_NODES`. */
export function spellable(roots: readonly SchemaNode[]): SchemaNode[] {
  let room = MAX_NODES;
  return roots.filter((root) => {
    const nodes = [root];
    for (const node of nodes) {
      if (!isSpellable(node.rules) || nodes.length > room) return false;
      for (const child of childNodes(node)) nodes.push(child);
    }
    room -= nodes.length;
    return true;
  });
}

const EXACTLY_ONE = "expected a value that fits exactly one of the schemas in oneOf";

function call(helper: TestHelper, ...parameters: string[]): string {
  return `${helper}(${parameters.join(", ")})`;
}

function when(condition: string, ifSo: readonly Clause[], ifNot: readonly Clause[] = []): Clause[] {
  return ifSo.length + ifNot.length === 0 ? [] : [{ when: condition, ifSo, ifNot }];
}

function demand(test: string, message: string, { path }: Subject): Clause {
  return { test, message, path };
}

/** Joins clauses into one expression, which needs no brackets beside `&&` or `||`. */
function allOf(clauses: readonly Clause[]): string {
  const parts = clauses.map((clause) => {
    if ("test" in clause) return clause.test;
    if ("when" in clause) return `(${clause.when} ? ${allOf(clause.ifSo)} : ${allOf(clause.ifNot)})`;
    const body = allOf(clause.body);
    return `${clause.of}.every((${namesIn(body).includes(clause.each) ? clause.each : ""}) => ${body})`;
  });
  return parts.join(" && ") || "true";
}

export class Clauses {
  readonly #nameOfPattern: (source: string) => string;

  constructor(nameOfPattern: (source: string) => string) {
    this.#nameOfPattern = nameOfPattern;
  }

  of({ rules }: SchemaNode, given: Subject): Clause[] {
    const kinds = rules.type?.map((type) => (type === "integer" ? "number" : type));
    const subject = { ...given, kind: given.kind ?? (kinds?.length === 1 ? kinds[0] : undefined) };
    const listed = rules.enum && call("isOneOf", subject.value, literalOf(rules.enum));
    return [
      ...this.#type(rules, given),
      ...(listed === undefined ? [] : [demand(listed, describeValues(rules), subject)]),
      ...this.#ifKind("number", subject, () => this.#limits(constraintsFor("number", rules), subject)),
      ...this.#ifKind("string", subject, () => this.#limits(constraintsFor("string", rules), subject)),
      ...this.#ifKind("array", subject, () => this.#items(rules, subject)),
      ...this.#ifKind("object", subject, () => this.#members(rules, { ...subject, kind: "object" })),
      ...this.#logic(rules, subject),
    ];
  }

  #fits(node: SchemaNode, subject: Subject): string {
    return allOf(this.of(node, subject));
  }

  #is(type: JsonType, { value }: Subject): string {
    return call("is", value, literalOf(type));
  }

  #ifKind(kind: Kind, subject: Subject, clauses: () => Clause[]): Clause[] {
    if (subject.kind !== undefined) return subject.kind === kind ? clauses() : [];
    return when(this.#is(kind, subject), clauses());
  }

  #type(rules: Rules, subject: Subject): Clause[] {
    if (rules.type === undefined || rules.type.some((type) => type === subject.kind)) return [];
    const tests = rules.type.map((type) => this.#is(type, subject));
    return [
      demand(tests.length > 1 ? `(${tests.join(" || ")})` : (tests[0] ?? "false"), describeTypes(rules), subject),
    ];
  }

  /** Of the rules that `isSpellable` allows, all but a pattern are comparisons. */
  #limits(constraints: Constraints, subject: Subject): Clause[] {
    const { value } = subject;
    return rulesIn(constraints).map((name) => {
      const limit = constraints[name];
      const measure = RULES[name].subject === "length" ? call("sizeOf", value) : `(${value} as number)`;
      const test =
        limit instanceof RegExp
          ? `${this.#nameOfPattern(limit.source)}.test(${value} as string)`
          : `${measure} ${RULES[name].operator} ${literalOf(limit)}`;
      return demand(test, `expected ${RULES[name].expected(limit as never)}`, subject);
    });
  }

  #below(step: string, { value, path }: Subject): Subject {
    return { value: call("member", value, step), path: [...path, step] };
  }

  #has(step: string | number, subject: Subject): string {
    return call("has", subject.value, literalOf(step));
  }

  /** Returns the clauses for a member, which apply only if it is present. `isKnown` means that it must be. */
  #optional(step: string | number, node: SchemaNode, subject: Subject, isKnown = false): Clause[] {
    const clauses = this.of(node, this.#below(literalOf(step), subject));
    return isKnown ? clauses : when(this.#has(step, subject), clauses);
  }

  #each(helper: "keysOf" | "indexesOf", subject: Subject, bodyFor: (step: string) => Clause[]): Clause[] {
    const each = (helper === "keysOf" ? "key" : "index") + (subject.path.length === 0 ? "" : subject.path.length + 1);
    const body = bodyFor(each);
    return body.length === 0 ? [] : [{ each, of: call(helper, subject.value), body }];
  }

  #items(rules: Rules, subject: Subject): Clause[] {
    const { prefixItems = [], items } = rules;
    return [
      ...this.#limits(constraintsFor("array", rules), subject),
      ...prefixItems.flatMap((node, index) => this.#optional(index, node, subject)),
      ...this.#each("indexesOf", subject, (index) => {
        const clauses = items === undefined ? [] : this.of(items, this.#below(index, subject));
        return prefixItems.length === 0 ? clauses : when(`${index} >= ${prefixItems.length}`, clauses);
      }),
    ];
  }

  #members(rules: Rules, subject: Subject): Clause[] {
    const { required = [], properties = [], dependentRequired = {}, dependentSchemas = [] } = rules;
    const needs = Object.entries(dependentRequired).map(([key, keys]) => [key, { rules: { required: keys } }] as const);
    return [
      ...required.map((key) => ({
        test: this.#has(key, subject),
        message: describeMissing(key),
        path: [...subject.path, literalOf(key)],
      })),
      ...[...properties].flatMap(([key, node]) => this.#optional(key, node, subject, required.includes(key))),
      ...this.#each("keysOf", subject, (key) => this.#anyMember(rules, key, subject)),
      ...this.#limits(constraintsFor("object", rules), subject),
      ...[...needs, ...dependentSchemas].flatMap(([key, node]) =>
        when(this.#has(key, subject), this.of(node, subject)),
      ),
    ];
  }

  #anyMember(rules: Rules, key: string, object: Subject): Clause[] {
    const { propertyNames, patternProperties = [], additionalProperties, properties } = rules;
    const place = { value: key, path: [...object.path, key], kind: "string" } as const;
    const fitting = (node: SchemaNode | undefined): Clause[] => {
      if (node?.rules === NOTHING.rules) return [demand("false", NOT_ALLOWED, place)];
      return node === undefined ? [] : this.of(node, this.#below(key, object));
    };
    const matches = (pattern: string): string => `${this.#nameOfPattern(pattern)}.test(${key})`;
    const name = propertyNames === undefined ? "true" : this.#fits(propertyNames, place);
    const others = fitting(additionalProperties);
    const claims =
      others.length === 0
        ? []
        : [
            ...(properties?.size ? [`${literalOf([...properties.keys()])}.includes(${key})`] : []),
            ...[...patternProperties].map(([pattern]) => matches(pattern)),
          ];
    return [
      ...(name === "true" ? [] : [demand(name, NOT_ALLOWED, place)]),
      ...[...patternProperties].flatMap(([pattern, node]) => when(matches(pattern), fitting(node))),
      ...(claims.length === 0 ? others : when(claims.join(" || "), [], others)),
    ];
  }

  #logic(rules: Rules, subject: Subject): Clause[] {
    const clausesOf = (node: SchemaNode | undefined): Clause[] => (node === undefined ? [] : this.of(node, subject));
    const clauses = (rules.allOf ?? []).flatMap(clausesOf);
    const arms = (rules.anyOf ?? rules.oneOf)?.map((arm) => this.#fits(arm, subject));
    if (arms !== undefined) {
      const test = rules.oneOf ? call("isOneTrue", ...arms) : `(${arms.join(" || ") || "false"})`;
      clauses.push(demand(test, rules.oneOf ? EXACTLY_ONE : describeChoice(false), subject));
    }
    if (rules.not) clauses.push(demand(`!(${this.#fits(rules.not, subject)})`, describeRefused(rules), subject));
    if (rules.if) clauses.push(...when(this.#fits(rules.if, subject), clausesOf(rules.then), clausesOf(rules.else)));
    return clauses;
  }
}
