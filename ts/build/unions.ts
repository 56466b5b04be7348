// The slot of a union refers to the slot of its value, and holds the arm.

import { canGenerate } from "../codegen/generate.ts";
import { Tag } from "../generated/abi.ts";
import { BuilderSource, type Recipe } from "./source.ts";
import { type Build, type Builder, Refusal } from "./state.ts";

const MAX_INLINE_ARMS = 8;

export function armBuilder(recipes: readonly Recipe[]): Builder {
  if (canGenerate() && recipes.length <= MAX_INLINE_ARMS) {
    const source = new BuilderSource();
    const cases = recipes.map((recipe, arm) => `case ${arm}: return ${source.read(recipe, "slot")};`);
    return source.compile(`const slot = words[at];\nswitch (words[at + 1]) {\n${cases.join("\n")}\n}`);
  }
  const arms = recipes.map(({ build }) => build);
  return (build, at) => arms[build.words[at + 1]](build, build.words[at]);
}

export function taggedBuilder(tags: readonly string[], arms: readonly Builder[]): Builder {
  return (build, at) => {
    const arm = build.words[at + 1];
    return { tag: tags[arm], value: arms[arm](build, build.words[at]) };
  };
}

/** For arms with checks or hooks: after the value of such an arm comes the slot of the next arm that fits, or null. */
export function firstFitBuilder(arms: readonly Builder[], isFallible: readonly boolean[]): Builder {
  const tryArms = (build: Build, first: number): { readonly value: unknown } | Refusal => {
    const { words } = build;
    let furthest: Refusal | undefined;
    for (let at = first; ; at = words[at] + 2) {
      const arm = words[at + 1];
      const hasRival = isFallible[arm] && words[words[at] + 3] !== Tag.null;
      if (hasRival) build.contests++;
      try {
        return { value: arms[arm](build, words[at]) };
      } catch (thrown) {
        if (!(thrown instanceof Refusal) || thrown.code === "TooDeep") throw thrown;
        if (furthest === undefined || (thrown.offset ?? 0) > (furthest.offset ?? 0)) furthest = thrown;
        if (!hasRival) return furthest;
      } finally {
        if (hasRival) build.contests--;
      }
    }
  };
  // Rival arms share the records of the unions within them. To build those again for each would take exponential time.
  return (build, at) => {
    const outcome = build.outcomes?.get(build.words[at]) ?? tryArms(build, at);
    if (build.contests > 0) {
      build.outcomes ??= new Map();
      build.outcomes.set(build.words[at], outcome);
    }
    if (outcome instanceof Refusal) throw outcome;
    return outcome.value;
  };
}
