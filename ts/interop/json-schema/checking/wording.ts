// Words the messages for a value that does not fit its schema.

import { isObject } from "../../../base/errors/describe.ts";
import { quote } from "../../../base/errors/printable.ts";
import type { Rules } from "../reading/node.ts";
import { hasMember } from "./json-values.ts";
import { type Judge, typeBitOf } from "./judge.ts";

export type Fits = (judge: Judge, value: unknown) => boolean;

export function describeTypes({ type = [] }: Rules): string {
  const names = type.map((one) => (one === "null" ? one : `${/^[aio]/.test(one) ? "an" : "a"} ${one}`));
  return `expected ${names.join(" or ") || "no value here"}`;
}

const MAX_SHOWN = 8;

export function describeValues({ enum: values = [] }: Rules): string {
  if (values.length === 0) return "expected no value here";
  if (values.length > MAX_SHOWN || values.some((value) => typeof value === "object" && value !== null)) {
    return "expected a value that the schema lists";
  }
  return `expected ${values.map((value) => (typeof value === "string" ? quote(value) : String(value))).join(" or ")}`;
}

export function describeMissing(key: string): string {
  return `the key ${quote(key)} is missing`;
}

export function describeChoice(isExclusive: boolean): string {
  return `expected a value that fits one of the schemas in ${isExclusive ? "oneOf" : "anyOf"}`;
}

export const NOT_ALLOWED = "this key is not allowed";
export const SEVERAL = "expected a value that fits only one of the schemas in oneOf";

export function describeRefused({ not }: Rules): string {
  if (not?.isRivals) return SEVERAL;
  const { required = [], ...others } = not?.rules ?? {};
  if (required.length === 0 || Object.keys(others).length > 0) return "the schema rules this value out, with not";
  return `expected an object without ${required.length > 1 ? "all of " : ""}${required.map(quote).join(", ")}`;
}

/** Returns the only arm that the value's type and tags allow, if any. Every arm must have been prepared already. */
export function likelyArm(arms: readonly Judge[], value: unknown, fits: Fits): Judge | undefined {
  const hasOtherTag = ({ members }: Judge): boolean =>
    isObject(value) &&
    [...(members?.declared ?? [])].some(
      ([key, judge]) => hasMember(value, key) && !fits(judge, value[key]) && isTag(judge),
    );
  const ofType = arms.filter((arm) => (arm.types & typeBitOf(value)) !== 0);
  const left = ofType.length > 1 ? ofType.filter((arm) => !hasOtherTag(arm)) : ofType;
  return left.length === 1 ? left[0] : undefined;
}

function isTag({ rules }: Judge): boolean {
  return rules.enum !== undefined || rules.allOf?.some((part) => part.rules.enum !== undefined) === true;
}
