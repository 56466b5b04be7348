// Derives from a document a description that covers every one of its fields, for the tests and the benchmark.

export interface Outline {
  null?: true;
  bool?: true;
  string?: true;
  number?: "int" | "i64" | "f64";
  /** Of arrays. Empty if all of them were. */
  element?: Outline;
  fields?: Map<string, { outline: Outline; count: number }>;
  objects?: number;
  /** Of objects that are dictionaries. */
  member?: Outline;
}

const WIDTHS = ["int", "i64", "f64"] as const;
const MAX_FIELDS = 200;

/** `value` is as `t.any` gives it, with a bigint for each integer beyond the safe range. */
export function outlineOf(value: unknown, outline: Outline = {}): Outline {
  if (value === null) outline.null = true;
  else if (typeof value === "boolean") outline.bool = true;
  else if (typeof value === "string") outline.string = true;
  else if (typeof value !== "object") {
    const width = typeof value === "bigint" ? 1 : Number.isSafeInteger(value) ? 0 : 2;
    outline.number = WIDTHS[Math.max(width, WIDTHS.indexOf(outline.number ?? "int"))];
  } else if (Array.isArray(value)) {
    outline.element ??= {};
    for (const element of value) outlineOf(element, outline.element);
  } else addObject(Object.entries(value), outline);
  return outline;
}

function addObject(entries: [string, unknown][], outline: Outline): void {
  const isDictionary =
    entries.length > MAX_FIELDS || (entries.length > 0 && entries.every(([key]) => /^\d+$/.test(key)));
  if (outline.member !== undefined || (isDictionary && outline.fields === undefined)) {
    outline.member ??= {};
    for (const [, member] of entries) outlineOf(member, outline.member);
    return;
  }
  outline.fields ??= new Map();
  outline.objects = (outline.objects ?? 0) + 1;
  for (const [key, member] of entries) {
    const field = outline.fields.get(key) ?? { outline: {}, count: 0 };
    outline.fields.set(key, { outline: outlineOf(member, field.outline), count: field.count + 1 });
  }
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
    const fields = [...outline.fields].map(([key, field]) => ({
      key,
      schema: spell(field.outline, words),
      isOptional: field.count !== outline.objects,
    }));
    arms.push(words.struct(fields));
  }
  if (arms.length === 0) return words.scalar("null");
  const schema = arms.length === 1 ? arms[0] : words.union(arms);
  return outline.null ? words.nullable(schema) : schema;
}
