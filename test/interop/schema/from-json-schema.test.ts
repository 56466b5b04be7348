import { createRequire } from "node:module";
import Ajv2020 from "ajv/dist/2020.js";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { parse, safeParse, stringify, t } from "zigjson";
import { fromJsonSchema, toJsonSchema } from "zigjson/schema";
import { z } from "zod";
import { definitionOf } from "../../../ts/definitions/definition-of.ts";
import { codeOf, errorOf } from "../../support/errors.ts";
import { rounds, seededRandom } from "../../support/random.ts";
import { BEYOND_ZIG, FIXTURES } from "./fixtures.ts";
import { randomSchema, randomValue } from "./random-schemas.ts";

const accepts = (type, value) => safeParse(type, JSON.stringify(value)).ok;
const reads = (schema, json, options) => safeParse(fromJsonSchema(schema), json, options).ok;

it("agrees with Ajv on random schemas, and changes no value", () => {
  const random = seededRandom(6);
  const ajv = new Ajv2020({ strict: false, validateSchema: false, code: { optimize: false } });
  let accepted = 0;
  for (let round = 0; round < rounds(400); round++) {
    const schema = randomSchema(random);
    const [type, judge] = [fromJsonSchema(schema), ajv.compile(schema)];
    for (let sample = 0; sample < 15; sample++) {
      const value = randomValue(random);
      const result = safeParse(type, JSON.stringify(value));
      if (result.ok !== judge(value))
        expect.fail(`${JSON.stringify(schema)} on ${JSON.stringify(value)}: ${result.ok}`);
      if (result.ok) expect([result.value, JSON.parse(stringify(type, result.value))]).toEqual([value, value]);
      if (result.ok) accepted++;
    }
  }
  expect(accepted).toBeGreaterThan(rounds(1000));
});

it.each(Object.entries({ ...FIXTURES, ...BEYOND_ZIG }))("reads %s", (_, { schema, good, bad }) => {
  const type = fromJsonSchema(schema);
  expect(good.map((value) => parse(type, JSON.stringify(value)))).toEqual(good);
  expect(bad.filter((value) => accepts(type, value))).toEqual([]);
});

describe("structure", () => {
  it("is our own types", () => {
    const schema = {
      type: "object",
      properties: { a: { type: "integer", minimum: 0, maximum: 255 }, b: { type: ["string", "null"] } },
    };
    const expected = t.struct({ a: t.u8, b: t.nullish(t.string) }, { unknownFields: "error" });
    const closed = { allOf: [{ required: ["a"] }], ...schema, additionalProperties: false };
    expect(definitionOf(fromJsonSchema(closed))).toEqual(definitionOf(expected));
  });

  it("gives one error for a tagged oneOf", () => {
    const error = errorOf(() => parse(fromJsonSchema(FIXTURES.discriminated.schema), '[{"lives":"9","kind":"cat"}]'));
    expect([error.code, error.path]).toEqual(["UnexpectedToken", [0, "lives"]]);
  });

  it("may be an object that holds itself", () => {
    const schema = { type: "array" };
    schema.items = schema;
    expect([reads(schema, "[[[]],[]]"), reads(schema, "[[1]]")]).toEqual([true, false]);
  });

  it("may be a long chain of references", () => {
    const $defs = Object.fromEntries(Array.from({ length: 20_000 }, (_, at) => [at, { $ref: `#/$defs/${at + 1}` }]));
    expect(reads({ $ref: "#/$defs/0", $defs: { ...$defs, 20000: { type: "null" } } }, "1")).toBe(false);
  });

  it("may be a thousand objects that refer to one another", () => {
    const link = (at) => ({ $ref: `#/$defs/${at % 1000}` });
    const objects = Array.from({ length: 1000 }, (_, at) => ({
      type: "object",
      properties: { next: { anyOf: [{ type: "string" }, link(at + 1)] }, far: link(7 * at + 3) },
    }));
    const type = fromJsonSchema({ ...link(0), $defs: { ...objects } });
    const nested = (end) => `${'{"next":'.repeat(300)}${end}${"}".repeat(300)}`;
    expect([safeParse(type, nested('"a"')).ok, safeParse(type, nested("1")).ok]).toEqual([true, false]);
    expect(JSON.stringify(toJsonSchema(type)).length).toBeLessThan(500_000);
  });

  it("stays closed under ignoreUnknownFields", () => {
    expect(reads({ additionalProperties: false }, '{"a":1}', { ignoreUnknownFields: true })).toBe(false);
  });

  it("applies no default and asserts no format", () => {
    const type = fromJsonSchema({
      properties: { a: { default: 1 }, b: { format: "email" } },
      not: { required: ["a"] },
    });
    expect(parse(type, '{"b":"nobody"}')).toEqual({ b: "nobody" });
  });
});

it("reads the meta-schema of 2020-12 from remotes", () => {
  const parts = ["core", "applicator", "unevaluated", "validation", "meta-data", "format-annotation", "content"];
  const documents = ["schema", ...parts.map((part) => `meta/${part}`)].map((name) =>
    createRequire(import.meta.url)(`ajv/dist/refs/json-schema-2020-12/${name}.json`),
  );
  const remotes = new Map(documents.map((document) => [document.$id, document]));
  const type = fromJsonSchema({ $ref: documents[0].$id }, { remotes });
  expect(Object.values(BEYOND_ZIG).map(({ schema }) => accepts(type, schema))).toEqual([true, true]);
  expect(errorOf(() => parse(type, '{"$defs":{"a":{"minLength":-1}}}')).path).toEqual(["$defs", "a", "minLength"]);
});

describe("numbers", () => {
  it("keeps every digit of an integer", () => {
    expect(parse(fromJsonSchema({ items: { type: "integer" } }), "[1, 2.0, 9007199254740993]")).toEqual([
      1,
      2,
      9007199254740993n,
    ]);
    expect(parse(fromJsonSchema({ items: { minimum: 0 } }), "[0.5, 9007199254740993]")).toEqual([
      0.5,
      9007199254740993n,
    ]);
  });

  it.each([
    [{ type: "integer", maximum: 2 ** 53 }, "9007199254740992", "9007199254740993"],
    [{ type: "integer", maximum: 2n ** 63n - 1n }, "9223372036854775807", "9223372036854775808"],
    [{ type: "integer", multipleOf: 2 }, "9007199254740994", "9007199254740993"],
    [{ const: 9007199254740993n }, "9007199254740993", "9007199254740992"],
    [{ const: 2 ** 53 }, "9007199254740992", "9007199254740993"],
    [{ uniqueItems: true }, "[9007199254740992,9007199254740993]", "[10000000000000000,1e16]"],
    [{ multipleOf: 0.1 }, "0.3", "0.35"],
    [{ not: { type: "string" } }, "9007199254740993", '""'],
    [{ not: { minimum: 2n ** 53n + 1n } }, "1", "9007199254740993"],
    [{ if: true, else: true, contains: { maximum: 2 ** 53 } }, "[9007199254740992]", "[9007199254740993]"],
  ])("judges %o exactly", (schema, good, bad) => {
    expect([reads(schema, good), reads(schema, bad)]).toEqual([true, false]);
  });

  it("reads an integer of any size wherever a value can stand", () => {
    const type = fromJsonSchema({ items: { type: ["integer", "null"] } });
    const json = "[-0, 2147483648, -9007199254740991, -9007199254740992, null, 1.5e30, 18446744073709551616, 1e2]";
    expect(parse(type, json)).toEqual([0, 2 ** 31, 1 - 2 ** 53, -(2n ** 53n), null, 15n * 10n ** 29n, 2n ** 64n, 100]);
    const faults = ["[1.5]", "[9007199254740993.5]", "[1e5000]", '["1"]'].map((bad) => codeOf(() => parse(type, bad)));
    expect(faults).toEqual(["InvalidNumber", "InvalidNumber", "Overflow", "UnexpectedToken"]);
  });

  it("does not take a number for a string under numbers: string", () => {
    expect(reads({ not: { type: "number" } }, "1", { numbers: "string" })).toBe(false);
    expect(
      reads({ type: "object", properties: { a: {} }, additionalProperties: { type: "string" } }, '{"b":1}', {
        numbers: "string",
      }),
    ).toBe(false);
  });
});

describe("OpenAPI", () => {
  const components = { schemas: { Pet: { type: "object", required: ["name"] } } };
  it.each([
    [{ type: "string", nullable: true }, "null", "1"],
    [{ type: "string", nullable: true, enum: ["a"] }, '"a"', "null"],
    [{ nullable: true, allOf: [{ $ref: "#/components/schemas/Pet" }], components }, "null", "{}"],
    [{ type: "number", minimum: 1, exclusiveMinimum: true }, "1.5", "1"],
  ])("reads %j", (schema, good, bad) => {
    expect([reads(schema, good), reads(schema, bad)]).toEqual([true, false]);
  });
});

describe("a check beside the types", () => {
  it("reports the place of the fault", () => {
    const type = fromJsonSchema({
      properties: { rows: { patternProperties: { "^x": { items: { type: "string" } } } } },
    });
    const error = errorOf(() => parse(type, '{"rows":{"x/1":["a",2]}}'));
    expect([error.code, error.path]).toEqual(["CheckFailed", ["rows", "x/1", 1]]);
  });

  it("does not let a branch see what its neighbours evaluated", () => {
    const schema = JSON.parse('{"if":{"properties":{"a":true}},"then":{"unevaluatedProperties":false}}');
    expect([reads(schema, "{}"), reads(schema, '{"a":1}')]).toEqual([true, false]);
  });
});

describe("what cannot be enforced", () => {
  it.each([
    [{ $ref: "https://example.com/other.json" }, []],
    [{ items: { $ref: "#/$defs/missing" } }, ["items"]],
    [{ $ref: "#/constructor" }, []],
    [{ anyOf: [{ $ref: "#" }] }, []],
    [{ $schema: "https://example.com/dialect" }, []],
    [{ properties: { a: { type: "text" } } }, ["properties", "a", "type"]],
    [{ properties: { a: { required: true } } }, ["properties", "a", "required"]],
    [{ minimum: "1" }, ["minimum"]],
    [{ pattern: "(" }, ["pattern"]],
    [{ items: [{}] }, ["items"]],
    [{ not: 1 }, ["not"]],
    [{ $recursiveRef: "#" }, []],
  ])("refuses %j", (schema, path) => {
    const error = errorOf(() => fromJsonSchema(schema));
    expect([error.code, error.path]).toEqual(["UnsupportedSchema", path]);
  });

  it("refuses what is no schema, and a misspelt option", () => {
    expect(() => fromJsonSchema('{"type":"string"}')).toThrow(TypeError);
    for (const other of [t.string, z.string(), v.string()])
      expect(() => fromJsonSchema(other)).toThrow("not a JSON Schema");
    expect(reads(z.toJSONSchema(z.string()), '"a"')).toBe(true);
    expect(() => fromJsonSchema({}, { remote: {} })).toThrow('did you mean "remotes"');
  });
});

describe("in the validator", () => {
  it.each([
    "^[a-z\\_\\-]+$",
    "^[\\w-.]+$",
    "^[^.-\\d]$",
    "^[\\d--z]$",
    "^[\\!-\\@]\\:?$",
    "^{[a-z]{1,2}}]?$",
    "^\\\\\\_$",
  ])("%s means what it does without the flag u", (pattern) => {
    const asValue = fromJsonSchema({ not: { not: { pattern } } });
    const asKey = fromJsonSchema({ patternProperties: { [pattern]: true }, additionalProperties: false });
    const ascii = Array.from({ length: 95 }, (_, code) => String.fromCharCode(32 + code));
    for (const text of [...ascii, "{a}", "{ab}]", "{abc}", "\\_", "1:"]) {
      const matches = new RegExp(pattern).test(text);
      expect([text, accepts(asValue, text), accepts(asKey, { [text]: 1 })]).toEqual([text, matches, matches]);
    }
  });

  it("two spellings of one pattern both hold", () => {
    const type = fromJsonSchema({ patternProperties: { "\\_": { minimum: 1 }, "\\x5f": { maximum: 2 } } });
    expect([0, 1, 3].map((_) => accepts(type, { _ }))).toEqual([false, true, false]);
  });

  it("uniqueItems is judged in long arrays, and only where it applies", () => {
    const type = fromJsonSchema({ patternProperties: { "^u": { uniqueItems: true } } });
    for (const length of [2, 31, 32, 33, 100_000]) {
      const items = Array.from({ length }, (_, index) => index);
      const repeating = [...items, length - 1];
      expect(accepts(type, { u: items, other: repeating })).toBe(true);
      const error = errorOf(() => parse(type, JSON.stringify({ u: repeating })));
      expect([error.path, error.message]).toEqual([["u"], expect.stringContaining("without repeats")]);
    }
  });

  it("a property that holds undefined is missing, when it is written", () => {
    const type = fromJsonSchema({ type: "object", properties: { a: {} }, dependentRequired: { a: ["b"] } });
    expect(stringify(type, { a: undefined })).toBe("{}");
  });
});

it.each([
  ["await", Promise.resolve({ type: "string" })],
  ["parsed document", Buffer.from('{"type":"string"}')],
  ["parsed document", new URL("file:///schema.json")],
  ["default export", Object.defineProperty({ default: { type: "string" } }, Symbol.toStringTag, { value: "Module" })],
  ["name one schema", { openapi: "3.0.3", paths: {}, components: {} }],
  ["toJsonSchema", t.string],
  ["toJsonSchema", z.string()],
])("refuses what only looks like a schema, and says: %s", (advice, mistake) => {
  expect(() => fromJsonSchema(mistake)).toThrow(advice);
  const error = errorOf(() => fromJsonSchema({ properties: { a: mistake } }));
  expect([error.code, error.path]).toEqual(["UnsupportedSchema", ["properties", "a"]]);
});

it("takes an OpenAPI document that names one of its schemas", () => {
  const document = { openapi: "3.0.3", components: { schemas: { Id: { type: "string" } } } };
  const schema = { ...document, $ref: "#/components/schemas/Id" };
  expect([reads(schema, '"a"'), reads(schema, "1")]).toEqual([true, false]);
});

it.each(["^\\p{L}\\h$", "^\\p{Alnum}$", "^\\u{41}\\h$", "^\\pL\\h$"])(
  "refuses the pattern %s, and does not read it as letters",
  (pattern) => {
    expect(codeOf(() => fromJsonSchema({ pattern }))).toBe("UnsupportedSchema");
  },
);

it.each(["^\\pL+$", "^[\\pL]+$", "^[\\p{L}-.]+$", "^[_-\\p{L}]+$"])("reads the property in %s", (pattern) => {
  expect([reads({ pattern }, '"é"'), reads({ pattern }, '"{1}"')]).toEqual([true, false]);
});
