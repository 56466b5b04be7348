// Writes nodes back as a JSON Schema of draft 2020-12 or 7.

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
  unsupported,
} from "./node.ts";

/** Returns the keywords of one node. `write` converts each subschema. */
function keywordsOf({ rules }: SchemaNode, write: (child: SchemaNode) => unknown): Keywords {
  if (rules.type?.length === 0 || rules.enum?.length === 0) return { not: {} };
  const schema = (child: SchemaNode): unknown =>
    child === ANYTHING || child === NOTHING ? child === ANYTHING : write(child);
  const keywords: Keywords = { ...rules };
  if (rules.type?.length === 1) keywords.type = rules.type[0];
  for (const keyword of SCHEMA_KEYWORDS) {
    if (rules[keyword]) keywords[keyword] = schema(rules[keyword]);
  }
  for (const keyword of SCHEMA_LIST_KEYWORDS) {
    if (rules[keyword]) keywords[keyword] = rules[keyword].map(schema);
  }
  for (const keyword of SCHEMA_MAP_KEYWORDS) {
    if (rules[keyword] === undefined) continue;
    keywords[keyword] = Object.fromEntries([...rules[keyword]].map(([key, child]) => [key, schema(child)]));
  }
  return keywords;
}

const NEWER_THAN_DRAFT_7 = ["unevaluatedItems", "unevaluatedProperties", "minContains", "maxContains"];

function asDraft7({ prefixItems, dependentRequired, dependentSchemas, ...keywords }: Keywords): Keywords {
  const newer = NEWER_THAN_DRAFT_7.find((keyword) => keyword in keywords);
  if (newer !== undefined) throw unsupported(`this type has ${newer}, which can only be exported as draft 2020-12`);
  if (prefixItems !== undefined) {
    if ("items" in keywords) keywords.additionalItems = keywords.items;
    keywords.items = prefixItems;
  }
  const needs = [dependentRequired, dependentSchemas].flatMap((dependencies) => (dependencies ? { dependencies } : []));
  if (needs.length > 0) keywords.allOf = [...((keywords.allOf ?? []) as unknown[]), ...needs];
  return keywords;
}

/** Writes one schema for all of `nodes`. A node that is used more than once, as in a cycle, becomes a `reference`. */
export function writeSchema(
  nodes: readonly SchemaNode[],
  reference: SchemaExport["reference"],
  isDraft7 = false,
): Keywords {
  const root: SchemaNode = nodes.length === 1 ? nodes[0] : { rules: { allOf: nodes } };
  const met = new Set([root]);
  const shared = new Set<SchemaNode>();
  for (const node of reachable([root], childNodes)) {
    for (const child of childNodes(node)) (met.has(child) ? shared : met).add(child);
  }
  const spell = (node: SchemaNode): Keywords =>
    isDraft7 ? asDraft7(keywordsOf(node, write)) : keywordsOf(node, write);
  const write = (node: SchemaNode): Keywords => (shared.has(node) ? reference(node, () => spell(node)) : spell(node));
  return write(root);
}
