// Exports the JSON Schema of a part that the other library runs, by that library's own converter.

import { isObject } from "../../base/errors/describe.ts";
import type { Keywords, SchemaExport } from "../../definitions/standard.ts";
import { both } from "../../factories/standard-props/json-schema-keywords.ts";
import { inUnicodeSyntax } from "../json-schema/reading/patterns.ts";
import type { Library, StandardSchema } from "./view.ts";

interface Converter {
  input(options: { readonly target: string }): Keywords;
}

function converterOf(schema: StandardSchema): Converter | undefined {
  return (schema["~standard"] as { readonly jsonSchema?: Converter }).jsonSchema;
}

/** A pattern is left out if it has a flag that changes what it matches, since JSON Schema has no flags. */
export function patternRule(pattern: unknown): Keywords {
  const source = pattern instanceof RegExp && !/[imsvy]/.test(pattern.flags) && inUnicodeSyntax(pattern.source);
  return source ? { pattern: source } : {};
}

/** A bound that JSON cannot hold, such as `Infinity`, is left out. */
export function numberRule(keyword: string, bound: unknown): Keywords {
  return Number.isFinite(bound) ? { [keyword]: bound } : {};
}

/** These keywords hold data, in which a `$ref` is not a reference. */
const HOLDS_DATA = new Set(["const", "enum", "default", "examples"]);

/** Without a converter, only the checks that `library` knows are described. If conversion fails, nothing is. */
export function describeByLibrary(schema: StandardSchema, document: SchemaExport, library?: Library): Keywords {
  const converter = converterOf(schema);
  if (converter === undefined) return (library?.rules(schema) ?? []).reduce(both, {});
  let converted: Keywords;
  try {
    converted = converter.input({ target: document.isDraft7 ? "draft-07" : "draft-2020-12" });
  } catch {
    return {};
  }
  const { $schema: _dialect, $defs, definitions, ...top } = converted;
  const named = (reference: string): unknown =>
    reference === "#" ? top : (($defs ?? definitions) as Keywords | undefined)?.[reference.split("/")[2]];
  // The converted schema's references point into its own document, so they are moved into ours.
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
