// Derives from documents a description that covers every one of their fields, for the tests and the benchmark.

import type { Type, t } from "zigjson";

/** Plain data, so that a fresh process can read it from a file. */
export interface Outline {
  null?: true;
  bool?: true;
  string?: true;
  number?: "int" | "i64" | "f64";
  /** Of arrays. Empty if all of them were. */
  element?: Outline;
  fields?: { key: string; outline: Outline; isOptional: boolean }[];
  /** Of objects that are dictionaries. */
  member?: Outline;
}

const WIDTHS = ["int", "i64", "f64"] as const;
const MAX_FIELDS = 128;

/** `values` stand in one place, and are as `t.any` gives them, with a bigint for each integer beyond the safe range. */
export function outlineOf(values: readonly unknown[]): Outline {
  const outline: Outline = {};
  const arrays: unknown[][] = [];
  const objects: object[] = [];
  for (const value of values) {
    if (value === null) outline.null = true;
    else if (typeof value === "boolean") outline.bool = true;
    else if (typeof value === "string") outline.string = true;
    else if (Array.isArray(value)) arrays.push(value);
    else if (typeof value === "object") objects.push(value);
    else {
      const width = typeof value === "bigint" ? 1 : Number.isSafeInteger(value) ? 0 : 2;
      outline.number = WIDTHS[Math.max(width, WIDTHS.indexOf(outline.number ?? "int"))];
    }
  }
  if (arrays.length > 0) outline.element = outlineOf(arrays.flat());
  return objects.length > 0 ? { ...outline, ...outlineOfObjects(objects) } : outline;
}

function outlineOfObjects(objects: readonly object[]): Outline {
  const byKey = new Map<string, unknown[]>();
  for (const [key, member] of objects.flatMap(Object.entries)) {
    if (!byKey.has(key)) byKey.set(key, []);
    byKey.get(key)?.push(member);
  }
  if (byKey.size > MAX_FIELDS || (byKey.size > 0 && [...byKey.keys()].every((key) => /^\d+$/.test(key)))) {
    return { member: outlineOf([...byKey.values()].flat()) };
  }
  return {
    fields: [...byKey].map(([key, members]) => ({
      key,
      outline: outlineOf(members),
      isOptional: members.length < objects.length,
    })),
  };
}

/** How one library spells each part of an outline. */
export interface Vocabulary<Schema> {
  scalar(kind: "null" | "bool" | "string" | "int" | "i64" | "f64"): Schema;
  array(element: Schema): Schema;
  record(member: Schema): Schema;
  struct(fields: readonly { key: string; schema: Schema; isOptional: boolean }[]): Schema;
  union(arms: Schema[]): Schema;
  nullable(inner: Schema): Schema;
}

export function spell<Schema>(outline: Outline, words: Vocabulary<Schema>): Schema {
  const arms: Schema[] = [];
  if (outline.bool) arms.push(words.scalar("bool"));
  if (outline.string) arms.push(words.scalar("string"));
  if (outline.number) arms.push(words.scalar(outline.number));
  if (outline.element) arms.push(words.array(spell(outline.element, words)));
  if (outline.member) arms.push(words.record(spell(outline.member, words)));
  if (outline.fields) {
    const fields = outline.fields.map((field) => ({
      key: field.key,
      schema: spell(field.outline, words),
      isOptional: field.isOptional,
    }));
    arms.push(words.struct(fields));
  }
  if (arms.length === 0) return words.scalar("null");
  const schema = arms.length === 1 ? arms[0] : words.union(arms);
  return outline.null ? words.nullable(schema) : schema;
}

/** Takes `t` as an argument, so that a fresh process can time its import. */
export function typeOf(outline: Outline, types: typeof t): Type {
  return spell<Type>(outline, {
    scalar: (kind) => types[kind],
    array: types.array,
    record: types.record,
    struct: (fields) => types.struct(shapeOf(fields, types.optional)),
    union: types.union,
    nullable: types.nullable,
  });
}

export function shapeOf<Schema>(
  fields: Parameters<Vocabulary<Schema>["struct"]>[0],
  optional: (schema: Schema) => Schema,
): Record<string, Schema> {
  // Without a prototype, so that `__proto__` is a key like any other.
  const shape: Record<string, Schema> = Object.create(null);
  for (const field of fields) shape[field.key] = field.isOptional ? optional(field.schema) : field.schema;
  return shape;
}
