import { type Type, t } from "zigjson";
import { generateTypeScript, inferSchema } from "zigjson/schema";

export interface Inferred {
  readonly source: string;
  readonly type: Type;
}

/**
 * Runs the very module that is shown. The generator writes every key as an escaped literal, and for an inferred schema
 * its only TypeScript is in lines of their own.
 */
export function inferType(input: string | Uint8Array): Inferred {
  const source = generateTypeScript(inferSchema([input]), { name: "Input" });
  const script = source
    .split("\n")
    .filter((line) => !/^(import|export type) /.test(line))
    .map((line) => line.replace(/^export /, ""));
  return { source, type: new Function("t", `${script.join("\n")}\nreturn Input;`)(t) };
}
