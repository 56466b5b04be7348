// Finds the schemas that an OpenAPI discriminator chooses among. The schema with the discriminator is its host.

import { isObject } from "../../../base/errors/describe.ts";
import { cached, reachable } from "../graph.ts";
import { isStringList } from "./assertions.ts";
import { keywordsAt, type Lineage, type Named, ownerOf } from "./lineage.ts";
import { type Location, malformed } from "./location.ts";

interface Entry {
  readonly tag: string;
  readonly target: Named;
}

interface Discriminator {
  readonly key: string;
  /** The entries of `mapping`, by the schema that they lead to. */
  readonly mapping: ReadonlyMap<Location, readonly Entry[]>;
  /** The target of `defaultMapping`, which applies to an object whose tag is missing or selects nothing. */
  readonly fallback: Named | undefined;
  /** The references in `mapping` and `defaultMapping` that cannot be resolved. */
  readonly dangling: readonly string[];
}

export class Discriminators {
  readonly #lineage: Lineage;
  readonly #read = new Map<Location, Discriminator>();
  readonly #candidates = new Map<Location, readonly Named[]>();
  readonly #members = new Map<Location, ReadonlySet<Location>>();

  constructor(lineage: Lineage) {
    this.#lineage = lineage;
  }

  /** Returns the hosts among `at` and the schemas that it extends. With `key`, only hosts with that tag count. */
  hostsIn(at: Location, key?: string): Location[] {
    const hosts = [...this.#lineage.partsOf(at)].filter((part) => keywordsAt(part).discriminator !== undefined);
    return key === undefined ? hosts : hosts.filter((host) => this.at(host).key === key);
  }

  at(host: Location): Discriminator {
    return cached(this.#read, host, () => {
      const { discriminator } = keywordsAt(host);
      // In Swagger 2, the discriminator is just the name of the key.
      const fields = isObject(discriminator) ? discriminator : { propertyName: discriminator };
      const { propertyName: key, mapping: given = {}, defaultMapping } = fields;
      if (
        typeof key !== "string" ||
        !isObject(given) ||
        !isStringList([...Object.values(given), defaultMapping ?? ""])
      ) {
        throw malformed(host, "discriminator", "an object with a propertyName, and perhaps a mapping to references");
      }
      const mapping = new Map<Location, Entry[]>();
      const dangling: string[] = [];
      const find = (to: string): Named | undefined => {
        const target = this.#lineage.component(to) ?? this.#lineage.find(to, host);
        if (target === undefined) dangling.push(to);
        return target;
      };
      for (const [tag, to] of Object.entries(given as Record<string, string>)) {
        const target = find(to);
        if (target !== undefined) cached(mapping, target.at, () => []).push({ tag, target });
      }
      const named = typeof defaultMapping === "string" ? find(defaultMapping) : undefined;
      // A default that names the host or a parent of it adds nothing, since every value must fit those anyway.
      const fallback = named && this.#lineage.partsOf(ownerOf(host)).has(named.at) ? undefined : named;
      return { key, mapping, fallback, dangling };
    });
  }

  /** Returns the schemas that the arms of `host` name or, if it has no arms, its subtypes and its mapping's targets. */
  candidatesOf(host: Location): readonly Named[] {
    const lineage = this.#lineage;
    return cached(this.#candidates, host, () => {
      const arms = lineage.armsOf(host);
      if (arms.length > 0) return arms.flatMap((arm) => lineage.namedBy(arm) ?? []);
      const { key, mapping } = this.at(host);
      const subtypes = lineage.subtypesOf(host);
      const settled = new Set([...lineage.partsOf(ownerOf(host)), ...subtypes.map(({ at }) => at)]);
      // Subtypes often repeat their parent's mapping, and would then lead to each other.
      const isRelative = (at: Location): boolean =>
        this.hostsIn(at, key).some((other) => other !== host && lineage.armsOf(other).length === 0);
      const mapped = [...mapping].filter(([at]) => !settled.has(at) && !isRelative(at));
      return [...new Set([...subtypes, ...mapped.flatMap(([, entries]) => entries.map(({ target }) => target))])];
    });
  }

  /** Whether choosing at `host` may lead to `at`, for the same value. */
  leadsTo(host: Location, at: Location): boolean {
    const lineage = this.#lineage;
    const members = cached(this.#members, host, () => {
      const partsOf = (schema: Location): Location[] => [...lineage.partsOf(schema)];
      const optionsOf = (part: Location): Location[] =>
        lineage.armsOf(part).flatMap((arm) => [arm, lineage.namedBy(arm)?.at ?? arm]);
      const above = lineage.partsOf(ownerOf(host));
      const named = [...this.candidatesOf(host), this.at(host).fallback].flatMap((one) => one?.at ?? []);
      const chosen = reachable([...optionsOf(host), ...named], (schema) =>
        partsOf(schema).flatMap((part) => (above.has(part) ? [] : optionsOf(part))),
      );
      // An alias of the host still stands for the whole choice, even if a subtype extends it, so aliases are left out.
      const between = [...new Set([...chosen].flatMap(partsOf))].filter((part) => !lineage.aliased(part));
      return new Set([...chosen, ...between]);
    });
    return members.has(lineage.known(at));
  }
}
