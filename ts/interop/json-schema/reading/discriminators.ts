// Which schemas an OpenAPI discriminator chooses among. The schema that holds one is its host.

import { isObject } from "../../../base/errors/describe.ts";
import { cached, reachable } from "../graph.ts";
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
  /** The references in `mapping` that lead nowhere. */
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

  /** The hosts among all that `at` takes in whole. With a `key`, only those that go by it. */
  hostsIn(at: Location, key?: string): Location[] {
    const hosts = [...this.#lineage.partsOf(at)].filter((part) => keywordsAt(part).discriminator !== undefined);
    return key === undefined ? hosts : hosts.filter((host) => this.at(host).key === key);
  }

  at(host: Location): Discriminator {
    return cached(this.#read, host, () => {
      const { discriminator } = keywordsAt(host);
      // Swagger 2 gives only the key.
      const { propertyName: key = discriminator, mapping: given = {} } = isObject(discriminator) ? discriminator : {};
      if (typeof key !== "string" || !isObject(given) || Object.values(given).some((to) => typeof to !== "string")) {
        throw malformed(host, "discriminator", "an object with a propertyName, and perhaps a mapping to references");
      }
      const mapping = new Map<Location, Entry[]>();
      const dangling: string[] = [];
      for (const [tag, to] of Object.entries(given as Record<string, string>)) {
        const target = this.#lineage.component(to) ?? this.#lineage.find(to, host);
        if (target === undefined) dangling.push(to);
        else cached(mapping, target.at, () => []).push({ tag, target });
      }
      return { key, mapping, dangling };
    });
  }

  /** What the arms of `host` name, or else the schemas that extend it or that its mapping names. */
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
      const chosen = reachable([...optionsOf(host), ...this.candidatesOf(host).map((one) => one.at)], (schema) =>
        partsOf(schema).flatMap((part) => (above.has(part) ? [] : optionsOf(part))),
      );
      // Another name for the host still stands for the choice, though a subtype may extend it.
      const between = [...new Set([...chosen].flatMap(partsOf))].filter((part) => !lineage.aliased(part));
      return new Set([...chosen, ...between]);
    });
    return members.has(lineage.known(at));
  }
}
