// Builders that run checks and users' code. The record of each is the inner slot, and then the value's offset and
// the core's `Remark`.

import type { Issue } from "../../base/errors/issue.ts";
import { Failure, issuesOfHook, valueLeftUnread } from "../../base/errors/issue.ts";
import { quote } from "../../base/errors/printable.ts";
import { Remark, SKIPPED_SHIFT, Tag } from "../../base/generated/abi.ts";
import type {
  CheckDefinition,
  CustomDefinition,
  FieldDefault,
  FromTokensDefinition,
} from "../../definitions/definition.ts";
import { SHORTEST_OVERFLOW } from "../../definitions/patterns.ts";
import { type Checker, checkerFor } from "../../definitions/rules.ts";
import type { PlanNode } from "../plan/nodes.ts";
import { rulesBeyondCore } from "../plan/rule-words.ts";
import { buildString } from "./scalars.ts";
import type { Build, Make } from "./state.ts";
import { TextTokens } from "./token-reader.ts";
import { makerAt } from "./values.ts";

/** Records that `hook` has thrown while it had the value at `offset`. */
function refuseHook(build: Build, hook: string, cause: unknown, offset: number | undefined): undefined {
  const issues = issuesOfHook(hook, cause).slice(0, build.call.maxIssues > 1 ? undefined : 1);
  return build.refuse(new Failure(issues.map((issue) => ({ ...issue, offset }))));
}

/** A `test` still runs when a rule within is broken, as a form needs, but never on a value that lacks a part. */
export function checkBuilder(definition: CheckDefinition, node: PlanNode): Make {
  const { constraints } = definition;
  const maxLength = constraints.maxLength ?? Number.POSITIVE_INFINITY;
  const beyondCore = rulesBeyondCore(constraints);
  let checkRest: Checker | undefined;
  let checkAll: Checker | undefined;
  const judge = (build: Build, value: unknown, record: number, skipped: number | undefined): unknown => {
    const offset = build.words[record + 2];
    const isJudged = (build.words[record + 3] & Remark.isJudged) !== 0;
    if (isJudged) checkRest ??= checkerFor(definition, beyondCore);
    else checkAll ??= checkerFor(definition);
    let issue: Issue | undefined;
    try {
      issue = ((isJudged ? checkRest : checkAll) as Checker)(value, build.call.options, build.origins, skipped);
    } catch (cause) {
      return refuseHook(build, "the test", cause, offset);
    }
    if (issue !== undefined) build.note({ ...issue, offset, type: node });
    return value;
  };
  const buildAny: Make = (build, record) => {
    const { missingValues, words } = build;
    const skipped = words[record + 3] >>> SKIPPED_SHIFT;
    // The faults within an array that is too long would crowd out all others, and zod does not list them either.
    if (build.call.maxIssues > 0 && arrayLengthAt(words, record) > Math.max(0, maxLength - skipped)) {
      build.missingValues++;
      return judge(build, [], record, arrayLengthAt(words, record) + skipped);
    }
    if (constraints.unique) build.origins ??= new Map();
    const value = makerAt(build, record)(build, words[record], record);
    return judge(
      build,
      value,
      record,
      build.missingValues === missingValues && !isTruncated(build, record) ? undefined : skipped,
    );
  };
  const { pattern } = constraints;
  if (pattern === undefined || beyondCore.length > 1 || constraints.test !== undefined) return buildAny;
  // This is the usual case: the core has passed a string by its other rules, and only the pattern is left.
  return (build, record) => {
    const { words } = build;
    if (words[record + 3] !== Remark.isJudged || words[record + 1] >>> 0 < Tag.string >>> 0)
      return buildAny(build, record);
    const text = buildString(build, record);
    return text.length < SHORTEST_OVERFLOW && pattern.test(text) ? text : buildAny(build, record);
  };
}

function isTruncated({ words }: Build, record: number): boolean {
  return (words[record + 3] & Remark.isTruncated) !== 0;
}

/** Gives the length of the array in this slot, or 0 if it holds another value. */
function arrayLengthAt(words: Int32Array, at: number): number {
  return words[at + 1] <= Tag.array && words[at + 1] >= Tag.floatArray && words[at] !== 0 ? words[words[at]] : 0;
}

export function customBuilder({ parse }: CustomDefinition): Make {
  return (build, record) => {
    const { failureCount } = build;
    const value = makerAt(build, record)(build, build.words[record], record);
    if (build.failureCount !== failureCount || isTruncated(build, record)) return void build.missingValues++;
    try {
      const made = parse(value, build.call.options);
      if (made !== value) build.origins?.set(made, value);
      return made;
    } catch (cause) {
      return refuseHook(build, "the parse hook", cause, build.words[record + 2]);
    }
  };
}

export function fromTokensBuilder({ parse }: FromTokensDefinition): Make {
  return (build, record) => {
    const offset = build.words[record + 2];
    const text = buildString(build, record);
    const tokens = new TextTokens(text, build.call);
    let value: unknown;
    try {
      value = parse(tokens, build.call.options);
      build.origins?.set(value, text);
    } catch (cause) {
      const failure = tokens.failureFor(cause, offset);
      return failure === undefined ? refuseHook(build, "the parse hook", cause, offset) : build.refuse(failure);
    }
    if (tokens.peekNextTokenType() === "endOfDocument") return value;
    return build.refuse({ ...valueLeftUnread(), offset });
  };
}

export function defaultBuilder(name: string, { make, isHook }: FieldDefault): Make {
  if (!isHook) return make;
  return (build) => {
    try {
      return make();
    } catch (cause) {
      return refuseHook(build, `the default of ${quote(name)}`, cause, undefined);
    }
  };
}
