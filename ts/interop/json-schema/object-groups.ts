// The objects at one place in the samples, grouped by the strings that may be their tag. Each object is summarized
// once, in its group, so nested tags cost no more than plain objects do.

import { cached } from "./graph.ts";

/** A summary of all the values at one place in the samples. */
export interface Summarizing<Summary extends Summarizing<Summary>> {
  readonly count: number;
  readonly types: ReadonlySet<string>;
  readonly objects: ObjectGroups<Summary> | undefined;
  absorb(other: Summary): void;
}

/** This counter records the order in which keys were first seen, across groups. */
let keysSeen = 0;

/** Some objects, and a summary of the values under each of their keys. */
export class Group<Summary extends Summarizing<Summary>> {
  count = 0;
  readonly #members = new Map<string, { readonly summary: Summary; firstSeen: number }>();
  readonly #newSummary: () => Summary;

  constructor(newSummary: () => Summary) {
    this.#newSummary = newSummary;
  }

  get members(): ReadonlyMap<string, Summary> {
    const sorted = [...this.#members].sort(([, a], [, b]) => a.firstSeen - b.firstSeen);
    return new Map(sorted.map(([key, { summary }]) => [key, summary]));
  }

  member(key: string): Summary {
    return this.#entry(key).summary;
  }

  absorb(other: Group<Summary>): void {
    this.count += other.count;
    for (const [key, { summary, firstSeen }] of other.#members) {
      const entry = this.#entry(key);
      entry.firstSeen = Math.min(entry.firstSeen, firstSeen);
      entry.summary.absorb(summary);
    }
  }

  #entry(key: string) {
    return cached(this.#members, key, () => ({ summary: this.#newSummary(), firstSeen: keysSeen++ }));
  }
}

/** The names that tags usually have, such as `type`, `$type`, `event_kind` and `__typename`. */
export function isUsualTag(key: string): boolean {
  return (
    /(^|[\W_])(type|kind|tag|typename)$|^(event|action|op|operation|method)$/i.test(key) ||
    /[a-z](Type|Kind)$/.test(key)
  );
}

function isTagValue(value: unknown): value is string {
  return typeof value === "string" && /^[\p{L}\p{N}_$.:/#+-]{1,64}$/u.test(value);
}

/** Beyond this many groups, the candidate tag with the most values is dropped. Keys with usual names go last. */
const MAX_GROUPS = { withUsualKeys: 128, withAnyKeys: 16 };

/** A key without a usual name is tried as a tag only if it is among this many first keys of an object. */
const MAX_OTHER_KEYS = 12;

interface Entry<Summary extends Summarizing<Summary>> {
  readonly tags: ReadonlyMap<string, unknown>;
  readonly group: Group<Summary>;
}

export class ObjectGroups<Summary extends Summarizing<Summary>> {
  /** The candidate tags: the keys under which every object so far has a short word. */
  #keys: readonly string[] | undefined;
  #entries = new Map<string, Entry<Summary>>();
  readonly #newSummary: () => Summary;
  #all: Group<Summary> | undefined;

  constructor(newSummary: () => Summary) {
    this.#newSummary = newSummary;
  }

  get #candidates(): readonly string[] {
    return this.#keys ?? [];
  }

  /** The keys that may be the tag, and have more than one value. */
  get varyingKeys(): string[] {
    return this.#candidates.filter((key) => this.#countValues(key) > 1);
  }

  /** All the objects as one group, which must not be changed. */
  get all(): Group<Summary> {
    const groups = [...this.#entries.values()].map(({ group }) => group);
    this.#all ??= groups.length === 1 ? groups[0] : this.#merged(groups);
    return this.#all;
  }

  #merged(groups: readonly Group<Summary>[]): Group<Summary> {
    const all = new Group(this.#newSummary);
    for (const group of groups) all.absorb(group);
    return all;
  }

  /** Groups the objects by their value under `key`, which is one of the `varyingKeys`. */
  by(key: string): Map<string, Group<Summary>> {
    const groups = new Map<string, Group<Summary>>();
    for (const { tags, group } of this.#entries.values()) {
      cached(groups, tags.get(key) as string, () => new Group(this.#newSummary)).absorb(group);
    }
    return groups;
  }

  /** Returns the group for an object with these members. Add the object before the next call, which may regroup. */
  groupOf(members: ReadonlyMap<string, unknown>): Group<Summary> {
    this.#all = undefined;
    this.#keys ??= [...members.keys()].filter((key, at) => at < MAX_OTHER_KEYS || isUsualTag(key));
    const keys = this.#keys.filter((key) => isTagValue(members.get(key)));
    if (keys.length < this.#keys.length) this.#regroup(keys);
    while (this.#entries.size > MAX_GROUPS[this.#keys.every(isUsualTag) ? "withUsualKeys" : "withAnyKeys"]) {
      this.#giveUpOneKey();
    }
    return cached(this.#entries, this.#identity(members), () => ({
      tags: new Map(this.#candidates.map((key) => [key, members.get(key)])),
      group: new Group(this.#newSummary),
    })).group;
  }

  absorb(other: ObjectGroups<Summary>): void {
    for (const { tags, group } of other.#entries.values()) this.groupOf(tags).absorb(group);
  }

  /** Joining with commas is unambiguous, since no tag's value holds a comma. */
  #identity(members: ReadonlyMap<string, unknown>): string {
    return this.#candidates.map((key) => members.get(key)).join();
  }

  #countValues(key: string): number {
    return new Set([...this.#entries.values()].map(({ tags }) => tags.get(key))).size;
  }

  #giveUpOneKey(): void {
    const others = this.#candidates.filter((key) => !isUsualTag(key));
    const suspects = others.length > 0 ? others : this.#candidates;
    const counts = suspects.map((key) => this.#countValues(key));
    const worst = suspects[counts.lastIndexOf(Math.max(...counts))];
    this.#regroup(this.#candidates.filter((key) => key !== worst));
  }

  #regroup(keys: readonly string[]): void {
    const entries = this.#entries;
    [this.#keys, this.#entries] = [keys, new Map()];
    for (const { tags, group } of entries.values()) {
      const kept = cached(this.#entries, this.#identity(tags), () => ({
        tags: new Map(keys.map((key) => [key, tags.get(key)])),
        group,
      }));
      if (kept.group !== group) kept.group.absorb(group);
    }
  }
}
