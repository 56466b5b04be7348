// The places where a value is handed to the other library.

import { Rejection } from "../../errors/rejection.ts";
import type { Definition, StructDefinition } from "../../types/definition.ts";
import type { ParseOptions } from "../../types/options.ts";
import { identityOf, withoutBigInts } from "../checking/json-values.ts";
import { ANY, requireNumbers } from "../definitions.ts";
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
}

function validate(schema: StandardSchema, value: unknown): Outcome | Promise<Outcome> {
  const standard = schema["~standard"];
  if (standard.vendor !== "zod" || !("safeParse" in schema)) return standard.validate(value) as Outcome;
  // When a transform throws, zod's own `validate` runs it again and gives a promise.
  const { data, error } = (schema as ZodMethods).safeParse(value);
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

/** What `inner` reads, after the library has had it. A value can be written if it is its own input. */
export function throughLibrary(
  schema: StandardSchema,
  inner: Definition,
  surelyPasses?: (value: never) => boolean,
): Definition {
  const parse = (value: unknown): unknown => (surelyPasses?.(value as never) ? value : runSchema(schema, value));
  const stringify = (value: unknown): unknown => {
    const again = parse(value);
    if (again === value || identityOf(again) === identityOf(value)) return value;
    throw new TypeError("The schema changes this value when it reads it, so it cannot be written back");
  };
  return { kind: "custom", inner, parse, stringify };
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
