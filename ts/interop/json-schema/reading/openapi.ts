// Translates OpenAPI's additions, such as `discriminator` and `nullable`, into plain JSON Schema.

import { isObject } from "../../../base/errors/describe.ts";
import { cached } from "../graph.ts";
import type { Keywords } from "./assertions.ts";
import { Components } from "./components.ts";
import { Discriminators } from "./discriminators.ts";
import { keywordsAt, Lineage, listOf, type Named, ownerOf, unionKeyword } from "./lineage.ts";
import type { Location } from "./location.ts";
import type { Resources } from "./resources.ts";
import { Choice } from "./tags.ts";

export function isOpenApi(document: unknown): document is Keywords {
  return isObject(document) && ("openapi" in document || "swagger" in document);
}

function tagged(key: string, tags: readonly unknown[]): Keywords {
  return { required: [key], properties: { [key]: { enum: tags } } };
}

/** Adds `part` to a schema's `allOf`. A `$ref` moves there too, since drafts before 2019-09 ignore its siblings. */
function extended({ $ref, ...schema }: Keywords, part: Keywords): Keywords {
  return { ...schema, allOf: [...($ref === undefined ? [] : [{ $ref }]), ...listOf(schema.allOf), part] };
}

export class OpenApi {
  readonly components: Components;
  readonly #resources: Resources;
  readonly #lineage: Lineage;
  readonly #discriminators: Discriminators;
  /** Caches bases: copies of a schema without some of its discriminators, keyed by which ones are left out. */
  readonly #bases = new Map<Location, Map<string, Location>>();
  /** Maps each base to the hosts whose choices it leaves out, both in itself and in the schemas that it refers to. */
  readonly #omitted = new Map<unknown, readonly Location[]>();
  readonly #originals = new Map<unknown, unknown>();

  constructor(document: Keywords, resources: Resources) {
    this.components = new Components(document);
    this.#resources = resources;
    this.#lineage = new Lineage(this.components, resources);
    this.#discriminators = new Discriminators(this.#lineage);
  }

  /** Returns the keywords at `at`, with `discriminator` expanded and `nullable` put where the reader looks for it. */
  plainKeywords(at: Location): Keywords {
    let schema = at.schema as Keywords;
    if (schema.discriminator !== undefined) schema = this.#discriminated(schema, at);
    // `file` is Swagger 2's word for what OpenAPI 3 calls a binary string.
    if (schema.type === "file") schema = { ...schema, type: "string" };
    if (schema.nullable !== true && schema["x-nullable"] !== true) return schema;
    // `type` moves into `allOf`, so that the whole schema is nullable. Otherwise `enum` or `$ref` would refuse null.
    const { type, ...rest } = schema;
    const isNarrowed = ["enum", "const", "$ref", "allOf", "anyOf", "oneOf"].some((keyword) => keyword in schema);
    if (!isNarrowed || type === undefined) return { ...schema, nullable: true };
    return { ...rest, nullable: true, allOf: [...listOf(schema.allOf), { type }] };
  }

  /** Adapts the `target` of a reference at `from`: a subtype inherits its parents' keywords, but not their choices. */
  inherited(target: Location, from: Location): Location {
    const discriminators = this.#discriminators;
    const owner = ownerOf(from);
    const hosts = discriminators.hostsIn(target);
    const isMade = (host: Location): boolean =>
      this.#omitted.get(owner.schema)?.includes(host) ?? discriminators.leadsTo(host, this.#original(owner));
    const targetOmits = (host: Location): boolean =>
      ownerOf(host).schema !== target.schema && discriminators.leadsTo(host, target);
    if (!hosts.some((host) => isMade(host) && !targetOmits(host))) return target;
    const omitted = hosts.filter((host) => isMade(host) || targetOmits(host));
    const bases = cached(this.#bases, this.#lineage.known(target), () => new Map<string, Location>());
    return cached(bases, omitted.map((host) => hosts.indexOf(host)).join(), () => {
      const schema = this.#without(omitted, target.schema);
      this.#omitted.set(schema, omitted);
      return { ...target, schema };
    });
  }

  #original(at: Location): Location {
    return this.#lineage.known({ ...at, schema: this.#originals.get(at.schema) ?? at.schema });
  }

  #without(hosts: readonly Location[], schema: unknown): unknown {
    if (!isObject(schema)) return schema;
    const copy: Record<string, unknown> = { ...schema };
    if (Array.isArray(schema.allOf)) copy.allOf = schema.allOf.map((part) => this.#without(hosts, part));
    if (hosts.some((host) => host.schema === schema)) {
      for (const keyword of ["discriminator", unionKeyword(schema)]) if (keyword) delete copy[keyword];
    }
    this.#originals.set(copy, schema);
    return copy;
  }

  #discriminated(schema: Keywords, at: Location): Keywords {
    const host = this.#original(at);
    const { key, fallback, dangling } = this.#discriminators.at(host);
    // Resolving a dangling reference throws an error that explains it.
    for (const reference of dangling) this.#resources.resolve(reference, at);
    const tags = new Choice(host, this.#lineage, this.#discriminators).tagsByCandidate();
    const isFallback = (named: Named | undefined): boolean => named !== undefined && named.at === fallback?.at;
    const others = [...tags].filter(([named]) => !isFallback(named));
    const taken = tagged(
      key,
      others.flatMap(([, own]) => own),
    );
    const untaken = { not: fallback ? { type: "object", ...taken } : taken };
    const otherwise = fallback ? extended({ $ref: fallback.reference }, untaken) : untaken;
    const keyword = unionKeyword(schema);
    if (keyword !== undefined) {
      const listed = this.#lineage.armsOf(host).map((arm) => ({ arm, named: this.#lineage.namedBy(arm) }));
      const arms = listed.map(({ arm, named }) => {
        if (named === undefined) return arm.schema;
        const copy = extended(keywordsAt(arm), isFallback(named) ? untaken : tagged(key, tags.get(named) ?? []));
        this.#originals.set(copy, arm.schema);
        return copy;
      });
      if (fallback && !listed.some(({ named }) => isFallback(named))) arms.push(otherwise);
      return { ...schema, [keyword]: arms };
    }
    if ((tags.size === 0 && !fallback) || "anyOf" in schema) return schema;
    // The schema is a parent, so the tag selects a subtype. Any other tag needs only the parent, or the fallback.
    const subtypes = others.map(([{ reference }, own]) => extended({ $ref: reference }, tagged(key, own)));
    return { ...schema, anyOf: [...subtypes, otherwise] };
  }
}
