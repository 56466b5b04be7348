// The subset that the structured-output APIs of language models take: closed objects in which every key is required.

import { quote } from "../../../base/errors/printable.ts";
import { Class } from "../../../base/generated/abi.ts";
import type { Definition } from "../../../definitions/definition.ts";
import { fewestElements, fieldsOf } from "../../../definitions/fields.ts";
import { childrenOf } from "../../../definitions/kinds.ts";
import type { Keywords } from "../../../definitions/standard.ts";
import { classesOf } from "../../../definitions/traits.ts";
import { type Dialect, unsupported } from "../../../factories/standard-props/json-schema-export.ts";
import { both, closedObject } from "../../../factories/standard-props/json-schema-keywords.ts";
import { distinct, mapSubschemas } from "./subschemas.ts";

export const STRICT: Dialect = { isDraft7: false, override: narrowed };

/** Where a type reads several spellings, a model is shown one. */
function narrowed(definition: Definition, schemaOf: (part: Definition) => Keywords): Keywords | undefined {
  switch (definition.kind) {
    case "struct": {
      if (definition.rest) throw unsupported("the target strict has no rest in a struct: use an array of structs");
      const properties = fieldsOf(definition).map((field) => {
        if (field.optional && field.default === undefined && (classesOf(field.definition) & Class.null) === 0) {
          throw unsupported(`the target strict requires every key, so make the field ${quote(field.name)} t.nullish`);
        }
        return [field.writeKey, schemaOf(field.definition)];
      });
      return closedObject(Object.fromEntries(properties));
    }
    case "date":
      return { type: "string", format: "date-time" };
    case "enum":
      return definition.fallback === undefined ? undefined : schemaOf({ ...definition, fallback: undefined });
    case "discriminated":
      return definition.fallback === undefined ? undefined : schemaOf({ ...definition, fallback: undefined });
    case "tuple": {
      const { elements, rest } = definition;
      const [items = { type: "null" }, other] = distinct([...new Set(childrenOf(definition))].map(schemaOf));
      if (other !== undefined) throw unsupported("the target strict has no tuple of different types: use a struct");
      return {
        type: "array",
        items,
        minItems: fewestElements(definition),
        ...(!rest && { maxItems: elements.length }),
      };
    }
    case "record":
    case "map":
      throw unsupported(`the target strict has no t.${definition.kind}: use an array of structs`);
    default:
      return undefined;
  }
}

const KEPT = new Set(
  `$ref $defs title description type enum const anyOf properties required additionalProperties items minItems maxItems
  minLength maxLength pattern format minimum maximum exclusiveMinimum exclusiveMaximum multipleOf`.split(/\s+/),
);

const FORMATS = /^(date-time|time|date|duration|email|hostname|ipv4|ipv6|uuid)$/;

/** Drops the keywords that those APIs refuse. The type still enforces them. */
export function toStrict(exported: Keywords): Keywords {
  const { oneOf, ...source } = flattened(exported);
  if (oneOf !== undefined) source.anyOf ??= oneOf;
  if (!FORMATS.test(source.format as string)) delete source.format;
  const kept = Object.fromEntries(Object.entries(source).filter(([keyword]) => KEPT.has(keyword)));
  const isOpen = [kept.type].flat().includes("object") && kept.additionalProperties !== false;
  if (isOpen || (kept.type ?? kept.anyOf ?? kept.$ref) === undefined) {
    throw unsupported("the target strict has no value of any shape, such as t.any");
  }
  const schema = mapSubschemas(kept, toStrict);
  const { $ref, ...beside } = schema;
  return $ref === undefined || Object.keys(beside).length === 0 ? schema : { ...beside, anyOf: [{ $ref }] };
}

/** Without `allOf`. Its first part is the structure, unless that stands beside it. */
function flattened({ allOf, ...schema }: Keywords): Keywords {
  if (allOf === undefined || (schema.type ?? schema.anyOf ?? schema.oneOf) !== undefined) return schema;
  const [first, rules = {}] = allOf as Keywords[];
  const structure = flattened(first);
  if (Object.keys(rules).length === 0) return { ...structure, ...schema };
  const bounds = Object.entries(rules).filter(([keyword]) => /^(exclusive|min|max)/.test(keyword));
  // There is room for one of each of these, which goes to the outer rule.
  const single = Object.entries(rules).filter(([keyword]) => /^(pattern|format|multipleOf)$/.test(keyword));
  const inner = "$ref" in structure ? { anyOf: [structure] } : structure;
  return { ...both(inner, Object.fromEntries(bounds)), ...Object.fromEntries(single), ...schema };
}
