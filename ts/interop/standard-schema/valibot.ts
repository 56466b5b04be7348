// Reads valibot 1 schemas through their public properties. Anything unrecognized is left to valibot to run.

import { STRING } from "../../definitions/definition.ts";
import type { Keywords } from "../../definitions/standard.ts";
import { cached } from "../json-schema/graph.ts";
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

/** A schema or an action, and the function that made it. */
interface Runnable {
  readonly reference?: unknown;
  readonly pipe?: unknown;
  "~run"?(dataset: { readonly value: unknown }, config: object): unknown;
}

interface Action extends Runnable {
  readonly title?: string;
  readonly description?: string;
  readonly kind: string;
  readonly type: string;
  readonly requirement: number;
}

interface Valibot extends StandardSchema, Runnable {
  readonly type: string;
  readonly async: boolean;
  readonly pipe?: readonly [Valibot, ...Action[]];
  readonly fallback?: unknown;
  readonly default?: unknown;
  readonly wrapped: Valibot;
  readonly item: Valibot;
  readonly items: readonly Valibot[];
  readonly rest?: Valibot;
  readonly key: Valibot | string;
  readonly value: Valibot;
  readonly literal: unknown;
  readonly options: readonly Valibot[];
  readonly entries: Readonly<Record<string, Valibot>>;
}

export function isValibot1(schema: StandardSchema): boolean {
  return schema["~standard"].vendor === "valibot" && "~run" in schema;
}

export const valibot: Library = {
  view: (schema) => viewOf(schema as Valibot),
  whenMissing(schema) {
    const { type, default: fallback } = schema as Valibot;
    if (!/^(optional|exact_optional|nullish)$/.test(type)) return "error";
    return fallback === undefined ? "omit" : type === "exact_optional" ? "error" : "ask";
  },
  meta(schema) {
    const actions = ((schema as Valibot).pipe?.slice(1) ?? []) as Action[];
    const last = (type: string): Action | undefined => actions.findLast((action) => action.type === type);
    return { title: last("title")?.title, description: last("description")?.description };
  },
  rules: (schema) => actionsOf(schema as Valibot).map((action) => keywordsOf(action, (schema as Valibot).type)),
  droppedKeys: ["__proto__", "prototype", "constructor"],
  takesArraysAsObjects: true,
};

const BOUNDS: Readonly<Record<string, string>> = {
  min_value: "minimum",
  max_value: "maximum",
  gt_value: "exclusiveMinimum",
  lt_value: "exclusiveMaximum",
  multiple_of: "multipleOf",
};
const FORMATS: Readonly<Record<string, string>> = { email: "email", url: "uri", uuid: "uuid" };

function keywordsOf({ type, requirement }: Action, schemaType: string): Keywords {
  if (schemaType === "number") {
    if (type === "integer" || type === "safe_integer") return { type: "integer" };
    return type in BOUNDS ? numberRule(BOUNDS[type], requirement) : {};
  }
  if (type === "non_empty") return { minLength: 1 };
  if (type === "min_length") return numberRule("minLength", requirement);
  if (type === "max_length") return numberRule("maxLength", requirement);
  if (type === "length") return { ...numberRule("minLength", requirement), ...numberRule("maxLength", requirement) };
  return type in FORMATS ? { format: FORMATS[type] } : patternRule(requirement);
}

const stockRuns = new WeakMap<object, boolean>();

/** Whether `~run` is still valibot's own. If so, its source text is part of the function that made the schema. */
function isStock({ "~run": run, reference, pipe }: Runnable): boolean {
  if (run === undefined) return true;
  // A pipe's `reference` is that of its first schema, so a pipe is recognized by a word in its source.
  return cached(stockRuns, run, () =>
    pipe === undefined ? String(reference).includes(String(run)) : String(run).includes("abortPipeEarly"),
  );
}

/** If a copy of a schema replaces `~run`, its `~standard` still runs the original, so `~run` is called directly. */
export function runValibot(schema: StandardSchema & Runnable, value: unknown): unknown {
  return isStock(schema) ? schema["~standard"].validate(value) : schema["~run"]?.({ value }, {});
}

function isStockThroughout(schema: Valibot): boolean {
  const [first, ...actions] = schema.pipe ?? [];
  return isStock(schema) && actions.every(isStock) && (first === undefined || isStockThroughout(first));
}

function actionsOf({ pipe }: Valibot): Action[] {
  if (pipe === undefined) return [];
  const [first, ...actions] = pipe;
  return [...actionsOf(first), ...actions.filter(({ kind }) => kind !== "metadata")];
}

/** Validations that run none of the user's code. */
const BUILT_IN =
  /^(integer|safe_integer|(min|max|gt|lt)_value|multiple_of|(min_|max_)?length|non_empty|regex|email|url|uuid|iso_\w+)$/;

const REFUSES_UNDEFINED = /^(string|number|boolean|null|picklist|enum|array|record|\w*(object|tuple)\w*)$/;

const UNKNOWN_FIELDS = {
  object: "ignore",
  loose_object: "keep",
  strict_object: "error",
  object_with_rest: "keep",
} as const;

function viewOf(schema: Valibot): View {
  const actions = actionsOf(schema);
  const isKnown = actions.every(({ kind, type }) => kind === "validation" && BUILT_IN.test(type));
  if (schema.async || "fallback" in schema || !isKnown || !isStockThroughout(schema)) return OPAQUE;
  if (schema.type === "string") return checked(STRING, actions.map(stringShortcut));
  if (schema.type === "number") return checked(NUMBER, actions.map(numberShortcut));
  if (actions.length > 0) return OPAQUE;
  switch (schema.type) {
    case "boolean":
      return { kind: "exact", definition: { kind: "bool" } };
    case "null":
      return { kind: "exact", definition: { kind: "null" } };
    case "any":
    case "unknown":
      return { kind: "any" };
    case "literal":
      return exactly([schema.literal]);
    case "enum":
    case "picklist":
      return exactly(schema.options);
    case "optional":
    case "exact_optional":
      return { kind: "same", inner: schema.wrapped };
    case "nullable":
    case "nullish":
      return schema.default === undefined ? { kind: "nullable", inner: schema.wrapped } : OPAQUE;
    case "array":
      return { kind: "array", inner: schema.item };
    case "record": {
      const key = viewOf(schema.key as Valibot);
      if (key.kind === "exact" && key.definition === STRING) return { kind: "record", inner: schema.value };
      return keepsStrings(key) ? { kind: "record", inner: schema.value, key: schema.key as Valibot } : OPAQUE;
    }
    case "strict_tuple":
    case "tuple_with_rest": {
      // valibot gives `undefined` for a missing element and our tuple leaves it out, so all must be required.
      const { items, rest } = schema;
      const isRequired = ({ type, fallback }: Valibot): boolean =>
        REFUSES_UNDEFINED.test(type) && fallback === undefined;
      return items.every(isRequired) ? { kind: "tuple", members: items, fewest: items.length, rest } : OPAQUE;
    }
    case "union":
      return { kind: "union", members: schema.options };
    case "variant":
      return { kind: "variant", tag: schema.key as string, members: schema.options };
    case "object":
    case "loose_object":
    case "object_with_rest":
    case "strict_object": {
      const fields = Object.entries(schema.entries).map(([key, entry]) => ({
        key,
        schema: entry,
        whenMissing: missingKeyRule(entry),
      }));
      if (!fields.every((field): field is typeof field & ViewField => field.whenMissing !== undefined)) return OPAQUE;
      return { kind: "object", fields, unknownFields: UNKNOWN_FIELDS[schema.type], rest: schema.rest };
    }
    default:
      return OPAQUE;
  }
}

function missingKeyRule(entry: Valibot): ViewField["whenMissing"] | undefined {
  if (entry.fallback !== undefined || entry.async) return undefined;
  if (!/^(optional|exact_optional|nullish)$/.test(entry.type)) return "error";
  if (entry.default === undefined) return "omit";
  return entry.type === "exact_optional" || typeof entry.default === "function" ? undefined : "ask";
}

function stringShortcut({ type, requirement }: Action): Shortcut | undefined {
  if (type === "non_empty") return lengthShortcut(1, Infinity);
  if (type === "min_length") return lengthShortcut(requirement, Infinity);
  return type === "max_length" ? lengthShortcut(0, requirement) : undefined;
}

function numberShortcut({ type, requirement }: Action): Shortcut | undefined {
  if (type === "min_value") return (number: number) => number >= requirement;
  if (type === "max_value") return (number: number) => number <= requirement;
  return type === "integer" || type === "safe_integer" ? Number.isSafeInteger : undefined;
}
