// Works out which tags select each of the schemas that an OpenAPI discriminator chooses among, its candidates.
//
// A host is a schema with a discriminator. An arm is a branch of a `oneOf` or `anyOf`. The parts of a schema are itself
// and all that it extends through `allOf` and `$ref`.

import { cached } from "../graph.ts";
import type { Discriminators } from "./discriminators.ts";
import { keywordsAt, type Lineage, type Named, ownerOf } from "./lineage.ts";
import type { Location } from "./location.ts";

type Tags = readonly unknown[];

/** The tags that could select one schema. A candidate that is itself a union also has the claims of its arms. */
interface Claim extends Named {
  readonly tags: Tags;
  readonly isMapped: boolean;
}

/** The keys of a mapping are strings, even where the tag is a number or a boolean. */
function meaningsOf(mappingKey: string): Tags {
  return /^(?:true|false|0|-?[1-9]\d{0,14})$/.test(mappingKey) ? [mappingKey, JSON.parse(mappingKey)] : [mappingKey];
}

/** A tag goes to the schema that it is mapped to, else to the one that it names, else to those with the fewest tags. */
function winningTags(claims: readonly Claim[]): (claim: Claim) => Tags {
  const rankOf = ({ tags, name, isMapped }: Claim, tag: unknown): number =>
    isMapped ? 0 : tag === name ? 1 : tags.length;
  const listKeyOf = ({ tags }: Claim): string => tags.map(String).sort().join("\0");
  const best = new Map<unknown, number>();
  const namesByList = new Map<string, Set<unknown>>();
  for (const claim of claims) {
    cached(namesByList, listKeyOf(claim), () => new Set()).add(claim.name);
    for (const tag of claim.tags) best.set(tag, Math.min(rankOf(claim, tag), best.get(tag) ?? Infinity));
  }
  return (claim) => {
    const { tags, name, isMapped } = claim;
    // Schemas that share one list of tags are each selected by their own name, and by no other tag of the list.
    const sharesItsList = !isMapped && tags.includes(name) && namesByList.get(listKeyOf(claim))?.size !== 1;
    return (sharesItsList ? [name] : tags).filter((tag) => rankOf(claim, tag) === best.get(tag));
  };
}

/** Assigns tags to the candidates of one discriminator. */
export class Choice {
  readonly #key: string;
  readonly #host: Location;
  readonly #lineage: Lineage;
  readonly #discriminators: Discriminators;
  readonly #candidates: ReadonlyMap<Location, Named>;
  readonly #names: ReadonlySet<string | undefined>;
  /** How many tags the parent lists. A subtype inherits that list, so its own counts only if it is shorter. */
  readonly #inheritedCount: number;

  constructor(host: Location, lineage: Lineage, discriminators: Discriminators) {
    this.#key = discriminators.at(host).key;
    this.#host = host;
    this.#lineage = lineage;
    this.#discriminators = discriminators;
    const candidates = discriminators.candidatesOf(host);
    this.#candidates = new Map(candidates.map((one) => [one.at, one]));
    this.#names = new Set(candidates.map(({ name }) => name));
    // The arms of a union inherit nothing from it, so any list of theirs counts.
    this.#inheritedCount =
      (lineage.armsOf(host).length > 0 ? undefined : this.#listed(ownerOf(host))?.length) ?? Infinity;
  }

  tagsByCandidate(): Map<Named, Tags> {
    const claims = new Map<Named, Claim[]>();
    for (const candidate of this.#discriminators.candidatesOf(this.#host)) {
      const all = this.#claimsOf(candidate, [this.#host], true, new Map());
      const own = all.filter(({ at }) => at === candidate.at || !this.#candidates.has(at));
      claims.set(candidate, own);
    }
    const claimed = new Set([...claims.values()].flat().map(({ at }) => at));
    // A mapping may name a subtype or an alias of an arm.
    for (const [at, entries] of this.#discriminators.at(this.#host).mapping) {
      if (claimed.has(at)) continue;
      const [extended] = [...this.#lineage.partsOf(at)].flatMap((part) => this.#candidates.get(part) ?? []);
      const tags = entries.flatMap(({ tag }) => meaningsOf(tag));
      claims.get(extended)?.push({ ...entries[0].target, tags, isMapped: true });
    }
    const won = winningTags([...claims.values()].flat());
    return new Map([...claims].map(([candidate, own]) => [candidate, [...new Set(own.flatMap(won))]]));
  }

  /**
   * `hosts` are the discriminators that were passed to reach `schema`. `goesByName` says that the last one lists it
   * directly, so that its name is a tag. `made` caches the results, and ends cycles.
   */
  #claimsOf(schema: Named, hosts: readonly Location[], goesByName: boolean, made: Map<Location, Claim[]>): Claim[] {
    const { at } = schema;
    const known = made.get(at);
    if (known !== undefined) return known;
    made.set(at, []);
    const inner = this.#discriminators.hostsIn(at, this.#key).filter((host) => !hosts.includes(host));
    const own = this.#ownClaim(schema, [...hosts, ...inner], goesByName);
    const below = (option: Named, part: Location): Claim[] =>
      this.#claimsOf(option, inner.includes(part) ? [...hosts, part] : hosts, inner.includes(part), made);
    const ofArms: Claim[] = [];
    const ofSubtypes: Claim[] = [];
    // If every arm has tags of its own, the union needs none.
    let isCovered = false;
    for (const part of this.#lineage.partsOf(at)) {
      const arms = this.#lineage.armsOf(part);
      if (arms.length === 0) {
        if (!inner.includes(part) || ownerOf(part).schema !== at.schema) continue;
        const subtypes = this.#discriminators.candidatesOf(part).filter((one) => !this.#candidates.has(one.at));
        ofSubtypes.push(...subtypes.flatMap((subtype) => below(subtype, part)));
      } else if ((inner.includes(part) || !own?.isMapped) && !hosts.includes(part) && !this.#isArmOf(part, at)) {
        // This union has not been passed yet, and no mapping has settled the schema's tags, so its arms add theirs.
        const lists = arms.map((arm) =>
          below(this.#lineage.namedBy(arm) ?? { at: arm, reference: "", name: undefined }, part),
        );
        isCovered ||= lists.every((list) => list.length > 0);
        ofArms.push(...lists.flat());
      }
    }
    const claims = [
      ...new Set([...(own === undefined || (isCovered && !own.isMapped) ? [] : [own]), ...ofArms, ...ofSubtypes]),
    ];
    made.set(at, claims);
    return claims;
  }

  /** Whether `at` is below an arm of `union` that also extends it, as `Cat` extends `Pet`. It is then no union itself. */
  #isArmOf(union: Location, at: Location): boolean {
    if (keywordsAt(union).discriminator === undefined) return false;
    const above = this.#lineage.partsOf(ownerOf(union));
    const between = [...this.#lineage.partsOf(at)].filter(
      (part) => !above.has(part) && this.#lineage.partsOf(part).has(union),
    );
    return between.some((part) => this.#discriminators.leadsTo(union, part));
  }

  #ownClaim(schema: Named, hosts: readonly Location[], goesByName: boolean): Claim | undefined {
    const listed = this.#listed(schema.at);
    // A YAML alias puts one schema under two names. A mapping to the other name does not count for this one.
    const isMeant = (target: Named): boolean => target.name === schema.name || !this.#names.has(target.name);
    const mapped = hosts
      .map((host) => this.#discriminators.at(host).mapping.get(schema.at) ?? [])
      .find((entries) => entries.length > 0)
      ?.flatMap(({ tag, target }) => (isMeant(target) ? meaningsOf(tag) : []))
      // A mapping may spell a tag in some other way, as Python spells `True`. Then `enum` or `const` decides.
      .filter((tag) => listed?.includes(tag) ?? true);
    if (mapped?.length) return { ...schema, tags: mapped, isMapped: true };
    if (listed !== undefined && listed.length < this.#inheritedCount)
      return { ...schema, tags: listed, isMapped: false };
    return goesByName && schema.name !== undefined ? { ...schema, tags: [schema.name], isMapped: false } : undefined;
  }

  /** Returns the tags that `at` and all its parents allow, if any of them lists the tags. */
  #listed(at: Location): Tags | undefined {
    const lineage = this.#lineage;
    const listsIn = (schema: Location): Tags[] =>
      [...lineage.partsOf(schema)]
        .map(keywordsAt)
        .flatMap((part): Tags[] => ("const" in part ? [[part.const]] : Array.isArray(part.enum) ? [part.enum] : []));
    // A union of constants counts as an enum. Authors write it so as to describe each member.
    const unionsIn = (schema: Location): Tags[] =>
      [...lineage.partsOf(schema)]
        .map((part) => lineage.armsOf(part).map((arm): Tags | undefined => listsIn(arm)[0]))
        .flatMap((lists) => (lists.length === 0 || lists.includes(undefined) ? [] : [lists.flat()]));
    const [first, ...others] = [...lineage.partsOf(at)]
      .flatMap((part) => lineage.propertyOf(part, this.#key) ?? [])
      .flatMap((property) => [...listsIn(property), ...unionsIn(property)]);
    return first?.filter((tag) => others.every((list) => list.includes(tag)));
  }
}
