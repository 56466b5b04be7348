// Takes the `readOnly` keys out of a request's schemas, and the `writeOnly` keys out of a response's.

import { cached, inDependencyOrder, reachable } from "../graph.ts";
import { inPlaceChildren, OMITTED, type Rules, type SchemaNode } from "./node.ts";
import type { Direction } from "./options.ts";

/** Rewrites `nodes`, which have just been read. Any other node that they lead to has been rewritten already. */
export function applyDirection(nodes: ReadonlySet<SchemaNode>, direction: Direction): void {
  const keyword = direction === "request" ? "readOnly" : "writeOnly";
  for (const { rules } of withInlineParts(nodes)) {
    if (rules.properties === undefined) continue;
    const properties = [...rules.properties];
    rules.properties = new Map(properties.map(([key, node]) => [key, isMarked(node, keyword) ? OMITTED : node]));
  }
  for (const node of inDependencyOrder(nodes, inPlaceChildren).order) if (nodes.has(node)) omitKeys(node);
}

/** Adds the inner nodes that have no source, such as the node in which a nullable schema keeps its keywords. */
function withInlineParts(nodes: Iterable<SchemaNode>): Set<SchemaNode> {
  return reachable(nodes, (node) => inPlaceChildren(node).filter(({ source }) => source === undefined));
}

const membersOf = ({ rules }: SchemaNode): readonly SchemaNode[] => rules.allOf ?? [];

/** The schemas that describe the same value, without those that only test it or rule it out. */
function descriptionsOf(node: SchemaNode): readonly SchemaNode[] {
  return inPlaceChildren(node).filter((child) => child !== node.rules.not && child !== node.rules.if);
}

function isMarked(property: SchemaNode, keyword: string): boolean {
  return [...reachable([property], membersOf)].some(({ source, rules }) => {
    const arms = (rules.anyOf ?? rules.oneOf ?? []).filter((arm) => arm.rules.type?.join() !== "null");
    return source?.[keyword] === true || (arms.length > 0 && arms.every((arm) => isMarked(arm, keyword)));
  });
}

function keysIn(nodes: Iterable<SchemaNode>, areOmitted: boolean): string[] {
  return [...nodes].flatMap(({ rules }) =>
    [...(rules.properties ?? [])].flatMap(([key, node]) => ((node === OMITTED) === areOmitted ? key : [])),
  );
}

function omitKeys(node: SchemaNode): void {
  const family = reachable([node], descriptionsOf);
  const marked = keysIn(family, true);
  if (marked.length === 0) return;
  const parts = [...reachable([node], membersOf)];
  const own = keysIn(parts, true);
  const declared = keysIn(family, false);
  const ofBranches = marked.filter((key) => !own.includes(key) && !declared.includes(key));
  node.rules = withoutRequired(node, new Set([...own, ...ofBranches]), new Map()).rules;
  // This object may be read as one struct, which would keep a key that only its branches mark as omitted.
  if (ofBranches.length > 0 && parts.some(({ rules }) => rules.properties ?? rules.if ?? rules.dependentSchemas)) {
    const properties = new Map(ofBranches.map((key) => [key, OMITTED]));
    node.rules = { ...node.rules, allOf: [...membersOf(node), { rules: { properties } }] };
  }
}

/** Returns `node` with `keys` no longer required. A node that changes is copied, since other schemas may share it. */
function withoutRequired(node: SchemaNode, keys: ReadonlySet<string>, copies: Map<SchemaNode, SchemaNode>): SchemaNode {
  const isOmitted = (key: string): boolean => keys.has(key);
  const requires = ({ rules: { required = [], dependentRequired = {} } }: SchemaNode): boolean =>
    [required, ...Object.values(dependentRequired)].flat().some(isOmitted);
  if (copies.has(node) || ![...reachable([node], descriptionsOf)].some(requires)) return copies.get(node) ?? node;
  const copy = cached(copies, node, (): SchemaNode => ({ ...node, rules: { ...node.rules } }));
  const relaxed = (part: SchemaNode): SchemaNode => withoutRequired(part, keys, copies);
  const others = (list: readonly string[]): string[] => list.filter((key) => !isOmitted(key));
  // A `oneOf` arm that only requires omitted keys would now fit every value and clash with the rest, so it is dropped.
  const asksOnlyForThem = ({ rules: { required = [], ...rules } }: SchemaNode): boolean =>
    Object.keys(rules).length === 0 && required.length > 0 && required.every(isOmitted);
  const rules: Rules = copy.rules;
  rules.required &&= others(rules.required);
  rules.dependentRequired &&= Object.fromEntries(
    Object.entries(rules.dependentRequired).map(([key, needed]) => [key, others(needed)]),
  );
  rules.dependentSchemas &&= new Map([...rules.dependentSchemas].map(([key, part]) => [key, relaxed(part)]));
  rules.oneOf &&= rules.oneOf.filter((arm) => !asksOnlyForThem(arm)).map(relaxed);
  if (rules.oneOf?.length === 0) delete rules.oneOf;
  for (const keyword of ["allOf", "anyOf"] as const) rules[keyword] &&= rules[keyword].map(relaxed);
  for (const keyword of ["then", "else"] as const) rules[keyword] &&= relaxed(rules[keyword]);
  return copy;
}
