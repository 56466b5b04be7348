// What OpenAPI adds to JSON Schema, said again in JSON Schema's own words.

import { isObject } from "../../../base/errors/describe.ts";
import { cached } from "../graph.ts";
import type { Keywords } from "./assertions.ts";
import { Components, listOf, referenceIn } from "./components.ts";
import { armsOf, Discriminators } from "./discriminators.ts";
import type { Location } from "./location.ts";
import type { Resources } from "./resources.ts";

export function isOpenApi(document: unknown): document is Keywords {
  return isObject(document) && ("openapi" in document || "swagger" in document);
}

function tagged(key: string, tags: readonly unknown[]): Keywords {
  return { required: [key], properties: { [key]: { enum: tags } } };
}

export class OpenApi {
  readonly components: Components;
  readonly #discriminators: Discriminators;
  readonly #bases = new Map<unknown, Location>();

  constructor(document: Keywords, resources: Resources) {
    this.components = new Components(document);
    this.#discriminators = new Discriminators(this.components, resources);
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
    if (!this.#discriminators.leadsTo(target, from.parent.parent?.schema)) return target;
    const { discriminator: _tag, oneOf: _oneOf, anyOf: _anyOf, ...own } = schema;
    return cached(this.#bases, schema, () => ({ ...target, schema: own }));
  }

  #discriminated(schema: Keywords, at: Location): Keywords {
    const { key, tags } = this.#discriminators.choiceAt(at);
    const keyword = schema.oneOf === undefined ? "anyOf" : "oneOf";
    const arms = armsOf(schema)?.map((arm) => {
      const own = tags.get(referenceIn(arm) ?? "");
      return own && isObject(arm) ? { ...arm, allOf: [...listOf(arm.allOf), tagged(key, own)] } : arm;
    });
    if (arms !== undefined) return { ...schema, [keyword]: arms };
    if (tags.size === 0 || keyword in schema) return schema;
    // A parent: the tag chooses among its subtypes, and one that names none of them leaves the parent alone.
    const subtypes = [...tags].map(([$ref, own]) => ({ $ref, ...tagged(key, own) }));
    return { ...schema, anyOf: [...subtypes, { not: tagged(key, [...tags.values()].flat()) }] };
  }
}
