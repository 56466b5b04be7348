// Reads the keywords that hold no schema. A malformed keyword is an error, since ignoring it would accept too much.

import { isObject } from "../../../base/errors/describe.ts";
import { printable } from "../../../base/errors/printable.ts";
import { type Location, malformed } from "./location.ts";
import { BOUND_KEYWORDS, type Bound, COUNT_KEYWORDS, JSON_TYPES, type JsonType, type Rules } from "./node.ts";
import { fromOtherDialects } from "./pattern-dialects.ts";
import { compilePattern, isUnicodeSyntax } from "./patterns.ts";

export type Keywords = Readonly<Record<string, unknown>>;

/** Checks the `value` of `keyword`, which is never `undefined`, and stores it in `rules`. */
type ReadAssertion = (rules: Rules, value: unknown, at: Location, keyword: string, schema: Keywords) => void;

export function isStringList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

/** Returns the pattern in JavaScript's syntax, translating it from another dialect if necessary. */
export function readPattern(pattern: unknown, at: Location, keyword: string): string {
  const expected = "a regular expression that JavaScript can compile";
  if (typeof pattern !== "string") throw malformed(at, keyword, expected);
  if (isUnicodeSyntax(pattern)) return pattern;
  try {
    const source = fromOtherDialects(pattern);
    compilePattern(source);
    return source;
  } catch (error) {
    throw malformed(at, keyword, `${expected} (${printable((error as Error).message)})`);
  }
}

const readType: ReadAssertion = (rules, type, at, keyword, { nullable }) => {
  const types: JsonType[] = Array.isArray(type) ? type : [type];
  if (!types.every((one) => JSON_TYPES.includes(one))) throw malformed(at, keyword, `among ${JSON_TYPES.join(", ")}`);
  rules.type = nullable === true && !types.includes("null") ? [...types, "null"] : types;
};

const readCount: ReadAssertion = (rules, value, at, keyword) => {
  const count = typeof value === "bigint" ? Number(value) : (value as number);
  if (!Number.isInteger(count) || count < 0) throw malformed(at, keyword, "a whole number, 0 or more");
  rules[keyword as "minLength"] = count;
};

const readBound: ReadAssertion = (rules, value, at, keyword, schema) => {
  // Draft 4 and OpenAPI 3.0 make a bound exclusive with a flag.
  const isFlag = typeof value === "boolean" && keyword.startsWith("exclusive");
  const bound = (isFlag ? schema[keyword === "exclusiveMinimum" ? "minimum" : "maximum"] : value) as Bound;
  if (isFlag && (!value || bound === undefined)) return;
  if (typeof bound !== "bigint" && !Number.isFinite(bound)) throw malformed(at, keyword, "a number");
  if (keyword === "multipleOf" && bound <= 0) throw malformed(at, keyword, "more than 0");
  rules[keyword as "minimum"] = bound;
};

export const ASSERTIONS = new Map<string, ReadAssertion>([
  ...COUNT_KEYWORDS.map((keyword) => [keyword, readCount] as const),
  ...BOUND_KEYWORDS.map((keyword) => [keyword, readBound] as const),
  ...Object.entries<ReadAssertion>({
    type: readType,
    enum(rules, values, at, keyword) {
      if (!Array.isArray(values)) throw malformed(at, keyword, "an array");
      rules.enum = values;
    },
    pattern(rules, pattern, at, keyword) {
      rules.pattern = readPattern(pattern, at, keyword);
    },
    required(rules, keys, at, keyword) {
      if (!isStringList(keys)) throw malformed(at, keyword, "an array of keys, in the schema of the object");
      rules.required = keys;
    },
    uniqueItems(rules, isUnique, at, keyword) {
      if (typeof isUnique !== "boolean") throw malformed(at, keyword, "true or false");
      if (isUnique) rules.uniqueItems = true;
    },
    dependentRequired(rules, needs, at, keyword) {
      if (!isObject(needs) || !Object.values(needs).every(isStringList)) {
        throw malformed(at, keyword, "an object that holds arrays of keys");
      }
      rules.dependentRequired = needs as Record<string, string[]>;
    },
  }),
]);
