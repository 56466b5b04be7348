// What follows for a node from the nodes that it reaches.

import { Class } from "../generated/abi.ts";
import { type Primitive, selfReferenceError } from "../types/definition.ts";
import type { PlanNode } from "./nodes.ts";

export function classOfPrimitive(json: Primitive): number {
  if (json === null) return Class.null;
  return typeof json === "string" ? Class.string : typeof json === "boolean" ? Class.bool : Class.number;
}

const EVERY_CLASS = 63;
const IN_PROGRESS = -1;

/** For each node, the `Class` of every value that it could read. Refuses a type that holds itself directly. */
export function classesOfAll(nodes: readonly PlanNode[]): readonly number[] {
  const known: number[] = [];
  const classesOf = (node: PlanNode): number => {
    if (known[node.id] === IN_PROGRESS) throw selfReferenceError();
    if (known[node.id] === undefined) {
      known[node.id] = IN_PROGRESS;
      known[node.id] = ownClasses(node, () => node.children.reduce((all, child) => all | classesOf(child), 0));
    }
    return known[node.id];
  };
  return nodes.map(classesOf);
}

function ownClasses({ definition }: PlanNode, ofChildren: () => number): number {
  switch (definition.kind) {
    case "null":
    case "bool":
      return Class[definition.kind];
    case "string":
    case "key":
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
    case "any":
    case "raw":
    case "value":
      return EVERY_CLASS;
    case "nullable":
      return Class.null | ofChildren();
    case "union":
    case "check":
    case "custom":
    case "fromTokens":
    case "boxed":
      return ofChildren();
    default:
      return Class.object;
  }
}

/** The nodes whose builder may refuse a value that the core accepted. */
export function fallibleNodes(nodes: readonly PlanNode[]): ReadonlySet<PlanNode> {
  const fallible = new Set(nodes.filter(({ definition }) => /^(check|custom|fromTokens)$/.test(definition.kind)));
  if (fallible.size === 0) return fallible;
  const parents = nodes.map((): PlanNode[] => []);
  for (const node of nodes) for (const child of node.children) parents[child.id].push(node);
  for (const node of fallible) for (const parent of parents[node.id]) fallible.add(parent);
  return fallible;
}

/** Whether building the node runs users' code, which may call the core again. */
export function runsHook({ definition, fields }: PlanNode): boolean {
  if (definition.kind === "check") return definition.constraints.test !== undefined;
  return (
    definition.kind === "custom" || definition.kind === "fromTokens" || fields.some((field) => field.default?.isHook)
  );
}

/** Whether the record of a struct says which fields are present, and holds only those. */
export function isSparse({ fields }: PlanNode): boolean {
  // A dense record is claimed at the opening brace, and an arm of a union that fails cannot always give it back.
  return fields.length > 64 || fields.some((field) => field.optional);
}

/** `t.union([t.int, t.bigint])`, which is JSON Schema's integer. The core reads it as one number, not as a union. */
export function isAnyInteger({ definition, children }: PlanNode): boolean {
  const formats = children.map(({ definition: arm }) => arm.kind === "number" && !arm.quoted && arm.format);
  return definition.kind === "union" && formats.join() === "int,bigint";
}
