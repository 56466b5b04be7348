// Turns a fault, which is a code and an offset, into a JsonError. Slow and thorough: it runs only after a failure.

import { type CoreFault, copyTape, type Limits, locateAll, readDocument } from "../../base/core/decode.ts";
import { type Engine, outOfMemory } from "../../base/core/engine.ts";
import { loadedText, loadText, type Text } from "../../base/core/load-text.ts";
import {
  type Issue,
  JsonError,
  type JsonErrorCode,
  noticeOf,
  REPEATED_KEY,
  withRule,
} from "../../base/errors/json-error.ts";
import { Code, DEPTH_CEILING, Flags } from "../../base/generated/abi.ts";
import { VALUE } from "../../definitions/definition.ts";
import { inUse } from "../../definitions/kinds-in-use.ts";
import { byOffset, misfit, Refusal } from "../build/state.ts";
import { linkerOf } from "../linker.ts";
import type { PlanNode } from "../plan/nodes.ts";
import { planFor } from "../plan/plan.ts";
import { Contents } from "./contents.ts";
import { explainMisfit } from "./misfit.ts";
import { positionsIn } from "./place.ts";
import { type Explanation, firstFault, mismatch, pathOf, type Site, siteAt, valueAt } from "./site.ts";
import { explainEncoding, explainEnd, explainSyntax, explainTrailing } from "./syntax.ts";

/** The input of a call that failed. */
export interface Failed {
  readonly engine: Engine;
  readonly text: Text;
  readonly flags: number;
}

export const REPEATED: Explanation = { detail: REPEATED_KEY };

const OF_SYNTAX: readonly number[] = [Code.SyntaxError, Code.UnexpectedEndOfInput, Code.InvalidUtf8, Code.TrailingData];

const OUR_BUG: Explanation = {
  detail:
    "zigjson's decoder refused this text, but std.json finds no fault in it. This is a bug in zigjson: please report it",
};

export function errorForFault(failed: Failed, fault: CoreFault, node: PlanNode | undefined, limits: Limits): JsonError {
  if (fault.code === Code.OutOfMemory) return outOfMemory();
  const { engine, text, flags } = failed;
  const [verdict, site] = OF_SYNTAX.includes(fault.code)
    ? firstFault(engine, text, flags, fault.offset)
    : [fault.code, siteOf(failed, fault.offset)];
  if (verdict === Code.None) return errorAt("SyntaxError", site, OUR_BUG);
  const refusal = misfit(verdict, site.place.offset, node, fault.detail);
  return errorAt(refusal.code, site, explainMalformed(refusal.code, site, limits) ?? explainRefusal(refusal, site));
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
    case "TooDeep":
      return { detail: `the nesting is deeper than ${maxDepth}. maxDepth can be raised to ${DEPTH_CEILING}` };
    case "ValueTooLong":
      return { detail: `this value is longer than maxValueLen (${maxValueLen} bytes), or than a string can be` };
    default:
      return undefined;
  }
}

function explainRefusal({ code, detail, facts }: Refusal, site: Site): Explanation {
  if (code === "DuplicateField" && detail === undefined) return REPEATED;
  if (facts.misfit !== undefined) return explainMisfit(code, facts.misfit.node, facts.misfit.detail, site);
  const { below, findings, advice, ...shown } = facts;
  return { ...shown, ...(detail === undefined ? mismatch(`${facts.expected}`, valueAt(site), advice) : { detail }) };
}

/** The error for the earliest of `refusals`, which lists up to `maxIssues` of them. */
export function errorForRefusals(failed: Failed, refusals: readonly Refusal[], maxIssues: number): JsonError {
  const placeless = refusals.find(({ offset }) => offset === undefined);
  if (placeless !== undefined) return new JsonError(placeless.code, placeless.detail ?? "", placeless.facts);
  const all = refusals.flatMap((refusal) => (maxIssues > 1 ? eachFinding(refusal) : refusal));
  if (all.length === 1 && !all[0].facts.below?.length) {
    const site = siteOf(failed, all[0].offset as number);
    return errorAt(all[0].code, site, explainRefusal(all[0], site));
  }
  const hasHooks = inUse.check || inUse.custom || inUse.fromTokens;
  const contents = hasHooks && all.some(({ facts }) => facts.below?.length) ? contentsOf(failed) : undefined;
  const placed = all.map((refusal) => {
    const offset = refusal.offset as number;
    return { refusal, offset, rest: [], ...contents?.place(offset, refusal.facts.below ?? []) };
  });
  placed.sort(byOffset).length = Math.min(placed.length, Math.max(maxIssues, 1));
  const [{ refusal, offset, rest }] = placed;
  const { engine, text, flags } = failed;
  const length = loadText(engine, text, Number.POSITIVE_INFINITY);
  const offsets = placed.map((each) => each.offset);
  const positions = offsets.map(positionsIn(loadedText(engine, length)));
  const paths = locateAll(engine, length, flags, offsets);
  const listed = placed.map(({ refusal: each, rest }, index): Issue => {
    // Of the explanation only what was expected is taken, which does not depend on the site.
    const explanation = explainRefusal(each, NOWHERE);
    const steps = [...pathOf(paths[index] ?? [], loadedText(engine, length)), ...rest, ...(explanation.below ?? [])];
    const message = noticeOf(each.code, explanation);
    return withRule({ code: each.code, path: steps, message, ...positions[index] }, explanation.rule);
  });
  const site = siteOf(failed, offset);
  return errorAt(refusal.code, site, { below: rest, ...explainRefusal(refusal, site), listed });
}

const NOWHERE = { before: "", after: "" } as Site;

function eachFinding(refusal: Refusal): Refusal[] {
  const { offset, facts } = refusal;
  const later = (facts.findings ?? []).slice(1).map(({ code = "CheckFailed", message, path, rule }) => {
    return new Refusal(code, offset, message, { below: path, notice: message, rule, cause: facts.cause });
  });
  return [refusal, ...later];
}

function contentsOf({ engine, text, flags }: Failed): Contents {
  const handle = linkerOf(engine).handleOf(planFor(VALUE, undefined));
  const length = loadText(engine, text, Number.POSITIVE_INFINITY);
  const bytes = loadedText(engine, length).slice();
  const limits = { maxDepth: DEPTH_CEILING, maxValueLen: length };
  const code = readDocument(engine, handle, length, (flags | Flags.allowTrailingData) & ~Flags.atPath, limits);
  // Only a hook that changed the input can have made it malformed. Then nothing is known to be within it.
  const tape = code === Code.None ? copyTape(engine) : new Uint32Array(6);
  return new Contents(bytes, tape, (flags & Flags.ignoreKeyCase) !== 0);
}

function siteOf({ engine, text, flags }: Failed, offset: number): Site {
  return siteAt(engine, text, flags, offset);
}

function errorAt(code: JsonErrorCode, site: Site, { detail, below = [], ...facts }: Explanation): JsonError {
  const key = site.key === undefined || code === "ValueTooLong" ? [] : [site.key];
  return new JsonError(code, detail, { ...facts, path: [...site.path, ...key, ...below], place: site.place });
}
