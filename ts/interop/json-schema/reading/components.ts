// The named schemas of an OpenAPI document.

import { isObject } from "../../../base/errors/describe.ts";
import { cached, reachable } from "../graph.ts";
import type { Keywords } from "./assertions.ts";
import { pointerTo } from "./location.ts";

export function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

export function referenceIn(schema: unknown): string | undefined {
  return isObject(schema) && typeof schema.$ref === "string" ? schema.$ref : undefined;
}

const SAYS_NOTHING = /^(?:allOf|type|title|description|examples?|deprecated|nullable|readOnly|writeOnly|x-.*)$/;

/** OpenAPI 3.0 allows nothing beside a `$ref`, so documents wrap it in `allOf` to describe it. */
function isAlias(schema: unknown): boolean {
  return (
    isObject(schema) && listOf(schema.allOf).length === 1 && Object.keys(schema).every((key) => SAYS_NOTHING.test(key))
  );
}

export class Components {
  readonly #schemas: Keywords;
  readonly #path: readonly string[];
  #heirs: Map<unknown, string[]> | undefined;

  constructor(document: Keywords) {
    const isSwagger = "swagger" in document || (!("components" in document) && "definitions" in document);
    const schemas = isSwagger ? document.definitions : (document.components as Keywords | undefined)?.schemas;
    this.#schemas = isObject(schemas) ? schemas : {};
    this.#path = isSwagger ? ["definitions"] : ["components", "schemas"];
  }

  get names(): string[] {
    return Object.keys(this.#schemas);
  }

  has(name: string): boolean {
    return Object.hasOwn(this.#schemas, name);
  }

  referenceTo(name: string): string {
    return pointerTo([...this.#path, name]).replace(/%|(?!^)#/g, encodeURIComponent);
  }

  /** References to the schemas that extend `parent` through `allOf`, at any remove. */
  subtypesOf(parent: unknown): string[] {
    this.#heirs ??= this.#findHeirs();
    const heirsOf = (schema: unknown): string[] => this.#heirs?.get(schema) ?? [];
    const isSubtype = (name: string): boolean =>
      !isAlias(this.#schemas[name]) || heirsOf(this.#schemas[name]).length > 0;
    const names = reachable(heirsOf(parent).filter(isSubtype), (name) => heirsOf(this.#schemas[name]));
    return [...names].map((name) => this.referenceTo(name));
  }

  #findHeirs(): Map<unknown, string[]> {
    const entries = Object.entries(this.#schemas);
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
