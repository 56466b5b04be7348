// The plan of a type, and the caches that hold it for as long as the type lives.

import { AliasCache } from "../../definitions/aliases.ts";
import type { Definition } from "../../definitions/definition.ts";
import { definitionOf, TypeBase } from "../../definitions/definition-of.ts";
import { Trait } from "../../definitions/kinds.ts";
import type { FieldAliases } from "../../definitions/options.ts";
import { traitsOf } from "../../definitions/traits.ts";
import type { Type } from "../../definitions/type.ts";
import { checkAliasesApply, checkKeysDiffer } from "../../definitions/walk.ts";
import { builderOf, childrenToRead } from "../kinds.ts";
import { Root } from "../linker.ts";
import { Nodes } from "./nodes.ts";

/** A type under one set of aliases. */
export class Plan extends Root {
  /** Building may call the core again: a hook may parse, and a rule looks into a lazy value. */
  readonly hasHooks: boolean;
  readonly hasLazyValues: boolean;
  /** The type has neither hooks nor lazy values. */
  readonly isSelfContained: boolean;
  #recovering: Root | undefined;

  constructor(definition: Definition, nodes: Nodes) {
    const traits = traitsOf(definition);
    super(nodes.get(definition));
    this.hasLazyValues = (traits & Trait.lazyValues) !== 0;
    this.hasHooks = (traits & (this.hasLazyValues ? Trait.hooks | Trait.fallible : Trait.hooks)) !== 0;
    this.isSelfContained = !this.hasHooks && !this.hasLazyValues;
  }

  /** The root for `allErrors`, which goes on after each mismatch. */
  get recovering(): Root {
    this.#recovering ??= new Root(this.node.nodes.recovering(this.node.definition as Definition));
    return this.#recovering;
  }
}

const KINDS = { childrenToRead, builderOf };
const plainNodes = /* @__PURE__ */ new Nodes(KINDS, undefined);

function cacheFor(definition: Definition, caches: WeakMap<Definition, AliasCache<Plan>>): AliasCache<Plan> {
  let cache = caches.get(definition);
  if (cache === undefined) {
    cache = new AliasCache((aliases) => {
      if (aliases === undefined) return new Plan(definition, plainNodes);
      if (caches === outerCaches) checkAliasesApply(definition, aliases);
      checkKeysDiffer(definition, aliases);
      return new Plan(definition, new Nodes(KINDS, aliases));
    });
    caches.set(definition, cache);
  }
  return cache;
}

const outerCaches = new WeakMap<Definition, AliasCache<Plan>>();
const innerCaches = new WeakMap<Definition, AliasCache<Plan>>();

export function planFor(definition: Definition, aliases: FieldAliases | undefined): Plan {
  return cacheFor(definition, outerCaches).get(aliases);
}

/** Like `planFor`, but cached on the type, since a short call cannot afford a look-up in a `WeakMap`. */
export function planOf(type: Type, aliases: FieldAliases | undefined): Plan {
  return TypeBase.plans(type, plansOf).get(aliases);
}

const plansOf = (type: Type): AliasCache<Plan> => cacheFor(definitionOf(type), outerCaches);

/** Gives the plan of a type that a token hook reads. Aliases that it has no field for are not an error there. */
export function innerPlanFor(definition: Definition, aliases: FieldAliases | undefined): Plan {
  return cacheFor(definition, aliases === undefined ? outerCaches : innerCaches).get(aliases);
}
