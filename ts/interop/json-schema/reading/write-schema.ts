// The way back, from nodes to draft 2020-12.

import type { Keywords, SchemaExport } from "../../../definitions/standard.ts";
import { reachable } from "../graph.ts";
import {
  ANYTHING,
  childNodes,
  NOTHING,
  SCHEMA_KEYWORDS,
  SCHEMA_LIST_KEYWORDS,
  SCHEMA_MAP_KEYWORDS,
  type SchemaNode,
} from "./node.ts";

/** The keywords of one node. `write` gives each schema that they hold. */
export function keywordsOf({ rules }: SchemaNode, write: (child: SchemaNode, keyword: string) => unknown): Keywords {
  if (rules.type?.length === 0 || rules.enum?.length === 0) return { not: {} };
  const schema = (child: SchemaNode, keyword: string): unknown =>
    child === ANYTHING || child === NOTHING ? child === ANYTHING : write(child, keyword);
  const keywords: Keywords = { ...rules };
  if (rules.type?.length === 1) keywords.type = rules.type[0];
  for (const keyword of SCHEMA_KEYWORDS) {
    if (rules[keyword]) keywords[keyword] = schema(rules[keyword], keyword);
  }
  for (const keyword of SCHEMA_LIST_KEYWORDS) {
    if (rules[keyword]) keywords[keyword] = rules[keyword].map((child) => schema(child, keyword));
  }
  for (const keyword of SCHEMA_MAP_KEYWORDS) {
    if (rules[keyword] === undefined) continue;
    keywords[keyword] = Object.fromEntries([...rules[keyword]].map(([key, child]) => [key, schema(child, keyword)]));
  }
  return keywords;
}

/** One schema for all of `nodes`. What is met more than once, as any cycle is, goes through `reference`. */
export function writeSchema(nodes: readonly SchemaNode[], reference: SchemaExport["reference"]): Keywords {
  const root: SchemaNode = nodes.length === 1 ? nodes[0] : { rules: { allOf: nodes } };
  const met = new Set([root]);
  const shared = new Set<SchemaNode>();
  for (const node of reachable([root], childNodes)) {
    for (const child of childNodes(node)) (met.has(child) ? shared : met).add(child);
  }
  const write = (node: SchemaNode): Keywords =>
    shared.has(node) ? reference(node, () => keywordsOf(node, write)) : keywordsOf(node, write);
  return write(root);
}
