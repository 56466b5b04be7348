// What follows for a type from the types that it reaches.

import { Class } from "../base/generated/abi.ts";
import type { PlanNode } from "../read/plan/nodes.ts";
import { type Definition, type Primitive, selfReferenceError } from "./definition.ts";
import { type Field, fieldsOf } from "./fields.ts";
import { checkHasEnd, childrenOf } from "./walk.ts";

export function classOfPrimitive(json: Primitive): number {
  if (json === null) return Class.null;
  return typeof json === "string" ? Class.string : typeof json === "boolean" ? Class.bool : Class.number;
}

const EVERY_CLASS = 63;
const IN_PROGRESS = -1;

/** The `Class` of every value that `definition` could read. Refuses a type that holds itself directly. */
export function classesOf(definition: Definition, known = new Map<Definition, number>()): number {
  switch (definition.kind) {
    case "null":
    case "bool":
      return Class[definition.kind];
    case "string":
    case "date":
    case "bytes":
      return Class.string;
    case "number":
      // Whether a string will do depends on the options of the call.
      return Class.number | Class.string;
    case "enum":
      return definition.members.reduce((all, { json }) => all | classOfPrimitive(json), 0);
    case "array":
    case "set":
    case "typedArray":
    case "tuple":
    case "columns":
      return Class.array;
    case "void":
    case "struct":
    case "record":
    case "map":
    case "taggedUnion":
    case "discriminated":
      return Class.object;
    case "any":
    case "raw":
    case "value":
    case "fromTokens":
      return EVERY_CLASS;
  }
  let classes = known.get(definition);
  if (classes === IN_PROGRESS) throw selfReferenceError();
  if (classes !== undefined) return classes;
  checkHasEnd(known.set(definition, IN_PROGRESS).size);
  classes = definition.kind === "nullable" ? Class.null : 0;
  for (const child of childrenOf(definition)) classes |= classesOf(child, known);
  known.set(definition, classes);
  return classes;
}

/** The bits of what `traitsOf` gives. */
export const Trait = {
  /** A builder may refuse a value that the core accepted. */
  fallible: 1,
  /** Building runs users' code, which may call the core again. */
  hooks: 2,
  lazyValues: 4,
} as const;

function ownTraits(definition: Definition): number {
  switch (definition.kind) {
    case "check":
      return definition.constraints.test === undefined ? Trait.fallible : Trait.fallible | Trait.hooks;
    case "custom":
    case "fromTokens":
      return Trait.fallible | Trait.hooks;
    case "field":
      return definition.settings.default?.isHook ? Trait.hooks : 0;
    default:
      return definition.kind === "value" ? Trait.lazyValues : 0;
  }
}

const knownTraits = new WeakMap<Definition, number>();

interface Visit {
  readonly definition: Definition;
  readonly holders: Visit[];
  traits: number;
}

/**
 * The one look at all of a type before its first use. It visits no part twice, also for another type, and allocates
 * nothing for a scalar. It throws for a type that is malformed anywhere, so that no input decides whether it does.
 */
export function traitsOf(root: Definition): number {
  const known = knownTraits.get(root);
  if (known !== undefined) return known;
  const visits = new Map<Definition, Visit>([[root, { definition: root, holders: [], traits: ownTraits(root) }]]);
  const toSpread: Visit[] = [];
  const deferred: Definition[] = [];
  for (const visit of visits.values()) {
    const { definition } = visit;
    if (definition.kind === "recursive") deferred.push(definition);
    if (definition.kind === "struct" && definition.hasUncheckedKeys) fieldsOf(definition);
    for (const child of childrenOf(definition)) meet(child, visit, visits);
    if (visit.traits !== 0) toSpread.push(visit);
    checkHasEnd(visits.size);
  }
  const classes = new Map<Definition, number>();
  for (const definition of deferred) classesOf(definition, classes);
  for (const { traits, holders } of toSpread) {
    for (const holder of holders) {
      if ((traits & ~holder.traits) !== 0) toSpread.push(holder);
      holder.traits |= traits;
    }
  }
  for (const { definition, traits } of visits.values()) knownTraits.set(definition, traits);
  return knownTraits.get(root) as number;
}

function meet(child: Definition, holder: Visit, visits: Map<Definition, Visit>): void {
  let definition = child;
  while (definition.kind === "optional" || definition.kind === "nullable") definition = definition.inner;
  const { kind } = definition;
  if (kind === "string" || kind === "number" || kind === "bool" || kind === "null") return;
  const known = knownTraits.get(definition);
  if (known !== undefined) holder.traits |= known;
  else if (visits.has(definition)) visits.get(definition)?.holders.push(holder);
  else visits.set(definition, { definition, holders: [holder], traits: ownTraits(definition) });
}

/** Whether the record of a struct says which fields are present, and holds only those. */
export function isSparse(fields: readonly Field[]): boolean {
  // A dense record is claimed at the opening brace, and an arm of a union that fails cannot always give it back.
  return fields.length > 64 || fields.some((field) => field.optional && field.default === undefined);
}

/** `t.union([t.int, t.bigint])`, which is JSON Schema's integer. The core reads it as one number, not as a union. */
export function isAnyInteger(node: PlanNode): boolean {
  if (node.definition.kind !== "union") return false;
  return (
    node.children.map(({ definition: arm }) => arm.kind === "number" && !arm.quoted && arm.format).join() ===
    "int,bigint"
  );
}
