// What published schemas do that the official suite does not.

import { Validator } from "@cfworker/json-schema";
import Ajv7 from "ajv";
import { describe, expect, it } from "vitest";
import { parse, safeParse, stringify } from "zigjson";
import { fromJsonSchema, toJsonSchema } from "zigjson/schema";
import { errorOf } from "../../support/errors.ts";
import { rounds, seededRandom } from "../../support/random.ts";
import { randomSchema, randomValue } from "./random-schemas.ts";

const DRAFT_4 = "http://json-schema.org/draft-04/schema#";
const DRAFT_7 = "http://json-schema.org/draft-07/schema#";
const accepts = (type, value) => safeParse(type, JSON.stringify(value)).ok;

it.each([
  ["const in draft 4", { $schema: DRAFT_4, oneOf: [{ const: "a" }, { const: "b" }] }, "a", "c"],
  [
    "the dialect of OpenAPI 3.1",
    { $schema: "https://spec.openapis.org/oas/3.1/dialect/2024-11-10", type: "null" },
    null,
    1,
  ],
  ["an allOf that holds itself", { type: "object", allOf: [{ $ref: "#" }, { required: ["a"] }] }, { a: 1 }, {}],
  ["an anyOf that holds itself", { anyOf: [{ type: "string" }, { $ref: "#" }] }, "", 1],
  ["a dependency that holds its own schema", { type: "object", dependencies: { a: { $ref: "#" } } }, {}, 1],
  ["a % in a pointer", { $ref: "#/$defs/100%", $defs: { "100%": { type: "null" } } }, null, 1],
  ["a loose escape beside a Unicode class", { pattern: "^[\\p{L}\\_]+$" }, "é_", "{"],
  ["a pattern that the flag u cannot say", { not: { pattern: "^(?=A)+A" } }, "B", "A"],
  ["an integer beyond 2^53 under not", { not: { multipleOf: 2 } }, 1, 2 ** 60],
  ...[DRAFT_4, "https://json-schema.org/draft-06/schema", DRAFT_7]
    .concat(["2019-09", "2020-12"].map((draft) => `https://json-schema.org/draft/${draft}/schema`))
    .map(($ref) => [$ref, { $ref }, { properties: { a: { minLength: 1 } } }, { properties: { a: { minLength: -1 } } }]),
])("reads %s", (_, schema, good, bad) => {
  expect([good, bad].map((value) => accepts(fromJsonSchema(schema), value))).toEqual([true, false]);
});

it("keeps the $id beside a $ref at the top", () => {
  const schema = { $schema: DRAFT_7, $id: "https://example.com/a/top.json", $ref: "part.json" };
  const type = fromJsonSchema(schema, { remotes: { "https://example.com/a/part.json": { type: "string" } } });
  expect([accepts(type, ""), accepts(type, 1)]).toEqual([true, false]);
});

it("names the document and the pointer of what it cannot take", () => {
  const remotes = { "https://example.com/part": { properties: { "a/b": { minimum: "1" } } } };
  expect(errorOf(() => fromJsonSchema({ $ref: "https://example.com/part" }, { remotes })).message).toContain(
    "in https://example.com/part#/properties/a~1b/minimum, minimum must be a number",
  );
});

it.each([
  ["email", "a@example.com", "a"],
  ["date-time", "2001-02-03T04:05:06Z", "2001-02-30T04:05:06Z"],
  ["uri-reference", "../a", "a b"],
  ["regex", "^\\_", "("],
])("enforces the format %s on request, in types and beside them", (format, good, bad) => {
  for (const schema of [{ format }, { if: false, else: { format } }]) {
    const type = fromJsonSchema(schema, { formats: true });
    expect([accepts(type, good), accepts(type, 1), accepts(fromJsonSchema(schema), bad)]).toEqual([true, true, true]);
    expect(errorOf(() => parse(type, JSON.stringify(bad))).code).toBe("InvalidFormat");
  }
  expect(accepts(fromJsonSchema({ format: "constructor" }, { formats: true }), bad)).toBe(true);
});

describe("a fault", () => {
  it("is listed with the others, at its own value, and without that value", () => {
    const type = fromJsonSchema({ patternProperties: { "^a": { items: { properties: { b: { enum: [1] } } } } } });
    const { issues } = safeParse(type, '{"a":[\n{"b":"s3cr3t"},\n{"b":1},\n {"b":2}]}', { allErrors: true }).error;
    expect(issues.map(({ path, line, column, message }) => [path, line, column, message])).toEqual([
      [["a", 0, "b"], 2, 6, "expected 1"],
      [["a", 2, "b"], 4, 7, "expected 1"],
    ]);
  });

  it("at an exclusive bound says that the value must be greater", () => {
    for (const schema of [
      { type: "number", exclusiveMinimum: 0 },
      { if: false, else: { exclusiveMinimum: 0 } },
    ]) {
      expect(errorOf(() => parse(fromJsonSchema(schema), "0")).message).toContain("greater than 0");
    }
  });

  it("in a choice is that of the arm that the tag names", () => {
    const arm = (kind, type) => ({ properties: { kind: { const: kind }, size: { type } } });
    const type = fromJsonSchema({ properties: { id: {} }, oneOf: [arm("a", "string"), arm("b", "integer")] });
    expect(errorOf(() => parse(type, '{"kind":"b","size":""}')).path).toEqual(["size"]);
  });
});

it("judges a recursive oneOf without trying each arm at each level", () => {
  const arm = (key) => ({ properties: { next: { $ref: "#" } }, not: { required: [key] } });
  const type = fromJsonSchema({ type: "object", oneOf: [arm("a"), arm("b"), arm("c")] });
  const nested = (end) => `${'{"a":1,"b":1,"next":'.repeat(100)}${end}${"}".repeat(100)}`;
  expect(['{"b":1,"c":1}', '{"b":1}', "1"].map((end) => safeParse(type, nested(end)).ok)).toEqual([true, false, false]);
});

it("agrees with a second validator on what is unevaluated", () => {
  const random = seededRandom(16);
  for (let round = 0; round < rounds(150); round++) {
    const parts = { allOf: [randomSchema(random, 2)], anyOf: [randomSchema(random, 2), randomSchema(random, 1)] };
    const schema = { ...parts, unevaluatedProperties: { type: "integer" }, unevaluatedItems: { type: "string" } };
    const [type, judge] = [fromJsonSchema(schema), new Validator(structuredClone(schema), "2020-12")];
    for (const value of Array.from({ length: 10 }, () => randomValue(random))) {
      expect(accepts(type, value), JSON.stringify([schema, value])).toBe(judge.validate(value).valid);
    }
  }
});

it("is exported with all its rules, as draft 7 too", () => {
  const random = seededRandom(17);
  const ajv = new Ajv7({ strict: false, validateSchema: false, code: { optimize: false } });
  for (let round = 0; round < rounds(100); round++) {
    const schema = randomSchema(random);
    const type = fromJsonSchema(schema);
    const judge = ajv.compile(type["~standard"].jsonSchema.input({ target: "draft-07" }));
    for (const value of Array.from({ length: 10 }, () => randomValue(random))) {
      expect(judge(value), JSON.stringify([schema, value])).toBe(accepts(type, value));
    }
  }
  const bounded = { type: "number", exclusiveMinimum: 0, multipleOf: 0.5 };
  expect(toJsonSchema(fromJsonSchema(bounded))).toMatchObject(bounded);
  expect(toJsonSchema(fromJsonSchema({ type: "string", format: "email" }, { formats: true })).format).toBe("email");
});

it("exports an integer as it was written", () => {
  const integer = { type: "integer", minimum: 1, format: "int64" };
  expect(toJsonSchema(fromJsonSchema(integer), { target: "openapi-3.0" })).toEqual(integer);
});

it("makes only the types that input reaches", () => {
  let looks = 0;
  // A type is made from a schema's annotations too, which reading it does not look at.
  const watched = () => Object.defineProperty({ type: "string" }, "examples", { get: () => void looks++ });
  const part = () => ({ type: "object", properties: { a: watched() } });
  const properties = Object.fromEntries(Array.from({ length: 2000 }, (_, at) => [`k${at}`, part()]));
  const type = fromJsonSchema({ type: "object", properties });
  expect([accepts(type, { k1999: { a: "" } }), accepts(type, { k1998: { a: 1 } })]).toEqual([true, false]);
  expect(looks).toBeLessThan(50);
});

it("writes through a cycle among the types that were made late", () => {
  const link = (at) => ({ $ref: `#/$defs/${Math.min(at, 99)}` });
  const $defs = { ...Array.from({ length: 100 }, (_, at) => ({ type: "object", properties: { next: link(at + 1) } })) };
  const type = fromJsonSchema({ ...link(0), $defs });
  const json = `${'{"next":'.repeat(120)}{}${"}".repeat(120)}`;
  expect(stringify(type, parse(type, json))).toBe(json);
});
