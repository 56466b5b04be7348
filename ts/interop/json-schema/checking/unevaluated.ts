// Which items or members `unevaluatedItems` and `unevaluatedProperties` apply to.

import type { Step } from "../reading/location.ts";
import { hasMember, type JsonObject } from "./json-values.ts";
import type { Judge } from "./judge.ts";
import type { Fits } from "./wording.ts";

/** Returns the indexes or keys of `value` that no keyword evaluates, apart from `root`'s own `unevaluated*`. */
export function unevaluatedSteps(root: Judge, value: object, fits: Fits): Step[] {
  const isArray = Array.isArray(value);
  let steps: Step[] = isArray
    ? [...value.keys()]
    : Object.keys(value).filter((key) => hasMember(value as JsonObject, key));
  // The loop also meets the judges that are added while it runs.
  const judges = new Set([root]);
  for (const judge of judges) {
    if (!judge.isReady) judge.prepare();
    const { list, members, logic } = judge;
    const rest = isArray ? logic?.unevaluatedItems : logic?.unevaluatedProperties;
    if ((isArray ? list?.rest : members?.others) ?? (judge === root ? undefined : rest)) return [];
    if (isArray && list !== undefined) {
      const { prefix, contains } = list;
      steps = (steps as number[]).filter((at) => at >= prefix.length && !(contains && fits(contains, value[at])));
    } else if (!isArray && members !== undefined) {
      const { declared, patterns, dependents } = members;
      steps = (steps as string[]).filter((key) => !declared.has(key) && !patterns.some((one) => one.pattern.test(key)));
      for (const dependent of dependents)
        if (hasMember(value as JsonObject, dependent.key)) judges.add(dependent.judge);
    }
    if (logic === undefined) continue;
    const { all, arms = [], condition, ifSo, ifNot } = logic;
    const branches = condition === undefined ? [] : fits(condition, value) ? [condition, ifSo] : [ifNot];
    for (const next of [...all, ...arms.filter((arm) => fits(arm, value)), ...branches]) if (next) judges.add(next);
  }
  return steps;
}
