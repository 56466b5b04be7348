// One module may declare a schema three times: as written, as a request and as a response. The three versions share
// every part that the direction does not change.

import { leadingTo, reachable } from "../graph.ts";
import { applyDirection } from "../reading/direction.ts";
import {
  childNodes,
  inPlaceChildren,
  type Rules,
  SCHEMA_KEYWORDS,
  SCHEMA_LIST_KEYWORDS,
  SCHEMA_MAP_KEYWORDS,
  type SchemaNode,
} from "../reading/node.ts";
import type { Direction } from "../reading/options.ts";

function withChildren({ ...rules }: Rules, replace: (child: SchemaNode) => SchemaNode): Rules {
  for (const keyword of SCHEMA_KEYWORDS) rules[keyword] &&= replace(rules[keyword]);
  for (const keyword of SCHEMA_LIST_KEYWORDS) rules[keyword] &&= rules[keyword].map(replace);
  for (const keyword of SCHEMA_MAP_KEYWORDS) {
    rules[keyword] &&= new Map([...rules[keyword]].map(([key, child]) => [key, replace(child)]));
  }
  return rules;
}

/** A copy of each node below `roots` that `direction` changes. */
export function directedCopies(
  roots: readonly SchemaNode[],
  direction: Direction,
): ReadonlyMap<SchemaNode, SchemaNode> {
  const keyword = direction === "request" ? "readOnly" : "writeOnly";
  const nodes = reachable(roots, childNodes);
  const marked = leadingTo(nodes, inPlaceChildren, ({ source }) => source?.[keyword] === true);
  const changed = leadingTo(nodes, childNodes, ({ rules }) =>
    [...(rules.properties?.values() ?? [])].some((property) => marked.has(property)),
  );
  const copies = new Map<SchemaNode, SchemaNode>();
  for (const node of changed) copies.set(node, { ...node });
  for (const copy of copies.values()) copy.rules = withChildren(copy.rules, (child) => copies.get(child) ?? child);
  applyDirection(new Set(copies.values()), direction);
  return copies;
}
