// Turns a fault, which is a code and an offset, into a JsonError. Slow and thorough: it runs only after a failure.

import type { CoreFault, Limits } from "../../base/core/decode.ts";
import { type Engine, outOfMemory } from "../../base/core/engine.ts";
import type { Text } from "../../base/core/load-text.ts";
import { JsonError, type JsonErrorCode } from "../../base/errors/json-error.ts";
import { Code, DEPTH_CEILING } from "../../base/generated/abi.ts";
import type { Refusal } from "../build/state.ts";
import type { PlanNode } from "../plan/nodes.ts";
import { explainMisfit } from "./misfit.ts";
import { type Explanation, mismatch, type Site, siteAt, valueAt } from "./site.ts";
import { explainEncoding, explainEnd, explainSyntax, explainTrailing } from "./syntax.ts";

/** The input of a call that failed. */
export interface Failed {
  readonly engine: Engine;
  readonly text: Text;
  readonly flags: number;
}

export const REPEATED: Explanation = {
  detail: 'the object has this field twice. Pass duplicateFieldBehavior: "useFirst" or "useLast" to allow that',
};

export function errorForFault(failed: Failed, fault: CoreFault, node: PlanNode | undefined, limits: Limits): JsonError {
  const code = Object.keys(Code)[fault.code] as JsonErrorCode;
  if (code === "OutOfMemory") return outOfMemory();
  const site = siteOf(failed, fault.offset);
  return errorAt(code, site, explainMalformed(code, site, limits) ?? explainMisfit(code, node, fault.detail, site));
}

function explainMalformed(code: JsonErrorCode, site: Site, { maxDepth, maxValueLen }: Limits): Explanation | undefined {
  switch (code) {
    case "SyntaxError":
      return explainSyntax(site);
    case "UnexpectedEndOfInput":
      return explainEnd(site);
    case "TrailingData":
      return explainTrailing(site);
    case "InvalidUtf8":
      return explainEncoding(site);
    case "DuplicateField":
      return REPEATED;
    case "TooDeep":
      return { detail: `the nesting is deeper than ${maxDepth}. maxDepth can be raised to ${DEPTH_CEILING}` };
    case "ValueTooLong":
      return { detail: `this value is longer than maxValueLen (${maxValueLen} bytes), or than a string can be` };
    default:
      return undefined;
  }
}

export function errorForRefusal(failed: Failed, { code, offset, detail, facts }: Refusal): JsonError {
  if (offset === undefined) return new JsonError(code, detail ?? "", facts);
  const site = siteOf(failed, offset);
  if (detail !== undefined) return errorAt(code, site, { ...facts, detail });
  return errorAt(
    code,
    site,
    facts.expected === undefined ? REPEATED : { ...facts, ...mismatch(facts.expected, valueAt(site)) },
  );
}

function siteOf({ engine, text, flags }: Failed, offset: number): Site {
  return siteAt(engine, text, flags, offset);
}

function errorAt(code: JsonErrorCode, site: Site, { detail, below = [], ...facts }: Explanation): JsonError {
  const key = site.key === undefined || code === "ValueTooLong" ? [] : [site.key];
  return new JsonError(code, detail, { ...facts, path: [...site.path, ...key, ...below], place: site.place });
}
