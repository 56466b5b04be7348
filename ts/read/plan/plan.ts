// The plan of a type, and the caches that hold it for as long as the type lives.

import { AliasCache } from "../../definitions/aliases.ts";
import type { Definition } from "../../definitions/definition.ts";
import { fieldsOf } from "../../definitions/fields.ts";
import { Trait } from "../../definitions/kinds.ts";
import type { FieldAliases } from "../../definitions/options.ts";
import { traitsOf } from "../../definitions/traits.ts";
import { checkAliasesApply, reachableFrom } from "../../definitions/walk.ts";
import type { Root } from "../linker.ts";
import { Nodes, type PlanNode } from "./nodes.ts";

/** A type under one set of aliases. */
export class Plan implements Root {
  readonly node: PlanNode;
  readonly hasHooks: boolean;
  readonly hasLazyValues: boolean;
  #recovering: Root | undefined;
  epoch = 0;
  handle = 0;

  constructor(definition: Definition, nodes: Nodes) {
    const traits = traitsOf(definition);
    this.node = nodes.get(definition);
    this.hasHooks = (traits & Trait.hooks) !== 0;
    this.hasLazyValues = (traits & Trait.lazyValues) !== 0;
  }

  /** The same type, going on after each misfit. */
  get recovering(): Root {
    this.#recovering ??= { node: this.node.nodes.recovering(this.node.definition as Definition), epoch: 0, handle: 0 };
    return this.#recovering;
  }
}

const plainNodes = /* @__PURE__ */ new Nodes(undefined);

function cacheFor(definition: Definition, caches: WeakMap<Definition, AliasCache<Plan>>): AliasCache<Plan> {
  let cache = caches.get(definition);
  if (cache === undefined) {
    cache = new AliasCache((aliases) => {
      if (aliases === undefined) return new Plan(definition, plainNodes);
      if (caches === outerCaches) checkAliasesApply(definition, aliases);
      // Aliases that put two fields under one key are refused whether or not the input reaches them.
      for (const part of reachableFrom(definition)) if (part.kind === "struct") fieldsOf(part, aliases);
      return new Plan(definition, new Nodes(aliases));
    });
    caches.set(definition, cache);
  }
  return cache;
}

const outerCaches = new WeakMap<Definition, AliasCache<Plan>>();
const innerCaches = new WeakMap<Definition, AliasCache<Plan>>();

let latestDefinition: Definition | undefined;
let latestCache: AliasCache<Plan>;

export function planFor(definition: Definition, aliases: FieldAliases | undefined): Plan {
  if (definition !== latestDefinition) {
    latestCache = cacheFor(definition, outerCaches);
    latestDefinition = definition;
  }
  return latestCache.get(aliases);
}

/** For a type that a token hook reads, to which only some of the call's aliases may apply. */
export function innerPlanFor(definition: Definition, aliases: FieldAliases | undefined): Plan {
  return cacheFor(definition, aliases === undefined ? outerCaches : innerCaches).get(aliases);
}
