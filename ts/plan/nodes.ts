// Flattens a type, under one set of aliases, into numbered nodes. The core's tables and the builders both come from these.

import type { AliasTable } from "../types/aliases.ts";
import { type Definition, type EnumDefinition, type Unwrapped, unwrap } from "../types/definition.ts";
import { type Field, fieldsOf } from "../types/fields.ts";
import { childrenOf, reachableFrom } from "../types/walk.ts";

export type NodeDefinition =
  | Unwrapped
  /** The key of a JavaScript property. */
  | { readonly kind: "key" }
  /** Moves a value out of its slot, where it could be taken for `null`. */
  | { readonly kind: "boxed"; readonly inner: Definition };

export interface PlanNode {
  readonly id: number;
  readonly definition: NodeDefinition;
  readonly children: readonly PlanNode[];
  /** Of a struct, in the order of `children`. */
  readonly fields: readonly Field[];
}

type Wanted = Definition | NodeDefinition;

const KEY: NodeDefinition = { kind: "key" };
const RAW: NodeDefinition = { kind: "raw" };

/** The root comes first. */
export function nodesOf(root: Definition, aliases: AliasTable | undefined): readonly PlanNode[] {
  // This refuses a type without end, which the loop below would follow for ever.
  reachableFrom(root);
  const nodes = new Map<NodeDefinition, PlanNode & { children: PlanNode[] }>();
  const nodeFor = (wanted: Wanted): PlanNode => {
    const definition = wanted.kind === "key" || wanted.kind === "boxed" ? wanted : unwrap(wanted);
    let node = nodes.get(definition);
    if (node === undefined) {
      const fields = definition.kind === "struct" ? fieldsOf(definition, aliases) : [];
      node = { id: nodes.size, definition, children: [], fields };
      nodes.set(definition, node);
    }
    return node;
  };
  nodeFor(root);
  for (const node of nodes.values()) node.children = partsOf(node.definition).map(nodeFor);
  return [...nodes.values()];
}

function partsOf(definition: NodeDefinition): readonly Wanted[] {
  switch (definition.kind) {
    case "key":
      return [];
    case "boxed":
      return [definition.inner];
    case "fromTokens":
      return [RAW];
    case "record":
      return [KEY, definition.value];
    case "map":
      return [asKey(definition.key), definition.value];
    case "nullable": {
      const inner = unwrap(definition.inner);
      const usesEveryBit = inner.kind === "number" && (inner.format === "i64" || inner.format === "u64");
      return [usesEveryBit ? { kind: "boxed", inner } : inner];
    }
    default:
      return childrenOf(definition);
  }
}

/** The same values, read from between the quotes of a key. */
function asKey(key: Definition): Definition {
  const definition = unwrap(key);
  const spelt = (members: EnumDefinition["members"]): EnumDefinition["members"] =>
    members.map(({ value, json }) => ({ value, json: String(json) }));
  switch (definition.kind) {
    case "number":
      return { ...definition, quoted: true };
    case "bool":
      return { kind: "enum", members: spelt([true, false].map((value) => ({ value, json: value }))) };
    case "enum":
      return { ...definition, members: spelt(definition.members) };
    case "check":
    case "custom":
      return { ...definition, inner: asKey(definition.inner) };
    default:
      return definition;
  }
}
