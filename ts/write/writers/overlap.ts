import type { Definition } from "../../definitions/definition.ts";
import { classesOf } from "../../definitions/traits.ts";
import { reachableFrom } from "../../definitions/walk.ts";

/** For each arm of a union, whether what it writes may be read back as another value. */
export function doubtfulArms(arms: readonly Definition[]): boolean[] {
  let earlier = 0;
  return arms.map((arm) => {
    const kinds = classesOf(arm);
    const overlaps = (kinds & earlier) !== 0;
    earlier |= kinds;
    return overlaps || [...reachableFrom(arm)].some(({ kind }) => kind === "custom" || kind === "fromTokens");
  });
}
