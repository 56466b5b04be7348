import type { Type } from "zigjson";
import { fromJsonSchema, generateTypeScript, inferSchema } from "zigjson/schema";
import type { Schema } from "./messages.ts";

export interface Inferred {
  readonly schema: Schema;
  /** The module that `zigjson gen` writes for the schema. It declares a type that reads as `type` does. */
  readonly source: string;
  readonly type: Type;
}

export function typeFor(schema: Schema): Inferred {
  return { schema, source: generateTypeScript(schema, { name: "Input" }), type: fromJsonSchema(schema) };
}

export function inferType(samples: string | Uint8Array | string[]): Inferred {
  return typeFor(inferSchema(Array.isArray(samples) ? samples : [samples]));
}
