// The places where a value is handed to the other library.

import { Rejection } from "../../base/errors/rejection.ts";
import type { Definition, StructDefinition } from "../../definitions/definition.ts";
import { ANY } from "../../definitions/definition.ts";
import type { ParseOptions } from "../../definitions/options.ts";
import { isAlike } from "../../write/alike.ts";
import { mapLeaves, withoutBigInts } from "../json-schema/checking/json-values.ts";
import { requireNumbers } from "../json-schema/definitions.ts";
import type { StandardSchema } from "./view.ts";

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: unknown })[] | undefined;
}

interface Outcome {
  readonly value?: unknown;
  readonly issues?: readonly Issue[] | undefined;
}

interface ZodMethods {
  safeParse(value: unknown): { readonly data?: unknown; readonly error?: Outcome };
  safeEncode(value: unknown): { readonly data?: unknown };
}

function validate(schema: StandardSchema, value: unknown): Outcome | Promise<Outcome> {
  const standard = schema["~standard"];
  if (standard.vendor !== "zod" || !("safeParse" in schema)) return standard.validate(value) as Outcome;
  // When a transform throws, zod's own `validate` runs it again and gives a promise.
  const { data, error } = (schema as unknown as ZodMethods).safeParse(value);
  return error === undefined ? { value: data } : { issues: error.issues };
}

/** Runs a library's schema, and gives its output. */
export function runSchema(schema: StandardSchema, value: unknown): unknown {
  const outcome = validate(schema, value);
  if ("then" in outcome) {
    // Nobody waits for it, and a rejection must not end the process.
    outcome.then(undefined, () => {});
    throw new TypeError("The schema returned a promise, and parsing is synchronous");
  }
  if (outcome.issues === undefined) return outcome.value;
  const [{ message, path = [] } = { message: "the schema refuses this value" }] = outcome.issues;
  const steps = Array.from(path, (step) => (typeof step === "object" ? step.key : step));
  throw new Rejection(
    message,
    steps.map((step) => (typeof step === "number" ? step : String(step))),
    outcome.issues,
  );
}

/** What `inner` reads, after the library has had it. */
export function throughLibrary(
  schema: StandardSchema,
  inner: Definition,
  surelyPasses?: (value: never) => boolean,
): Definition {
  const parse = (value: unknown): unknown => (surelyPasses?.(value as never) ? value : runSchema(schema, value));
  const isScalar = (value: unknown): boolean => typeof value === inner.kind;
  const stringify = (value: unknown): unknown =>
    isScalar(value) && surelyPasses?.(value as never) ? value : inputFor(schema, value);
  return { kind: "custom", inner, parse, stringify };
}

/** JSON from which the schema reads `value`: what a zod codec encodes it as, or else the value itself. */
function inputFor(schema: StandardSchema, value: unknown): unknown {
  const input = asJson(encoded(schema, value) ?? value);
  if (isAlike(runSchema(schema, input), value)) return input;
  throw new Rejection("the schema changes this value when it reads it, so it cannot be written back", []);
}

function encoded(schema: StandardSchema, value: unknown): unknown {
  try {
    return (schema as Partial<ZodMethods>).safeEncode?.(value).data;
  } catch {
    // A transform runs one way only.
    return undefined;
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

/** What `JSON.parse` gives, and so what a library's schema was written for. */
export const PLAIN_JSON: Definition = { kind: "custom", inner: ANY, parse: asDoubles, stringify: (value) => value };

/** A struct that keeps its undeclared members as the library would. */
export function keptAsByLibrary(struct: StructDefinition, droppedKeys: readonly string[]): Definition {
  const declared = new Set(struct.declared.map(({ name }) => name));
  const parse = (value: unknown, options: ParseOptions): unknown => {
    const object = value as Record<string, unknown>;
    for (const key of Object.keys(object)) {
      if (declared.has(key)) continue;
      if (droppedKeys.includes(key)) delete object[key];
      else object[key] = asDoubles(object[key], options);
    }
    return object;
  };
  return { kind: "custom", inner: struct, parse, stringify: (value) => value };
}
