// What is compiled for a type, and the caches that hold it for as long as the type lives.

import { recipesFor } from "../build/recipes.ts";
import type { Builder } from "../build/state.ts";
import { Plan } from "../plan/plan.ts";
import { AliasCache } from "../types/aliases.ts";
import type { Definition } from "../types/definition.ts";
import type { FieldAliases } from "../types/options.ts";
import { checkAliasesApply } from "../types/walk.ts";

export interface Parser {
  readonly plan: Plan;
  readonly build: Builder;
}

function cacheFor(definition: Definition, caches: WeakMap<Definition, AliasCache<Parser>>): AliasCache<Parser> {
  let cache = caches.get(definition);
  if (cache === undefined) {
    cache = new AliasCache((aliases) => {
      if (aliases !== undefined && caches === outerCaches) checkAliasesApply(definition, aliases);
      const plan = new Plan(definition, aliases);
      return { plan, build: recipesFor(plan)(plan.nodes[0]).build };
    });
    caches.set(definition, cache);
  }
  return cache;
}

const outerCaches = new WeakMap<Definition, AliasCache<Parser>>();
const innerCaches = new WeakMap<Definition, AliasCache<Parser>>();

let latestDefinition: Definition | undefined;
let latestCache: AliasCache<Parser>;

export function parserFor(definition: Definition, aliases: FieldAliases | undefined): Parser {
  if (definition !== latestDefinition) {
    latestCache = cacheFor(definition, outerCaches);
    latestDefinition = definition;
  }
  return latestCache.get(aliases);
}

/** For a type that a token hook reads, to which only some of the call's aliases may apply. */
export function innerParserFor(definition: Definition, aliases: FieldAliases | undefined): Parser {
  return cacheFor(definition, aliases === undefined ? outerCaches : innerCaches).get(aliases);
}
