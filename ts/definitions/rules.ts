// The rules of `t.check`, for reading and writing alike. The core (zig/check/) passes the values that certainly keep
// them, and leaves all others to this file, which has the last word.

import { decimalOf } from "../base/decimal.ts";
import type { BrokenRule, Issue } from "../base/errors/issue.ts";
import { quote } from "../base/errors/printable.ts";
import { JsonNumber } from "../base/json-number.ts";
import type { CheckDefinition, Constraints, Definition } from "./definition.ts";
import { hasRepeats, type Origins } from "./equality.ts";
import { childrenOf, factsOf } from "./kinds.ts";
import type { ParseOptions } from "./options.ts";
import { matches, SHORTEST_OVERFLOW } from "./patterns.ts";
import type { StringFormat } from "./string-formats.ts";

type Ordered = number | bigint | Date;

/** The kind of value that a rule judges. A rule passes any other value, such as `null` under `t.nullable`. */
export type Subject = "length" | "string" | "ordered" | "list";

interface Rule<Limit> {
  readonly subject: Subject;
  /** The core cannot check this rule, so every value comes here. */
  readonly needsJavaScript?: true;
  /** The comparison that generated code uses, if the rule compares its subject with its limit. */
  readonly operator?: string;
  expected(limit: Limit): string;
  /** `value` is of the rule's subject, and for a length it is that number. */
  holds(value: never, limit: Limit, isSingle: boolean, origins: Origins | undefined): boolean;
}

/** A comparison with NaN is false, so NaN keeps no bound. */
function bound(words: string, operator: string, holds: (value: Ordered, limit: Ordered) => boolean): Rule<Ordered> {
  return {
    subject: "ordered",
    operator,
    expected: (limit) => `${words} ${limit instanceof Date ? limit.toISOString() : limit}`,
    holds: (value, limit, isSingle) => (isSingle ? holds(toSingle(value), toSingle(limit)) : holds(value, limit)),
  };
}

function substring(words: string, method: "startsWith" | "endsWith" | "includes"): Rule<string> {
  return {
    subject: "string",
    expected: (part) => `a string that ${words} ${quote(part)}`,
    holds: (text: string, part) => text[method](part),
  };
}

export type RuleName = Exclude<keyof Constraints, "isSingle" | "message" | "test" | "describeTest">;

/** The rules are tried in this order. */
export const RULES: { readonly [Name in RuleName]: Rule<NonNullable<Constraints[Name]>> } = {
  minLength: {
    subject: "length",
    operator: ">=",
    expected: (limit) => `a length of at least ${limit}`,
    holds: (length: number, limit) => length >= limit,
  },
  maxLength: {
    subject: "length",
    operator: "<=",
    expected: (limit) => `a length of at most ${limit}`,
    holds: (length: number, limit) => length <= limit,
  },
  format: { subject: "string", expected: ({ expected }) => expected, holds: (text, format) => format.test(text) },
  startsWith: /* @__PURE__ */ substring("starts with", "startsWith"),
  endsWith: /* @__PURE__ */ substring("ends with", "endsWith"),
  includes: /* @__PURE__ */ substring("includes", "includes"),
  pattern: {
    subject: "string",
    needsJavaScript: true,
    expected: ({ source }) => `a match for the pattern ${quote(source)}`,
    holds: (text, pattern) => matches(pattern, text),
  },
  min: /* @__PURE__ */ bound("at least", ">=", (value, limit) => value >= limit),
  max: /* @__PURE__ */ bound("at most", "<=", (value, limit) => value <= limit),
  gt: /* @__PURE__ */ bound("greater than", ">", (value, limit) => value > limit),
  lt: /* @__PURE__ */ bound("less than", "<", (value, limit) => value < limit),
  multipleOf: {
    subject: "ordered",
    expected: (step) => `a multiple of ${step}`,
    holds: (value: Ordered, step, isSingle) =>
      typeof value === "object" || (isSingle ? isSingleMultiple(value, step) : isMultiple(value, step)),
  },
  unique: {
    subject: "list",
    needsJavaScript: true,
    expected: () => "no two equal elements",
    holds: (list: Iterable<unknown>, _, __, origins) => !hasRepeats(list, origins),
  },
};

/** The names of the rules that `constraints` sets. */
export function rulesIn(constraints: Constraints): RuleName[] {
  return (Object.keys(RULES) as RuleName[]).filter((name) =>
    name === "unique" ? constraints.unique : constraints[name] != null,
  );
}

/** The issue of a `value` that does not keep the rule. */
export function issueOfRule(name: RuleName, limit: unknown, value: unknown): Issue {
  const format = name === "format" ? (limit as StringFormat) : undefined;
  return {
    code: format ? "InvalidFormat" : "CheckFailed",
    path: [],
    expected: RULES[name].expected(limit as never),
    rule: { name, limit: (format?.name ?? (limit as RegExp).source ?? limit) as BrokenRule["limit"] },
    advice: format?.advise?.(value as string),
  };
}

/**
 * The path of the issue is in field names. `skipped` is set if parts of the value were refused and are missing, so that
 * only its length can be judged. It counts the members that the value lacks altogether.
 */
export type Checker = (
  value: unknown,
  options?: ParseOptions,
  origins?: Origins,
  skipped?: number,
) => Issue | undefined;

/** Runs the rules of those `names`, and then the `test`. */
export function checkerFor({ inner, constraints }: CheckDefinition, names = rulesIn(constraints)): Checker {
  const { isSingle = false, message, test } = constraints;
  const rules = names.map((name) => ({ name, limit: constraints[name] as never, ...(RULES[name] as Rule<never>) }));
  const hasLength = rules[0]?.subject === "length";
  const sources = rules.length > 0 ? kindsBehind(inner) : [];
  const [mayBeLazy, mayBeTable] = [sources.includes("value"), sources.includes("columns")];
  return (given, options, origins, skipped) => {
    const value = typeof given === "object" && given !== null ? plainFormOf(given, mayBeLazy) : given;
    const length = hasLength ? lengthOf(value, mayBeTable, skipped !== undefined) : undefined;
    const subject = skipped === undefined ? subjectOf(value) : undefined;
    for (let index = 0; index < rules.length; index++) {
      const rule = rules[index];
      const isKept =
        rule.subject === "length"
          ? length === undefined || rule.holds((length + (skipped ?? 0)) as never, rule.limit, false, undefined)
          : rule.subject !== subject || rule.holds(value as never, rule.limit, isSingle, origins);
      if (!isKept) return { ...issueOfRule(rule.name, rule.limit, value), message, detail: message };
    }
    if (test === undefined || skipped !== undefined) return undefined;
    // A user's test gets one argument, so that a function with optional parameters can be passed as it is.
    const verdict = constraints.describeTest === undefined ? test(given) : test(given, options);
    if (verdict === true) return undefined;
    const code = "CheckFailed";
    if (typeof verdict === "object" && typeof verdict?.message === "string") {
      return { code, path: [...(verdict.path ?? [])], message: verdict.message, detail: verdict.message };
    }
    const expected = typeof verdict === "string" ? verdict : "a value that passes the test";
    return { code, path: [], expected, message, detail: message };
  };
}

type Test = (value: never) => boolean;

/** Gives a quick test that a string, a number or an array keeps the rules. Where it says false, the checker must decide. */
export function fastPathFor(constraints: Constraints): (value: unknown) => boolean {
  const { minLength = 0, maxLength = Infinity, isSingle = false, unique, test, pattern } = constraints;
  if (test !== undefined || unique) return () => false;
  const allOf = (subject: Subject): Test | undefined =>
    rulesIn(constraints).reduce<Test | undefined>((earlier, name) => {
      const { holds, subject: own } = RULES[name] as Rule<never>;
      const limit = constraints[name] as never;
      if (own !== subject) return earlier;
      return (value) => (earlier === undefined || earlier(value)) && holds(value, limit, isSingle, undefined);
    }, undefined);
  const [keepsText, keepsBounds] = [allOf("string"), allOf("ordered")];
  // A pattern may throw on a long string.
  const longest = pattern === undefined ? maxLength : Math.min(maxLength, SHORTEST_OVERFLOW - 1);
  return (value) => {
    if (typeof value === "number") return keepsBounds === undefined || keepsBounds(value as never);
    if (typeof value !== "string")
      return Array.isArray(value) && value.length >= minLength && value.length <= maxLength;
    // A character is one or two units, so most strings need no count.
    const isWithin = value.length >= 2 * minLength && value.length <= longest;
    return isWithin && (keepsText === undefined || keepsText(value as never));
  };
}

/** Lists the kinds of type that may produce the result of `definition`, looking through unions and wrappers. */
function kindsBehind(definition: Definition): Definition["kind"][] {
  const found = new Set([definition]);
  for (const each of found) {
    const { isTransparent, isForeign } = factsOf(each);
    if (isTransparent && !isForeign) for (const part of childrenOf(each)) found.add(part);
  }
  return Array.from(found, ({ kind }) => kind);
}

/** Unwraps a lossless number or a lazy value, since a rule is about the JSON that it stands for. */
function plainFormOf(value: object, mayBeLazy: boolean): unknown {
  if (value instanceof JsonNumber) return Number(value);
  const lazy = value as { unpack?: unknown; toJSON(): unknown };
  if (!mayBeLazy || typeof lazy.unpack !== "function") return value;
  const plain = lazy.toJSON();
  return plain instanceof JsonNumber ? Number(plain) : plain;
}

function subjectOf(value: unknown): Subject | undefined {
  if (typeof value === "string") return "string";
  if (typeof value === "number" || typeof value === "bigint" || value instanceof Date) return "ordered";
  return isList(value) ? "list" : undefined;
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** A number beyond the range of single precision stays as it is, and does not become 0 or Infinity. */
export function toSingle(value: Ordered): Ordered {
  const single = Math.fround(Number(value));
  return single !== 0 && Number.isFinite(single) ? single : value;
}

function isSingleMultiple(given: number | bigint, step: number | bigint): boolean {
  const value = toSingle(given) as number;
  if (isMultiple(value, step)) return true;
  return Number.isFinite(value) && toSingle(Math.round(value / Number(step)) * Number(step)) === value;
}

/** In decimal, as the numbers are written: 0.07 is a multiple of 0.01, although their doubles are not. */
export function isMultiple(value: number | bigint, step: number | bigint): boolean {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(step)) return Number(value) % Number(step) === 0;
  if (typeof value === "number" && !Number.isFinite(value)) return false;
  // The digits of a large double are rounded, so that 2 ** 60 would be no multiple of 1024.
  if (Number.isInteger(value) && Number.isInteger(step) && Number(value) % Number(step) === 0) return true;
  const [[digits, exponent], [stepDigits, stepExponent]] = [value, step].map((number) => decimalOf(String(number)));
  const scaled = (whole: string, more: number): bigint => BigInt(whole) * 10n ** BigInt(Math.max(0, more));
  return scaled(digits, exponent - stepExponent) % scaled(stepDigits, stepExponent - exponent) === 0n;
}

const SURROGATE_PAIR = /[\ud800-\udbff][\udc00-\udfff]/g;

/** Characters of a string (code points, as JSON Schema counts), elements of a list, rows, or members of an object. */
export function lengthOf(value: unknown, mayBeTable: boolean, lacksPart = false): number | undefined {
  if (typeof value === "string") return value.length - (value.match(SURROGATE_PAIR)?.length ?? 0);
  if (typeof value !== "object" || value === null || value instanceof Date) return undefined;
  if (isList(value) || (mayBeTable && "columns" in value && "length" in value)) return value.length as number;
  // Nobody knows which unreadable elements a Set would have dropped as duplicates. A symbol stands for an unreadable key.
  if (value instanceof Set) return lacksPart ? undefined : value.size;
  return value instanceof Map ? value.size : (lacksPart ? Reflect.ownKeys : Object.keys)(value).length;
}
