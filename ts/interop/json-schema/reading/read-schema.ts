// Turns a document of any draft into a graph of nodes, in which every reference is already followed.

import { isObject } from "../../../base/errors/describe.ts";
import { quote } from "../../../base/errors/printable.ts";
import { cached } from "../graph.ts";
import { ASSERTIONS, isStringList, type Keywords, readPattern } from "./assertions.ts";
import { endlessNode } from "./cycles.ts";
import { applyDirection } from "./direction.ts";
import { formatNamed } from "./formats.ts";
import { type Draft, type Location, malformed, type Resource, refusal, type Step } from "./location.ts";
import { adviceOnLookalike } from "./lookalikes.ts";
import {
  ANYTHING,
  type JsonSchema,
  NOTHING,
  type Rules,
  SCHEMA_KEYWORDS,
  type SchemaNode,
  unsupported,
} from "./node.ts";
import { isOpenApi, OpenApi } from "./openapi.ts";
import { checkSchemaOptions, type Direction, type JsonSchemaOptions } from "./options.ts";
import { Resources } from "./resources.ts";

export function readSchema(schema: JsonSchema, options: JsonSchemaOptions): SchemaNode {
  if (typeof schema !== "boolean" && !isObject(schema)) throw new TypeError("A JSON Schema is an object or a boolean");
  const advice = adviceOnLookalike(schema);
  if (advice !== undefined) throw new TypeError(`This is not a JSON Schema: ${advice}`);
  return new Reader(schema, options, isOpenApi(schema)).read("#");
}

/** A reader of the schemas in an OpenAPI document, which share their nodes. */
export function openApiReader(document: object, options: JsonSchemaOptions) {
  if (!isOpenApi(document) && !(isObject(document) && ("components" in document || "definitions" in document))) {
    const advice = isObject(document) ? adviceOnLookalike(document) : "pass the parsed document";
    throw new TypeError(`This is not an OpenAPI document: ${advice ?? "for a JSON Schema, use fromJsonSchema"}`);
  }
  const reader = new Reader(document, options, true);
  const { components } = reader.openApi as OpenApi;
  return { components, resources: reader.resources, read: (reference: string) => reader.read(reference) };
}

export function readOpenApi(document: object, options: JsonSchemaOptions): Map<string, () => SchemaNode> {
  const { components, read } = openApiReader(document, options);
  return new Map(components.names.map((name) => [name, () => read(components.referenceTo(name))]));
}

const MAX_NODES = 1_000_000;

/**
 * The first draft that has each keyword. Keywords of drafts 6 and 7 apply in draft 4 too, as they do in ajv,
 * since schemas that mix those drafts are tested with ajv.
 */
const SINCE = new Map<string, Draft>(
  Object.entries({
    dependentRequired: 2019,
    dependentSchemas: 2019,
    minContains: 2019,
    maxContains: 2019,
    unevaluatedItems: 2019,
    unevaluatedProperties: 2019,
    $recursiveRef: 2019,
    prefixItems: 2020,
    $dynamicRef: 2020,
  } as const),
);

const HOLDS_ONE_SCHEMA = new Set<string>(SCHEMA_KEYWORDS);

/**
 * What each `$dynamicAnchor` stands for, given the resources that were passed through. A schema has a node for each
 * scope that it is reached in, so `$dynamicRef` costs nothing when parsing.
 */
class Scope {
  readonly anchors: ReadonlyMap<string, Location>;
  readonly nodes = new Map<Resource, Map<unknown, SchemaNode>>();
  readonly #inner = new Map<Resource, Scope>();

  constructor(anchors: ReadonlyMap<string, Location> = new Map()) {
    this.anchors = anchors;
  }

  entering(resource: Resource): Scope {
    if (resource.dynamicAnchors.size === 0) return this;
    return cached(this.#inner, resource, () => {
      // The outermost anchor of a name wins.
      const anchors = new Map([...resource.dynamicAnchors, ...this.anchors]);
      return anchors.size === this.anchors.size ? this : new Scope(anchors);
    });
  }
}

interface Place {
  readonly at: Location;
  readonly scope: Scope;
}

class Reader {
  readonly openApi: OpenApi | undefined;
  readonly #resources: Resources;
  readonly #enforcesFormats: boolean;
  readonly #direction: Direction | undefined;
  #scope = new Scope();
  /** The nodes that the current `read` has made. */
  #fresh = new Map<SchemaNode, Place>();

  constructor(document: JsonSchema, options: JsonSchemaOptions, isOpenApi: boolean) {
    checkSchemaOptions(options);
    const { remotes = {}, draft, formats = false } = options;
    const documents = remotes instanceof Map ? remotes : Object.entries(remotes);
    this.#resources = new Resources(document, documents, draft === "7" ? 7 : 2020);
    this.#enforcesFormats = formats;
    this.#direction = options.direction;
    this.openApi = isOpenApi ? new OpenApi(document as Keywords, this.#resources) : undefined;
  }

  get resources(): Resources {
    return this.#resources;
  }

  /** Reads everything that `reference` leads to at once, so that a bad schema is refused whatever the input. */
  read(reference: string): SchemaNode {
    const scope = this.#scope;
    try {
      const root = this.#nodeAt(this.#resources.resolve(reference, this.#resources.root).location, scope);
      // The loop also meets the nodes that are added while it runs.
      for (const [node, place] of this.#fresh) this.#fill(node, place);
      if (scope === this.#scope) {
        this.#refuseCycles();
        if (this.#direction !== undefined) applyDirection(new Set(this.#fresh.keys()), this.#direction);
        return root;
      }
    } catch (error) {
      // Some cached nodes are unfinished, so the whole cache is dropped.
      this.#scope = new Scope();
      throw error;
    } finally {
      this.#fresh = new Map();
    }
    return this.read(reference);
  }

  #refuseCycles(): void {
    const node = endlessNode(this.#fresh.keys());
    if (node === undefined) return;
    const detail = "the schema refers to itself without going into an array or object: remove that $ref";
    throw refusal(this.#fresh.get(node)?.at ?? this.#resources.root, detail);
  }

  #nodeAt(at: Location, outer: Scope): SchemaNode {
    const { schema, resource } = at;
    if (typeof schema === "boolean") return schema ? ANYTHING : NOTHING;
    if (!isObject(schema)) throw refusal(at, "a schema must be an object or a boolean");
    const scope = outer.entering(resource);
    const nodes = cached(scope.nodes, resource, () => new Map<unknown, SchemaNode>());
    let node = nodes.get(schema);
    if (node !== undefined) node.isShared = true;
    else {
      if (this.#fresh.size >= MAX_NODES) throw unsupported(`the schema has more than ${MAX_NODES} parts: split it`);
      const advice = adviceOnLookalike(schema);
      if (advice !== undefined) throw refusal(at, `this is not a JSON Schema: ${advice}`);
      node = { rules: {}, name: undefined, source: schema, isShared: false };
      nodes.set(schema, node);
      this.#fresh.set(node, { at, scope });
    }
    return node;
  }

  #child({ at, scope }: Place, step: Step, schema: unknown): SchemaNode {
    return this.#nodeAt(this.#resources.below(at, step, schema), scope);
  }

  #fill(node: SchemaNode, place: Place): void {
    const { at } = place;
    const { draft } = at;
    if (typeof draft === "string") {
      throw refusal(at, `the $schema ${quote(draft)} is not a known draft: name draft 4, 6, 7, 2019-09 or 2020-12`);
    }
    const schema = this.openApi?.plainKeywords(at) ?? (at.schema as Keywords);
    if (typeof schema.title === "string") node.name ??= schema.title;
    const rules: Rules = {};
    // `$ref` and `allOf` come before the schema's own parts, so that inherited properties come first in a result.
    const extended: SchemaNode[] = [];
    const own: SchemaNode[] = [];
    for (const keyword of draft <= 7 && schema.$ref !== undefined ? ["$ref"] : Object.keys(schema)) {
      const value = schema[keyword];
      if (value === undefined || draft < (SINCE.get(keyword) ?? 0)) continue;
      const readAssertion = ASSERTIONS.get(keyword);
      if (readAssertion !== undefined) readAssertion(rules, value, at, keyword, schema);
      else if (keyword === "$ref" || keyword === "$dynamicRef" || keyword === "$recursiveRef") {
        extended.unshift(this.#reference(keyword, value, place));
      } else if (keyword === "allOf") for (const part of this.#list(keyword, value, place)) extended.push(part);
      else if (keyword === "anyOf" || keyword === "oneOf") {
        own.push({ rules: { [keyword]: this.#list(keyword, value, place) } });
      } else if (keyword === "const") own.push({ rules: { enum: [value] } });
      else if (keyword === "dependencies") own.push(this.#dependencies(value, place));
      else this.#readOther(rules, keyword, schema, place);
    }
    if (extended.length + own.length > 0) rules.allOf = extended.concat(own);
    // OpenAPI documents put `nullable` beside a `$ref` or `allOf`, where there is no `type` to add null to.
    const isNullable = schema.nullable === true && rules.type === undefined;
    node.rules = isNullable ? { anyOf: [{ rules }, { rules: { type: ["null"] } }] } : rules;
  }

  #reference(keyword: string, reference: unknown, { at, scope }: Place): SchemaNode {
    if (typeof reference !== "string") throw malformed(at, keyword, "a string");
    // The scopes so far were made without the anchors, so `read` will start again.
    if (keyword !== "$ref" && this.#resources.learnAnchors()) this.#scope = new Scope();
    const { location, fragment, name } = this.#resources.resolve(reference, at);
    const isDynamic = keyword !== "$ref" && location.resource.dynamicAnchors.has(fragment);
    const target = (isDynamic && scope.anchors.get(fragment)) || (this.openApi?.inherited(location, at) ?? location);
    const node = this.#nodeAt(target, scope);
    if (node.source !== undefined) node.name ??= name;
    return node;
  }

  #readOther(rules: Rules, keyword: string, schema: Keywords, place: Place): void {
    const { at } = place;
    const value = schema[keyword];
    if (keyword === "properties" || keyword === "patternProperties" || keyword === "dependentSchemas") {
      if (!isObject(value)) throw malformed(at, keyword, "an object that holds schemas");
      const holder = this.#holder(keyword, place);
      const children = new Map<string, SchemaNode>();
      for (const key of Object.keys(value)) {
        const name = keyword === "patternProperties" ? readPattern(key, at, keyword) : key;
        // Two spellings may give the same pattern.
        const [earlier, child] = [children.get(name), this.#child(holder, key, value[key])];
        children.set(name, earlier === undefined ? child : { rules: { allOf: [earlier, child] } });
      }
      rules[keyword] = children;
    } else if (keyword === "prefixItems") rules.prefixItems = this.#list(keyword, value, place);
    else if (keyword === "items" && Array.isArray(value)) {
      if (at.draft === 2020) throw malformed(at, keyword, 'one schema: use prefixItems, or draft "7"');
      rules.prefixItems = this.#list(keyword, value, place);
      const { additionalItems } = schema;
      if (additionalItems !== undefined) rules.items = this.#child(place, "additionalItems", additionalItems);
    } else if (HOLDS_ONE_SCHEMA.has(keyword)) rules[keyword as "not"] = this.#child(place, keyword, value);
    else if (keyword === "format" && this.#enforcesFormats) {
      if (typeof value === "string" && formatNamed(value) !== undefined) rules.format = value;
    }
  }

  #holder(keyword: string, { at, scope }: Place): Place {
    return { at: this.#resources.below(at, keyword, undefined), scope };
  }

  #list(keyword: string, children: unknown, place: Place): SchemaNode[] {
    if (!Array.isArray(children)) throw malformed(place.at, keyword, "an array of schemas");
    const holder = this.#holder(keyword, place);
    return children.map((child, index) => this.#child(holder, index, child));
  }

  #dependencies(dependencies: unknown, place: Place): SchemaNode {
    if (!isObject(dependencies)) throw malformed(place.at, "dependencies", "an object");
    const holder = this.#holder("dependencies", place);
    const entries = Object.entries(dependencies).map(([key, need]): [string, SchemaNode] => [
      key,
      isStringList(need) ? { rules: { required: need } } : this.#child(holder, key, need),
    ]);
    return { rules: { dependentSchemas: new Map(entries) } };
  }
}
