// A judge is a schema node compiled for validation, when a value first reaches it. Every judge has the same fields,
// so that the engine soon optimizes the few functions that read them, whatever the schemas.

import { cached } from "../graph.ts";
import type { JsonType, Rules, SchemaNode } from "../reading/node.ts";
import { compilePattern } from "../reading/patterns.ts";
import { scalarKey } from "./json-values.ts";
import { constraintsFor, Limits } from "./limits.ts";
import { TagIndex } from "./tag-index.ts";

export const TYPE_BITS = { object: 1, array: 2, string: 4, integer: 8, number: 24, boolean: 32, null: 64 } as const;

export function typeBitOf(value: unknown): number {
  if (typeof value === "string") return 4;
  if (typeof value === "object") return value === null ? 64 : Array.isArray(value) ? 2 : 1;
  if (typeof value === "number") return Number.isInteger(value) ? 8 : 16;
  return typeof value === "boolean" ? 32 : 8;
}

const judges = new WeakMap<SchemaNode, Judge>();

export function judgeOf(node: SchemaNode): Judge {
  return cached(judges, node, () => new Judge(node));
}

const maybe = (node: SchemaNode | undefined): Judge | undefined => node && judgeOf(node);
const NONE: readonly never[] = [];

export class Judge {
  rules: Rules;
  isShared: boolean;
  isReady = false;
  /** Whether the node has no keyword but `type`. */
  isPlain = false;
  types = -1;
  scalars: ReadonlySet<unknown> | undefined = undefined;
  /** The arrays and objects of `enum`. */
  composites: readonly unknown[] | undefined = undefined;
  text: Limits | undefined = undefined;
  bounds: Limits | undefined = undefined;
  list: ListRules | undefined = undefined;
  members: MemberRules | undefined = undefined;
  logic: Logic | undefined = undefined;
  /** Caches this judge's verdict on each value, during a validation that has exceeded `FREE_VISITS`. */
  verdicts: Map<unknown, boolean> | undefined = undefined;

  constructor(node: SchemaNode) {
    this.rules = node.rules;
    this.isShared = node.isShared === true;
  }

  prepare(): void {
    // References are followed in a loop, since a long chain of them would overflow the call stack.
    while (this.rules.allOf?.length === 1 && Object.keys(this.rules).length === 1) {
      const [target] = this.rules.allOf;
      this.rules = target.rules;
      this.isShared ||= target.isShared === true;
    }
    const { rules } = this;
    const keywords = Object.keys(rules);
    const has = (pattern: RegExp): boolean => keywords.some((keyword) => pattern.test(keyword));
    this.isPlain = keywords.every((keyword) => keyword === "type");
    this.types = rules.type?.reduce((bits, type: JsonType) => bits | TYPE_BITS[type], 0) ?? -1;
    if (rules.enum !== undefined) {
      const isComposite = (value: unknown): boolean => typeof value === "object" && value !== null;
      this.scalars = new Set(rules.enum.filter((value) => !isComposite(value)).map(scalarKey));
      if (rules.enum.some(isComposite)) this.composites = rules.enum.filter(isComposite);
    }
    if (has(/imum$|^multipleOf$/)) this.bounds = Limits.of(constraintsFor("number", rules));
    if (has(/Length$|^pattern$|^format$/)) this.text = Limits.of(constraintsFor("string", rules));
    if (has(/items$|^contains$/i)) this.list = listRules(rules);
    if (has(/propert|required$|^dependent/i)) this.members = memberRules(rules);
    if (has(/Of$|^not$|^if$|^unevaluated/)) this.logic = logicOf(rules);
    this.isShared &&= (this.list ?? this.members ?? this.logic) !== undefined;
    this.isReady = true;
  }
}

export type ListRules = ReturnType<typeof listRules>;

function listRules(rules: Rules) {
  return {
    limits: Limits.of(constraintsFor("array", rules)),
    prefix: rules.prefixItems?.map(judgeOf) ?? NONE,
    rest: maybe(rules.items),
    contains: maybe(rules.contains),
  };
}

export interface MemberRules {
  readonly limits: Limits | undefined;
  readonly required: readonly string[];
  readonly declared: ReadonlyMap<string, Judge>;
  /** The declared members, if there are so few that looking them up is faster than iterating the object's keys. */
  readonly few: readonly { readonly key: string; readonly judge: Judge }[] | undefined;
  readonly patterns: readonly { readonly pattern: RegExp; readonly judge: Judge }[];
  readonly others: Judge | undefined;
  readonly names: Judge | undefined;
  /** If the object has `key`, the whole object must fit `judge`. */
  readonly dependents: readonly { readonly key: string; readonly judge: Judge }[];
}

const FEW = 8;

function memberRules(rules: Rules): MemberRules {
  const { properties = [], patternProperties, additionalProperties, propertyNames } = rules;
  const declared = new Map<string, Judge>();
  for (const [key, node] of properties) declared.set(key, judgeOf(node));
  const needsKeys =
    patternProperties ?? additionalProperties ?? propertyNames ?? rules.minProperties ?? rules.maxProperties;
  const needs = Object.entries(rules.dependentRequired ?? {}).map(
    ([key, required]) => [key, { rules: { required } }] as const,
  );
  return {
    limits: Limits.of(constraintsFor("object", rules)),
    required: rules.required ?? NONE,
    declared,
    few:
      needsKeys === undefined && declared.size <= FEW
        ? [...declared].map(([key, judge]) => ({ key, judge }))
        : undefined,
    patterns: [...(patternProperties ?? [])].map(([source, node]) => ({
      pattern: compilePattern(source),
      judge: judgeOf(node),
    })),
    others: maybe(additionalProperties),
    names: maybe(propertyNames),
    dependents: [...needs, ...(rules.dependentSchemas ?? [])].map(([key, node]) => ({ key, judge: judgeOf(node) })),
  };
}

export interface Logic {
  readonly all: readonly Judge[];
  readonly arms: readonly Judge[] | undefined;
  /** These index `all` and `arms` by tag, to skip the entries that a value's tag rules out. */
  readonly allByTag: TagIndex<Judge>;
  readonly armsByTag: TagIndex<Judge>;
  readonly isExclusive: boolean;
  readonly not: Judge | undefined;
  readonly condition: Judge | undefined;
  readonly ifSo: Judge | undefined;
  readonly ifNot: Judge | undefined;
  readonly unevaluatedItems: Judge | undefined;
  readonly unevaluatedProperties: Judge | undefined;
}

/** Returns the `if` of a schema that has only `if` and `then`, and so accepts any value that fails the `if`. */
function guardOf({ rules }: SchemaNode): SchemaNode | undefined {
  const keywords = Object.keys(rules);
  // The `if` is usually behind a `$ref`.
  const [target] = keywords.length === 1 && rules.allOf?.length === 1 ? rules.allOf : [{ rules }];
  return Object.keys(target.rules).every((name) => name === "if" || name === "then") ? target.rules.if : undefined;
}

function logicOf(rules: Rules): Logic {
  const [parts, choices] = [rules.allOf ?? NONE, rules.anyOf ?? rules.oneOf];
  const [all, arms] = [parts.map(judgeOf), choices?.map(judgeOf)];
  return {
    all,
    arms,
    allByTag: new TagIndex(all, parts.map(guardOf)),
    armsByTag: new TagIndex(arms ?? NONE, choices ?? NONE),
    isExclusive: rules.oneOf !== undefined,
    not: maybe(rules.not),
    condition: maybe(rules.if),
    ifSo: maybe(rules.then),
    ifNot: maybe(rules.else),
    unevaluatedItems: maybe(rules.unevaluatedItems),
    unevaluatedProperties: maybe(rules.unevaluatedProperties),
  };
}
