// Schemas that refer to themselves without going into an array or an object.

import { inDependencyOrder, reachable } from "../graph.ts";
import { inPlaceChildren, type SchemaNode } from "./node.ts";

const membersOf = ({ rules }: SchemaNode): readonly SchemaNode[] => rules.allOf ?? [];

/** To ask through `allOf` for what is being asked already adds nothing, so `head` can list the rest itself. */
function flatten(head: SchemaNode): void {
  const parts = [...reachable([head], membersOf)].map(({ rules: { allOf: _members, ...rules } }) => ({ rules }));
  const keywords = parts.flatMap(({ rules }) => Object.keys(rules));
  // A loop of bare references is a mistake, and what is "unevaluated" depends on the members.
  if (keywords.length === 0 || keywords.some((keyword) => keyword.startsWith("unevaluated"))) return;
  head.rules = { ...head.rules, allOf: parts.slice(1) };
}

/** An arm of `anyOf` that asks for the whole choice again fits nothing that the other arms do not. */
function dropOwnArms(choice: SchemaNode): void {
  const others = choice.rules.anyOf?.filter((arm) => !reachable([arm], membersOf).has(choice)) ?? [];
  if (others.length > 0) choice.rules = { anyOf: others };
}

/** The schemas that judge every value that `node` does. A cycle through any other ends for some values. */
function certainChildren(node: SchemaNode): readonly SchemaNode[] {
  const { then: ifSo, else: ifNot, dependentSchemas, ...rules } = node.rules;
  return inPlaceChildren((ifSo ?? ifNot ?? dependentSchemas) ? { rules } : node);
}

/** Unties the cycles that have a meaning, and gives a node of one that has none. */
export function endlessNode(nodes: Iterable<SchemaNode>): SchemaNode | undefined {
  const holders = [...nodes].filter((node) => inPlaceChildren(node).length > 0);
  const { order, cycleHeads } = inDependencyOrder(holders, inPlaceChildren);
  if (cycleHeads.size === 0) return undefined;
  for (const node of order) dropOwnArms(node);
  for (const head of inDependencyOrder(order, membersOf).cycleHeads) flatten(head);
  return [...inDependencyOrder(holders, certainChildren).cycleHeads][0];
}
