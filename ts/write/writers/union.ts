// A value does not say which arm of `t.union` it came from, so the writer has to find one that gives it back.

import type { Issue } from "../../base/errors/issue.ts";
import { listAlternatives } from "../../base/errors/printable.ts";
import { type Encoder, Encoding, encodeWhole } from "../encode/encoding.ts";
import type { Output, Writer } from "../output.ts";
import { SORT_COUNT, sortOf } from "./sorts.ts";

export interface UnionArm {
  readonly write: Writer;
  /** The arm's text may read back as another value, since an earlier arm reads such JSON or a hook takes any value. */
  readonly doubtful: boolean;
  /** The sorts of value that it may take, as bits. */
  readonly sorts: number;
  /** Checks a recursive arm without writing. Trying it by writing would write each level once for each level above it. */
  readonly encode: Encoder | undefined;
}

/** Whether the JSON from `start` on parses back to `value`. */
export type ReadsBack = (out: Output, start: number, value: unknown) => boolean;

interface Union {
  readonly arms: readonly UnionArm[];
  readonly readsBack: ReadsBack;
}

/** The arm that was written, or why there is none. */
type Verdict = UnionArm | Issue;

export function unionWriter(arms: readonly UnionArm[], readsBack: ReadsBack): Writer {
  const exact: Union = { arms, readsBack };
  const loose: Union = { arms, readsBack };
  const soleArms = Array.from({ length: SORT_COUNT }, (_, sort) => {
    const takers = arms.filter(({ sorts }) => (sorts >> sort) & 1);
    return takers.length === 1 ? takers[0].write : undefined;
  });
  // This is all one function, since a recursive type has it on the call stack at every level.
  const write = (out: Output, value: unknown, isLastResort = false): boolean => {
    const { at, depth } = out;
    const soleArm = soleArms[sortOf(value)];
    if (soleArm !== undefined) {
      if (soleArm(out, value)) return true;
      // If the value itself is of the wrong type, the search below goes on, so that the message names what each arm expects.
      if (out.issue.path.length > 0 || out.issue.expected === undefined) return false;
      out.at = at;
      out.depth = depth;
    } else if (!out.exact && !isLastResort) return writeOutermost(out, value, write);
    const verdicts = verdictsOf(out, out.exact ? exact : loose, value);
    let verdict = verdicts?.get(value);
    if (verdict !== undefined) return "write" in verdict ? verdict.write(out, value) : out.fail(verdict);
    let issues: Issue[] | undefined;
    const likely = arms.filter((arm) => mayFit(out, arm, value));
    // If no arm is likely to fit, all are tried to collect their issues.
    const tried = likely.length > 0 ? likely : arms;
    out.openUnions++;
    for (let index = 0; verdict === undefined; index++) {
      const arm = tried[index];
      if (arm.write(out, value))
        verdict = arm.doubtful && out.exact ? settle(out, { arms: tried, readsBack }, index, at, value) : arm;
      else {
        issues ??= [];
        if (out.issue.code === "TooDeep") verdict = out.issue;
        else if (issues.push(out.issue) === tried.length) verdict = bestIssue(issues, value);
        out.at = at;
        out.depth = depth;
      }
    }
    if (--out.openUnions === 0) out.verdicts = undefined;
    verdicts?.set(value, verdict);
    return "write" in verdict || out.fail(verdict);
  };
  return write;
}

function mayFit(out: Output, { encode }: UnionArm, value: unknown): boolean {
  if (encode === undefined) return true;
  const { options, maxDepth } = out.settings;
  out.encoding ??= Object.assign(new Encoding(options, maxDepth, false), { openUnions: 1 });
  return encodeWhole(encode, value, out.encoding, maxDepth - out.depth) !== undefined;
}

/** First looks for an arm that loses nothing of the value, and then for any arm that the value fits. */
function writeOutermost(out: Output, value: unknown, write: (...args: [Output, unknown, boolean]) => boolean): boolean {
  out.exact = true;
  const written = write(out, value, false);
  out.exact = false;
  return written || (out.issue.code !== "TooDeep" && write(out, value, true));
}

/** An enclosing union may write the same object again for its next arm. Searching again would take exponential time. */
function verdictsOf(out: Output, union: Union, value: unknown): Map<unknown, Verdict> | undefined {
  if (out.openUnions === 0 || typeof value !== "object") return undefined;
  out.verdicts ??= new Map();
  if (!out.verdicts.has(union)) out.verdicts.set(union, new Map());
  return out.verdicts.get(union) as Map<unknown, Verdict>;
}

/** Keeps the arm written at `start`, unless only a later arm reads back as the value. It parses only if a later arm fits. */
function settle(out: Output, { arms, readsBack }: Union, first: number, start: number, value: unknown): UnionArm {
  const { at: end, depth } = out;
  let firstChecked = false;
  for (let index = first + 1; index < arms.length; index++) {
    const fits = arms[index].write(out, value);
    const rivalEnd = out.at;
    out.at = end;
    out.depth = depth;
    if (!fits) continue;
    if (!firstChecked && readsBack(out, start, value)) break;
    firstChecked = true;
    out.at = rivalEnd;
    if (readsBack(out, end, value)) {
      out.bytes.copyWithin(start, end, rivalEnd);
      out.at = start + rivalEnd - end;
      return arms[index];
    }
    out.at = end;
  }
  return arms[first];
}

/** The issue of the arm that got furthest, or else what each arm expected. */
function bestIssue(issues: readonly Issue[], value: unknown): Issue {
  const deepest = issues.reduce((best, issue) => (issue.path.length > best.path.length ? issue : best));
  if (deepest.path.length > 0) return deepest;
  const expected = new Set<string>();
  for (const issue of issues) {
    if (issue.expected === undefined) return issue;
    expected.add(issue.expected);
  }
  return { code: "InvalidValue", path: [], expected: listAlternatives([...expected]), value };
}
