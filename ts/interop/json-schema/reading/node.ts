import { JsonError } from "../../../base/errors/json-error.ts";

/**
 * A JSON Schema document: an object, or `true` or `false`.
 *
 * @example
 * const schema: JsonSchema = { type: "array", items: { type: "string" } };
 */
export type JsonSchema = boolean | object;

export type Bound = number | bigint;

export const JSON_TYPES = ["object", "array", "string", "integer", "number", "boolean", "null"] as const;
export type JsonType = (typeof JSON_TYPES)[number];

export const SCHEMA_KEYWORDS = [
  "items",
  "contains",
  "additionalProperties",
  "propertyNames",
  "not",
  "if",
  "then",
  "else",
  "unevaluatedItems",
  "unevaluatedProperties",
] as const;
export const SCHEMA_LIST_KEYWORDS = ["allOf", "anyOf", "oneOf", "prefixItems"] as const;
export const SCHEMA_MAP_KEYWORDS = ["properties", "patternProperties", "dependentSchemas"] as const;
export const BOUND_KEYWORDS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"] as const;
export const COUNT_KEYWORDS = [
  "minLength",
  "maxLength",
  "minItems",
  "maxItems",
  "minProperties",
  "maxProperties",
  "minContains",
  "maxContains",
] as const;

type Each<Keywords extends readonly string[], Value> = { [Keyword in Keywords[number]]?: Value };

/** What a schema asserts, in the words of draft 2020-12. A `$ref` is a member of `allOf`, and `const` an `enum`. */
export interface Rules
  extends Each<typeof SCHEMA_KEYWORDS, SchemaNode>,
    Each<typeof SCHEMA_LIST_KEYWORDS, readonly SchemaNode[]>,
    Each<typeof SCHEMA_MAP_KEYWORDS, ReadonlyMap<string, SchemaNode>>,
    Each<typeof BOUND_KEYWORDS, Bound>,
    Each<typeof COUNT_KEYWORDS, number> {
  type?: readonly JsonType[];
  enum?: readonly unknown[];
  pattern?: string;
  /** The format is set only if it is enforced. */
  format?: string;
  uniqueItems?: true;
  required?: readonly string[];
  dependentRequired?: Readonly<Record<string, readonly string[]>>;
}

/** One schema in a graph that has no references left to resolve. `anyOf` and `oneOf` always stand alone in a node. */
export interface SchemaNode {
  rules: Rules;
  /** The title, or the last word of a `$ref` that leads here. */
  name?: string | undefined;
  /** The schema as it was written, for its annotations. */
  readonly source?: Readonly<Record<string, unknown>>;
  /** Whether more than one schema leads to this node. */
  isShared?: boolean;
  /** Whether this node stands for the other arms of a `oneOf`, which changes the error message. */
  readonly isRivals?: true;
}

/** Returns the string under `keyword` in the first of `nodes` that has one. */
export function annotation(nodes: readonly SchemaNode[], keyword: string): string | undefined {
  for (const { source } of nodes) if (typeof source?.[keyword] === "string") return source[keyword];
  return undefined;
}

export const ANYTHING: SchemaNode = { rules: {} };
export const NOTHING: SchemaNode = { rules: { type: [] } };

/** Marks a property that the option `direction` removed. A struct skips its key, and any other rule refuses it. */
export const OMITTED: SchemaNode = { rules: NOTHING.rules };

export function unsupported(detail: string, path?: readonly (string | number)[]): JsonError {
  return new JsonError("UnsupportedSchema", detail, { path });
}

/** Returns the subschemas that apply to the same value as the node, and not to its items or members. */
export function inPlaceChildren({ rules }: SchemaNode): readonly SchemaNode[] {
  if (!(rules.anyOf ?? rules.oneOf ?? rules.not ?? rules.if ?? rules.dependentSchemas)) return rules.allOf ?? [];
  const { allOf = [], anyOf = [], oneOf = [], dependentSchemas } = rules;
  const single = [rules.not, rules.if, rules.then, rules.else].filter((child) => child !== undefined);
  return [...allOf, ...anyOf, ...oneOf, ...single, ...(dependentSchemas?.values() ?? [])];
}

export function childNodes({ rules }: SchemaNode): SchemaNode[] {
  return [
    ...SCHEMA_KEYWORDS.flatMap((keyword) => rules[keyword] ?? []),
    ...SCHEMA_LIST_KEYWORDS.flatMap((keyword) => rules[keyword] ?? []),
    ...SCHEMA_MAP_KEYWORDS.flatMap((keyword) => [...(rules[keyword]?.values() ?? [])]),
  ];
}
