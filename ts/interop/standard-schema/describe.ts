// The JSON Schema of a part that the library runs, from the library's own converter.

import { isObject } from "../../base/errors/describe.ts";
import type { Keywords, SchemaExport } from "../../definitions/standard.ts";
import type { StandardSchema } from "./view.ts";

interface Converter {
  input(options: { readonly target: string }): Keywords;
}

function converterOf(schema: StandardSchema): Converter | undefined {
  return (schema["~standard"] as { readonly jsonSchema?: Converter }).jsonSchema;
}

/** Their values are data, in which a `$ref` is no reference. */
const HOLDS_DATA = new Set(["const", "enum", "default", "examples"]);

/** Gives nothing for a library without a converter, or for what JSON Schema cannot say. */
export function describeByLibrary(schema: StandardSchema, document: SchemaExport): Keywords {
  let converted: Keywords;
  try {
    converted = converterOf(schema)?.input({ target: document.isDraft7 ? "draft-07" : "draft-2020-12" }) ?? {};
  } catch {
    return {};
  }
  const { $schema: _dialect, $defs, definitions, ...top } = converted;
  const named = (reference: string): unknown =>
    reference === "#" ? top : (($defs ?? definitions) as Keywords | undefined)?.[reference.split("/")[2]];
  // Its references lead into its own document, and must lead into ours.
  const moved = (part: unknown, isTable = false): unknown => {
    if (Array.isArray(part)) return part.map((item) => moved(item));
    if (!isObject(part)) return part;
    const entries = Object.entries(part).map(([key, value]) => {
      if (isTable) return [key, moved(value)];
      if (key !== "$ref") return [key, HOLDS_DATA.has(key) ? value : moved(value, key === "properties")];
      const target = named(value as string) ?? {};
      return [key, document.reference(target, () => moved(target) as Keywords).$ref];
    });
    return Object.fromEntries(entries);
  };
  return moved(top) as Keywords;
}
