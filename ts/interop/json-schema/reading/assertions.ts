// Reads the keywords that hold no schema. One that is malformed is refused: to skip it would accept too much.

import { isObject } from "../../../base/errors/describe.ts";
import {
  BOUND_KEYWORDS,
  type Bound,
  COUNT_KEYWORDS,
  JSON_TYPES,
  type JsonType,
  type Rules,
  unsupported,
} from "./node.ts";
import { compilePattern } from "./patterns.ts";
import type { Location } from "./resources.ts";

type Path = Location["path"];

export function malformed(path: Path, keyword: string, expected: string): Error {
  return unsupported(`${keyword} must be ${expected}`, [...path, keyword]);
}

export function isStringList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

export function checkPattern(pattern: unknown, path: Path, keyword: string): string {
  try {
    if (typeof pattern === "string" && compilePattern(pattern)) return pattern;
  } catch {
    // Reported below, with its place in the schema.
  }
  throw malformed(path, keyword, "a regular expression that JavaScript can compile");
}

export function readAssertions(schema: Record<string, unknown>, path: Path): Rules {
  const rules: Rules = { ...readBounds(schema, path) };
  const { type, pattern, required, uniqueItems, dependentRequired } = schema;
  if (type !== undefined) {
    const types = [type].flat() as JsonType[];
    if (!types.every((one) => JSON_TYPES.includes(one)))
      throw malformed(path, "type", `among ${JSON_TYPES.join(", ")}`);
    rules.type = schema.nullable === true && !types.includes("null") ? [...types, "null"] : types;
  }
  if (schema.enum !== undefined) {
    if (!Array.isArray(schema.enum)) throw malformed(path, "enum", "an array");
    rules.enum = schema.enum;
  }
  for (const keyword of COUNT_KEYWORDS) {
    const count = typeof schema[keyword] === "bigint" ? Number(schema[keyword]) : (schema[keyword] as number);
    if (count === undefined) continue;
    if (!Number.isInteger(count) || count < 0) throw malformed(path, keyword, "a whole number, 0 or more");
    rules[keyword] = count;
  }
  if (pattern !== undefined) rules.pattern = checkPattern(pattern, path, "pattern");
  if (required !== undefined) {
    if (!isStringList(required)) throw malformed(path, "required", "an array of keys");
    rules.required = required;
  }
  if (uniqueItems === true) rules.uniqueItems = true;
  else if (uniqueItems !== undefined && uniqueItems !== false) throw malformed(path, "uniqueItems", "true or false");
  if (dependentRequired !== undefined) {
    if (!isObject(dependentRequired) || !Object.values(dependentRequired).every(isStringList)) {
      throw malformed(path, "dependentRequired", "an object that holds arrays of keys");
    }
    rules.dependentRequired = dependentRequired as Record<string, string[]>;
  }
  return rules;
}

function readBounds(schema: Record<string, unknown>, path: Path): Rules {
  const bounds: Record<string, unknown> = Object.fromEntries(
    BOUND_KEYWORDS.map((keyword) => [keyword, schema[keyword]]),
  );
  // Draft 4 and OpenAPI 3.0 make a bound exclusive with a flag.
  if (bounds.exclusiveMinimum === true) bounds.exclusiveMinimum = bounds.minimum;
  if (bounds.exclusiveMaximum === true) bounds.exclusiveMaximum = bounds.maximum;
  const rules: Rules = {};
  for (const keyword of BOUND_KEYWORDS) {
    const bound = bounds[keyword] as Bound | false | undefined;
    if (bound === undefined || (bound === false && keyword.startsWith("exclusive"))) continue;
    if (typeof bound !== "bigint" && !Number.isFinite(bound)) throw malformed(path, keyword, "a number");
    rules[keyword] = bound as Bound;
  }
  if (rules.multipleOf !== undefined && rules.multipleOf <= 0) throw malformed(path, "multipleOf", "more than 0");
  return rules;
}
