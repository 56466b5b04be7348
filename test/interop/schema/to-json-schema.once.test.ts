import Ajv7 from "ajv";
import Ajv2020 from "ajv/dist/2020.js";
import { describe, expect, it } from "vitest";
import { safeParse, t } from "zigjson";
import { fromJsonSchema, toJsonSchema } from "zigjson/schema";
import { standardJsonSchema } from "../../../ts/factories/standard-props/json-schema-export.ts";
import { codeOf } from "../../support/errors.ts";

const Tree = t.struct({ kids: t.array(t.recursive(() => Tree)) });
const Keys = t.struct({ maxAge: t.field(t.u8, { aliases: ["age"] }), a: t.optional(t.bool) }, { rename: "snake_case" });

/** A type, values that it reads, and values that it refuses. */
const CASES = {
  u8: [t.u8, [0, 255], [-1, 256, 1.5, "1"]],
  u64: [t.u64, [0, 2 ** 63], [-1, 2 ** 64]],
  quoted: [t.quoted(t.i32), [1, "-12"], ["", "12x", null]],
  enum: [t.enum({ low: 1, high: "h" }), [1, "h"], ["low", 2]],
  "open enum": [t.enum(["a"], { fallback: "other" }), ["a", "b"], [[]]],
  "nullable enum": [t.nullable(t.enum(["a", "b"])), ["a", null], ["c"]],
  "nullable check": [t.nullable(t.check(t.u8, { min: 2, max: 300 })), [null, 2, 255], [1, 256]],
  text: [t.check(t.string, { minLength: 2, pattern: /^a/ }), ["ab"], ["a", "ba"]],
  "pattern with a flag": [t.check(t.string, { pattern: /^a/i }), ["A"], [1]],
  "two patterns": [t.check(t.check(t.string, { pattern: "a" }), { pattern: "b" }), ["ab"], ["a", "b"]],
  "rules on a hook's result": [t.check(t.custom(t.string, { parse: (s) => s + s }), { minLength: 2 }), ["a"], [1]],
  list: [t.check(t.array(t.bool), { maxLength: 1 }), [[], [true]], [[true, true], [1]]],
  tuple: [t.tuple([t.string, t.f64]), [["a", 1]], [["a"], ["a", 1, 1], [1, 1]]],
  "empty tuple": [t.tuple([]), [[]], [[1]]],
  map: [t.map(t.u8, t.bool), [{ 1: true }], [{ a: true }, { 1: 1 }]],
  keys: [Keys, [{ max_age: 1 }, { age: 1, a: true }], [{}, { maxAge: 1 }, { max_age: 1, age: 1 }]],
  open: [t.struct({ a: t.u8 }, { unknownFields: "ignore" }), [{ a: 1, b: 1 }], [{ b: 1 }]],
  tagged: [t.taggedUnion({ a: t.u8, b: t.void }), [{ a: 1 }, { b: {} }], [{}, { a: 1, b: {} }]],
  discriminated: [
    t.discriminated("k", { a: t.struct({ x: t.u8 }), b: t.void }),
    [{ k: "a", x: 1 }, { k: "b" }],
    [{ k: "a" }],
  ],
  recursive: [Tree, [{ kids: [{ kids: [] }] }], [{ kids: [{}] }]],
  "recursive below the top": [t.array(Tree), [[{ kids: [{ kids: [] }] }]], [[{ kids: [[]] }]]],
  columns: [t.columns(t.struct({ x: t.f64 })), [[{ x: 1 }]], [{ x: [1] }]],
};

describe.each([
  ["draft-2020-12", Ajv2020],
  ["draft-07", Ajv7],
])("the %s export, judged by Ajv", (target, Ajv) => {
  it.each(Object.entries(CASES))("%s", (_, [type, good, bad]) => {
    const schema = JSON.parse(JSON.stringify(standardJsonSchema(type).input({ target })));
    const validate = new Ajv({ strict: false }).compile(schema);
    expect(good.filter((value) => !validate(value))).toEqual([]);
    expect(bad.filter((value) => validate(value))).toEqual([]);
  });
});

it("writes defaults as JSON, and keeps a key named __proto__", () => {
  const level = t.field(t.enum({ low: 1, high: 2 }), { default: "high", name: "__proto__" });
  const { properties, required } = toJsonSchema(t.struct({ level, id: t.field(t.bigint, { default: 1n }) }));
  expect(JSON.stringify(properties)).toBe(
    '{"__proto__":{"type":"number","enum":[1,2],"default":2},"id":{"type":"integer","default":1}}',
  );
  expect(required).toBeUndefined();
});

it("describes the output under field names, and refuses one that is not JSON", () => {
  const target = "draft-2020-12";
  const type = t.struct({ mime: t.field(t.string, { name: "content-type", default: "text/plain" }) });
  expect(standardJsonSchema(type).output({ target })).toMatchObject({ properties: { mime: {} }, required: ["mime"] });
  expect(codeOf(() => standardJsonSchema(t.date).output({ target }))).toBe("UnsupportedSchema");
  expect(codeOf(() => standardJsonSchema(t.u8).input({ target: "draft-03" }))).toBe("UnsupportedSchema");
});

it("does not write out a shared part without end", () => {
  let type = t.u8;
  for (let level = 0; level < 40; level++) type = t.struct({ a: t.optional(type), b: t.optional(type) });
  const schema = toJsonSchema(type);
  expect(JSON.stringify(schema).length).toBeLessThan(500_000);
  const imported = fromJsonSchema(schema);
  const nested = (end) => `${'{"b":'.repeat(40)}${end}${"}".repeat(40)}`;
  expect([safeParse(imported, nested(255)).ok, safeParse(imported, nested(256)).ok]).toEqual([true, false]);
});
