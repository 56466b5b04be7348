// Turns a document of any draft into a graph of nodes, in which every reference is already followed.

import { isObject } from "../../../base/errors/describe.ts";
import { quote } from "../../../base/errors/printable.ts";
import { invalidOption } from "../../../base/option-checks.ts";
import { cached, inDependencyOrder } from "../graph.ts";
import { checkPattern, isStringList, malformed, readAssertions } from "./assertions.ts";
import { adviceOnLookalike } from "./lookalikes.ts";
import {
  ANYTHING,
  inPlaceChildren,
  type JsonSchema,
  NOTHING,
  type Rules,
  SCHEMA_KEYWORDS,
  SCHEMA_MAP_KEYWORDS,
  type SchemaNode,
  unsupported,
} from "./node.ts";
import { type Draft, type Location, type Resource, Resources } from "./resources.ts";

/**
 * How to read a JSON Schema.
 *
 * @example
 * fromJsonSchema({ $ref: "https://example.com/user" }, { remotes: { "https://example.com/user": user } });
 */
export interface JsonSchemaOptions {
  /** The documents that a `$ref` may name, by URL. Nothing is ever fetched. */
  readonly remotes?: Readonly<Record<string, JsonSchema>> | ReadonlyMap<string, JsonSchema> | undefined;
  /** The draft of a document without `$schema`. Default: `"2020-12"`. */
  readonly draft?: "2020-12" | "7" | undefined;
}

export function readSchema(schema: JsonSchema, { remotes = {}, draft = "2020-12" }: JsonSchemaOptions): SchemaNode {
  if (typeof schema !== "boolean" && !isObject(schema)) throw new TypeError("A JSON Schema is an object or a boolean");
  const advice = adviceOnLookalike(schema);
  if (advice !== undefined) throw new TypeError(`This is not a JSON Schema: ${advice}`);
  if (draft !== "2020-12" && draft !== "7") throw invalidOption("draft", '"2020-12" or "7"');
  if (!isObject(remotes)) throw invalidOption("remotes", "an object from URL to schema");
  const documents = remotes instanceof Map ? remotes : Object.entries(remotes);
  return new Reader(new Resources(schema, documents, draft === "7" ? 7 : 2020)).read();
}

const MAX_NODES = 200_000;

/** The first draft in which a keyword means anything. */
const SINCE: Readonly<Record<string, Draft>> = {
  const: 7,
  contains: 7,
  propertyNames: 7,
  if: 7,
  dependentRequired: 2019,
  dependentSchemas: 2019,
  minContains: 2019,
  maxContains: 2019,
  unevaluatedItems: 2019,
  unevaluatedProperties: 2019,
  $recursiveRef: 2019,
  prefixItems: 2020,
  $dynamicRef: 2020,
};

/**
 * What each `$dynamicAnchor` stands for, given the resources that were passed through. A schema has a node for each
 * scope that it is reached in, so `$dynamicRef` costs nothing when parsing.
 */
class Scope {
  readonly anchors: ReadonlyMap<string, Location>;
  readonly nodes = new Map<Resource, Map<unknown, SchemaNode>>();
  readonly #inner = new Map<Resource, Scope>();

  constructor(anchors: ReadonlyMap<string, Location>) {
    this.anchors = anchors;
  }

  entering(resource: Resource): Scope {
    return cached(this.#inner, resource, () => {
      // The outermost anchor of a name wins.
      const anchors = new Map([...resource.dynamicAnchors, ...this.anchors]);
      return anchors.size === this.anchors.size ? this : new Scope(anchors);
    });
  }
}

interface Place extends Location {
  readonly scope: Scope;
}

class Reader {
  readonly #resources: Resources;
  readonly #places = new Map<SchemaNode, Place>();

  constructor(resources: Resources) {
    this.#resources = resources;
  }

  read(): SchemaNode {
    const root = this.#nodeAt(this.#resources.root, new Scope(new Map()));
    // The loop also meets the nodes that are added while it runs.
    for (const [node, place] of this.#places) this.#fill(node, place);
    for (const node of inDependencyOrder(this.#places.keys(), inPlaceChildren).cycleHeads) {
      throw unsupported(
        "the schema refers to itself without going into an array or object",
        this.#places.get(node)?.path,
      );
    }
    return root;
  }

  #nodeAt(location: Location, outer: Scope): SchemaNode {
    const { schema, resource, path } = location;
    if (typeof schema === "boolean") return schema ? ANYTHING : NOTHING;
    if (!isObject(schema)) throw unsupported("a schema must be an object or a boolean", path);
    const scope = outer.entering(resource);
    const nodes = cached(scope.nodes, resource, () => new Map<unknown, SchemaNode>());
    return cached(nodes, schema, () => {
      if (this.#places.size >= MAX_NODES) throw unsupported(`the schema has more than ${MAX_NODES} parts`);
      const advice = adviceOnLookalike(schema);
      if (advice !== undefined) throw unsupported(`this is not a JSON Schema: ${advice}`, path);
      const node: SchemaNode = { rules: {} };
      this.#places.set(node, { ...location, scope });
      return node;
    });
  }

  #child(place: Place, schema: unknown, ...steps: (string | number)[]): SchemaNode {
    return this.#nodeAt(this.#resources.below(place, schema, ...steps), place.scope);
  }

  #fill(node: SchemaNode, place: Place): void {
    const { title, description, format } = place.schema as Record<string, unknown>;
    if (typeof title === "string") node.name ??= title;
    if (typeof description === "string") node.description = description;
    if (typeof format === "string") node.format = format;

    const schema = keywordsInForce(place);
    const rules = { ...readAssertions(schema, place.path), ...this.#applicators(schema, place) };
    const allOf = [...this.#references(schema, place), ...(this.#list(schema, "allOf", place) ?? [])];
    for (const keyword of ["anyOf", "oneOf"] as const) {
      const arms = this.#list(schema, keyword, place);
      if (arms !== undefined) allOf.push({ rules: { [keyword]: arms } });
    }
    if (schema.const !== undefined) allOf.push({ rules: { enum: [schema.const] } });
    if (schema.dependencies !== undefined) allOf.push(this.#dependencies(schema.dependencies, place));
    if (allOf.length > 0) rules.allOf = allOf;
    // OpenAPI documents put `nullable` beside a `$ref` or `allOf`, where there is no `type` to add null to.
    const isNullable = schema.nullable === true && schema.type === undefined;
    node.rules = isNullable ? { anyOf: [{ rules }, { rules: { type: ["null"] } }] } : rules;
  }

  #references(schema: Record<string, unknown>, place: Place): SchemaNode[] {
    if (schema.$recursiveRef !== undefined)
      throw unsupported("$recursiveRef is not supported: use $dynamicRef", place.path);
    return ["$ref", "$dynamicRef"].flatMap((keyword) => {
      const reference = schema[keyword];
      if (reference === undefined) return [];
      if (typeof reference !== "string") throw malformed(place.path, keyword, "a string");
      const { target, fragment } = this.#resources.resolve(reference, place);
      const isDynamic = keyword === "$dynamicRef" && target.resource.dynamicAnchors.has(fragment);
      const node = this.#nodeAt((isDynamic && place.scope.anchors.get(fragment)) || target, place.scope);
      const name = (fragment || reference.replace(/(\.\w+)*#?$/, "")).split("/").at(-1);
      if (this.#places.has(node) && name) node.name ??= name;
      return [node];
    });
  }

  #applicators(schema: Record<string, unknown>, place: Place): Rules {
    const rules: Rules = {};
    for (const keyword of SCHEMA_KEYWORDS) {
      const child = schema[keyword];
      if (child === undefined || (keyword === "items" && Array.isArray(child))) continue;
      rules[keyword] = this.#child(place, child, keyword);
    }
    for (const keyword of SCHEMA_MAP_KEYWORDS) {
      const children = schema[keyword];
      if (children === undefined) continue;
      if (!isObject(children)) throw malformed(place.path, keyword, "an object that holds schemas");
      rules[keyword] = new Map(
        Object.entries(children).map(([key, one]) => [key, this.#child(place, one, keyword, key)]),
      );
    }
    for (const pattern of rules.patternProperties?.keys() ?? []) checkPattern(pattern, place.path, "patternProperties");
    if (schema.prefixItems !== undefined) rules.prefixItems = this.#list(schema, "prefixItems", place);
    if (Array.isArray(schema.items)) {
      if (place.resource.draft === 2020)
        throw malformed(place.path, "items", 'one schema: use prefixItems, or draft "7"');
      rules.prefixItems = this.#list(schema, "items", place);
      if (schema.additionalItems !== undefined)
        rules.items = this.#child(place, schema.additionalItems, "additionalItems");
    }
    return rules;
  }

  #list(schema: Record<string, unknown>, keyword: string, place: Place): SchemaNode[] | undefined {
    const children = schema[keyword];
    if (children === undefined) return undefined;
    if (!Array.isArray(children)) throw malformed(place.path, keyword, "an array of schemas");
    return children.map((child, index) => this.#child(place, child, keyword, index));
  }

  #dependencies(dependencies: unknown, place: Place): SchemaNode {
    if (!isObject(dependencies)) throw malformed(place.path, "dependencies", "an object");
    const entries = Object.entries(dependencies).map(([key, need]): [string, SchemaNode] => [
      key,
      isStringList(need) ? { rules: { required: need } } : this.#child(place, need, "dependencies", key),
    ]);
    return { rules: { dependentSchemas: new Map(entries) } };
  }
}

/** The members of a schema, less those to which its draft gives no meaning. */
function keywordsInForce({ schema, resource: { draft }, path }: Location): Record<string, unknown> {
  if (typeof draft === "string") throw unsupported(`the $schema ${quote(draft)} is not a known draft`, path);
  const keywords = schema as Record<string, unknown>;
  if (draft <= 7 && keywords.$ref !== undefined) return { $ref: keywords.$ref, nullable: keywords.nullable };
  const entries = Object.entries(keywords).filter(
    ([keyword]) => !Object.hasOwn(SINCE, keyword) || SINCE[keyword] <= draft,
  );
  return Object.fromEntries(entries);
}
