// Which schemas an OpenAPI discriminator chooses among, and by which tags.

import { isObject } from "../../../base/errors/describe.ts";
import { cached, reachable } from "../graph.ts";
import type { Keywords } from "./assertions.ts";
import { type Components, listOf, referenceIn } from "./components.ts";
import { type Location, malformed } from "./location.ts";
import type { Resources } from "./resources.ts";

type Tags = readonly unknown[];

export interface Choice {
  readonly key: string;
  /** The tags that select each schema, by the reference to it. */
  readonly tags: ReadonlyMap<string, Tags>;
}

/** The tags that a schema could be selected by. */
interface Claim {
  readonly tags: Tags;
  readonly name: string | undefined;
  readonly isMapped: boolean;
}

export function armsOf(schema: unknown): readonly unknown[] | undefined {
  const arms = isObject(schema) && (schema.oneOf ?? schema.anyOf);
  return Array.isArray(arms) ? arms : undefined;
}

/** The keys of a mapping are strings, even where the tag is a number or a boolean. */
function meaningsOf(mappingKey: string): Tags {
  return /^(?:true|false|0|-?[1-9]\d{0,14})$/.test(mappingKey) ? [mappingKey, JSON.parse(mappingKey)] : [mappingKey];
}

/** A tag goes to the schema that it is mapped to, or else to the one that it names, or else to the shortest lists. */
function settle(claims: readonly Claim[]): Tags[] {
  const rankOf = ({ tags, name, isMapped }: Claim, tag: unknown): number =>
    isMapped ? -1 : tag === name ? 0 : tags.length;
  const best = new Map<unknown, { rank: number; holders: number }>();
  for (const claim of claims) {
    for (const tag of claim.tags) {
      const rank = rankOf(claim, tag);
      const known = best.get(tag);
      if (known === undefined || rank < known.rank) best.set(tag, { rank, holders: 1 });
      else if (rank === known.rank) known.holders++;
    }
  }
  return claims.map((claim) => {
    // Schemas that share one list of their names are told apart by those, and a spare name selects none of them.
    const mayShare = claim.isMapped || !claim.tags.includes(claim.name);
    return claim.tags.filter((tag) => {
      const winner = best.get(tag);
      return winner?.rank === rankOf(claim, tag) && (winner.holders === 1 || mayShare || tag === claim.name);
    });
  });
}

export class Discriminators {
  readonly #components: Components;
  readonly #resources: Resources;
  readonly #choices = new Map<unknown, Choice>();
  readonly #members = new Map<unknown, ReadonlySet<unknown>>();
  /** The schemas whose tags are being worked out, which may be met again inside themselves. */
  readonly #open = new Set<unknown>();

  constructor(components: Components, resources: Resources) {
    this.#components = components;
    this.#resources = resources;
  }

  choiceAt(at: Location): Choice {
    return cached(this.#choices, at.schema, () => {
      const { key, mapping } = this.#read(at);
      const references = this.#candidates(at);
      const inheritedCount = (armsOf(at.schema) ? undefined : this.#listedTags(at.schema, key, at)?.length) ?? Infinity;
      const claims = references.map((reference): Claim => {
        const { location, name } = this.#resources.resolve(reference, at);
        const mapped = mapping.filter(({ schema }) => schema === location.schema).flatMap(({ tags }) => tags);
        if (mapped.length > 0) return { tags: mapped, name, isMapped: true };
        const listed = this.#listedTags(location.schema, key, at);
        const isFree = name !== undefined && !mapping.some(({ tags }) => tags[0] === name);
        const own = listed !== undefined && listed.length < inheritedCount ? listed : isFree ? [name] : [];
        return { tags: this.#withNestedTags(location, key, own), name, isMapped: false };
      });
      return { key, tags: new Map(settle(claims).map((tags, index) => [references[index], tags])) };
    });
  }

  /** Whether choosing at `at` may lead to `schema`, for the same value. */
  leadsTo(at: Location, schema: unknown): boolean {
    const members = cached(this.#members, at.schema, () => {
      const roots = this.#candidates(at).map((reference) => this.#schemaAt(reference, at));
      return reachable(roots, (part) =>
        part === at.schema ? [] : [...this.#extended(part, at), ...(armsOf(part) ?? [])],
      );
    });
    return members.has(schema);
  }

  #schemaAt(reference: string, from: Location): unknown {
    return this.#resources.resolve(reference, from).location.schema;
  }

  #read(at: Location): { key: string; mapping: { tags: Tags; reference: string; schema: unknown }[] } {
    const { discriminator } = at.schema as Keywords;
    // Swagger 2 gives only the key.
    const { propertyName: key = discriminator, mapping = {} } = isObject(discriminator) ? discriminator : {};
    if (typeof key !== "string" || !isObject(mapping) || Object.values(mapping).some((to) => typeof to !== "string")) {
      throw malformed(at, "discriminator", "an object with a propertyName, and perhaps a mapping to references");
    }
    const entries = Object.entries(mapping as Record<string, string>).map(([tag, to]) => {
      const reference = this.#components.has(to) ? this.#components.referenceTo(to) : to;
      return { tags: meaningsOf(tag), reference, schema: this.#schemaAt(reference, at) };
    });
    return { key, mapping: entries };
  }

  /** References to the arms, or else to the schemas that extend this one or that its mapping names. */
  #candidates(at: Location): string[] {
    const arms = armsOf(at.schema);
    if (arms !== undefined) return [...new Set(arms.flatMap((arm) => referenceIn(arm) ?? []))];
    const found = new Map(this.#components.subtypesOf(at.schema).map((to) => [this.#schemaAt(to, at), to]));
    for (const { schema, reference } of this.#read(at).mapping) {
      // Subtypes often repeat their parent's mapping, and would then lead to each other.
      if (!(isObject(schema) && schema.discriminator !== undefined)) found.set(schema, reference);
    }
    return [...found.values()];
  }

  /** The tags of a candidate that is a choice itself: those of its arms, or its `own` and those of its subtypes. */
  #withNestedTags(at: Location, key: string, own: Tags): Tags {
    const { schema } = at;
    if (!isObject(schema) || this.#open.has(schema)) return own;
    this.#open.add(schema);
    try {
      const choice = schema.discriminator !== undefined && this.#read(at).key === key ? this.choiceAt(at) : undefined;
      const arms = armsOf(schema);
      if (arms === undefined) return [...new Set([...own, ...[...(choice?.tags.values() ?? [])].flat()])];
      const lists = arms.map((arm) => {
        const reference = referenceIn(arm);
        const listed = choice?.tags.get(reference ?? "") ?? this.#listedTags(arm, key, at);
        if (listed !== undefined || reference === undefined) return listed;
        return this.#withNestedTags(this.#resources.resolve(reference, at).location, key, []);
      });
      return [...new Set(lists.flatMap((list) => (list?.length ? list : own)))];
    } finally {
      this.#open.delete(schema);
    }
  }

  /** What `schema` takes in whole, through `allOf` and `$ref`. */
  #extended(schema: unknown, from: Location): unknown[] {
    const $ref = referenceIn(schema);
    return [...listOf(isObject(schema) && schema.allOf), ...($ref?.[0] === "#" ? [this.#schemaAt($ref, from)] : [])];
  }

  /** What the `enum` and `const` of `schema`, and of all that it extends, allow under `key`. */
  #listedTags(schema: unknown, key: string, from: Location): Tags | undefined {
    const partsOf = (root: unknown): Keywords[] =>
      [...reachable([root], (part) => this.#extended(part, from))].filter(isObject);
    const [first, ...others] = partsOf(schema)
      .flatMap(({ properties }) => partsOf(isObject(properties) && properties[key]))
      .flatMap((part): Tags[] => ("const" in part ? [[part.const]] : Array.isArray(part.enum) ? [part.enum] : []));
    return first?.filter((tag) => others.every((list) => list.includes(tag)));
  }
}
