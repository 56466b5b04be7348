// Builds a union whose arms have checks or hooks. The record of an arm that fits is its value, and then the slot of the
// next arm that fits, or 0. Any other union leaves only the value of its arm.

import { Failure } from "../../base/errors/issue.ts";
import { type Build, byOffset } from "./state.ts";
import { makerAt } from "./values.ts";

/** Results are cached, since each arm of an outer union may reach this record, which would take exponential time. */
export function buildFirstFit(build: Build, first: number): unknown {
  let outcome = build.outcomes?.get(first);
  let furthest: Failure | undefined;
  for (let record = first; outcome === undefined; record = build.words[record + 2]) {
    const fallbacks = build.words[record + 2] === 0 ? 0 : 1;
    build.armsWithFallback += fallbacks;
    build.throwingLevels++;
    try {
      outcome = { value: makerAt(build, record)(build, build.words[record], record) };
    } catch (thrown) {
      furthest = further(furthest, thrown);
      if (fallbacks === 0) outcome = furthest;
    }
    build.armsWithFallback -= fallbacks;
    build.throwingLevels--;
  }
  if (build.armsWithFallback > 0) {
    build.outcomes ??= new Map();
    build.outcomes.set(first, outcome);
  }
  return outcome instanceof Failure ? build.refuse(outcome) : outcome.value;
}

/** Keeps the failure that got furthest, whose arm was most likely meant. Anything that is no arm's fault is thrown on. */
function further(known: Failure | undefined, thrown: unknown): Failure {
  if (!(thrown instanceof Failure) || /TooDeep|ValueTooLong/.test(thrown.issues[0].code)) throw thrown;
  return known === undefined || byOffset(thrown, known) > 0 ? thrown : known;
}
