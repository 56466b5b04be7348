// Finds which schemas of an OpenAPI document extend which. Broken references are left for the reader to report.

import { isObject } from "../../../base/errors/describe.ts";
import { JsonError } from "../../../base/errors/json-error.ts";
import { cached, reachable } from "../graph.ts";
import type { Keywords } from "./assertions.ts";
import type { Components } from "./components.ts";
import type { Location, Target } from "./location.ts";
import type { Resources } from "./resources.ts";

/** A schema, with the reference that led to it. */
export interface Named {
  readonly at: Location;
  readonly reference: string;
  readonly name: string | undefined;
}

export function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

export function keywordsAt({ schema }: Location): Keywords {
  return isObject(schema) ? schema : {};
}

/** The keyword whose arms a discriminator in `schema` chooses among. */
export function unionKeyword(schema: Keywords): "oneOf" | "anyOf" | undefined {
  return Array.isArray(schema.oneOf) ? "oneOf" : Array.isArray(schema.anyOf) ? "anyOf" : undefined;
}

/** Returns the outermost schema that has `at` inline in its `allOf`, at any depth, or else `at` itself. */
export function ownerOf(at: Location): Location {
  let owner = at;
  while (owner.parent?.step === "allOf" && owner.parent.parent !== undefined) owner = owner.parent.parent;
  return owner;
}

const DESCRIBES =
  /^(?:title|summary|description|examples?|default|deprecated|nullable|readOnly|writeOnly|externalDocs|xml|\$comment|x-.*)$/;

/** Each schema has one `Location` here, and each reference one `Named`, so that they can be compared. */
export class Lineage {
  readonly #components: Components;
  readonly #resources: Resources;
  readonly #locations = new Map<unknown, Location>();
  readonly #named = new Map<Target, Named>();
  readonly #parts = new Map<Location, ReadonlySet<Location>>();
  #heirs: Map<Location, Named[]> | undefined;

  constructor(components: Components, resources: Resources) {
    this.#components = components;
    this.#resources = resources;
  }

  known(at: Location): Location {
    return cached(this.#locations, at.schema, () => at);
  }

  find(reference: unknown, from: Location): Named | undefined {
    if (typeof reference !== "string") return undefined;
    try {
      const target = this.#resources.resolve(reference, from);
      return cached(this.#named, target, () => ({ at: this.known(target.location), reference, name: target.name }));
    } catch (error) {
      if (error instanceof JsonError) return undefined;
      throw error;
    }
  }

  component(name: string): Named | undefined {
    const { root } = this.#resources;
    // The reference is absolute, since it may be resolved from a schema that has its own `$id`.
    return this.#components.has(name)
      ? this.find(root.resource.uri + this.#components.referenceTo(name), root)
      : undefined;
  }

  /** Returns `at` and every schema that it extends through `allOf` and `$ref`, nearest first. */
  partsOf(at: Location): ReadonlySet<Location> {
    const extended = (part: Location): Location[] => {
      const target = this.find(keywordsAt(part).$ref, part);
      return [...this.#listed(part, "allOf"), ...(target === undefined ? [] : [target.at])];
    };
    return cached(this.#parts, this.known(at), () => reachable([this.known(at)], extended));
  }

  armsOf(at: Location): Location[] {
    const keyword = unionKeyword(keywordsAt(at));
    return keyword === undefined ? [] : this.#listed(at, keyword);
  }

  propertyOf(at: Location, key: string): Location | undefined {
    const { properties } = keywordsAt(at);
    if (!isObject(properties) || !Object.hasOwn(properties, key)) return undefined;
    return this.#resources.below(this.#resources.below(at, "properties", undefined), key, properties[key]);
  }

  /** Returns the target if `at` is only a `$ref` with annotations. OpenAPI 3.0 wraps such a `$ref` in `allOf`. */
  aliased(at: Location): Named | undefined {
    const inline = [...reachable([at], (part) => this.#listed(part, "allOf"))];
    const says = (part: Location, keyword: string): boolean =>
      !(keyword === "$ref" || keyword === "allOf" || (keyword === "type" && part === at) || DESCRIBES.test(keyword));
    if (inline.some((part) => Object.keys(keywordsAt(part)).some((keyword) => says(part, keyword)))) return undefined;
    const targets = inline.flatMap((part) => this.find(keywordsAt(part).$ref, part) ?? []);
    return targets.length === 1 ? targets[0] : undefined;
  }

  namedBy(arm: Location): Named | undefined {
    return this.find(keywordsAt(arm).$ref, arm) ?? this.aliased(arm);
  }

  /** Returns the named schemas that extend `part`, directly or not, apart from mere aliases of its owner. */
  subtypesOf(part: Location): Named[] {
    this.#heirs ??= this.#findHeirs();
    const owner = this.known(ownerOf(part));
    const isOwner = (at: Location): boolean =>
      reachable([at], (alias) => [this.aliased(alias)?.at ?? alias]).has(owner);
    return (this.#heirs.get(part) ?? []).filter(({ at }) => !isOwner(at));
  }

  #findHeirs(): Map<Location, Named[]> {
    const heirs = new Map<Location, Named[]>();
    for (const heir of this.#components.names.flatMap((name) => this.component(name) ?? [])) {
      for (const part of this.partsOf(heir.at)) cached(heirs, part, () => []).push(heir);
    }
    return heirs;
  }

  #listed(at: Location, keyword: string): Location[] {
    const schemas = listOf(keywordsAt(at)[keyword]);
    if (schemas.length === 0) return [];
    const holder = this.#resources.below(at, keyword, undefined);
    return schemas.map((schema, index) => this.known(this.#resources.below(holder, index, schema)));
  }
}
