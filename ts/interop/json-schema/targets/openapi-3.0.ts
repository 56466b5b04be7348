// Converts draft 7 to OpenAPI 3.0's Schema Object, which has fewer keywords and spells some differently.

import type { Keywords } from "../../../definitions/standard.ts";
import { unsupported } from "../../../factories/standard-props/json-schema-export.ts";
import { distinct, mapSubschemas } from "./subschemas.ts";

const KEPT = new Set(
  `$ref definitions title description default deprecated readOnly writeOnly format type enum allOf anyOf oneOf not
  multipleOf minimum maximum minLength maxLength pattern items minItems maxItems uniqueItems
  properties required additionalProperties minProperties maxProperties`.split(/\s+/),
);

/** Only imported schemas have these keywords. They are refused, since dropping them would accept far too much. */
const REFUSED = /^(if|contains|patternProperties|dependencies|unevaluated\w+)$/;

export function toOpenApi30(draft7: Keywords): Keywords {
  const source = mapSubschemas(draft7, toOpenApi30);
  const refused = Object.keys(source).find((keyword) => REFUSED.test(keyword));
  if (refused !== undefined) throw unsupported(`OpenAPI 3.0 has nothing like the keyword ${refused}`);
  const schema = Object.fromEntries(Object.entries(source).filter(([keyword]) => KEPT.has(keyword)));
  if ("const" in source) restrict(schema, "enum", [source.const]);
  if (Array.isArray(source.examples) && source.examples.length > 0) schema.example = source.examples[0];
  if (source.contentEncoding === "base64") schema.format ??= "byte";
  if ((source.required as unknown[] | undefined)?.length === 0) delete schema.required;
  if (Array.isArray(source.items)) {
    const { items, additionalItems: rest } = source;
    const kinds = distinct(rest === undefined ? items : [...items, rest]);
    const isClosed = rest !== undefined || (source.maxItems as number) <= items.length;
    schema.items = !isClosed ? {} : kinds.length === 1 ? kinds[0] : { anyOf: kinds };
  }
  const {
    minimum = -Infinity,
    maximum = Infinity,
    exclusiveMinimum,
    exclusiveMaximum,
  } = source as Record<string, number>;
  if (exclusiveMinimum >= minimum) Object.assign(schema, { minimum: exclusiveMinimum, exclusiveMinimum: true });
  if (exclusiveMaximum <= maximum) Object.assign(schema, { maximum: exclusiveMaximum, exclusiveMaximum: true });
  if (source.type !== undefined) respellType(schema, [source.type].flat() as string[]);
  const { $ref, ...beside } = schema;
  if ($ref === undefined || Object.keys(beside).length === 0) return schema;
  return { ...beside, allOf: [{ $ref }, ...((beside.allOf as Keywords[] | undefined) ?? [])] };
}

/** OpenAPI 3.0 has no list of types, and allows `null` only as `nullable` beside another type. */
function respellType(schema: Keywords, types: readonly string[]): void {
  delete schema.type;
  const nullable = types.includes("null") && { nullable: true };
  const arms = types
    .filter((type) => type !== "null")
    .map((type) => ({ type, ...nullable, ...(type === "array" && { items: schema.items ?? {} }) }));
  if (arms.length > 1) restrict(schema, "anyOf", arms);
  else if (arms.length === 1) Object.assign(schema, arms[0]);
  else Object.assign(schema, { type: "string", nullable: true, enum: [null] });
}

function restrict(schema: Keywords, keyword: string, value: unknown): void {
  if (keyword in schema) schema.allOf = [...((schema.allOf as Keywords[] | undefined) ?? []), { [keyword]: value }];
  else schema[keyword] = value;
}
