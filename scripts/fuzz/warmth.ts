// What has been learnt, linked or generated may change the speed, and never the outcome.

import { safeParse } from "zigjson";
import { smallEngine } from "../../ts/base/core/engines.ts";
import { pace } from "../../ts/read/builders/shapes.ts";
import { assertSame, type Trial } from "./judges.ts";
import type { Model } from "./model.ts";

function outcomeOf({ type }: Model, { input, options }: Trial, more: object): unknown {
  const { value, error } = safeParse(type, input, { ...options, ...more });
  return error === undefined ? { value } : { message: error.message, issues: error.issues };
}

/** Each trial in a core that has seen nothing, with no code generated, and by the way that long inputs take. */
export function coldOutcomes(model: Model, trials: readonly Trial[]): unknown[] {
  const usual = { ...pace };
  pace.mostReviewsBetween = Number.NEGATIVE_INFINITY;
  const outcomes = trials.map((trial) => {
    smallEngine().isBroken = true;
    return outcomeOf(model, trial, { ownStrings: true });
  });
  Object.assign(pace, usual);
  return outcomes;
}

export function judgeWarm(model: Model, trial: Trial, cold: unknown): void {
  assertSame(outcomeOf(model, trial, {}), cold);
}
