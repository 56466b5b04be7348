// The same description of documents, as a zigjson type, a zod schema and a JSON Schema.

import { parse, type Type, t } from "zigjson";
import { z } from "zod";
import { type Outline, outlineOf, shapeOf, spell, typeOf } from "./outline.ts";

export function outlineOfTexts(inputs: readonly Uint8Array[]): Outline {
  return outlineOf(inputs.map((input) => parse(t.any, input)));
}

export function typeFor(...inputs: Uint8Array[]): Type {
  return typeOf(outlineOfTexts(inputs), t);
}

/** After `JSON.parse` a 64-bit id is a rounded number, so that is what this and `jsonSchemaFor` ask of it. */
export function zodFor(...inputs: Uint8Array[]): z.ZodType {
  const scalars = {
    null: z.null(),
    bool: z.boolean(),
    string: z.string(),
    int: z.int(),
    i64: z.number(),
    f64: z.number(),
  };
  return spell<z.ZodType>(outlineOfTexts(inputs), {
    scalar: (kind) => scalars[kind],
    array: (element) => z.array(element),
    record: (member) => z.record(z.string(), member),
    struct: (fields) => z.object(shapeOf(fields, z.optional)),
    union: (arms) => z.union(arms),
    nullable: (inner) => inner.nullable(),
  });
}

export function jsonSchemaFor(...inputs: Uint8Array[]): Record<string, unknown> {
  const types = { null: "null", bool: "boolean", string: "string", int: "integer", i64: "integer", f64: "number" };
  return spell<Record<string, unknown>>(outlineOfTexts(inputs), {
    scalar: (kind) => ({ type: types[kind] }),
    array: (items) => ({ type: "array", items }),
    record: (additionalProperties) => ({ type: "object", additionalProperties }),
    struct: (fields) => ({
      type: "object",
      properties: Object.fromEntries(fields.map(({ key, schema }) => [key, schema])),
      required: fields.filter(({ isOptional }) => !isOptional).map(({ key }) => key),
      additionalProperties: false,
    }),
    union: (anyOf) => ({ anyOf }),
    nullable: (inner) =>
      "type" in inner ? { ...inner, type: [inner.type, "null"] } : { anyOf: [inner, { type: "null" }] },
  });
}
