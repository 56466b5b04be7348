import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv7 from "ajv";
import Ajv2020 from "ajv/dist/2020.js";
import Ajv4 from "ajv-draft-04";
import addFormats from "ajv-formats";
import { describe, expect, it } from "vitest";
import { parse, safeParse, t } from "zigjson";
import { fromStandardSchema, toJsonSchema, toOpenApiComponents } from "zigjson/schema";
import { z } from "zod";
import { codeOf } from "../../support/errors.ts";
import { rounds, seededRandom } from "../../support/random.ts";

const JUDGES = Object.fromEntries(
  Object.entries({ "draft-2020-12": Ajv2020, "draft-07": Ajv7, "openapi-3.0": Ajv4, strict: Ajv2020 }).map(
    ([target, Ajv]) => [target, addFormats(new Ajv({ strict: false, code: { optimize: false } }))],
  ),
);
const judge = (type, target = "draft-2020-12") => JUDGES[target].compile(toJsonSchema(type, { target }));

const NUMBERS = [-129, -128, -1, 0, 0.5, 1, 2, 3, 6, 127, 128, 255, 256];
const TEXTS = ["", "a", "😀", "a_b", "abcd", "1.5", "007", ...NUMBERS.map(String)];
const TIMES = ["2001-02-03T04:05:06Z", "2001-02-03", "2001-02-30", "2001-02-03T04:05:06", "04:05:06Z", "P1D"];
const NAMES = ["a@example.com", "a@", "192.0.2.1", "::1", "2eb8aa08-aa98-11ea-b4aa-73b441d16380"];
const STRAYS = [null, true, 1, "a", [], {}];

/** Each with the values to try. */
const LEAVES = [
  [t.bool, [true, false]],
  [t.null, [null]],
  ...[t.i8, t.u8, t.i64, t.f64, t.epoch("seconds"), t.literal(2), t.enum({ a: 1, b: "a", c: null })].map((type) => [
    type,
    NUMBERS,
  ]),
  ...[{ gt: 0 }, { lt: 3, min: 1 }, { multipleOf: 3 }, { gt: 1, min: 3, max: 6, lt: 6 }].flatMap((rules) => [
    [t.check(t.u8, rules), NUMBERS],
    [t.check(t.check(t.f64, { gt: -1, multipleOf: 1 }), rules), NUMBERS],
  ]),
  ...[t.i8, t.u8, t.f64, t.bigint].map((type) => [t.quoted(type), [...NUMBERS, ...TEXTS]]),
  ...[{ minLength: 2 }, { maxLength: 1 }, { pattern: /_/ }].map((rules) => [t.check(t.string, rules), TEXTS]),
  [t.enum(["a"], { fallback: "other" }), TEXTS],
  ...[t.date, t.dateIn("Z"), t.isoDate, t.isoTime, t.isoDateTime, t.isoDuration].map((type) => [type, TIMES]),
  ...[t.email, t.uuid, t.ipv4, t.ipv6].map((type) => [type, NAMES]),
];

/** A type, and a maker of values that are near it. Only types that `target` says in full are made. */
function randomType(random, target, depth, ids = { count: 0 }) {
  const { pick, chance, list } = random;
  const near = (make) => () => (chance(0.04) ? pick(STRAYS) : make());
  if (depth === 0) {
    const [type, values] = pick(LEAVES);
    return [type, near(() => pick(values))];
  }
  const [[A, a], [B, b]] = [0, 1].map(() => randomType(random, target, random.below(depth), ids));
  const named = (type) => t.meta(type, { id: `N${ids.count++}`, description: "named" });
  const some = (object) => Object.fromEntries(Object.entries(object).filter(([key]) => chance(key < "x" ? 0.9 : 0.15)));
  const Tree = t.struct({ a: A, kids: t.array(t.recursive(() => Tree)) });
  const tagged = () => some({ k: pick(["one", 2, "2", true, [], {}]), a: a(), x: 1 });
  const arms = { one: named(t.struct({ a: A })), two: named(t.struct({ k: t.literal(2), a: A })) };
  const [type, make] = pick([
    [t.nullable(A), () => (chance(0.3) ? null : a())],
    [t.meta(named(A), { title: "outer", examples: [1n] }), a],
    [t.union([A, B]), () => pick([a, b])()],
    [t.check(t.array(A), { minLength: 1, maxLength: 2 }), () => list(3, a)],
    [t.tuple([A, A]), () => list(3, a)],
    [t.struct({ a: A, b: t.nullish(B) }), () => some({ a: a(), b: b(), x: 1 })],
    [t.struct({ a: t.field(t.nullish(A), { aliases: ["x"] }) }), () => some({ a: a(), x: a() })],
    [t.struct({ a: A }, { unknownFields: "ignore" }), () => some({ a: a(), x: 1 })],
    [t.taggedUnion({ a: A, x: B }), () => some({ a: a(), x: b() })],
    [t.discriminated("k", arms), tagged],
    [t.discriminated("k", arms, { fallback: t.struct({ a: A }, { unknownFields: "keep" }) }), tagged],
    [Tree, () => ({ a: a(), kids: list(1, () => ({ a: a(), kids: [] })) })],
    ...(target === "strict"
      ? []
      : [
          [t.record(A), () => some({ a: a(), x: a() })],
          [t.check(t.array(t.u8), { unique: true }), () => list(3, () => pick([1, 2, 3]))],
        ]),
    ...(target.startsWith("draft")
      ? [
          [t.tuple([A, B]), () => [a(), b()]],
          [t.map(t.i8, A), () => ({ [pick(TEXTS)]: a() })],
        ]
      : []),
  ]);
  return [type, near(make)];
}

it.each(Object.keys(JUDGES))("ajv agrees with random types under %s", async (target) => {
  const tally = { true: 0, false: 0 };
  const types = {};
  for (let seed = 0; seed < rounds(500); seed++) {
    const [type, make] = randomType(seededRandom(seed), target, 3);
    const validate = judge(type, target);
    for (const value of Array.from({ length: 40 }, make)) {
      const [text, verdict] = [JSON.stringify(value), validate(value)];
      tally[verdict]++;
      // Strict shows one spelling of several, so it may refuse what the type reads.
      if (verdict || target !== "strict") expect(safeParse(type, text).ok, `seed ${seed}: ${text}`).toBe(verdict);
    }
    types[`T${seed}`] = randomType(seededRandom(seed), target, 3, { count: 100 * seed })[0];
  }
  expect(Math.min(tally.true, tally.false)).toBeGreaterThan(500);
  if (target === "draft-07" || target === "strict") return;
  const openapi = target === "openapi-3.0" ? "3.0.3" : "3.1.0";
  const components = toOpenApiComponents(types, { target });
  const document = { openapi, info: { title: "", version: "1" }, paths: {}, components };
  expect(await new Validator().validate(document)).toEqual({ valid: true });
});

it.each([/_/, /^[\w-.]+$/, /^[+-\d]$/, /^a-b@$/, /^[a\-z]$/, /^{a}]$/, /^a{2}$/, /^[\d-]$/, /^p{L}$/, /^\p{L}$/u])(
  "exports the pattern %s with its meaning",
  (pattern) => {
    const texts = ["_", "a", "b", "-", ".", ",", "5", "a-b@", "{a}]", "aa", "p{L}", "é"];
    const validate = judge(t.check(t.string, { pattern }));
    expect(texts.filter((text) => validate(text))).toEqual(texts.filter((text) => pattern.test(text)));
  },
);

it.each(["i8", "u8", "i16", "u32", "int", "i64", "u64"])("bounds a quoted %s to the digit", (format) => {
  const type = t.quoted(t[format]);
  const validate = judge(type);
  const edges = [0, 7, 8, 15, 32, 53, 63, 64].flatMap((bits) => [1n << BigInt(bits), -(1n << BigInt(bits))]);
  for (const text of edges.flatMap((edge) => [-10n, -1n, 0n, 1n, 10n].map((step) => `${edge + step}`))) {
    expect(validate(text), text).toBe(safeParse(type, `"${text}"`).ok);
  }
});

it("lets the largest t.i64 pass", () => {
  expect(judge(t.i64)(JSON.parse("9223372036854775807"))).toBe(true);
});

it("exports the defaults of 64-bit integers and dates", () => {
  const at = new Date("2001-02-03T04:05:06Z");
  const { properties } = toJsonSchema(
    t.struct({ id: t.field(t.i64, { default: 7n }), at: t.field(t.date, { default: at }) }),
  );
  expect([properties.id.default, properties.at.default]).toEqual([7, "2001-02-03T04:05:06.000Z"]);
});

it("gives a 64-bit integer its format in OpenAPI, and only there", () => {
  const Ids = t.struct({ a: t.i64, b: t.nullable(t.u64), c: t.check(t.i64, { min: 1n }), d: t.i32 });
  const formatsOf = ({ properties }) => Object.values(properties).map(({ format }) => format);
  const target = "openapi-3.0";
  const components = [{}, { target }].map((options) => toOpenApiComponents({ Ids }, options).schemas.Ids);
  for (const schema of [toJsonSchema(Ids, { target }), ...components]) {
    expect(formatsOf(schema)).toEqual(["int64", "uint64", "int64", undefined]);
  }
  expect(new Ajv2020().compile(toJsonSchema(Ids))({ a: 1, b: null, c: 1, d: 1 })).toBe(true);
});

describe("names", () => {
  const Address = t.meta(t.struct({ city: t.string }), { id: "Address", description: "Where" });
  const User = t.struct({ home: Address, work: t.optional(Address), boss: t.nullable(t.recursive(() => User)) });
  const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

  it("writes each id once, and refers to it", () => {
    const { schemas } = toOpenApiComponents({ Users: t.array(User), User, Place: Address, Name: t.string });
    expect(Object.keys(schemas).sort()).toEqual(["Address", "Name", "Place", "User", "Users"]);
    expect(schemas).toMatchObject({
      Users: { items: ref("User") },
      User: { properties: { home: ref("Address"), boss: { anyOf: [ref("User"), { type: "null" }] } } },
      Place: ref("Address"),
      Address: { description: "Where", properties: { city: { type: "string" } } },
    });
    expect(Object.keys(toJsonSchema(User).$defs)).toEqual(["Address"]);
  });

  it("keeps any id as text", () => {
    const validate = judge(t.array(t.meta(t.u8, { id: "a/b~ %é" })));
    expect([validate([1]), validate([256])]).toEqual([true, false]);
  });

  it("refuses one name for two types, and a name that OpenAPI forbids", () => {
    expect(() => toOpenApiComponents({ User, Address: t.u8 })).toThrow(/two different types have the name "Address"/);
    expect(codeOf(() => toOpenApiComponents({ "a b": t.u8 }))).toBe("UnsupportedSchema");
  });
});

describe("the target strict", () => {
  const strict = (type) => toJsonSchema(type, { target: "strict" });

  it("closes every object and requires every key", () => {
    const fields = { link: t.nullish(t.url), on: t.field(t.bool, { default: true }), at: t.date };
    expect(strict(t.struct(fields, { unknownFields: "ignore" }))).toEqual({
      type: "object",
      properties: {
        link: { type: ["string", "null"] },
        on: { type: "boolean" },
        at: { type: "string", format: "date-time" },
      },
      required: ["link", "on", "at"],
      additionalProperties: false,
    });
  });

  it.each([t.optional(t.u8), t.any, t.record(t.u8), t.tuple([t.u8, t.bool])])("refuses what it cannot say: %#", (a) => {
    expect(codeOf(() => strict(t.struct({ a })))).toBe("UnsupportedSchema");
  });

  const refined = (schema) => schema.refine(() => true);

  it.each([
    z.tuple([z.string()], z.number()),
    refined(z.tuple([z.string()], z.number())),
    refined(z.tuple([z.string(), z.number()])),
    refined(z.strictObject({ a: z.string().optional() })),
    refined(z.object({ a: z.string().optional() })),
    refined(z.record(z.string(), z.number())),
  ])("refuses what it cannot say of another library's schema: %#", (schema) => {
    for (const nullAsMissing of [false, true]) {
      const options = { target: "strict", nullAsMissing };
      expect(codeOf(() => toJsonSchema(fromStandardSchema(schema), options))).toBe("UnsupportedSchema");
    }
  });

  it.each([
    [refined(z.tuple([z.string()], z.string())), [["a"], ["a", "b"]], [[1], ["a", 1]]],
    [refined(z.tuple([z.string(), z.string()])), [["a", "b"]], [["a"], ["a", "b", "c"]]],
    [refined(z.object({ a: z.string().nullish(), b: z.int().default(1) })), [{ a: null, b: 2 }], [{ a: "" }, { b: 2 }]],
  ])("says the rest of another library's schema exactly: %#", (schema, good, bad) => {
    const validate = judge(fromStandardSchema(schema), "strict");
    expect(good.filter((value) => !validate(value) || !schema.safeParse(value).success)).toEqual([]);
    expect(bad.filter((value) => validate(value))).toEqual([]);
  });

  it("says that bytes are base64", () => {
    expect(strict(t.bytes)).toEqual({ type: "string", description: "Encoded in base64" });
    expect(strict(t.meta(t.bytes, { description: "A photo" })).description).toBe("A photo (Encoded in base64)");
  });

  it("makes a field that may be missing nullable under nullAsMissing, and parsing reads that back", () => {
    const Tag = t.meta(t.struct({ note: t.optional(t.string) }), { id: "Tag" });
    const type = t.struct({
      kind: t.optional(t.enum(["a", "b"])),
      tag: t.optional(Tag),
      retries: t.field(t.u8, { default: 3 }),
      due: t.nullish(t.date),
      id: t.u8,
    });
    const validate = JUDGES.strict.compile(toJsonSchema(type, { target: "strict", nullAsMissing: true }));
    const answer = { kind: null, tag: { note: null }, retries: null, due: null, id: 1 };
    expect([answer, { ...answer, tag: null }].map((value) => validate(value))).toEqual([true, true]);
    expect([{ id: 1 }, { ...answer, id: null }].map((value) => validate(value))).toEqual([false, false]);
    expect(parse(type, JSON.stringify(answer), { nullAsMissing: true })).toEqual({
      tag: {},
      retries: 3,
      due: null,
      id: 1,
    });
  });

  it("moves bounds into descriptions on request", () => {
    const type = t.struct({
      minimum: t.meta(t.check(t.f64, { gt: 0, multipleOf: 0.5 }), { description: "In kg" }),
      names: t.check(t.array(t.check(t.string, { maxLength: 8, pattern: /^a/ })), { minLength: 2 }),
      count: t.int,
    });
    expect(toJsonSchema(type, { target: "strict", bounds: "describe" }).properties).toEqual({
      minimum: { type: "number", description: "In kg (exclusiveMinimum: 0, multipleOf: 0.5)" },
      names: {
        type: "array",
        description: "minItems: 2",
        items: { type: "string", pattern: "^a", description: "maxLength: 8" },
      },
      count: { type: "integer" },
    });
  });

  it.each([{ bounds: "describe" }, { nullAsMissing: true }, { target: "strict", bounds: true }])(
    "refuses the options %j",
    (options) => expect(() => toJsonSchema(t.u8, options)).toThrow(TypeError),
  );
});
