// Builds a union whose arms have checks or hooks. The record of an arm that fits is its value, and then the slot of the
// next arm that fits, or 0. Any other union leaves only the value of its arm.

import { type Build, Refusal } from "./state.ts";
import { makerAt } from "./values.ts";

/** Rival arms share the records of the unions within them. To build those again for each would take exponential time. */
export function buildFirstFit(build: Build, first: number): unknown {
  let outcome = build.outcomes?.get(first);
  let furthest: Refusal | undefined;
  for (let record = first; outcome === undefined; record = build.words[record + 2]) {
    const rivals = build.words[record + 2] === 0 ? 0 : 1;
    build.contests += rivals;
    build.trials++;
    try {
      outcome = { value: makerAt(build, record)(build, build.words[record], record) };
    } catch (thrown) {
      furthest = further(furthest, thrown);
      if (rivals === 0) outcome = furthest;
    }
    build.contests -= rivals;
    build.trials--;
  }
  if (build.contests > 0) {
    build.outcomes ??= new Map();
    build.outcomes.set(first, outcome);
  }
  return outcome instanceof Refusal ? build.refuse(outcome) : outcome.value;
}

/** The arm that got furthest was most likely meant. Throws what is no arm's fault, which ends the whole build. */
function further(known: Refusal | undefined, thrown: unknown): Refusal {
  if (!(thrown instanceof Refusal) || thrown.code === "TooDeep" || thrown.code === "ValueTooLong") throw thrown;
  return known === undefined || (thrown.offset ?? 0) > (known.offset ?? 0) ? thrown : known;
}
