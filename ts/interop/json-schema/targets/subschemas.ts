import type { Keywords } from "../../../definitions/standard.ts";

const HOLDS_SCHEMAS = ["items", "additionalItems", "additionalProperties", "not", "allOf", "anyOf", "oneOf"];
const HOLDS_TABLE = ["properties", "definitions", "$defs"];

/** Copies `schema` with `convert` applied to each subschema, under the keywords that the limited targets support. */
export function mapSubschemas(schema: Keywords, convert: (schema: Keywords) => Keywords): Keywords {
  const one = (part: unknown): Keywords =>
    convert(part === true ? {} : part === false ? { not: {} } : (part as Keywords));
  const copy = { ...schema };
  for (const [keyword, part] of Object.entries(schema)) {
    if (HOLDS_TABLE.includes(keyword)) {
      copy[keyword] = Object.fromEntries(Object.entries(part as Keywords).map(([name, each]) => [name, one(each)]));
    } else if (HOLDS_SCHEMAS.includes(keyword) && !(keyword === "additionalProperties" && typeof part === "boolean")) {
      copy[keyword] = Array.isArray(part) ? part.map(one) : one(part);
    }
  }
  return copy;
}

export function distinct(schemas: readonly Keywords[]): Keywords[] {
  return [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
}
