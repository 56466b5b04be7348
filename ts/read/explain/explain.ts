// Turns a fault, which is a code and an offset, into a JsonError. Slow and thorough: it runs only after a failure.

import { type CoreFault, copyTape, type Limits, locateAll, readDocument } from "../../base/core/decode.ts";
import { type Engine, outOfMemory } from "../../base/core/engine.ts";
import { loadedText, loadText, type Text } from "../../base/core/load-text.ts";
import type { Issue, JsonErrorCode, Path } from "../../base/errors/issue.ts";
import { repeatedKey } from "../../base/errors/issue.ts";
import type { ShownIssue } from "../../base/errors/json-error.ts";
import { errorOf, JsonError, shownIssue } from "../../base/errors/json-error.ts";
import { Code, DEPTH_CEILING, Flags } from "../../base/generated/abi.ts";
import { type Definition, VALUE } from "../../definitions/definition.ts";
import { keysFor } from "../../definitions/key-paths.ts";
import { inUse } from "../../definitions/kinds-in-use.ts";
import { issueOfFault } from "../builders/state.ts";
import { linkerOf } from "../linker.ts";
import type { PlanNode } from "../plan/nodes.ts";
import { planFor } from "../plan/plan.ts";
import { Contents } from "./contents.ts";
import { explainMismatch } from "./mismatch.ts";
import { positionsIn } from "./place.ts";
import { firstFault, pathOf, type Site, siteAt, valueAt } from "./site.ts";
import { explainEncoding, explainEnd, explainSyntax, explainTrailing } from "./syntax.ts";

/** The input of a call that failed. */
export interface Failed {
  readonly engine: Engine;
  readonly text: Text;
  readonly flags: number;
}

const OF_SYNTAX: readonly number[] = [Code.SyntaxError, Code.UnexpectedEndOfInput, Code.InvalidUtf8, Code.TrailingData];

const OUR_BUG: Issue = {
  code: "SyntaxError",
  path: [],
  detail:
    "zigjson's decoder refused this text, but std.json finds no fault in it. This is a bug in zigjson: please report it",
};

export function errorForFault(failed: Failed, fault: CoreFault, node: PlanNode | undefined, limits: Limits): JsonError {
  if (fault.code === Code.OutOfMemory) return outOfMemory();
  const { engine, text, flags } = failed;
  const [verdict, site] = OF_SYNTAX.includes(fault.code)
    ? firstFault(engine, text, flags, fault.offset)
    : [fault.code, siteOf(failed, fault.offset)];
  if (verdict === Code.None) return errorAt(site, OUR_BUG);
  const issue = issueOfFault(verdict, site.place.offset, node, fault.detail);
  return errorAt(site, explainMalformed(issue.code, site, limits) ?? explained(issue, site));
}

function explainMalformed(code: JsonErrorCode, site: Site, { maxDepth, maxValueLen }: Limits): Issue | undefined {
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
      return {
        code,
        path: [],
        detail: `the nesting is deeper than ${maxDepth}. maxDepth can be raised to ${DEPTH_CEILING}`,
      };
    case "ValueTooLong":
      return {
        code,
        path: [],
        detail: `this value is longer than maxValueLen (${maxValueLen} bytes), or than a string can be`,
      };
    default:
      return undefined;
  }
}

/** Adds the wording that `issue` lacks. The path of the result starts at the site. */
function explained(issue: Issue, site: Site, path: Path = []): Issue {
  const { code, type, coreDetail, detail } = issue;
  if (coreDetail === undefined) return { ...issue, path, ...(detail === undefined && { found: valueAt(site) }) };
  return code === "DuplicateField"
    ? repeatedKey()
    : explainMismatch(code, type as PlanNode | undefined, coreDetail, site);
}

/** The error for the earliest of `issues`, which lists up to `maxIssues` of them. */
export function errorForIssues(failed: Failed, issues: readonly Issue[], maxIssues: number): JsonError {
  const placeless = issues.find(({ offset }) => offset === undefined);
  if (placeless !== undefined) {
    const { code, detail = "", message: notice, rule, cause } = placeless;
    return new JsonError(code, detail, { notice, rule, cause });
  }
  const placed = placesOf(failed, issues).sort((a, b) => a.offset - b.offset);
  const listed = maxIssues > 1 && placed.length > 1 ? listOf(failed, placed.slice(0, maxIssues)) : undefined;
  const [{ issue, offset, rest }] = placed;
  const site = siteOf(failed, offset);
  return errorAt(site, explained(issue, site, rest), listed);
}

/** An issue at the last step of its path that the input has. `rest` has the other steps. */
interface Placed {
  readonly issue: Issue;
  readonly offset: number;
  readonly rest: Path;
}

function placesOf(failed: Failed, issues: readonly Issue[]): Placed[] {
  let contents: Contents | undefined;
  return issues.map((issue) => {
    const { path, offset = 0 } = issue;
    // Only tests and hooks give a path.
    if (!(inUse.check || inUse.custom || inUse.fromTokens) || path.length === 0) return { issue, offset, rest: [] };
    // The path of a test is in field names, and has the test's node with it.
    const node = issue.type as PlanNode | undefined;
    contents ??= contentsOf(failed);
    return {
      issue,
      ...contents.place(offset, node ? keysFor(path, node.definition as Definition, node.nodes.aliases) : path),
    };
  });
}

function listOf({ engine, text, flags }: Failed, placed: readonly Placed[]): ShownIssue[] {
  const length = loadText(engine, text);
  const offsets = placed.map((each) => each.offset);
  const positions = offsets.map(positionsIn(loadedText(engine, length)));
  const paths = locateAll(engine, length, flags, offsets);
  return placed.map(({ issue, rest }, index) => {
    // The sender is told only what was expected, which does not depend on the site.
    const worded = explained(issue, NOWHERE, rest);
    const path = [...pathOf(paths[index] ?? [], loadedText(engine, length)), ...worded.path];
    return shownIssue({ ...worded, path }, positions[index]);
  });
}

const NOWHERE = { before: "", after: "" } as Site;

function contentsOf({ engine, text, flags }: Failed): Contents {
  const handle = linkerOf(engine).handleOf(planFor(VALUE, undefined));
  const length = loadText(engine, text);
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

function errorAt(site: Site, issue: Issue, listed?: readonly ShownIssue[]): JsonError {
  const key = site.key === undefined || issue.code === "ValueTooLong" ? [] : [site.key];
  return errorOf({ ...issue, path: [...site.path, ...key, ...issue.path] }, site.place, listed);
}
