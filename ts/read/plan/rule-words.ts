// The rules of a check, as the words from which zig/plan/Plans.zig makes a `Check`.

import { decimalOf } from "../../base/decimal.ts";
import { Format } from "../../base/generated/abi.ts";
import type { Constraints } from "../../definitions/definition.ts";
import { RULES, type RuleName, rulesIn, toSingle } from "../../definitions/rules.ts";
import type { Word } from "./words.ts";

const LONGEST = 2 ** 32 - 1;
/** The largest power of ten that a double holds exactly. */
const LARGEST_SCALE = 22;

export function rulesBeyondCore(constraints: Constraints): RuleName[] {
  const isBeyond = (name: RuleName) => (name === "format" ? !constraints.format?.usual : RULES[name].needsJavaScript);
  return rulesIn(constraints).filter(isBeyond);
}

export function ruleWords(constraints: Constraints): Word[] {
  const { minLength, maxLength, isSingle, format, multipleOf, test } = constraints;
  const [min, excludesMin] = tightest(constraints.min, constraints.gt, -1, isSingle);
  const [max, excludesMax] = tightest(constraints.max, constraints.lt, 1, isSingle);
  const longest = Math.min(Math.floor(Number(maxLength ?? LONGEST)), LONGEST);
  const words = [
    test !== undefined || rulesBeyondCore(constraints).length > 0,
    longest < 0 ? LONGEST : Math.min(Math.max(Math.ceil(Number(minLength ?? 0)), 0), LONGEST),
    Math.max(longest, 0),
    excludesMin,
    excludesMax,
    format?.usual ?? Format.none,
    ...new Int32Array(new Float64Array([min, max, ...fractionOf(multipleOf)]).buffer),
  ];
  for (const part of [constraints.startsWith ?? "", constraints.endsWith ?? "", constraints.includes ?? ""]) {
    words.push(part.length);
    for (let at = 0; at < part.length; at++) words.push(part.charCodeAt(at));
  }
  return words;
}

type Bound = Constraints["min"];

/** Picks the stricter of two bounds on one `side`, and says whether the core must leave an equal value to JavaScript. */
function tightest(inclusive: Bound, exclusive: Bound, side: number, isSingle = false): [number, boolean] {
  const [included, excluded] = [inclusive, exclusive].map((bound) =>
    bound == null ? side * Number.POSITIVE_INFINITY : Number(isSingle ? toSingle(bound) : bound),
  );
  if (exclusive != null && side * excluded <= side * included) return [excluded, true];
  return [included, typeof inclusive === "bigint" && !Number.isSafeInteger(included)];
}

/** Gives a step as a fraction: `0.25` is `[25, 100]`. The core passes every number for 0, and none for Infinity. */
function fractionOf(step: number | bigint | undefined): [step: number, scale: number] {
  if (step == null) return [0, 1];
  const [digits, exponent] = decimalOf(String(step));
  const whole = Number(`${digits}e${Math.max(0, exponent)}`);
  const isExact = Number.isSafeInteger(whole) && exponent >= -LARGEST_SCALE;
  return [isExact ? whole : Number.POSITIVE_INFINITY, Number(`1e${Math.max(0, -exponent)}`)];
}
