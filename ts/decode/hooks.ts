// Decoders that run the rules of `t.check` and the user's hooks.

import { lowerAscii } from "../base/ascii.ts";
import { isObject } from "../base/errors/describe.ts";
import { issuesOfHook } from "../base/errors/issue.ts";
import { Flags } from "../base/generated/abi.ts";
import type { AliasTable } from "../definitions/aliases.ts";
import { type CheckDefinition, type CustomDefinition, unwrap } from "../definitions/definition.ts";
import { keysFor, type Step } from "../definitions/key-paths.ts";
import { checkerFor, fastPathFor } from "../definitions/rules.ts";
import { type Decoder, type Decoding, keysOf, type Members } from "./decoding.ts";
import { takenDate } from "./scalars.ts";

/** Notes what `hook` has thrown. */
export function refuseHook(cause: unknown, hook: string, run: Decoding): undefined {
  for (const issue of issuesOfHook(hook, cause)) run.refuse(issue);
}

/** A `test` still runs when a rule within is broken, as a form needs, but never on a value that lacks a part. */
export function checkDecoder(type: CheckDefinition, decode: Decoder, aliases: AliasTable | undefined): Decoder {
  const { maxLength = Infinity, unique } = type.constraints;
  const plainlyKeeps = fastPathFor(type.constraints);
  const check = checkerFor(type);
  const judge = (value: unknown, result: unknown, run: Decoding, isWhole: boolean): unknown => {
    try {
      const issue = check(result, run.settings.options, run.origins, isWhole ? undefined : 0);
      if (issue === undefined) return result;
      run.issues.push({ ...issue, path: keysPresent(keysFor(issue.path, type, aliases), value, run), value });
      return result;
    } catch (cause) {
      return refuseHook(cause, "the test", run);
    }
  };
  return (value, run, depth) => {
    const { missingValues } = run;
    if (
      Array.isArray(value) &&
      value.length > maxLength &&
      run.settings.maxIssues > 0 &&
      !run.isShapeOnly &&
      isList(type)
    ) {
      // The issues within an array that is too long would crowd out all others, and zod does not list them either.
      run.missingValues++;
      return judge(value, value, run, false);
    }
    if (unique) run.origins ??= new Map();
    const result = decode(value, run, depth);
    if (run.isShapeOnly || plainlyKeeps(result) || run.isOver) return result;
    return judge(value, result, run, run.missingValues === missingValues);
  };
}

function isList({ inner }: CheckDefinition): boolean {
  const type = unwrap(inner);
  return type.kind === "nullable" ? isList(type as never) : type.kind === "array" || type.kind === "any";
}

/** Where a step lists several keys for one field, picks the key that `value` has. */
function keysPresent(path: readonly Step[], value: unknown, run: Decoding): (string | number)[] {
  let member = value;
  return path.map((step) => {
    const present = typeof step === "object" && isObject(member) ? keysOf(member) : [];
    const isInAnyCase = (key: string) => (step as string[]).some((each) => lowerAscii(each) === lowerAscii(key));
    const key =
      typeof step !== "object"
        ? step
        : (step.find((each) => present.includes(each)) ??
          ((run.has(Flags.ignoreKeyCase) && present.find(isInAnyCase)) || step[0]));
    member = (member as Members | undefined)?.[key];
    return key;
  });
}

export function customDecoder({ parse, givesDate }: CustomDefinition, decode: Decoder): Decoder {
  return (value, run, depth) => {
    const taken = givesDate && takenDate(value, run);
    if (taken) return taken;
    const count = run.issues.length;
    const inner = decode(value, run, depth);
    if (run.issues.length > count) return void run.missingValues++;
    if (run.isShapeOnly) return undefined;
    try {
      const made = parse(inner, run.settings.options);
      if (made !== inner) run.origins?.set(made, inner);
      return made;
    } catch (cause) {
      return refuseHook(cause, "the parse hook", run);
    }
  };
}
