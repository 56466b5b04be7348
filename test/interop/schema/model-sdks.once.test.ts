// Exported schemas, as the SDKs of two language models rewrite them before sending. Nothing is sent.

import { betaStandardSchemaOutputFormat } from "@anthropic-ai/sdk/helpers/beta/standard-schema";
import { jsonSchemaOutputFormat } from "@anthropic-ai/sdk/helpers/json-schema";
import Ajv2020 from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { standardResponseFormat } from "openai/helpers/standard-schema";
import { describe, expect, it } from "vitest";
import { parse, t } from "zigjson";
import { toJsonSchema } from "zigjson/schema";

const ajv = addFormats(new Ajv2020({ strict: false, validateSchema: false }));
const Tree = t.struct({ kids: t.array(t.recursive(() => Tree)) });
const Place = t.meta(t.struct({ city: t.string }), { id: "Place" });

/** A field's type, a value that a model may give for it, and one that it may not. */
const FIELDS = {
  date: [t.date, "2001-02-03T04:05:06Z", 1],
  "nullable date": [t.nullable(t.dateIn("Z")), null, 1],
  alias: [t.field(t.u8, { aliases: ["other"] }), 1, "1"],
  "optional alias": [t.field(t.nullish(t.u8), { aliases: ["other"] }), null, "1"],
  default: [t.field(t.i64, { default: 1n }), 2, "2"],
  bytes: [t.bytes, "AAEC", 1],
  bounds: [t.check(t.f64, { gt: 0, max: 1 }), 0.5, "a"],
  "several patterns": [t.check(t.check(t.string, { startsWith: "a", endsWith: "b" }), { includes: "-" }), "a-b", 1],
  format: [t.email, "a@example.com", 1],
  enum: [t.nullable(t.enum(["a", "b"])), "a", "c"],
  list: [t.check(t.array(t.bool), { minLength: 2 }), [true, false], [1, 2]],
  union: [t.union([t.string, t.u8]), 1, true],
  discriminated: [t.discriminated("k", { a: t.struct({ x: t.u8 }), b: t.void }), { k: "a", x: 1 }, { k: "c" }],
  named: [t.meta(Place, { description: "Where" }), { city: "Oslo" }, {}],
  recursive: [Tree, { kids: [{ kids: [] }] }, { kids: [{}] }],
};

const strict = (type, options?) => toJsonSchema(type, { target: "strict", ...options });

/** Each gives the schema that would be sent. */
const HELPERS = {
  "Anthropic, given the type": (type) => betaStandardSchemaOutputFormat(type).schema,
  "Anthropic, given draft 2020-12": (type) => jsonSchemaOutputFormat(toJsonSchema(type)).schema,
  "Anthropic, given strict": (type) => jsonSchemaOutputFormat(strict(type, { bounds: "describe" })).schema,
  "OpenAI, given strict": (type) => standardResponseFormat(type, "answer", { schema: strict(type) }).json_schema.schema,
};

describe.each(Object.entries(HELPERS))("%s", (_, schemaFor) => {
  it.each(Object.entries(FIELDS))("sends a schema that a right answer fits: %s", (_, [field, good, bad]) => {
    const type = t.struct({ field });
    const validate = ajv.compile(schemaFor(type));
    expect([good, bad].map((value) => validate({ field: value }))).toEqual([true, false]);
    expect(parse(type, JSON.stringify({ field: good }))).toHaveProperty("field");
  });
});

it("leaves both SDKs nothing to change in a strict schema", () => {
  const type = t.struct({ note: t.optional(t.string), score: t.u8, home: t.optional(Place) });
  const schema = strict(type, { nullAsMissing: true, bounds: "describe" });
  expect(jsonSchemaOutputFormat(schema).schema).toEqual(schema);
  expect(standardResponseFormat(type, "answer", { schema }).json_schema.schema).toEqual(schema);
});

it("lets both SDKs parse an answer with the type itself", () => {
  const type = t.struct({ at: t.date, score: t.u8 });
  for (const read of [betaStandardSchemaOutputFormat(type).parse, standardResponseFormat(type, "answer").$parseRaw]) {
    expect(read('{"at":"2001-02-03T04:05:06Z","score":1}')).toEqual({ at: new Date("2001-02-03T04:05:06Z"), score: 1 });
    expect(() => read('{"at":"2001-02-03T04:05:06Z","score":256}')).toThrow("score");
  }
});
