// Builds a union whose arms have checks or hooks. The record of an arm that fits is its value, and then the slot of the
// next arm that fits, or 0. Any other union leaves only the value of its arm.

import { type Build, Refusal } from "./state.ts";
import { buildValue } from "./values.ts";

function tryArms(build: Build, first: number): { readonly value: unknown } | Refusal {
  let furthest: Refusal | undefined;
  for (let record = first; ; record = build.words[record + 2]) {
    const hasRival = build.words[record + 2] !== 0;
    if (hasRival) build.contests++;
    try {
      return { value: buildValue(build, record) };
    } catch (thrown) {
      if (!(thrown instanceof Refusal) || thrown.code === "TooDeep") throw thrown;
      if (furthest === undefined || (thrown.offset ?? 0) > (furthest.offset ?? 0)) furthest = thrown;
      if (!hasRival) return furthest;
    } finally {
      if (hasRival) build.contests--;
    }
  }
}

/** Rival arms share the records of the unions within them. To build those again for each would take exponential time. */
export function buildFirstFit(build: Build, record: number): unknown {
  const outcome = build.outcomes?.get(record) ?? tryArms(build, record);
  if (build.contests > 0) {
    build.outcomes ??= new Map();
    build.outcomes.set(record, outcome);
  }
  if (outcome instanceof Refusal) throw outcome;
  return outcome.value;
}
