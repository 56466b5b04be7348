import { type Type, t } from "zigjson";
import { generateTypeScript, inferSchema } from "zigjson/schema";
import type { Schema } from "./messages.ts";

export interface Inferred {
  readonly schema: Schema;
  readonly source: string;
  readonly type: Type;
}

export function inferType(samples: string | Uint8Array | string[]): Inferred {
  return typeFor(inferSchema(Array.isArray(samples) ? samples : [samples]));
}

/**
 * Runs the very module that is shown. The generator writes every key as an escaped literal, and for an inferred schema
 * its only TypeScript is in lines of their own.
 */
export function typeFor(schema: Schema): Inferred {
  const source = generateTypeScript(schema, { name: "Input" });
  const script = source
    .split("\n")
    .filter((line) => !/^(import|export type) /.test(line))
    .map((line) => line.replace(/^export /, ""));
  return { schema, source, type: new Function("t", `${script.join("\n")}\nreturn Input;`)(t) };
}
