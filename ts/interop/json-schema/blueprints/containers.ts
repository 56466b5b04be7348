// The layout of an array or an object that must fit several schemas at once.

import { ANYTHING, annotation, NOTHING, OMITTED, type Rules, type SchemaNode } from "../reading/node.ts";
import { matchesAnyText } from "../reading/patterns.ts";
import type { Blueprint, Layout, Member, Size, StructForm, TupleForm } from "./blueprint.ts";
import { gather, sizeOf } from "./scalars.ts";

/** The blueprint of a value that fits all of `nodes`. */
export type Intersect = (nodes: readonly SchemaNode[]) => Blueprint;

/** Returns a node with only these keywords of `rules`, or no node if the first keyword is absent. */
export function extract(rules: Rules, ...keywords: (keyof Rules)[]): SchemaNode[] {
  if (rules[keywords[0]] === undefined) return [];
  const present = keywords.filter((keyword) => rules[keyword] !== undefined);
  return [{ rules: Object.fromEntries(present.map((keyword) => [keyword, rules[keyword]])) }];
}

/** Without `hasRest`, a tuple that needs `rest` or an optional element becomes an array with a residue. */
export function arrayLayout(parts: readonly SchemaNode[], intersect: Intersect, hasRest: boolean): Layout {
  const size = sizeOf(parts, "minItems", "maxItems");
  const isUnique = gather(parts, "uniqueItems").length > 0;
  const residue = parts.flatMap(({ rules }) => extract(rules, "contains", "minContains", "maxContains"));
  const prefixed = parts.filter(({ rules }) => rules.prefixItems !== undefined);
  const tuple = prefixed.length > 0 ? tupleForm(parts, size, isUnique, intersect) : undefined;
  if (tuple && (hasRest || (tuple.fewest === tuple.elements.length && (tuple.rest ?? tuple.size.min) === undefined))) {
    return { form: tuple, residue };
  }
  const element = intersect(
    gather(
      parts.filter((part) => !prefixed.includes(part)),
      "items",
    ),
  );
  residue.push(...prefixed.flatMap(({ rules }) => extract(rules, "prefixItems", "items")));
  return { form: { kind: "array", element, size, isUnique }, residue };
}

function tupleForm(parts: readonly SchemaNode[], size: Size, isUnique: boolean, intersect: Intersect): TupleForm {
  const { min = 0, max = Infinity } = size;
  const lengths = parts.map(({ rules }) => rules.prefixItems?.length ?? 0);
  const longest = Math.min(max, ...lengths.filter((_, at) => parts[at].rules.items === NOTHING));
  const length = Math.min(longest, Math.max(...lengths));
  const elementAt = (at: number): Blueprint =>
    intersect(parts.map(({ rules }) => rules.prefixItems?.[at] ?? rules.items ?? ANYTHING));
  const rest = longest > length ? elementAt(length) : undefined;
  return {
    kind: "tuple",
    elements: Array.from({ length }, (_, at) => elementAt(at)),
    fewest: Math.min(min, length),
    rest,
    size: { min: min > length ? min : undefined, max: rest && size.max },
    isUnique,
  };
}

/** An object whose keys must all match one pattern is a dictionary with a rule for its keys. */
function asDictionary(part: SchemaNode): SchemaNode[] {
  const { patternProperties, ...rules } = part.rules;
  if (patternProperties?.size !== 1 || rules.properties?.size) return [part];
  const [[pattern, value]] = patternProperties;
  if (rules.additionalProperties !== NOTHING && !matchesAnyText(pattern)) return [part];
  return [{ rules: { ...rules, additionalProperties: value } }, { rules: { propertyNames: { rules: { pattern } } } }];
}

const ANY_STRING: SchemaNode = { rules: { type: ["string"] } };

export function objectLayout(given: readonly SchemaNode[], intersect: Intersect, hasRest: boolean): Layout {
  const parts = given.some(({ rules }) => rules.patternProperties !== undefined) ? given.flatMap(asDictionary) : given;
  const size = sizeOf(parts, "minProperties", "maxProperties");
  const others = intersect(parts.map(({ rules }) => otherMembers(rules)));
  const isClosed = parts.some(({ rules }) => otherMembers(rules) === NOTHING);
  const isRecord = !isClosed && !parts.some(({ rules }) => rules.properties?.size || rules.required?.length);
  const names = gather(parts, "propertyNames").filter((node) => !allowsAnyKey(node));
  const keys = hasRest && isRecord && names.length > 0 ? keysFitting(names, intersect) : undefined;
  const residue: SchemaNode[] = keys ? [] : names.map((propertyNames) => ({ rules: { propertyNames } }));
  for (const { rules } of parts) {
    if (Object.keys(rules.dependentRequired ?? {}).length > 0) residue.push(...extract(rules, "dependentRequired"));
    if (rules.dependentSchemas?.size) residue.push(...extract(rules, "dependentSchemas"));
    if (rules.patternProperties !== undefined) residue.push(undeclaredMembers(rules));
  }
  if (isRecord) return { form: { kind: "record", value: others, keys, size }, residue };

  const rest = isClosed || others === intersect([]) ? undefined : others;
  if (rest && !hasRest) {
    const limiting = parts.filter(({ rules }) => otherMembers(rules) !== ANYTHING);
    residue.push(...limiting.map(({ rules }) => undeclaredMembers(rules)));
  }
  return { form: new Struct(parts, intersect, !isClosed, hasRest ? rest : undefined, size), residue };
}

/** Returns the blueprint of an object's keys, if `t.record` can enforce it. */
function keysFitting(names: readonly SchemaNode[], intersect: Intersect): Blueprint | undefined {
  const keys = intersect([ANY_STRING, ...names]);
  return /^(string|enum)$/.test(keys.outline.kind) && keys.residue.length === 0 ? keys : undefined;
}

/** Members are computed on first use, since callers often need to know only that the form is a struct. */
class Struct implements StructForm {
  readonly kind = "struct";
  readonly isOpen: boolean;
  readonly rest: Blueprint | undefined;
  readonly size: Size;
  readonly #parts: readonly SchemaNode[];
  readonly #intersect: Intersect;
  #members: Member[] | undefined;

  constructor(
    parts: readonly SchemaNode[],
    intersect: Intersect,
    isOpen: boolean,
    rest: Blueprint | undefined,
    size: Size,
  ) {
    this.rest = rest;
    this.isOpen = isOpen;
    this.size = size;
    this.#parts = parts;
    this.#intersect = intersect;
  }

  get invitesOthers(): boolean {
    return this.isOpen && gather(this.#parts, "additionalProperties").length > 0;
  }

  get omitted(): readonly string[] {
    const keys = new Set<string>();
    for (const properties of gather(this.#parts, "properties")) {
      for (const [key, node] of properties) if (node === OMITTED) keys.add(key);
    }
    return [...keys];
  }

  get members(): readonly Member[] {
    this.#members ??= membersOf(this.#parts, this.#intersect, this.isOpen);
    return this.#members;
  }
}

function membersOf(parts: readonly SchemaNode[], intersect: Intersect, isOpen: boolean): Member[] {
  const [keys, required] = [new Set<string>(), new Set<string>()];
  for (const { rules } of parts) for (const key of rules.properties?.keys() ?? []) keys.add(key);
  for (const { rules } of parts) for (const key of rules.required ?? []) required.add(key);
  for (const key of required) keys.add(key);
  const members: Member[] = [];
  for (const key of keys) {
    const nodes = parts.map(({ rules }) => rules.properties?.get(key) ?? otherMembers(rules));
    const isRequired = required.has(key);
    if (nodes.includes(OMITTED) || (!isOpen && !isRequired && nodes.includes(NOTHING))) continue;
    members.push({ key, blueprint: intersect(nodes), isRequired, description: annotation(nodes, "description") });
  }
  return members;
}

/** Returns the schema of undeclared members. Under `patternProperties` it varies by key, so the residue checks it. */
function otherMembers(rules: Rules): SchemaNode {
  return (rules.patternProperties === undefined && rules.additionalProperties) || ANYTHING;
}

function undeclaredMembers(rules: Rules): SchemaNode {
  const { properties, patternProperties, additionalProperties } = rules;
  const declared = properties && new Map([...properties.keys()].map((key) => [key, ANYTHING]));
  return {
    rules: {
      ...(declared && additionalProperties && { properties: declared }),
      ...(patternProperties && { patternProperties }),
      ...(additionalProperties && { additionalProperties }),
    },
  };
}

/** Whether `propertyNames` only says that keys are strings, as libraries write for every record. */
function allowsAnyKey(names: SchemaNode | undefined): boolean {
  const { type, pattern, ...others } = names?.rules ?? {};
  if (Object.keys(others).length > 0 || type?.includes("string") === false) return false;
  return pattern === undefined || matchesAnyText(pattern);
}
