// The helpers that a generated module declares. Their names start in lower case, so they cannot clash with a type.

export interface HelperSource {
  /** The other helpers and the imports that `source` uses. */
  readonly needs: readonly string[];
  readonly source: string;
}

/** Generated tests call these helpers. A property that holds `undefined` counts as missing, as it does in writing. */
export const TEST_HELPERS = {
  is: {
    needs: ["JsonNumber"],
    source: `function is(value: unknown, type: string): boolean {
  if (value instanceof JsonNumber) return is(value.valueOf(), type);
  if (typeof value === "bigint") return type === "number" || type === "integer";
  if (type === "integer") return typeof value === "number" && value % 1 === 0;
  return type === (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);
}`,
  },
  isOneOf: {
    needs: ["is"],
    source: `function isOneOf(value: unknown, listed: unknown[]): boolean {
  // Loosely, since 1 and 1n are the same number.
  return is(value, "number") ? listed.some((one) => is(one, "number") && one == value) : listed.includes(value);
}`,
  },
  isOneTrue: {
    needs: [],
    source: `function isOneTrue(...verdicts: boolean[]): boolean {
  return verdicts.filter((verdict) => verdict).length === 1;
}`,
  },
  member: {
    needs: [],
    source: `function member(holder: unknown, key: string | number): unknown {
  return (holder as Record<string, unknown>)[key];
}`,
  },
  has: {
    needs: ["member"],
    source: `function has(holder: unknown, key: string | number): boolean {
  return member(holder, key) !== undefined && Object.prototype.hasOwnProperty.call(holder, key);
}`,
  },
  keysOf: {
    needs: ["member"],
    source: `function keysOf(object: unknown): string[] {
  return Object.keys(object as object).filter((key) => member(object, key) !== undefined);
}`,
  },
  indexesOf: {
    needs: [],
    source: `function indexesOf(array: unknown): number[] {
  return (array as unknown[]).map((_, index) => index);
}`,
  },
  sizeOf: {
    needs: ["keysOf"],
    source: `function sizeOf(value: unknown): number {
  if (typeof value === "string") return Array.from(value).length;
  return Array.isArray(value) ? value.length : keysOf(value).length;
}`,
  },
} satisfies Record<string, HelperSource>;

export type TestHelper = keyof typeof TEST_HELPERS;

/** These helpers build types. */
export const TYPE_HELPERS = {
  anyNumber: {
    needs: ["parse"],
    source: `/** A number that its schema does not call one, so a large integer stays exact. */
const anyNumber = /* @__PURE__ */ (() => t.custom(t.numberString, {
  parse: (text) => parse(t.any, text) as number | bigint,
  stringify: (value) => String(value),
}))();`,
  },
  safeNumber: {
    needs: ["parse"],
    source: `/** Any number but an integer that a double might round. */
const safeNumber = /* @__PURE__ */ (() => t.custom(t.numberString, {
  parse: (text) => parse(/[.eE]/.test(text) ? t.f64 : t.int, text),
  stringify: (value) => (Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value)),
}))();`,
  },
  dateFrom: {
    needs: ["Type", "decode"],
    source: `/** A date whose text must also fit \`type\`. */
function dateFrom(type: Type<string>) {
  return t.custom(type, { parse: (text) => decode(t.date, text), stringify: (date) => date.toISOString() });
}`,
  },
  omitting: {
    needs: ["Type"],
    source: `/** Passes over these keys in reading, and leaves them out in writing. */
function omitting<T, Key extends string>(type: Type<T>, keys: Key[]) {
  const without = (value: unknown): never => {
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value as never;
    if (value instanceof Date || !keys.some((key) => key in value)) return value as never;
    return Object.fromEntries(Object.entries(value).filter(([key]) => !keys.includes(key as Key))) as never;
  };
  type Without<Each> = Each extends unknown[] | Date
    ? Each
    : { [Name in keyof Each as Name extends Key ? never : Name]: Each[Name] };
  return t.custom(type, {
    parse: (value): Without<T> => without(value),
    stringify: (value: Without<T>) => without(value),
  });
}`,
  },
  checkJson: {
    needs: ["Type", "ParseOptions", "safeParse", "stringify"],
    source: `/**
 * Holds the JSON to \`rules\`, since they know nothing of the field names and dates in the result. With \`isRewritten\`
 * they see it as it would be written, without the keys that are passed over.
 */
function checkJson<T>(type: Type<T>, rules: Type, isRewritten = false): Type<T> {
  type Read = { value: T; source: string; options?: ParseOptions };
  const read = t.custom(t.withSource(type), {
    parse: ({ value, source }, options): Read => ({
      value,
      source: isRewritten ? stringify(type, value) : source,
      options,
    }),
    stringify: ({ value, source }) => ({ value, source }) as never,
  });
  const checked = t.check(read, {
    test: ({ source, options }) => {
      const issue = safeParse(rules, source, options).error?.issues[0];
      return issue === undefined || { message: issue.message, path: issue.path };
    },
  });
  return t.custom(checked, {
    parse: ({ value }) => value,
    stringify(value, options) {
      return { value, source: stringify(type, value, { ...options, whitespace: "minified" }) } as never;
    },
  });
}`,
  },
  renamingUnion: {
    needs: ["Type", "StringifyOptions", "stringify"],
    source: `/** A union that is written by the arm which renames the most fields. Any other would take them for keys. */
function renamingUnion<const Arms extends readonly Type[]>(arms: Arms) {
  const union = t.union(arms);
  const keysIn = (value: unknown): string[] =>
    typeof value === "object" && value !== null ? Object.keys(value).concat(Object.values(value).flatMap(keysIn)) : [];
  // Each value is tried once within a write, or a recursive type would take exponential time.
  let tried: Map<unknown, string[]> | undefined;
  const write = (value: unknown, options: StringifyOptions): string => {
    const outer = tried;
    tried ??= new Map();
    const texts = tried.get(value) ?? [union, ...arms].flatMap((arm: Type) => {
      try {
        return stringify(arm, value, { ...options, whitespace: "minified" });
      } catch {
        return [];
      }
    });
    tried.set(value, texts);
    tried = outer;
    const names = new Set(keysIn(value));
    const written = texts.map((text) => keysIn(JSON.parse(text)));
    // An arm that drops a field which the plain union writes is no choice.
    const counts = written.map((keys) =>
      keys.length < (written[0]?.length ?? 0) ? -1 : keys.filter((key) => !names.has(key)).length,
    );
    const text = texts[counts.indexOf(Math.max(...counts))];
    if (text === undefined) throw new TypeError("the value fits no arm of the union");
    return text;
  };
  return t.custom(t.withSource(union), {
    parse: ({ value }) => value,
    stringify: (value, options) => ({ value, source: write(value, options) }) as never,
  });
}`,
  },
} satisfies Record<string, HelperSource>;
