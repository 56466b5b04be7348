// The subset that the structured-output APIs of language models take: closed objects in which every key is required.

import { quote } from "../../../base/errors/printable.ts";
import type { Definition, StructDefinition } from "../../../definitions/definition.ts";
import { fewestElements, fieldsOf } from "../../../definitions/fields.ts";
import { childrenOf } from "../../../definitions/kinds.ts";
import type { Keywords } from "../../../definitions/standard.ts";
import { refusesNull } from "../../../definitions/traits.ts";
import { type Dialect, unsupported } from "../../../factories/standard-props/json-schema-export.ts";
import { both, closedObject, orNull } from "../../../factories/standard-props/json-schema-keywords.ts";
import { distinct, mapSubschemas } from "./subschemas.ts";

type SchemaOf = (part: Definition) => Keywords;

/** Where a type accepts several spellings of a value, this dialect shows the model only one. */
export function strictDialect(nullAsMissing: boolean): Dialect {
  const override = (definition: Definition, schemaOf: SchemaOf): Keywords | undefined => {
    switch (definition.kind) {
      case "struct":
        return strictStruct(definition, schemaOf, nullAsMissing);
      case "date":
        return { type: "string", format: "date-time" };
      case "enum":
      case "discriminated":
        return definition.fallback === undefined ? undefined : schemaOf({ ...definition, fallback: undefined });
      case "tuple": {
        const items = soleSchema([...new Set(childrenOf(definition))].map(schemaOf));
        const end = !definition.rest && { maxItems: definition.elements.length };
        return { type: "array", items, minItems: fewestElements(definition), ...end };
      }
      case "record":
      case "map":
        throw unsupported(`the target strict has no t.${definition.kind}: use an array of structs`);
      default:
        return undefined;
    }
  };
  return { isDraft7: false, override };
}

function strictStruct(struct: StructDefinition, schemaOf: SchemaOf, nullAsMissing: boolean): Keywords {
  if (struct.rest) throw unsupported("the target strict has no rest in a struct: use an array of structs");
  const shown = fieldsOf(struct).filter((_, index) => !struct.declared[index].isHidden);
  const properties = shown.map((field) => {
    const lacksNull = field.optional && refusesNull(field.definition);
    if (lacksNull && nullAsMissing) return [field.writeKey, orNull(schemaOf(field.definition))];
    if (lacksNull && field.default === undefined) {
      const advice = `make the field ${quote(field.name)} t.nullish, or pass nullAsMissing`;
      throw unsupported(`the target strict requires every key, so ${advice}`);
    }
    return [field.writeKey, schemaOf(field.definition)];
  });
  return closedObject(Object.fromEntries(properties));
}

const BOUNDS = `minimum exclusiveMinimum maximum exclusiveMaximum multipleOf
  minLength maxLength minItems maxItems`.split(/\s+/);

const KEPT = new Set([
  ..."$ref $defs title description type enum const anyOf properties required additionalProperties".split(" "),
  ...["items", "pattern", "format", ...BOUNDS],
]);

const FORMATS = /^(date-time|time|date|duration|email|hostname|ipv4|ipv6|uuid)$/;

/** Drops the keywords that those APIs refuse. The type still enforces them. */
export function toStrict(exported: Keywords, describesBounds: boolean): Keywords {
  const convert = (schema: Keywords): Keywords => toStrict(schema, describesBounds);
  const { oneOf, prefixItems, ...source } = withEveryKeyRequired(flattened(exported));
  if (oneOf !== undefined) source.anyOf ??= oneOf;
  if (!FORMATS.test(source.format as string)) delete source.format;
  const types = [source.type].flat();
  const isOpen = types.includes("object") && source.additionalProperties !== false;
  if (isOpen || (source.type ?? source.anyOf ?? source.$ref) === undefined) {
    throw unsupported("the target strict has no value of any shape, such as t.any");
  }
  const { items, ...kept } = Object.fromEntries(Object.entries(source).filter(([name]) => KEPT.has(name)));
  const schema = mapSubschemas(kept, convert);
  if (types.includes("array") && (items !== undefined || prefixItems || !source.anyOf)) {
    Object.assign(schema, itemKeywords(source, prefixItems as Keywords[] | undefined, convert));
  }
  if (typeof source.contentEncoding === "string") addNote(schema, `Encoded in ${source.contentEncoding}`);
  if (describesBounds) describeBounds(schema);
  const { $ref, ...beside } = schema;
  return $ref === undefined || Object.keys(beside).length === 0 ? schema : { ...beside, anyOf: [{ $ref }] };
}

/** An object that another library describes may have optional keys, and may tolerate undeclared ones. */
function withEveryKeyRequired(schema: Keywords): Keywords {
  if (schema.properties === undefined) return schema;
  const { properties, required = [] } = schema as { properties: Record<string, Keywords>; required?: string[] };
  for (const [key, property] of Object.entries(properties)) {
    if (required.includes(key) || property.default !== undefined || allowsNull(property)) continue;
    throw unsupported(`the target strict requires every key, so let ${quote(key)} be null in the schema that has it`);
  }
  return { ...schema, required: Object.keys(properties), additionalProperties: schema.additionalProperties ?? false };
}

function allowsNull({ type, anyOf = [] }: Keywords): boolean {
  return [type].flat().includes("null") || (anyOf as Keywords[]).some(allowsNull);
}

/** The strict target has no tuples, so all the elements must have the same schema. */
function soleSchema(elements: readonly Keywords[]): Keywords {
  const [sole = { type: "null" }, other] = distinct(elements);
  if (other !== undefined) throw unsupported("the target strict has no tuple of different types: use a struct");
  return sole;
}

/** An array that another library describes may be a tuple. */
function itemKeywords(array: Keywords, prefix: Keywords[] = [], convert: (schema: Keywords) => Keywords): Keywords {
  const { items: rest = {}, maxItems = Infinity } = array as { items?: Keywords | false; maxItems?: number };
  const isClosed = rest === false || maxItems <= prefix.length;
  const items = soleSchema((isClosed ? prefix : [...prefix, rest]).map(convert));
  return isClosed ? { items, maxItems: Math.min(maxItems, prefix.length) } : { items };
}

function describeBounds(schema: Keywords): void {
  // The range of `t.int` and of the 64-bit types would only distract.
  const telling = BOUNDS.filter((keyword) => Math.abs(schema[keyword] as number) < Number.MAX_SAFE_INTEGER);
  if (telling.length > 0) addNote(schema, telling.map((keyword) => `${keyword}: ${schema[keyword]}`).join(", "));
  for (const keyword of BOUNDS) delete schema[keyword];
}

function addNote(schema: Keywords, note: string): void {
  schema.description = schema.description === undefined ? note : `${schema.description} (${note})`;
}

/** Removes `allOf`. Its first part gives the structure, unless the schema has a `type` or a choice of its own. */
function flattened({ allOf, ...schema }: Keywords): Keywords {
  if (allOf === undefined || (schema.type ?? schema.anyOf ?? schema.oneOf) !== undefined) return schema;
  const [first, rules = {}] = allOf as Keywords[];
  const structure = flattened(first);
  if (Object.keys(rules).length === 0) return { ...structure, ...schema };
  const bounds = Object.entries(rules).filter(([keyword]) => /^(exclusive|min|max)/.test(keyword));
  // A schema can hold each of these keywords only once, so the outer rule wins.
  const single = Object.entries(rules).filter(([keyword]) => /^(pattern|format|multipleOf)$/.test(keyword));
  const inner = "$ref" in structure ? { anyOf: [structure] } : structure;
  return { ...both(inner, Object.fromEntries(bounds)), ...Object.fromEntries(single), ...schema };
}
