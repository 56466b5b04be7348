// Builders that run checks and users' code. The record of each is the inner slot, and then the value's offset and
// the core's `Remark`.

import { quote } from "../../base/errors/printable.ts";
import { Rejection } from "../../base/errors/rejection.ts";
import { isStackOverflow } from "../../base/errors/stack.ts";
import { Remark, SKIPPED_SHIFT, Tag } from "../../base/generated/abi.ts";
import type {
  CheckDefinition,
  CustomDefinition,
  FieldDefault,
  FromTokensDefinition,
} from "../../definitions/definition.ts";
import { keysFor } from "../../definitions/key-paths.ts";
import { SHORTEST_OVERFLOW } from "../../definitions/patterns.ts";
import { type Breach, type Checker, checkerFor, codeOf } from "../../definitions/rules.ts";
import type { PlanNode } from "../plan/nodes.ts";
import { rulesBeyondCore } from "../plan/rule-words.ts";
import { buildString } from "./scalars.ts";
import { type Build, type Make, Refusal } from "./state.ts";
import { TextTokens } from "./token-reader.ts";
import { makerAt } from "./values.ts";

/** What to throw when a hook has thrown. */
function hookFailure(cause: unknown, offset: number | undefined, hook: string): Refusal {
  if (cause instanceof Rejection) {
    const { message, path, findings } = cause;
    const facts = { below: path, cause: cause.cause, notice: findings[0].message, rule: findings[0].rule, findings };
    return new Refusal(findings[0].code ?? "CheckFailed", offset, message, facts);
  }
  if (isStackOverflow(cause)) return new Refusal("TooDeep", offset, `${hook} ran out of call stack`, { cause });
  const message = typeof cause === "string" ? cause : (cause as Error | null | undefined)?.message;
  return new Refusal(
    "HookFailed",
    offset,
    typeof message === "string" ? `${hook} threw: ${message}` : `${hook} threw`,
    { cause },
  );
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
    let breach: Breach | undefined;
    try {
      breach = ((isJudged ? checkRest : checkAll) as Checker)(value, build.call.options, build.origins, skipped);
    } catch (cause) {
      return build.refuse(hookFailure(cause, offset, "the test"));
    }
    if (breach === undefined) return value;
    const { message, path, ...facts } = breach;
    const below = path && keysFor(path, definition, node.nodes.aliases);
    build.note(new Refusal(codeOf(breach), offset, message, { ...facts, notice: message, below }));
    return value;
  };
  const buildAny: Make = (build, record) => {
    const { gaps, words } = build;
    const skipped = words[record + 3] >>> SKIPPED_SHIFT;
    // The faults within an array that is too long would crowd out all others, and zod does not list them either.
    if (build.call.maxIssues > 0 && arrayLengthAt(words, record) > Math.max(0, maxLength - skipped)) {
      build.gaps++;
      return judge(build, [], record, arrayLengthAt(words, record) + skipped);
    }
    if (constraints.unique) build.origins ??= new Map();
    const value = makerAt(build, record)(build, words[record], record);
    return judge(build, value, record, build.gaps === gaps && !isTruncated(build, record) ? undefined : skipped);
  };
  const { pattern } = constraints;
  if (pattern === undefined || beyondCore.length > 1 || constraints.test !== undefined) return buildAny;
  // The most common case by far: the core has judged a string by all else.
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

/** 0 for any other value. */
function arrayLengthAt(words: Int32Array, at: number): number {
  return words[at + 1] <= Tag.array && words[at + 1] >= Tag.floatArray && words[at] !== 0 ? words[words[at]] : 0;
}

export function customBuilder({ parse }: CustomDefinition): Make {
  return (build, record) => {
    const { flaws } = build;
    const value = makerAt(build, record)(build, build.words[record], record);
    if (build.flaws !== flaws || isTruncated(build, record)) return void build.gaps++;
    try {
      const made = parse(value, build.call.options);
      if (made !== value) build.origins?.set(made, value);
      return made;
    } catch (cause) {
      return build.refuse(hookFailure(cause, build.words[record + 2], "the parse hook"));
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
      return build.refuse(tokens.refusalFor(cause, offset) ?? hookFailure(cause, offset, "the parse hook"));
    }
    if (tokens.peekNextTokenType() === "endOfDocument") return value;
    return build.refuse(
      new Refusal("HookFailed", offset, "the parse hook left a part of its value unread. Pass over it with skipValue"),
    );
  };
}

export function defaultBuilder(name: string, { make, isHook }: FieldDefault): Make {
  if (!isHook) return make;
  return (build) => {
    try {
      return make();
    } catch (cause) {
      return build.refuse(hookFailure(cause, undefined, `the default of ${quote(name)}`));
    }
  };
}
