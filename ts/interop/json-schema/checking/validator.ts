// Validates a parsed value against the keywords that our types cannot express.
//
// Without a report, each function returns whether the value fits, and stops at the first issue. With a report, it
// records each issue and returns whether to continue.

import type { Issue } from "../../../base/errors/issue.ts";
import { areEqual } from "../../../definitions/equality.ts";
import { matches } from "../../../definitions/patterns.ts";
import type { Step } from "../reading/location.ts";
import { NOTHING, type Rules, type SchemaNode } from "../reading/node.ts";
import { hasMember, type JsonObject, memberOf, scalarKey } from "./json-values.ts";
import { type Judge, judgeOf, type ListRules, type Logic, type MemberRules, typeBitOf } from "./judge.ts";
import { Report } from "./report.ts";
import { unevaluatedSteps } from "./unevaluated.ts";
import {
  describeChoice,
  describeMissing,
  describeRefused,
  describeTypes,
  describeValues,
  likelyArm,
  NOT_ALLOWED,
  SEVERAL,
} from "./wording.ts";

/** Gives every fault, of which there is at least one, or `undefined` if the value fits. */
export type Validator = (value: unknown) => readonly Issue[] | undefined;

export function validatorFor(root: SchemaNode): Validator {
  const judge = judgeOf(root);
  return (value) => {
    try {
      if (fits(judge, value)) return undefined;
      const report = new Report();
      fits(judge, value, report);
      return report.issues;
    } finally {
      sharedVisits = 0;
      while (remembering.length > 0) (remembering.pop() as Judge).verdicts = undefined;
    }
  };
}

/**
 * Arms that share a schema validate the same value again, which nesting makes exponential. So verdicts are cached
 * after this many visits to shared schemas. For most values, caching from the start would cost more than it saves.
 */
const FREE_VISITS = 500;
let sharedVisits = 0;
const remembering: Judge[] = [];

function fits(judge: Judge, value: unknown, report?: Report): boolean {
  if (!judge.isReady) judge.prepare();
  const bit = typeBitOf(value);
  if ((judge.types & bit) === 0) return report?.add(describeTypes(judge.rules)) === true;
  if (judge.isPlain) return true;
  if (report !== undefined) return (judge.isShared && fits(judge, value)) || fitsRules(judge, value, bit, report);
  if (!judge.isShared || ++sharedVisits < FREE_VISITS) return fitsRules(judge, value, bit, undefined);
  if (judge.verdicts === undefined) {
    judge.verdicts = new Map();
    remembering.push(judge);
  }
  let verdict = judge.verdicts.get(value);
  if (verdict === undefined) {
    verdict = fitsRules(judge, value, bit, undefined);
    judge.verdicts.set(value, verdict);
  }
  return verdict;
}

function fitsAt(judge: Judge, value: unknown, step: Step, report: Report | undefined): boolean {
  if (report === undefined) return fits(judge, value);
  report.path.push(step);
  const goesOn = fits(judge, value, report);
  report.path.pop();
  return goesOn;
}

function fitsRules(judge: Judge, value: unknown, bit: number, report: Report | undefined): boolean {
  if (judge.scalars !== undefined) {
    const isListed = bit <= 2 ? isAmong(judge.composites, value) : judge.scalars.has(scalarKey(value));
    if (!isListed) return report?.add(describeValues(judge.rules)) === true;
  }
  if (bit === 1) {
    if (judge.members !== undefined && !fitsMembers(judge.members, value as JsonObject, report)) return false;
  } else if (bit === 4) {
    if (judge.text !== undefined && !judge.text.fits(value, report)) return false;
  } else if (bit === 2) {
    if (judge.list !== undefined && !fitsList(judge.list, judge.rules, value as unknown[], report)) return false;
  } else if (judge.bounds !== undefined && bit <= 16 && !judge.bounds.fits(value, report)) return false;
  return judge.logic === undefined || fitsLogic(judge, judge.logic, value, report);
}

function isAmong(listed: readonly unknown[] | undefined, value: unknown): boolean {
  return listed?.some((one) => areEqual(one, value)) === true;
}

function fitsList(list: ListRules, rules: Rules, items: readonly unknown[], report: Report | undefined): boolean {
  const { prefix, rest, contains } = list;
  if (list.limits !== undefined && !list.limits.fits(items, report)) return false;
  const end = rest === undefined ? Math.min(prefix.length, items.length) : items.length;
  for (let at = 0; at < end; at++) {
    if (!fitsAt(at < prefix.length ? prefix[at] : (rest as Judge), items[at], at, report)) return false;
  }
  if (contains === undefined) return true;
  const count = items.filter((item) => fits(contains, item)).length;
  const { minContains = 1, maxContains = Infinity } = rules;
  if (count >= minContains && count <= maxContains) return true;
  const limit = count < minContains ? `least ${minContains}` : `most ${maxContains}`;
  return report?.add(`expected a count of items that fit contains of at ${limit}`) === true;
}

/** Faults among more members than this are listed in the object's order, and not in the schema's. */
const MOST_IN_SCHEMA_ORDER = 4;

function fitsMembers(members: MemberRules, object: JsonObject, report: Report | undefined): boolean {
  const { required, declared, dependents } = members;
  const few = report === undefined || declared.size <= MOST_IN_SCHEMA_ORDER ? members.few : undefined;
  if (few !== undefined) {
    for (let at = 0; at < few.length; at++) {
      const { key, judge } = few[at];
      const member = memberOf(object, key);
      if (member !== undefined && !fitsAt(judge, member, key, report)) return false;
    }
  }
  for (let at = 0; at < required.length; at++) {
    const key = required[at];
    if (!hasMember(object, key) && !report?.add(describeMissing(key), key)) return false;
  }
  if (few === undefined && !fitsEachMember(members, object, report)) return false;
  for (let at = 0; at < dependents.length; at++) {
    if (hasMember(object, dependents[at].key) && !fits(dependents[at].judge, object, report)) return false;
  }
  return true;
}

function fitsEachMember(members: MemberRules, object: JsonObject, report: Report | undefined): boolean {
  const { declared, patterns, others, names } = members;
  for (const key of Object.keys(object)) {
    const value = object[key];
    if (value === undefined) continue;
    if (names !== undefined && !fits(names, key) && !report?.add(NOT_ALLOWED, key)) return false;
    const own = declared.get(key);
    if (own !== undefined && !fitsAt(own, value, key, report)) return false;
    let isOther = own === undefined;
    for (let at = 0; at < patterns.length; at++) {
      if (!matches(patterns[at].pattern, key)) continue;
      isOther = false;
      if (!fitsAt(patterns[at].judge, value, key, report)) return false;
    }
    if (isOther && others !== undefined && !fitsOther(others, value, key, report)) return false;
  }
  return members.limits === undefined || members.limits.fits(object, report);
}

function fitsOther(judge: Judge, value: unknown, step: Step, report: Report | undefined): boolean {
  if (judge.rules !== NOTHING.rules || typeof step === "number") return fitsAt(judge, value, step, report);
  return report?.add(NOT_ALLOWED, step) === true;
}

function fitsLogic(judge: Judge, logic: Logic, value: unknown, report: Report | undefined): boolean {
  const { not, condition } = logic;
  const all = logic.allByTag.entriesFor(value);
  for (let at = 0; at < all.length; at++) if (!fits(all[at], value, report)) return false;
  if (logic.arms !== undefined && !fitsChoice(logic.arms, logic, value, report)) return false;
  if (not !== undefined && fits(not, value) && !report?.add(describeRefused(judge.rules))) return false;
  if (condition !== undefined) {
    const branch = fits(condition, value) ? logic.ifSo : logic.ifNot;
    if (branch !== undefined && !fits(branch, value, report)) return false;
  }
  const rest = Array.isArray(value) ? logic.unevaluatedItems : logic.unevaluatedProperties;
  if (rest === undefined || typeof value !== "object" || value === null) return true;
  return unevaluatedSteps(judge, value, fits).every((step) =>
    fitsOther(rest, (value as JsonObject)[step], step, report),
  );
}

function fitsChoice(every: readonly Judge[], logic: Logic, value: unknown, report: Report | undefined): boolean {
  const { isExclusive } = logic;
  const arms = report === undefined ? logic.armsByTag.entriesFor(value) : every;
  let hasFit = false;
  for (let at = 0; at < arms.length; at++) {
    if (!fits(arms[at], value)) continue;
    if (!isExclusive) return true;
    if (hasFit) return report?.add(SEVERAL) === true;
    hasFit = true;
  }
  if (hasFit || report === undefined) return hasFit;
  const arm = likelyArm(arms, value, fits);
  if (arm !== undefined) return fits(arm, value, report);
  return report.add(describeChoice(isExclusive));
}
