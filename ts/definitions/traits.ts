// Works out facts about a whole type from its parts: which JSON it reads, and whether it has hooks.

import { listAlternatives } from "../base/errors/printable.ts";
import { Class } from "../base/generated/abi.ts";
import { type Definition, selfReferenceError, unwrap } from "./definition.ts";
import { fieldsOf } from "./fields.ts";
import { childrenOf, factsOf } from "./kinds.ts";
import { checkHasEnd } from "./walk.ts";

const IN_PROGRESS = -1;

/** The `Class` of every value that `definition` could read. Refuses a type that holds itself directly. */
export function classesOf(definition: Definition, memo?: Map<Definition, number>): number {
  const facts = factsOf(definition);
  const own = typeof facts.classes === "function" ? facts.classes(definition) : (facts.classes ?? 0);
  if (!facts.isTransparent) return own;
  const known = memo ?? new Map<Definition, number>();
  let classes = known.get(definition);
  if (classes === IN_PROGRESS) throw selfReferenceError();
  if (classes !== undefined) return classes;
  checkHasEnd(known.set(definition, IN_PROGRESS).size);
  classes = own;
  for (const child of childrenOf(definition)) classes |= classesOf(child, known);
  known.set(definition, classes);
  return classes;
}

/** What `definition` reads, in words. */
function alternativesOf(definition: Definition): string[] {
  const { expected = [], isTransparent } = factsOf(definition);
  const parts = isTransparent ? childrenOf(definition).slice(isAnyInteger(definition) ? 1 : 0) : [];
  return parts.flatMap(alternativesOf).concat(typeof expected === "function" ? expected(definition) : expected);
}

export function describeExpected(definition: Definition): string {
  return listAlternatives([...new Set(alternativesOf(definition))]);
}

export const NULL_ADVICE = "Use t.nullable, or for a field that may be missing pass nullAsMissing";

/** Whether `nullAsMissing` applies to a field that may be missing. */
export function refusesNull(definition: Definition): boolean {
  return (classesOf(unwrap(definition)) & Class.null) === 0;
}

function ownTraits(definition: Definition): number {
  if (definition.kind === "recursive") return definition.traits ?? 0;
  return factsOf(definition).traits?.(definition) ?? 0;
}

const knownTraits = new WeakMap<Definition, number>();

interface Visit {
  readonly definition: Definition;
  readonly holders: Visit[];
  traits: number;
}

/**
 * Gives the `Trait` bits of a type and all its parts, and caches them for each part. This is the only walk over a whole
 * type before its first use. It throws if any part is malformed, so that the error does not depend on the input.
 */
export function traitsOf(root: Definition): number {
  const known = knownTraits.get(root);
  if (known !== undefined) return known;
  const visits = new Map<Definition, Visit>([[root, { definition: root, holders: [], traits: ownTraits(root) }]]);
  const toSpread: Visit[] = [];
  const deferred: Definition[] = [];
  for (const visit of visits.values()) {
    const { definition } = visit;
    const isVouchedFor = definition.kind === "recursive" && definition.traits !== undefined;
    if (definition.kind === "recursive" && !isVouchedFor) deferred.push(definition);
    if (definition.kind === "struct" && definition.hasUncheckedKeys) fieldsOf(definition);
    if (!isVouchedFor) for (const child of childrenOf(definition)) meet(child, visit, visits);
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
  while (definition.kind === "optional" || definition.kind === "nullable" || definition.kind === "meta") {
    definition = definition.inner;
  }
  const { kind } = definition;
  if (kind === "string" || kind === "number" || kind === "bool" || kind === "null") return;
  const known = knownTraits.get(definition);
  if (known !== undefined) holder.traits |= known;
  else if (visits.has(definition)) visits.get(definition)?.holders.push(holder);
  else visits.set(definition, { definition, holders: [holder], traits: ownTraits(definition) });
}

/** `t.union([t.int, t.bigint])`, which is JSON Schema's integer. The core reads it as one number, not as a union. */
export function isAnyInteger(definition: Definition): boolean {
  if (definition.kind !== "union") return false;
  return (
    definition.arms
      .map(unwrap)
      .map((arm) => arm.kind === "number" && !arm.quoted && arm.format)
      .join() === "int,bigint"
  );
}

export function needsArena(): TypeError {
  return new TypeError("A type that holds t.value needs an arena: use parseFromSlice or parseFromSliceLeaky");
}
