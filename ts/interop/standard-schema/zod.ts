// Reads zod 4 schemas through `_zod.def`, which zod documents for this use. Anything unrecognized is left to zod.

import type { Definition } from "../../definitions/definition.ts";
import { STRING } from "../../definitions/definition.ts";
import type { Keywords } from "../../definitions/standard.ts";
import type { Meta } from "../../definitions/unnamed.ts";
import { numberRule, patternRule } from "./describe.ts";
import {
  checked,
  exactly,
  keepsStrings,
  type Library,
  lengthShortcut,
  NUMBER,
  OPAQUE,
  type Shortcut,
  type StandardSchema,
  type View,
  type ViewField,
} from "./view.ts";

interface CheckDef {
  readonly check: string;
  readonly format?: string;
  readonly value: number;
  readonly inclusive?: boolean;
  readonly minimum: number;
  readonly maximum: number;
  readonly length: number;
  readonly pattern?: RegExp;
  readonly fn?: unknown;
  readonly error?: unknown;
}

interface Def extends Partial<Pick<CheckDef, "check" | "inclusive">> {
  readonly type: string;
  readonly coerce?: boolean;
  readonly checks?: readonly { readonly _zod: { readonly def: CheckDef } }[];
  readonly innerType: Zod;
  readonly in: Zod;
  readonly element: Zod;
  readonly items: readonly Zod[];
  readonly rest?: Zod | null;
  readonly options: readonly Zod[];
  readonly discriminator?: string;
  readonly unionFallback?: boolean;
  readonly shape: Readonly<Record<string, Zod>>;
  readonly catchall?: Zod;
  readonly keyType: Zod;
  readonly valueType: Zod;
  readonly mode?: string;
  readonly partial?: boolean;
  getter(): Zod;
}

interface Zod extends StandardSchema {
  meta?(): Meta | undefined;
  readonly _zod: {
    readonly def: Def;
    readonly version?: { readonly major: number };
    readonly values: ReadonlySet<unknown>;
    run(payload: object, context: object): { readonly value: unknown; readonly issues: readonly unknown[] };
    readonly constr: new (def: object) => Zod;
  };
}

export function isZod4(schema: StandardSchema): boolean {
  return schema["~standard"].vendor === "zod" && (schema as Partial<Zod>)._zod?.version?.major === 4;
}

export const zod: Library = {
  view: (schema) => viewOf(schema as Zod),
  whenMissing: (schema) => whenMissing(schema as Zod),
  meta(schema) {
    const { title, description, examples, deprecated } = metaOf(schema as Zod) ?? {};
    return { title, description, examples: Array.isArray(examples) ? examples : undefined, deprecated };
  },
  rules: (schema) => checksOf(schema as Zod).map(keywordsOf),
  droppedKeys: ["__proto__"],
  takesArraysAsObjects: false,
};

/** The schemas of zod/mini have no `meta` method, so the registry that all copies of zod share is read instead. */
function metaOf(schema: Zod): Meta | undefined {
  const { __zod_globalRegistry: registry } = globalThis as { __zod_globalRegistry?: Pick<Map<Zod, Meta>, "get"> };
  return schema.meta === undefined ? registry?.get(schema) : schema.meta();
}

const FORMATS: Readonly<Record<string, Keywords>> = {
  email: { format: "email" },
  url: { format: "uri" },
  uuid: { format: "uuid" },
  ipv4: { format: "ipv4" },
  ipv6: { format: "ipv6" },
  date: { format: "date" },
  safeint: { type: "integer" },
  int32: { type: "integer", minimum: -(2 ** 31), maximum: 2 ** 31 - 1 },
  uint32: { type: "integer", minimum: 0, maximum: 2 ** 32 - 1 },
};

function keywordsOf(def: CheckDef): Keywords {
  const { check, format = "", value, inclusive, pattern } = def;
  const range = lengthRange(def);
  if (range) return { ...(range[0] > 0 && { minLength: range[0] }), ...numberRule("maxLength", range[1]) };
  if (check === "greater_than") return numberRule(inclusive ? "minimum" : "exclusiveMinimum", value);
  if (check === "less_than") return numberRule(inclusive ? "maximum" : "exclusiveMaximum", value);
  if (check === "multiple_of") return numberRule("multipleOf", value);
  return { ...(Object.hasOwn(FORMATS, format) && FORMATS[format]), ...patternRule(pattern) };
}

/** Only running a `z.preprocess` shows whether it supplies a default, so it is run once on `undefined`. */
function whenPreprocessed(schema: Zod): ViewField["whenMissing"] {
  try {
    const outcome = schema._zod.run({ value: undefined, issues: [] }, { async: false });
    return outcome.issues.length > 0 ? "error" : outcome.value === undefined ? "omit" : "ask";
  } catch {
    return "error";
  }
}

function whenMissing(schema: Zod): ViewField["whenMissing"] {
  const { def } = schema._zod;
  if (def.type === "default" || def.type === "prefault") return "ask";
  if (def.type === "pipe" && def.in._zod.def.type === "transform") return whenPreprocessed(schema);
  if (def.type === "pipe") return whenMissing(def.in) === "error" ? "error" : "ask";
  if (!/^(optional|nullable|readonly|catch)$/.test(def.type)) return "error";
  const isOptionalCatch = def.type === "optional" && def.innerType._zod.def.type === "catch";
  const inner = whenMissing(isOptionalCatch ? def.innerType._zod.def.innerType : def.innerType);
  if (inner !== "error") return inner;
  return def.type === "optional" ? "omit" : def.type === "catch" ? "ask" : "error";
}

/**
 * zod caches what a shape's getters first return, and later walks all of it. A factory's getters make new schemas
 * without end, so they are called on the raw shape, which bypasses the cache as `def.getter` does for `z.lazy`.
 */
function shapeOf({ _zod: { def } }: Zod): Def["shape"] {
  const getter = Object.getOwnPropertyDescriptor(def, "shape")?.get as { readonly raw?: Def["shape"] } | undefined;
  return getter?.raw ?? def.shape;
}

/** A schema such as `z.int()` is its own first check. */
function checksOf({ _zod: { def } }: Zod): CheckDef[] {
  return [
    ...(def.check === undefined ? [] : [def as unknown as CheckDef]),
    ...(def.checks ?? []).map((check) => check._zod.def),
  ];
}

function viewOf(schema: Zod): View {
  const { def } = schema._zod;
  const checks = checksOf(schema).filter(({ check }) => check !== "describe" && check !== "meta");
  if (def.coerce || !checks.every(({ check, fn }) => BUILT_IN_CHECKS.test(check) && fn === undefined)) return OPAQUE;
  if (def.type === "string") return checked(STRING, checks.map(stringShortcut));
  if (def.type === "number") return numberView(checks);
  if (def.type === "array") return arrayView(def.element, checks);
  if (checks.length > 0) return OPAQUE;
  switch (def.type) {
    case "boolean":
      return { kind: "exact", definition: { kind: "bool" } };
    case "null":
      return { kind: "exact", definition: { kind: "null" } };
    case "any":
    case "unknown":
      return { kind: "any" };
    case "enum":
    case "literal":
      return exactly([...schema._zod.values]);
    case "optional":
      return { kind: "same", inner: def.innerType };
    case "default":
      // A default also stands in for an `undefined` that a transform gives.
      return /^(string|number|boolean|enum|array|object|record)$/.test(def.innerType._zod.def.type) &&
        viewOf(def.innerType) !== OPAQUE
        ? { kind: "same", inner: def.innerType }
        : OPAQUE;
    case "lazy":
      return { kind: "same", inner: def.getter() };
    case "nullable":
      return { kind: "nullable", inner: def.innerType };
    case "tuple":
      return tupleView(def);
    case "record":
      return recordView(def);
    case "union":
      if (def.discriminator !== undefined && !def.unionFallback)
        return { kind: "variant", tag: def.discriminator, members: def.options };
      return def.inclusive === false ? OPAQUE : { kind: "union", members: def.options };
    case "object":
      return objectView(schema);
    default:
      return OPAQUE;
  }
}

const SAFE_INTEGER: Definition = { kind: "number", format: "int", quoted: false, rounds: true };

const BUILT_IN_CHECKS =
  /^(greater_than|less_than|multiple_of|number_format|min_length|max_length|length_equals|string_format|describe|meta)$/;

function isBare(schema: Zod, type: string): boolean {
  return schema._zod.def.type === type && !schema._zod.def.coerce && checksOf(schema).length === 0;
}

function lengthRange({ check, minimum, maximum, length }: CheckDef): [min: number, max: number] | undefined {
  if (check === "min_length") return [minimum, Infinity];
  if (check === "max_length") return [0, maximum];
  return check === "length_equals" ? [length, length] : undefined;
}

function stringShortcut(check: CheckDef): Shortcut | undefined {
  const range = lengthRange(check);
  return range && lengthShortcut(...range);
}

function numberView(checks: readonly CheckDef[]): View {
  // If the check has a custom message, zod must run it so that the message appears.
  const others = checks.filter(({ format, error }) => format !== "safeint" || error !== undefined);
  return checked(others.length < checks.length ? SAFE_INTEGER : NUMBER, others.map(numberShortcut));
}

function numberShortcut({ check, format, value, inclusive }: CheckDef): Shortcut | undefined {
  if (check === "greater_than")
    return inclusive ? (number: number) => number >= value : (number: number) => number > value;
  if (check === "less_than")
    return inclusive ? (number: number) => number <= value : (number: number) => number < value;
  if (format === "int32") return (number: number) => (number | 0) === number;
  if (format === "uint32") return (number: number) => number >>> 0 === number;
  return format === "safeint" ? Number.isSafeInteger : undefined;
}

function arrayView(inner: Zod, checks: readonly CheckDef[]): View {
  if (checks.length === 0) return { kind: "array", inner };
  const ranges = checks.map(lengthRange);
  if (!ranges.every((range) => range !== undefined)) return OPAQUE;
  const [minLength, maxLength] = [Math.max(...ranges.map(([min]) => min)), Math.min(...ranges.map(([, max]) => max))];
  return { kind: "array", inner, minLength, maxLength };
}

function tupleView({ items, rest }: Def): View {
  const fewest = items.findLastIndex((item) => refusesUndefined(item)) + 1;
  const isPlain = (item: Zod, at: number): boolean =>
    at < fewest ? refusesUndefined(item) : isBare(item, "optional") && refusesUndefined(item._zod.def.innerType);
  return items.every(isPlain) ? { kind: "tuple", members: items, fewest, rest: rest ?? undefined } : OPAQUE;
}

function recordView({ keyType, valueType: inner, mode, partial }: Def): View {
  if (isBare(keyType, "string")) return { kind: "record", inner };
  // zod requires every listed key, unless the record is partial. A loose record keeps the keys that do not fit.
  const demandsAll = keyType._zod.values !== undefined && !partial;
  return !demandsAll && mode !== "loose" && keepsStrings(viewOf(keyType))
    ? { kind: "record", inner, key: keyType }
    : OPAQUE;
}

function objectView(object: Zod): View {
  const [shape, { catchall }] = [shapeOf(object), object._zod.def];
  const isStrict = catchall !== undefined && isBare(catchall, "never");
  const isLoose = catchall !== undefined && (isBare(catchall, "unknown") || isBare(catchall, "any"));
  const rest = isStrict || isLoose ? undefined : catchall;
  if (Object.getOwnPropertySymbols(shape).length > 0) return OPAQUE;
  const fields: ViewField[] = [];
  for (const [key, schema] of Object.entries(shape)) {
    const whenMissing = missingKeyRule(schema, object);
    if (whenMissing === undefined) return OPAQUE;
    fields.push({ key, schema, whenMissing });
  }
  return { kind: "object", fields, unknownFields: isStrict ? "error" : catchall ? "keep" : "ignore", rest };
}

function missingKeyRule(field: Zod, object: Zod): ViewField["whenMissing"] | undefined {
  if (refusesUndefined(field)) return "error";
  if (isBare(field, "default")) return "ask";
  if (!isPlainlyOptional(field)) return undefined;
  if (isBare(field, "optional") && refusesUndefined(field._zod.def.innerType)) return "omit";
  // Versions differ on whether a z.unknown() key may be missing, so the installed zod is probed. No user code runs.
  const probe = new object._zod.constr({ type: "object", shape: { field } });
  const { value } = probe["~standard"].validate({}) as { value?: object };
  if (value === undefined) return "error";
  return "field" in value ? undefined : "omit";
}

function isPlainlyOptional(schema: Zod): boolean {
  const { innerType } = schema._zod.def;
  if (isBare(schema, "optional")) return refusesUndefined(innerType) || isPlainlyOptional(innerType);
  return isBare(schema, "nullable") ? isPlainlyOptional(innerType) : isBare(schema, "any") || isBare(schema, "unknown");
}

const MAX_WRAPPERS = 32;

function refusesUndefined({ _zod: internals }: Zod, depth = 0): boolean {
  const { def } = internals;
  if (def.coerce || depth > MAX_WRAPPERS) return false;
  if (def.type === "nullable" || def.type === "readonly") return refusesUndefined(def.innerType, depth + 1);
  if (def.type === "pipe") return refusesUndefined(def.in, depth + 1);
  if (def.type === "lazy") return refusesUndefined(def.getter(), depth + 1);
  if (def.type === "union") return def.options.every((option) => refusesUndefined(option, depth + 1));
  if (def.type === "literal") return !internals.values.has(undefined);
  return /^(string|number|boolean|null|enum|array|tuple|record|object)$/.test(def.type);
}
