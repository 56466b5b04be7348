// What OpenAPI adds to JSON Schema, said again in JSON Schema's own words.

import { isObject } from "../../../base/errors/describe.ts";
import { cached, reachable } from "../graph.ts";
import type { Keywords } from "./assertions.ts";
import { type Location, malformed, pointerTo } from "./location.ts";
import type { Resources } from "./resources.ts";

export function isOpenApi(document: unknown): document is Keywords {
  return isObject(document) && ("openapi" in document || "swagger" in document);
}

function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

function referenceIn(schema: unknown): string | undefined {
  return isObject(schema) && typeof schema.$ref === "string" ? schema.$ref : undefined;
}

function tagged(tag: string, values: readonly string[]): Keywords {
  return { required: [tag], properties: { [tag]: { enum: values } } };
}

export class OpenApi {
  /** The named schemas. */
  readonly components: Keywords;
  readonly #path: readonly string[];
  readonly #resources: Resources;
  readonly #bases = new Map<unknown, Location>();
  #heirs: Map<unknown, string[]> | undefined;

  constructor(document: Keywords, resources: Resources) {
    const isSwagger = "swagger" in document || (!("components" in document) && "definitions" in document);
    const components = isSwagger ? document.definitions : (document.components as Keywords | undefined)?.schemas;
    this.components = isObject(components) ? components : {};
    this.#path = isSwagger ? ["definitions"] : ["components", "schemas"];
    this.#resources = resources;
  }

  referenceTo(name: string): string {
    return pointerTo([...this.#path, name]).replace(/%|(?!^)#/g, encodeURIComponent);
  }

  /** The keywords at `at`, without `discriminator`, and with `nullable` where the reader of JSON Schema sees it. */
  plainKeywords(at: Location): Keywords {
    let schema = at.schema as Keywords;
    if (schema.discriminator !== undefined) schema = this.#discriminated(schema, at);
    if (schema.nullable !== true && schema["x-nullable"] !== true) return schema;
    // Otherwise these would refuse the null that was just allowed.
    const { type, ...rest } = schema;
    const isNarrowed = ["enum", "const", "$ref", "allOf", "anyOf", "oneOf"].some((keyword) => keyword in schema);
    if (!isNarrowed || type === undefined) return { ...schema, nullable: true };
    return { ...rest, nullable: true, allOf: [...listOf(schema.allOf), { type }] };
  }

  /** What a reference at `from` means by `target`. A subtype extends its parent's own keywords, and not the choice. */
  inherited(target: Location, from: Location): Location {
    const { schema } = target;
    if (!isObject(schema) || schema.discriminator === undefined || from.parent?.step !== "allOf") return target;
    const { discriminator: _tag, oneOf, anyOf, ...own } = schema;
    const heir = from.parent.parent?.schema;
    const arms = oneOf ?? anyOf;
    const subtypes =
      arms === undefined ? this.#subtypes(target) : listOf(arms).flatMap((arm) => referenceIn(arm) ?? []);
    if (!subtypes.some((reference) => this.#schemaAt(reference, target) === heir)) return target;
    return cached(this.#bases, schema, () => ({ ...target, schema: own }));
  }

  #schemaAt(reference: string, from: Location): unknown {
    return this.#resources.resolve(reference, from).location.schema;
  }

  /** The tag's key, and the reference that each listed value stands for. */
  #discriminator(at: Location): { tag: string; mapping: (readonly [value: string, reference: string])[] } {
    const { discriminator } = at.schema as Keywords;
    // Swagger 2 gives only the key.
    const { propertyName: tag = discriminator, mapping = {} } = isObject(discriminator) ? discriminator : {};
    if (typeof tag !== "string" || !isObject(mapping) || Object.values(mapping).some((to) => typeof to !== "string")) {
      throw malformed(at, "discriminator", "an object with a propertyName, and perhaps a mapping to references");
    }
    const spelt = (to: string): string => (Object.hasOwn(this.components, to) ? this.referenceTo(to) : to);
    return { tag, mapping: Object.entries(mapping).map(([value, to]) => [value, spelt(to as string)]) };
  }

  #discriminated(schema: Keywords, at: Location): Keywords {
    const { tag, mapping } = this.#discriminator(at);
    const valuesFor = (reference: string): string[] => {
      const { location, name } = this.#resources.resolve(reference, at);
      const listed = mapping.filter(([, to]) => this.#schemaAt(to, at) === location.schema).map(([value]) => value);
      if (listed.length > 0 || name === undefined) return listed;
      return mapping.some(([value]) => value === name) ? [] : [name];
    };
    const keyword = schema.oneOf === undefined ? "anyOf" : "oneOf";
    if (Array.isArray(schema[keyword])) {
      const arms = schema[keyword].map((arm) => {
        const reference = referenceIn(arm);
        if (reference === undefined) return arm;
        const isMapped = mapping.some(([, to]) => this.#schemaAt(to, at) === this.#schemaAt(reference, at));
        // An arm that lists its own tags does not go by its name.
        if (!isMapped && this.#listsTags(reference, tag, at)) return arm;
        return { ...arm, allOf: [...listOf(arm.allOf), tagged(tag, valuesFor(reference))] };
      });
      return { ...schema, [keyword]: arms };
    }
    // A parent: the tag chooses among its subtypes, and one that names none of them leaves the parent alone.
    const subtypes = this.#subtypes(at).map(($ref) => ({ $ref, values: valuesFor($ref) }));
    if (subtypes.length === 0 || keyword in schema) return schema;
    const others = {
      not: tagged(
        tag,
        subtypes.flatMap(({ values }) => values),
      ),
    };
    return { ...schema, anyOf: [...subtypes.map(({ $ref, values }) => ({ $ref, ...tagged(tag, values) })), others] };
  }

  /** Whether the schema that `reference` names, or one that it extends, gives the tag an `enum` or a `const`. */
  #listsTags(reference: string, tag: string, from: Location): boolean {
    const partsOf = (root: unknown): Keywords[] => {
      const parts = reachable([root], (part) => {
        const $ref = referenceIn(part);
        return [...listOf(isObject(part) && part.allOf), ...($ref?.[0] === "#" ? [this.#schemaAt($ref, from)] : [])];
      });
      return [...parts].filter(isObject);
    };
    return partsOf(this.#schemaAt(reference, from))
      .flatMap(({ properties }) => partsOf(isObject(properties) && properties[tag]))
      .some((part) => "enum" in part || "const" in part);
  }

  /** References to the named schemas that extend `parent` through `allOf`, at any remove. */
  #subtypes(parent: Location): string[] {
    this.#heirs ??= this.#findHeirs();
    const heirsOf = (schema: unknown): string[] => this.#heirs?.get(schema) ?? [];
    const names = reachable(heirsOf(parent.schema), (name) => heirsOf(this.components[name]));
    return [...names].map((name) => this.referenceTo(name));
  }

  #findHeirs(): Map<unknown, string[]> {
    const entries = Object.entries(this.components);
    const byReference = new Map(entries.map(([name, schema]) => [this.referenceTo(name), schema]));
    const heirs = new Map<unknown, string[]>();
    for (const [name, schema] of entries) {
      for (const part of listOf(isObject(schema) && schema.allOf)) {
        cached(heirs, byReference.get(referenceIn(part) ?? ""), () => []).push(name);
      }
    }
    return heirs;
  }
}
