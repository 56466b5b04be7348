// The `t` expression and the static type of each form that holds no others.

import type { Primitive } from "../../../definitions/definition.ts";
import { INTEGER_RANGES } from "../../../definitions/number-formats.ts";
import { DURATION_PATTERN } from "../../../definitions/string-formats.ts";
import type { Form, NumberForm } from "../blueprints/blueprint.ts";
import { declaredRange, type IntegerFormat, narrowestFormat } from "../blueprints/integers.ts";
import { type Limit, limitsOf } from "./limits.ts";
import type { GenerateOptions } from "./options.ts";
import type { Helper } from "./typescript-support.ts";
import { list, literalOf } from "./typescript-syntax.ts";

export interface Scalar {
  readonly expression: string;
  readonly type: string;
  /** The helper that the expression mentions. */
  readonly helper?: Helper | undefined;
  /** The `t` expression of the number without its checks, if the number has a fixed width. */
  readonly fixedWidth?: string | undefined;
  /** The non-JSON type that the result may have. */
  readonly converts?: "bigint" | "Date" | undefined;
}

type StringForm = Extract<Form, { kind: "string" }>;

function spelt(limit: unknown): string {
  if (!(limit instanceof RegExp)) return literalOf(limit);
  // `t.check` gives the flag `u` to a pattern that is a string.
  const source = literalOf(limit.source);
  return limit.flags === "u" ? source : `new RegExp(${source}${limit.flags && `, "${limit.flags}"`})`;
}

/** Wraps `type` in `t.check` for `limits`. A repeated rule starts another `t.check`. */
export function limited(type: string, limits: readonly Limit[]): string {
  const checks: Map<string, string>[] = [];
  for (const [name, limit] of limits) {
    if (checks.at(-1)?.has(name) ?? true) checks.push(new Map());
    checks[checks.length - 1].set(name, `${name}: ${spelt(limit)}`);
  }
  return checks.reduce((inner, rules) => `t.check(${inner}, ${list("{", [...rules.values()])})`, type);
}

const NEVER: Scalar = { expression: 't.check(t.any, { test: () => "no value" })', type: "unknown" };

/** `isBesideInteger` means that the form is an arm of a union that also has an integer arm. */
export function scalarOf(form: Form, options: GenerateOptions, isBesideInteger: boolean): Scalar | undefined {
  switch (form.kind) {
    case "any":
      return { expression: "t.any", type: "unknown" };
    case "never":
      return NEVER;
    case "null":
      return { expression: "t.null", type: "null" };
    case "boolean":
      return { expression: "t.bool", type: "boolean" };
    case "integer":
      return integerOf(form, options);
    case "number":
      return numberOf(form, options, isBesideInteger);
    case "string":
      return stringOf(form, options);
    case "enum":
      return enumOf(form.values, options);
    default:
      return undefined;
  }
}

function isBig(format: IntegerFormat | "bigint"): boolean {
  return format === "bigint" || typeof INTEGER_RANGES[format][1] === "bigint";
}

function integerFormat(form: NumberForm, { integers }: GenerateOptions): IntegerFormat | "bigint" {
  const [min, max] = declaredRange(form, integers === "bigint" ? INTEGER_RANGES.i64 : INTEGER_RANGES.int);
  const narrowest = narrowestFormat(min, max) ?? "bigint";
  // An unsigned type is not chosen merely because the schema says int64 and 0 or more.
  const format = narrowest === "u64" && form.format === "int64" && max <= INTEGER_RANGES.i64[1] ? "i64" : narrowest;
  if (integers === undefined || isBig(format) === (integers === "bigint")) {
    const isUnbounded = form.format === undefined && (form.min === undefined || form.max === undefined);
    return integers === "bigint" && isUnbounded ? "bigint" : format;
  }
  return integers === "number" ? "int" : "i64";
}

function integerOf(form: NumberForm, options: GenerateOptions): Scalar {
  const format = integerFormat(form, options);
  // An unsigned format such as `uint64` implies a minimum of 0, which a type forced by `integers` would lose.
  const isFromZero = options.integers !== undefined && form.min === undefined && declaredRange(form, [-1, 0])[0] === 0n;
  const range = format === "bigint" ? undefined : INTEGER_RANGES[format];
  return {
    expression: limited(`t.${format}`, limitsOf(isFromZero ? { ...form, min: 0 } : form, range)),
    type: isBig(format) ? "bigint" : "number",
    fixedWidth: format === "int" || format === "bigint" ? undefined : `t.${format}`,
    converts: isBig(format) ? "bigint" : undefined,
  };
}

function numberOf(form: NumberForm, { integers }: GenerateOptions, isBesideInteger: boolean): Scalar {
  const limits = limitsOf(form);
  // An integer that `t.int` has refused must not be rounded by the next arm.
  if (integers === "number" && (form.isImplied || isBesideInteger)) {
    return { expression: limited("safeNumber", limits), type: "number", helper: "safeNumber" };
  }
  if (!form.isImplied) return { expression: limited("t.f64", limits), type: "number", fixedWidth: "t.f64" };
  return { expression: limited("anyNumber", limits), type: "number | bigint", helper: "anyNumber" };
}

const FORMAT_TYPES: Readonly<Record<string, string | undefined>> = {
  email: "email",
  uuid: "uuid",
  uri: "url",
  hostname: "hostname",
  ipv4: "ipv4",
  ipv6: "ipv6",
  date: "isoDate",
  time: "isoTime",
  "date-time": "isoDateTime",
  duration: "isoDuration",
};

/** Returns the enforced formats of a string that its `t` type does not check. */
export function leftoverFormats(form: Form): readonly string[] {
  return form.kind === "string" ? form.formats.slice(FORMAT_TYPES[form.formats[0]] ? 1 : 0) : [];
}

function stringOf(form: StringForm, { dates }: GenerateOptions): Scalar {
  const [format] = form.formats;
  // `t.isoDuration` reads more than RFC 3339 allows.
  const patterns = format === "duration" ? [DURATION_PATTERN.source, ...form.patterns] : form.patterns;
  const expression = limited(`t.${FORMAT_TYPES[format] ?? "string"}`, limitsOf({ ...form, patterns }));
  if (!dates || ![form.format, ...form.formats].includes("date-time")) return { expression, type: "string" };
  if (expression === "t.string") return { expression: "t.date", type: "Date", converts: "Date" };
  return { expression: `dateFrom(${expression})`, type: "Date", converts: "Date", helper: "dateFrom" };
}

function withIntegers(values: readonly Primitive[], { integers }: GenerateOptions): readonly Primitive[] {
  if (integers === "number") return values.filter((value) => typeof value !== "bigint");
  const areWhole = values.every((value) => typeof value !== "number" || Number.isSafeInteger(value));
  if (integers === undefined || !areWhole) return values;
  return values.map((value) => (typeof value === "number" ? BigInt(value) : value));
}

function enumOf(listed: readonly Primitive[], options: GenerateOptions): Scalar {
  const values = withIntegers(listed, options);
  if (values.length === 0) return NEVER;
  const literals = values.map((value) => `t.literal(${literalOf(value)})`);
  const areNames = values.every((value) => typeof value === "string");
  const several = areNames ? `t.enum(${literalOf(values)})` : `t.union(${list("[", literals)})`;
  return {
    expression: values.length === 1 ? literals[0] : several,
    type: values.map(literalOf).join(" | "),
    converts: values.some((value) => typeof value === "bigint") ? "bigint" : undefined,
  };
}
