import { checkOptionNames, invalidOption } from "../../base/option-checks.ts";
import { INTEGER_RANGES } from "../../definitions/number-formats.ts";
import type { Input } from "../../definitions/options.ts";
import type { Keywords } from "../../definitions/standard.ts";
import type { Type } from "../../definitions/type.ts";
import * as t from "../../factories/index.ts";
import { parse } from "../../read/calls.ts";
import { findTag, type Tagging } from "./infer-tag.ts";
import { type Group, ObjectGroups } from "./object-groups.ts";
import { JSON_TYPES, type JsonType } from "./reading/node.ts";

/**
 * A JSON Schema (draft 2020-12) that every sample fits. Each sample is one whole document, as text or bytes. With
 * `dictionaries: false`, no object is taken for a dictionary, whatever its keys.
 *
 * @example
 * inferSchema(['{"id": 1, "note": null}', '{"id": 2, "note": "hi", "tags": ["a"]}']);
 */
export function inferSchema(
  samples: Iterable<Input>,
  options: { readonly dictionaries?: boolean | undefined } = {},
): Record<string, unknown> {
  checkOptionNames(options, ["dictionaries"]);
  const { dictionaries = true } = options;
  if (typeof dictionaries !== "boolean") throw invalidOption("dictionaries", "true or false");
  if (typeof samples !== "object" || samples === null || !(Symbol.iterator in samples) || ArrayBuffer.isView(samples)) {
    throw new TypeError("inferSchema takes a list of documents, as in inferSchema([text])");
  }
  sampleType ??= makeSampleType();
  const summary = new Summary();
  for (const sample of samples) summary.add(parse(sampleType, sample));
  if (summary.count === 0) throw new TypeError("inferSchema needs at least one sample");
  return { $schema: "https://json-schema.org/draft/2020-12/schema", ...schemaOf(summary, dictionaries) };
}

/** Integers are `bigint` here, so that `10` can be told from `10.0`. */
type Sample = string | number | bigint | boolean | null | Sample[] | Map<string, Sample>;

let sampleType: Type<Sample> | undefined;

function makeSampleType(): Type<Sample> {
  const inner = t.recursive(() => sample);
  // An integer is cut to 22 characters, which is enough to show that it exceeds every fixed width.
  const number = t.custom(t.numberString, {
    parse: (text) => (/[.eE]/.test(text) ? Number(text) : BigInt(text.slice(0, 22))),
  });
  const sample: Type<Sample> = t.union([t.string, number, t.bool, t.null, t.array(inner), t.map(t.string, inner)]);
  return sample;
}

/** All the values that were seen at one place in the samples. */
class Summary {
  count = 0;
  min = 0n;
  max = 0n;
  /** Whether any number written with a point or an exponent was beyond 2^53. */
  hasLargeDecimal = false;
  readonly types = new Set<JsonType>();
  items: Summary | undefined;
  objects: ObjectGroups<Summary> | undefined;

  add(value: Sample): void {
    this.count++;
    if (Array.isArray(value)) {
      this.types.add("array");
      for (const item of value) this.#items().add(item);
    } else if (value instanceof Map) {
      this.types.add("object");
      const group = this.#objects().groupOf(value);
      group.count++;
      for (const [key, member] of value) group.member(key).add(member);
    } else if (typeof value === "bigint") {
      this.types.add("integer");
      this.#widen(value, value);
    } else {
      this.types.add(value === null ? "null" : (typeof value as JsonType));
      this.hasLargeDecimal ||= typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
    }
  }

  absorb(other: Summary): void {
    this.count += other.count;
    this.#widen(other.min, other.max);
    this.hasLargeDecimal ||= other.hasLargeDecimal;
    for (const type of other.types) this.types.add(type);
    if (other.items !== undefined) this.#items().absorb(other.items);
    if (other.objects !== undefined) this.#objects().absorb(other.objects);
  }

  #widen(min: bigint, max: bigint): void {
    if (min < this.min) this.min = min;
    if (max > this.max) this.max = max;
  }

  #items(): Summary {
    this.items ??= new Summary();
    return this.items;
  }

  #objects(): ObjectGroups<Summary> {
    this.objects ??= new ObjectGroups(() => new Summary());
    return this.objects;
  }
}

function typesOf({ types }: Summary): JsonType[] {
  return JSON_TYPES.filter((type) => types.has(type) && !(type === "integer" && types.has("number")));
}

function schemaOf(summary: Summary, dictionaries: boolean): Keywords {
  const types = typesOf(summary);
  const format = integerFormat(summary);
  if (format === undefined || types.includes("integer")) return keywordsOf(summary, types, format, dictionaries);
  // A `number` is read as a double, so the integers that it would round get a branch of their own.
  const [minimum, maximum] = INTEGER_RANGES.int;
  const others = types.filter((type) => type !== "number");
  const anyOf = [
    { type: "number", minimum, maximum },
    { type: "integer", format },
    ...(summary.hasLargeDecimal ? [{ type: "number" }] : []),
    ...(others.length > 0 ? [keywordsOf(summary, others, undefined, dictionaries)] : []),
  ];
  return { anyOf };
}

function keywordsOf(summary: Summary, types: JsonType[], format: string | undefined, dictionaries: boolean): Keywords {
  const objects = types.includes("object") ? summary.objects : undefined;
  const tagging = objects && findTag(objects);
  if (tagging !== undefined) {
    const others = types.filter((type) => type !== "object");
    const tagged = taggedKeywords(tagging, dictionaries);
    return others.length === 0 ? tagged : { anyOf: [tagged, keywordsOf(summary, others, format, dictionaries)] };
  }
  return {
    type: types.length === 1 ? types[0] : types,
    ...(format !== undefined && { format }),
    ...(summary.items !== undefined && { items: schemaOf(summary.items, dictionaries) }),
    ...(objects !== undefined && objectKeywords(objects.all, dictionaries)),
  };
}

function integerFormat({ min, max }: Summary): string | undefined {
  const holds = ([low, high]: readonly (number | bigint)[]): boolean => low <= min && max <= high;
  if (holds(INTEGER_RANGES.int)) return undefined;
  if (holds(INTEGER_RANGES.i64)) return "int64";
  return holds(INTEGER_RANGES.u64) ? "uint64" : "bigint";
}

function taggedKeywords({ key, arms }: Tagging<Summary>, dictionaries: boolean): Keywords {
  const anyOf = arms.map(({ tags, group }) => {
    const { properties, ...rest } = structKeywords(group, dictionaries);
    const tag = tags.length === 1 ? { const: tags[0] } : { enum: tags };
    return { type: "object", properties: { ...properties, [key]: tag }, ...rest };
  });
  return { anyOf };
}

function objectKeywords(group: Group<Summary>, dictionaries: boolean): Keywords {
  const { members, count } = group;
  if (members.size === 0) return {};
  if (dictionaries && isDictionary(members, count)) {
    const values = new Summary();
    for (const member of members.values()) values.absorb(member);
    return { additionalProperties: schemaOf(values, dictionaries) };
  }
  return structKeywords(group, dictionaries);
}

function structKeywords({ members, count }: Group<Summary>, dictionaries: boolean) {
  const entries = [...members];
  const required = entries.filter(([, member]) => member.count === count).map(([key]) => key);
  const properties = Object.fromEntries(entries.map(([key, member]) => [key, schemaOf(member, dictionaries)]));
  return { properties, ...(required.length > 0 && { required }) };
}

/** Matches keys that look like data: numbers, dates, UUIDs, hashes, ids such as `user_123`, addresses and paths. */
const DATA_KEY = /^(?:-?\d[\d.:TZ+ -]*|[\da-f-]{16,}|[a-z]+[-_:]?\d{3,}|[^@\s]+@[^@\s]+|\w+:\/\/.*|\/.*)$/i;

/** How many keys make an object a dictionary, if its values have one type and its keys do not recur. */
const MANY_KEYS = { whenKeysVary: 6, ofObjects: 12, ofAnything: 32 };

function isDictionary(members: ReadonlyMap<string, Summary>, objectCount: number): boolean {
  if ([...members.keys()].every((key) => DATA_KEY.test(key))) return true;
  const values = [...members.values()];
  const kinds = new Set(
    values.flatMap(({ types }) => [...types].map((type) => (type === "integer" ? "number" : type))),
  );
  kinds.delete("null");
  if (kinds.size !== 1) return false;
  const sightings = values.reduce((sum, { count }) => sum + count, 0);
  const shareOfKeysPresent = sightings / members.size / objectCount;
  if (objectCount > 1 && shareOfKeysPresent > 0.75) return false;
  const keysVary = objectCount > 1 && sightings < 1.5 * members.size && shareOfKeysPresent <= 0.5;
  if (keysVary) return members.size >= MANY_KEYS.whenKeysVary;
  return members.size >= (kinds.has("object") && haveSameKeys(values) ? MANY_KEYS.ofObjects : MANY_KEYS.ofAnything);
}

function haveSameKeys(objects: readonly Summary[]): boolean {
  return new Set(objects.map((one) => [...(one.objects?.all.members.keys() ?? [])].sort().join())).size === 1;
}
