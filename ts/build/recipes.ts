// Picks the builder for each node of a plan.

import { canGenerate } from "../codegen/generate.ts";
import { Tag } from "../generated/abi.ts";
import type { PlanNode } from "../plan/nodes.ts";
import type { Plan } from "../plan/plan.ts";
import { isAnyInteger } from "../plan/traits.ts";
import { buildAny } from "./any.ts";
import { arrayBuilder, buildFloats, tupleBuilder, typedArrayBuilder } from "./arrays.ts";
import { columnsBuilder } from "./columns.ts";
import { mapBuilder, recordBuilder } from "./dictionaries.ts";
import { checkBuilder, customBuilder, fromTokensBuilder } from "./hooks.ts";
import { ANY_INTEGER, scalarRecipe } from "./scalars.ts";
import type { Recipe } from "./source.ts";
import type { Builder } from "./state.ts";
import { structBuilder } from "./structs.ts";
import { armBuilder, firstFitBuilder, taggedBuilder } from "./unions.ts";

type RecipeFor = (node: PlanNode) => Recipe;

/** The types of a large API refer to one another in chains longer than the call stack. The rest wait for their first use. */
const MAX_EAGER_DEPTH = 200;

/** Returns the recipe for any node of `plan`, made when it is first asked for. */
export function recipesFor(plan: Plan): RecipeFor {
  const made: (Recipe | undefined)[] = [];
  let depth = 0;
  const recipeFor = (node: PlanNode): Recipe => {
    const known = made[node.id];
    if (known !== undefined) return known;
    if (depth > MAX_EAGER_DEPTH) return { build: (build, at) => recipeFor(node).build(build, at) };
    // A recursive type meets this stand-in while its own recipe is being made.
    let finished: Builder;
    made[node.id] = { build: (build, at) => finished(build, at) };
    depth++;
    const recipe = scalarRecipe(node.definition) ?? makeRecipe(node, plan, recipeFor);
    depth--;
    finished = recipe.build;
    made[node.id] = recipe;
    return recipe;
  };
  return recipeFor;
}

function makeRecipe(node: PlanNode, plan: Plan, recipeFor: RecipeFor): Recipe {
  if (isAnyInteger(node)) return ANY_INTEGER;
  if (node.definition.kind !== "nullable") return { build: makeBuilder(node, plan, recipeFor) };
  const inner = recipeFor(node.children[0]);
  const buildInner = inner.build;
  return {
    build: (build, at) => (build.words[at + 1] === Tag.null ? null : buildInner(build, at)),
    inline: (at, source) => `(words[${at} + 1] === ${Tag.null} ? null : ${source.read(inner, at)})`,
  };
}

function makeBuilder(node: PlanNode, plan: Plan, recipeFor: RecipeFor): Builder {
  const { definition, children } = node;
  if (definition.kind === "columns") return columnsBuilder(children[0], children[0].children.map(recipeFor));
  if (definition.kind === "record") return recordBuilder(recipeFor(children[1]).build);
  const recipes = children.map(recipeFor);
  const builders = recipes.map(({ build }) => build);
  const [buildInner] = builders;
  switch (definition.kind) {
    case "struct":
      return structBuilder(node, recipes);
    case "array":
      if (canGenerate() || !isFloat(children[0])) return arrayBuilder(recipes[0]);
      return (build, at) => buildFloats(build, build.words[at], build.words[at + 1]);
    case "set": {
      const buildArray = arrayBuilder(recipes[0]);
      return (build, at) => new Set(buildArray(build, at) as unknown[]);
    }
    case "typedArray":
      return typedArrayBuilder(definition.format);
    case "tuple":
      return tupleBuilder(recipes);
    case "map":
      return mapBuilder(builders[0], builders[1]);
    case "taggedUnion":
      return taggedBuilder(
        definition.arms.map(([tag]) => tag),
        builders,
      );
    case "discriminated":
      return armBuilder(recipes);
    case "union":
      return plan.fallible.has(node)
        ? firstFitBuilder(
            builders,
            children.map((arm) => plan.fallible.has(arm)),
          )
        : armBuilder(recipes);
    case "boxed":
      return (build, at) => buildInner(build, build.words[at]);
    case "check":
      return checkBuilder(definition, buildInner);
    case "custom":
      return customBuilder(definition, recipes[0]);
    case "fromTokens":
      return fromTokensBuilder(definition);
    default:
      return buildAny;
  }
}

function isFloat({ definition }: PlanNode): boolean {
  return definition.kind === "number" && (definition.format === "f64" || definition.format === "f32");
}
