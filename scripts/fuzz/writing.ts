// One round of writing: a random type, and values whose text must be that of JSON.stringify.

import assert from "node:assert/strict";
import { inspect } from "node:util";
import { type StringifyOptions, stringify, stringifyToBytes, type Type, t } from "zigjson";
import { stringify as compatStringify } from "zigjson/compat";
import { seededRandom } from "../../test/support/random.ts";
import { readExact } from "./exact.ts";
import { Texts } from "./texts.ts";

/** Enough for the writers to specialize. */
const VALUES = 24;

/** A value, and what `JSON.stringify` is given in its place. */
type Sample = readonly [value: unknown, plain: unknown];

interface Writable {
  readonly type: Type;
  /** For the report of a find. */
  readonly name: string;
  make(): Sample;
}

/** Marks a string that stands for a number which `JSON.stringify` cannot write. */
const BARE = "@bare:";

function plainOf(value: unknown): unknown {
  if (typeof value === "bigint") return BARE + value;
  if (Object.is(value, -0)) return `${BARE}-0`;
  if (value instanceof Uint8Array) return Buffer.from(value).toString("base64");
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map(plainOf);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, plainOf(member)]));
}

function scalar(texts: Texts): Writable {
  const { random } = texts;
  const finite = (value: unknown) => (typeof value === "number" && !Number.isFinite(value) ? 0 : value);
  const bits = () => new Uint32Array([0, 0].map(() => random.below(2 ** 32))).buffer;
  const big = () => new BigInt64Array(bits())[0] >> BigInt(random.below(64));
  const string = (): string => JSON.parse(texts.string());
  const makers = {
    null: () => null,
    bool: () => random.chance(0.5),
    string: () => string().repeat(random.chance(0.02) ? random.below(2000) : 1) + string(),
    u8: () => random.below(256),
    i32: () => Number(BigInt.asIntN(32, big())),
    int: () => Number(big() / 2048n),
    i64: big,
    u64: () => BigInt.asUintN(64, big()),
    bigint: () => big() ** 3n,
    f64: () => finite(random.chance(0.3) ? new Float64Array(bits())[0] : Number(texts.number())),
    date: () => new Date(random.below(8e12) - 4e12),
    bytes: () => new Uint8Array(random.list(40, () => random.below(256))),
    any() {
      const text = texts.any(3);
      // A few of the texts hold a malformed number.
      return readExact(text, {}) === undefined ? text : JSON.parse(text, (_, value) => finite(value));
    },
  };
  const kind = random.pick([...Object.keys(makers), "string", "string", "f64", "any"]) as keyof typeof makers;
  const sampleOf = (value: unknown): Sample => [value, plainOf(value)];
  return { type: t[kind], name: `t.${kind}`, make: () => sampleOf(makers[kind]()) };
}

function listOf(samples: readonly Sample[]): [unknown[], unknown[]] {
  return [samples.map(([value]) => value), samples.map(([, plain]) => plain)];
}

function struct(texts: Texts, inner: () => Writable): Writable {
  const { random } = texts;
  const prefix = random.pick(["", "", '"é']);
  const fields = texts.keys(8).map((key) => ({ key, isOptional: random.chance(0.3), ...inner() }));
  const declared = fields.map(({ key, isOptional, type }) => {
    return [key, t.field(isOptional ? t.optional(type) : type, { name: prefix + key })] as const;
  });
  const names = fields.map(({ key, isOptional, name }) => `${JSON.stringify(key)}${isOptional ? "?" : ""}: ${name}`);
  const shape = Object.fromEntries(declared);
  const order = Object.keys(shape);
  fields.sort((a, b) => order.indexOf(a.key) - order.indexOf(b.key));
  return {
    type: t.struct(shape),
    name: `t.struct({${names}}), with the keys prefixed by '${prefix}'`,
    make() {
      const members = fields
        .filter(({ isOptional }) => !isOptional || random.chance(0.6))
        .map(({ key, make }) => [key, ...make()] as const);
      const plain = Object.fromEntries(members.map(([key, , member]) => [prefix + key, member]));
      // Neither the order of the properties nor one that is undeclared may show in the text.
      const given = random.chance(0.2) ? random.shuffle([...members, ["undeclared", 1, 1] as const]) : members;
      return [Object.fromEntries(given), plain];
    },
  };
}

function enumeration({ random }: Texts): Writable {
  const members = { low: 1, é: 'a"b', none: null, on: true };
  const type = t.enum(members);
  return { type, name: `t.enum(${JSON.stringify(members)})`, make: () => random.pick(Object.entries(members)) };
}

/** The arms are of different kinds, so that a value has only one. */
function union({ random }: Texts, inner: () => Writable): Writable {
  const { type, name, make } = inner();
  const samples: (() => Sample)[] = [
    () => ["a", "a"],
    () => listOf(random.list(2, make)),
    () => make().map((member) => ({ kind: "x", member })) as never,
  ];
  const tagged = t.discriminated("kind", { x: t.struct({ member: type }) });
  return {
    type: t.union([t.check(t.string, { maxLength: 1 }), t.array(type), tagged]),
    name: `t.union([a short string, t.array(T), a tagged struct of T]), where T is ${name}`,
    make: () => random.pick(samples)(),
  };
}

function map(texts: Texts, inner: () => Writable): Writable {
  const { type, name, make } = inner();
  return {
    type: t.map(t.string, type),
    name: `t.map(t.string, ${name})`,
    make() {
      // With a prefix no key is an index, which an object would move to the front.
      const members = texts.keys(4).map((key) => [`k${key}`, ...make()] as const);
      const plain = Object.fromEntries(members.map(([key, , member]) => [key, member]));
      return [new Map(members.map(([key, value]) => [key, value])), plain];
    },
  };
}

function hooked(_: Texts, inner: () => Writable): Writable {
  const { type, name, make } = inner();
  const boxed = t.custom(type, { parse: (value) => ({ value }), stringify: ({ value }) => value });
  return {
    type: t.check(boxed, { test: (box) => "value" in box }),
    name: `a box around ${name}`,
    make() {
      const [value, plain] = make();
      return [{ value }, plain];
    },
  };
}

function writable(texts: Texts, depth: number): Writable {
  const { random } = texts;
  const inner = () => writable(texts, depth - 1);
  if (depth === 0 || random.chance(0.2)) return scalar(texts);
  if (random.chance(0.4)) return struct(texts, inner);
  if (random.chance(0.3)) return random.pick([enumeration, union, map, hooked])(texts, inner);
  if (random.chance(0.15)) {
    const elements = random.list(3, inner);
    return {
      type: t.tuple(elements.map(({ type }) => type)),
      name: `t.tuple([${elements.map(({ name }) => name)}])`,
      make: () => listOf(elements.map(({ make }) => make())),
    };
  }
  const { type, name, make } = inner();
  const record = (): Sample => {
    const members = texts.keys(5).map((key) => [key, ...make()] as const);
    return [Object.fromEntries(members), Object.fromEntries(members.map(([key, , plain]) => [key, plain]))];
  };
  return random.pick<Writable>([
    { type: t.array(type), name: `t.array(${name})`, make: () => listOf(random.list(5, make)) },
    { type: t.record(type), name: `t.record(${name})`, make: record },
    { type: t.nullable(type), name: `t.nullable(${name})`, make: () => (random.chance(0.3) ? [null, null] : make()) },
  ]);
}

function expectedText(plain: unknown, { whitespace, escapeHtml, escapeUnicode }: StringifyOptions): string {
  const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  let text = JSON.stringify(plain, null, whitespace === "tab" ? "\t" : whitespace);
  text = text.replace(RegExp(`"${BARE}(-?\\d+)"`, "g"), "$1");
  if (escapeHtml) text = text.replace(/[<>&\u2028\u2029]/g, escaped);
  return escapeUnicode ? text.replace(/[\u007f-\uffff]/g, escaped) : text;
}

/** Counts in `tally` each value that was written. Throws at a find. Gives up, with false, at a text over `mostLength`. */
export function runWritingRound(
  seed: number,
  tally: Map<string, number>,
  mostLength = Number.POSITIVE_INFINITY,
): boolean {
  const random = seededRandom(seed);
  const { type, name, make } = writable(new Texts(random), 1 + random.below(3));
  for (let count = 0; count < VALUES; count++) {
    const [value, plain] = make();
    const options: StringifyOptions = random.chance(0.7)
      ? {}
      : {
          whitespace: random.pick([undefined, "tab", 1, 2, 8] as const),
          escapeHtml: random.chance(0.3),
          escapeUnicode: random.chance(0.3),
        };
    try {
      const expected = expectedText(plain, options);
      if (expected.length > mostLength) return false;
      assert.equal(stringify(type, value, options), expected);
      assert(Buffer.from(expected).equals(stringifyToBytes(type, value, options)), "stringifyToBytes differs");
      assert.equal(compatStringify([plain, 1n]), `[${JSON.stringify(plain)},1]`);
    } catch (cause) {
      throw new Error(`A find in writing\n${name}\n${inspect({ value, options }, { depth: 8 })}`, { cause });
    }
    tally.set("written", (tally.get("written") ?? 0) + 1);
  }
  return true;
}
