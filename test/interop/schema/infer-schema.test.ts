import Ajv2020 from "ajv/dist/2020.js";
import { expect, it } from "vitest";
import { parse, stringify, t } from "zigjson";
import { fromJsonSchema, generateTypeScript, inferSchema } from "zigjson/schema";
import { codeOf } from "../../support/errors.ts";
import { seededRandom } from "../../support/random.ts";
import { loadGenerated } from "./load-generated.ts";
import { randomValue } from "./random-schemas.ts";

function infer(...samples) {
  const { $schema, ...schema } = inferSchema(
    samples.map((one) => (typeof one === "string" ? one : JSON.stringify(one))),
  );
  return schema;
}

const withKeys = (count, key, value) => Object.fromEntries(Array.from({ length: count }, (_, at) => [key(at), value]));
const letters = (at) => String.fromCharCode(103 + (at % 20), 103 + Math.floor(at / 20));

it("finds optional and nullable fields", () => {
  expect(infer({ id: 1, note: null }, { id: 2, note: "a", tags: [] }, { id: 3, note: "b", tags: [true] })).toEqual({
    type: "object",
    properties: {
      id: { type: "integer" },
      note: { type: ["string", "null"] },
      tags: { type: "array", items: { type: "boolean" } },
    },
    required: ["id", "note"],
  });
});

it.each([
  [["1", "-9007199254740991"], { type: "integer" }],
  [["1", "9007199254740993"], { type: "integer", format: "int64" }],
  [["18446744073709551615"], { type: "integer", format: "uint64" }],
  [["-1", "18446744073709551615"], { type: "integer", format: "bigint" }],
  [["1", "2.5"], { type: "number" }],
  [["10.0"], { type: "number" }],
])("tells the numbers %j apart", (samples, expected) => {
  expect(infer(...samples)).toEqual(expected);
});

it.each([
  ["numbers", [{ 17: "a", 23: "b" }]],
  ["dates", [{ "2001-02-03": "a" }]],
  ["UUIDs", [{ "123e4567-e89b-12d3-a456-426614174000": "a" }]],
  ["many words", [withKeys(40, letters, "a")]],
  [
    "words that never recur",
    [
      { ann: "a", bo: "a" },
      { cy: "a", di: "a" },
      { ed: "a", flo: "a" },
    ],
  ],
])("finds a dictionary whose keys are %s", (_, samples) => {
  expect(infer(...samples)).toEqual({ type: "object", additionalProperties: { type: "string" } });
});

it.each([
  ["a few fields of one type", [{ street: "a", city: "b", line2: "c" }]],
  ["many fields that recur", [withKeys(40, letters, "a"), withKeys(40, letters, "b")]],
  ["many fields of several types", [{ ...withKeys(40, letters, "a"), id: 1 }]],
])("keeps a struct with %s", (_, samples) => {
  expect(infer(...samples).required).toEqual(Object.keys(samples[0]));
});

it("merges the values of a dictionary", () => {
  expect(infer({ 1: { a: 1 }, 2: { a: 1, b: 1 } }).additionalProperties.required).toEqual(["a"]);
});

it("keeps a key named __proto__", () => {
  expect(Object.keys(infer('{"__proto__":1}').properties)).toEqual(["__proto__"]);
});

it("gives a schema that Ajv finds every sample to fit", () => {
  const random = seededRandom(3);
  const ajv = new Ajv2020({ allowUnionTypes: true });
  for (let round = 0; round < 100; round++) {
    const samples = [randomValue(random, 3), ...random.list(4, () => randomValue(random, 3))];
    const validate = ajv.compile(inferSchema(samples.map((sample) => Buffer.from(JSON.stringify(sample)))));
    expect(samples.filter((sample) => !validate(sample))).toEqual([]);
  }
});

it("refuses no samples, a lone document and bad JSON", () => {
  expect(() => inferSchema([])).toThrow("at least one");
  expect(() => inferSchema("[1]")).toThrow("a list of documents");
  expect(codeOf(() => inferSchema(["[1"]))).toBe("UnexpectedEndOfInput");
});

it("takes no object for a dictionary, on request", () => {
  const samples = ['[{"seen":{"2001-02-03":4}}]'];
  expect(inferSchema(samples).items.properties.seen.additionalProperties).toEqual({ type: "integer" });
  expect(inferSchema(samples, { dictionaries: false }).items.properties.seen.required).toEqual(["2001-02-03"]);
  expect(() => inferSchema(samples, { dictionary: false })).toThrow('did you mean "dictionaries"');
});

it.each([
  ['{"v":9007199254740993}', '{"v":0.5}', '{"v":2}'],
  ['[[1850000000000000001,"a",9.5]]'],
  ["[-9007199254740993,0.5,null,[18446744073709551615,0.1]]"],
  ["[123456789012345678901234567890,-0.5]"],
  [JSON.stringify(withKeys(32, letters, 0.5)).replace("{", '{"id":1850000000000000001,')],
])("keeps a large integer among decimals exact: %s", (...samples) => {
  const schema = inferSchema(samples);
  for (const type of [fromJsonSchema(schema), loadGenerated(generateTypeScript(schema)).Root]) {
    for (const sample of samples) {
      expect(parse(type, sample)).toEqual(parse(t.any, sample));
      expect(stringify(type, parse(type, sample))).toBe(sample);
    }
  }
});

it("lets a large decimal stand beside a large integer", () => {
  const sample = "[9007199254740993,9007199254740993.5,1.5e300]";
  const schema = inferSchema([sample]);
  for (const type of [fromJsonSchema(schema), loadGenerated(generateTypeScript(schema)).Root]) {
    const [id, ...decimals] = parse(type, sample);
    expect([id, ...decimals.map(Number)]).toEqual([9007199254740993n, 9007199254740994, 1.5e300]);
  }
});
