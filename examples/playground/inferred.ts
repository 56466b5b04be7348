import { type Fields, type Type, t } from "zigjson";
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

/** In the module of an inferred schema, each constant is followed by its static type. */
const CONSTANTS = /(?<=\nexport )const [\s\S]*?(?=\nexport (?:interface|type) )/g;

/** A string, which must stay as it is, or the type arguments of a struct. Those are the only TypeScript in a constant. */
const TYPE_ARGUMENTS = /("(?:[^"\\]|\\.)*")|(?<=struct)<(?:"(?:[^"\\]|\\.)*"|[^">])*>/g;

/** Runs the very constants that are shown. The generator writes every key as an escaped literal. */
export function typeFor(schema: Schema): Inferred {
  const source = generateTypeScript(schema, { name: "Input" });
  const script = (source.match(CONSTANTS) ?? []).join("\n").replace(TYPE_ARGUMENTS, "$1");
  const struct = (fields: () => Fields, options = {}): Type => t.struct(fields(), options);
  return { schema, source, type: new Function("t", "struct", `${script}\nreturn Input;`)(t, struct) };
}
