// Handles schemas that refer to themselves without descending into an array or an object.

import { inDependencyOrder, reachable } from "../graph.ts";
import { inPlaceChildren, type SchemaNode } from "./node.ts";

const membersOf = ({ rules }: SchemaNode): readonly SchemaNode[] => rules.allOf ?? [];

/** Breaks a cycle of `allOf`. Requiring a schema again adds nothing, so `head` lists each other member once. */
function flatten(head: SchemaNode): void {
  const parts = [...reachable([head], membersOf)].map(({ rules: { allOf: _members, ...rules } }) => ({ rules }));
  const keywords = parts.flatMap(({ rules }) => Object.keys(rules));
  // The cycle stays if it has only references, which is a mistake, or if an `unevaluated*` depends on its members.
  if (keywords.length === 0 || keywords.some((keyword) => keyword.startsWith("unevaluated"))) return;
  head.rules = { ...head.rules, allOf: parts.slice(1) };
}

/** Drops each arm of `anyOf` that requires the whole choice again, since it accepts nothing that the others do not. */
function dropOwnArms(choice: SchemaNode): void {
  const others = choice.rules.anyOf?.filter((arm) => !reachable([arm], membersOf).has(choice)) ?? [];
  if (others.length > 0) choice.rules = { anyOf: others };
}

/** Returns the children that apply to every value of `node`. A cycle through a conditional child may still end. */
function certainChildren(node: SchemaNode): readonly SchemaNode[] {
  const { then: ifSo, else: ifNot, dependentSchemas, ...rules } = node.rules;
  return inPlaceChildren((ifSo ?? ifNot ?? dependentSchemas) ? { rules } : node);
}

/** Breaks the harmless cycles, and returns a node of a cycle that would never end, if there is one. */
export function endlessNode(nodes: Iterable<SchemaNode>): SchemaNode | undefined {
  const holders = [...nodes].filter((node) => inPlaceChildren(node).length > 0);
  const { order, cycleHeads } = inDependencyOrder(holders, inPlaceChildren);
  if (cycleHeads.size === 0) return undefined;
  for (const node of order) dropOwnArms(node);
  for (const head of inDependencyOrder(order, membersOf).cycleHeads) flatten(head);
  return [...inDependencyOrder(holders, certainChildren).cycleHeads][0];
}
