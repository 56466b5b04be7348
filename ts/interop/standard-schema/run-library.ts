// Holds every place where a value is handed to the other library.

import type { Issue } from "../../base/errors/issue.ts";
import { checkFailed, Failure } from "../../base/errors/issue.ts";
import type { Definition, StructDefinition } from "../../definitions/definition.ts";
import { ANY } from "../../definitions/definition.ts";
import type { ParseOptions } from "../../definitions/options.ts";
import type { Keywords, SchemaExport } from "../../definitions/standard.ts";
import { isAlike } from "../../write/alike.ts";
import { mapLeaves, withoutBigInts } from "../json-schema/checking/json-values.ts";
import { requireNumbers } from "../json-schema/definitions.ts";
import { describeByLibrary } from "./describe.ts";
import { issueOf, type LibraryIssue } from "./issues.ts";
import { runValibot } from "./valibot.ts";
import type { Library, Shortcut, StandardSchema } from "./view.ts";

interface Outcome {
  readonly value?: unknown;
  readonly issues?: readonly LibraryIssue[] | null | undefined;
}

interface ZodSchema {
  safeParse(value: unknown): { readonly data?: unknown; readonly error?: Outcome };
  readonly _zod?: { run(payload: Outcome, context: object): Outcome };
}

function validate(schema: StandardSchema, value: unknown): Outcome | Promise<Outcome> {
  const standard = schema["~standard"];
  if (standard.vendor === "valibot") return runValibot(schema, value) as Outcome;
  if (standard.vendor !== "zod" || !("safeParse" in schema)) return standard.validate(value) as Outcome;
  // `safeParse` is used since, when a transform throws, zod's `validate` runs it again and returns a promise.
  const { data, error } = (schema as unknown as ZodSchema).safeParse(value);
  return error === undefined ? { value: data } : { issues: error.issues };
}

export function runSchema(schema: StandardSchema, value: unknown): unknown {
  const outcome = validate(schema, value);
  if ("then" in outcome) {
    // Nothing awaits this promise, and an unhandled rejection would end the process.
    outcome.then(undefined, () => {});
    throw new TypeError("The schema returned a promise, and parsing is synchronous");
  }
  const { issues } = outcome;
  if (!issues) return outcome.value;
  if (issues.length === 0) throw checkFailed("the schema refuses this value", { cause: issues });
  const [first, ...later] = Array.from(issues, (issue): Issue => ({ ...issueOf(issue, value), cause: issues }));
  throw new Failure([{ ...first, detail: issues[0].message ?? first.detail }, ...later]);
}

/** Parses with `inner`, then runs the library on the result. `library` is given for a checked string or number. */
export function throughLibrary(schema: StandardSchema, inner: Definition, library?: Library): Definition {
  return {
    kind: "custom",
    inner: { kind: "check", inner, constraints: { describeTest: describing(schema, inner, library) } },
    parse: (value) => runSchema(schema, value),
    stringify: (value) => inputFor(schema, value),
  };
}

/** Parses with `inner`, then runs checks that change no value. A value that `surelyPasses` skips the library. */
export function checkedByLibrary(
  schema: StandardSchema,
  inner: Definition,
  library: Library,
  surelyPasses: Shortcut,
): Definition {
  const test = (value: unknown): true => {
    if (!surelyPasses(value as never)) runSchema(schema, value);
    return true;
  };
  return { kind: "check", inner, constraints: { test, describeTest: describing(schema, inner, library) } };
}

function describing(
  schema: StandardSchema,
  inner: Definition,
  library?: Library,
): (document: SchemaExport) => Keywords {
  return (document) => {
    const { type, ...rules } = describeByLibrary(schema, document, library);
    const isKnown =
      type === undefined || type === (inner.kind === "number" && inner.format === "int" ? "integer" : inner.kind);
    return isKnown ? rules : { type, ...rules };
  };
}

/** Returns JSON that the schema reads as `value`: a zod codec's encoding of it, or else the value itself. */
function inputFor(schema: StandardSchema, value: unknown): unknown {
  const input = asJson(encoded(schema, value));
  if (isAlike(runSchema(schema, input), value)) return input;
  throw checkFailed("the schema changes this value when it reads it, so it cannot be written back");
}

function encoded(schema: StandardSchema, value: unknown): unknown {
  try {
    // This is zod's `safeEncode`, which the schemas of zod/mini lack as a method.
    const context = { direction: "backward", async: false };
    const outcome = (schema as Partial<ZodSchema>)._zod?.run({ value, issues: [] }, context);
    return outcome?.issues?.length === 0 && outcome.value !== undefined ? outcome.value : value;
  } catch {
    // zod throws at a transform, which cannot run backward.
    return value;
  }
}

/** A date or a `bigint` becomes the string that a coercion reads it from. */
function asJson(value: unknown): unknown {
  return mapLeaves(value, (leaf) => {
    if (typeof leaf === "bigint") return String(leaf);
    return (leaf as { toJSON?: () => unknown } | null | undefined)?.toJSON?.() ?? leaf;
  });
}

function asDoubles(value: unknown, options: ParseOptions): unknown {
  requireNumbers(options);
  return options.numbers === "double" ? value : withoutBigInts(value);
}

/** Reads values as `JSON.parse` does, since a library's schema was written for those. */
export const PLAIN_JSON: Definition = { kind: "custom", inner: ANY, parse: asDoubles, stringify: (value) => value };

/** A struct that keeps its undeclared members as the library would. */
export function keptAsByLibrary(struct: StructDefinition, droppedKeys: readonly string[]): Definition {
  const declared = new Set(struct.declared.map(({ name }) => name));
  const parse = (value: unknown, options: ParseOptions): unknown => {
    const object = value as Record<string, unknown>;
    for (const key of Object.keys(object)) {
      if (declared.has(key)) continue;
      if (droppedKeys.includes(key)) delete object[key];
      else if (struct.rest === undefined) object[key] = asDoubles(object[key], options);
    }
    return object;
  };
  const definition: Definition = { kind: "optional", inner: ANY };
  const dropped = struct.rest
    ? droppedKeys.map((key) => ({ name: key, key, definition, isHidden: true as const }))
    : [];
  return {
    kind: "custom",
    inner: { ...struct, declared: [...struct.declared, ...dropped] },
    parse,
    stringify: (value) => value,
  };
}
