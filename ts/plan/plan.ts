import type { AliasTable } from "../types/aliases.ts";
import type { Definition } from "../types/definition.ts";
import { StoredPlan } from "../wasm/plans.ts";
import { nodesOf, type PlanNode } from "./nodes.ts";
import { serialize } from "./serialize.ts";
import { fallibleNodes, runsHook } from "./traits.ts";

/** A type under one set of aliases, ready for the core. */
export class Plan {
  readonly nodes: readonly PlanNode[];
  readonly fallible: ReadonlySet<PlanNode>;
  readonly stored: StoredPlan;
  readonly hasHooks: boolean;
  readonly hasLazyValues: boolean;

  constructor(root: Definition, aliases: AliasTable | undefined) {
    this.nodes = nodesOf(root, aliases);
    this.fallible = fallibleNodes(this.nodes);
    this.stored = new StoredPlan(serialize(this.nodes, this.fallible));
    this.hasHooks = this.nodes.some(runsHook);
    this.hasLazyValues = this.nodes.some(({ definition }) => definition.kind === "value");
  }
}
