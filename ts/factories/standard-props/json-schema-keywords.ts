// The JSON Schema keywords for numbers, enums and rules, and how two sets of keywords are joined.

import type { CheckDefinition, Definition, NumberDefinition, Primitive } from "../../definitions/definition.ts";
import { INTEGER_RANGES } from "../../definitions/number-formats.ts";
import type { Keywords } from "../../definitions/standard.ts";

export const NUMBER_TEXT = "^-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][+-]?[0-9]+)?$";

/** Gives a pattern for the whole numbers from 1 to `most`: shorter ones, those with a lesser digit, and `most` itself. */
function upTo(most: string): string {
  const { length } = most;
  const lesser = [...most].flatMap((digit, at) =>
    +digit > +!at ? `${most.slice(0, at)}[${+!at}-${+digit - 1}][0-9]{${length - at - 1}}` : [],
  );
  return [`[1-9][0-9]{0,${length - 2}}`, ...lesser, most].join("|");
}

/** Gives the pattern for a number that is in quotes, or is a key. */
export function numberPattern({ format }: NumberDefinition): string {
  if (!(format in INTEGER_RANGES)) return format === "bigint" ? "^-?(0|[1-9][0-9]*)$" : NUMBER_TEXT;
  const [min, max] = INTEGER_RANGES[format as keyof typeof INTEGER_RANGES];
  return `^(-?0|${upTo(`${max}`)}${min ? `|-(${upTo(`${-min}`)})` : ""})$`;
}

export function numberKeywords(number: NumberDefinition, isQuoted: boolean): Keywords {
  const { format } = number;
  const type = /^f|String/.test(format) ? "number" : "integer";
  const schema = isQuoted ? { type: [type, "string"], pattern: numberPattern(number) } : { type };
  if (!(format in INTEGER_RANGES)) return schema;
  const [minimum, max] = INTEGER_RANGES[format as keyof typeof INTEGER_RANGES].map(Number);
  // The largest `u64` rounds up to 2^64 as a double, so that bound is exclusive.
  return { ...schema, minimum, [format === "u64" ? "exclusiveMaximum" : "maximum"]: max };
}

const BOUNDS = {
  min: "minimum",
  max: "maximum",
  gt: "exclusiveMinimum",
  lt: "exclusiveMaximum",
  multipleOf: "multipleOf",
};

/** Rules are about the parsed value, so they say something of the JSON only where the two are alike. */
export function ruleKeywords({ inner, constraints }: CheckDefinition): Keywords {
  const { minLength = 0, maxLength = Infinity, pattern, startsWith, endsWith, includes, format, unique } = constraints;
  const base = baseOf(inner);
  // A set drops repeats, so its JSON may be longer.
  if (!isReadAsIs(base)) return base.kind === "set" && minLength > 0 ? { minItems: Math.ceil(minLength) } : {};
  const rules: Keywords = {};
  for (const [rule, keyword] of Object.entries(BOUNDS)) {
    const bound = constraints[rule as "min"];
    if (Number.isFinite(Number(bound)) && typeof bound !== "object") rules[keyword] = Number(bound);
  }
  for (const unit of LENGTH_UNITS[base.kind] ?? []) {
    if (minLength > 0) rules[`min${unit}`] = Math.ceil(minLength);
    if (maxLength < Infinity) rules[`max${unit}`] = Math.floor(maxLength);
  }
  const literally = (part: string): string => part.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&");
  const [first, ...others] = [
    format?.pattern?.source,
    pattern && patternKeyword(pattern),
    startsWith && `^${literally(startsWith)}`,
    endsWith && `${literally(endsWith)}$`,
    includes && literally(includes),
  ].filter(Boolean);
  if (first) rules.pattern = first;
  if (others.length > 0) rules.allOf = others.map((source) => ({ pattern: source }));
  if (format && !format.pattern) rules.format = format.name;
  if (unique) rules.uniqueItems = true;
  return rules;
}

/** A class, an escape, a count, or a bracket that stands for itself. */
const TOKENS = /\[(?:\\.|[^\]\\])*\]|\\.|\{\d+(?:,\d*)?\}|[{}\]]/gs;

/** JSON Schema's patterns have the flag `u` and no other. It forbids what is harmless without it, as `\_` and `[\w-.]`. */
function patternKeyword({ source, flags }: RegExp): string | undefined {
  if (/[imsv]/.test(flags)) return undefined;
  // A needless escape is rewritten as a character code, which means the same inside and outside a class.
  const respell = (token: string): string => {
    if (token[0] === "[") return token.replace(/\\[dsw]-(?!]$)|(?<!^\[\^?)-\\[dsw]|\\./gis, respell);
    if (/^(.|\\[ !"#%&',:;<=>@_`~pP-])$/.test(token)) return `\\x${token.charCodeAt(token.length - 1).toString(16)}`;
    return token.replace("-", "\\-");
  };
  try {
    return new RegExp(/u/.test(flags) ? source : source.replace(TOKENS, respell), "u").source;
  } catch {
    return undefined;
  }
}

const EVERY_UNIT = ["Length", "Items", "Properties"];

/** The kinds whose parsed value has the size and order of its JSON, each with the keywords that measure it. */
const LENGTH_UNITS: Partial<Record<Definition["kind"], readonly string[]>> = {
  null: [],
  bool: [],
  number: [],
  string: ["Length"],
  array: ["Items"],
  tuple: ["Items"],
  typedArray: ["Items"],
  record: ["Properties"],
  map: ["Properties"],
  any: EVERY_UNIT,
  union: EVERY_UNIT,
};

function isReadAsIs(base: Definition): boolean {
  if (base.kind === "union") return base.arms.every((arm) => isReadAsIs(baseOf(arm)));
  return base.kind in LENGTH_UNITS && !(base.kind === "number" && base.format === "numberString");
}

/** Gives the JSON of a default, or `undefined` if that is not obvious or would not survive `JSON.stringify`. */
export function jsonOfDefault(base: Definition, value: unknown): unknown {
  if (base.kind === "enum" && value !== null)
    return exactly(base.members.findLast((member) => member.value === value)?.json);
  if (base.kind === "date" && value instanceof Date) return value.toJSON() ?? undefined;
  if (!isReadAsIs(base)) return undefined;
  if (base.kind === "number" && base.quoted && typeof value === "bigint") return String(value);
  return Array.isArray(value) ? (value.length === 0 ? value : undefined) : exactly(value);
}

function exactly(value: unknown): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : undefined;
  return typeof value === "object" && value !== null ? undefined : value;
}

export function baseOf(definition: Definition): Definition {
  return definition.kind !== "custom" && "inner" in definition ? baseOf(definition.inner) : definition;
}

/** A schema must survive `JSON.stringify`. */
export function jsonOf(value: unknown): unknown {
  return typeof value === "bigint" ? Number(value) : value;
}

export function enumeration(members: readonly Primitive[], isOpen?: boolean): Keywords {
  const values = members.map(jsonOf);
  const types = [...new Set(values.map((value) => (value === null ? "null" : typeof value)))];
  const type = types.length === 1 ? types[0] : types;
  if (isOpen) return { type, examples: values };
  return values.length === 1 ? { type, const: values[0] } : { type, enum: values };
}

export function closedObject(properties: Keywords): Keywords {
  return { type: "object", properties, required: Object.keys(properties), additionalProperties: false };
}

/**
 * The objects that have two of a field's keys, or none of a required field's. These go under `not`, since the SDKs of
 * language models close each branch of a choice, and no object could then fit.
 */
export function misusesOf(keys: readonly string[], isOptional: boolean): Keywords[] {
  const pairs = keys.flatMap((key, at) =>
    keys.slice(0, at).map((other) => ({ type: "object", required: [other, key] })),
  );
  const neither = { type: "object", properties: Object.fromEntries(keys.map((key) => [key, false])) };
  return isOptional ? pairs : [...pairs, neither];
}

export function orNull(schema: Keywords): Keywords {
  const isAboutOneType =
    "type" in schema && !Object.keys(schema).some((key) => /^(enum|const|not|if|...Of)$/.test(key));
  if (isAboutOneType) return { ...schema, type: [...new Set([schema.type, "null"].flat())] };
  return { anyOf: [schema, { type: "null" }] };
}

/** Merges two sets of keywords. If they conflict, the result is an `allOf` with `schema` first. */
export function both(schema: Keywords, rules: Keywords): Keywords {
  const merged = { ...schema };
  const typed = (part: Keywords): Keywords => withScalarType(part, schema.type);
  for (const [keyword, rule] of Object.entries(rules)) {
    // Draft 7 ignores whatever stands beside a $ref.
    if ("$ref" in schema) return { allOf: [schema], ...(rules.allOf ? { allOf: [schema, rules] } : rules) };
    if (keyword === "allOf" && !schema.allOf) merged.allOf = (rule as Keywords[]).map(typed);
    else if (!(keyword in schema) || /^(title|description|examples|default)$/.test(keyword)) merged[keyword] = rule;
    else if (/^(exclusive)?m(in|ax)/i.test(keyword))
      merged[keyword] = (/min/i.test(keyword) ? Math.max : Math.min)(schema[keyword] as number, rule as number);
    else if (keyword === "type" && schema.type === "number" && rule === "integer") merged.type = rule;
    else if (schema[keyword] !== rule) return { allOf: [schema, typed(rules)] };
  }
  return merged;
}

/** Repeats the type in a branch, since some readers demand one there. For a container they would demand its contents too. */
function withScalarType(part: Keywords, type: unknown): Keywords {
  if (/undefined|object|array/.test(`${type}`) || part.$ref) return part;
  const allOf = (part.allOf as Keywords[] | undefined)?.map((inner) => withScalarType(inner, type));
  return { type, ...part, ...(allOf && { allOf }) };
}
