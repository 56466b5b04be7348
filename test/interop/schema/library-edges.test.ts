// Where a library's schema is more than a tree of its stock parts.

import { type } from "arktype";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { parse, safeParse, stringify, t } from "zigjson";
import { fromJsonSchema, fromStandardSchema, toJsonSchema } from "zigjson/schema";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod/v3";
import { codeOf } from "../../support/errors.ts";

describe("a recursive zod schema", () => {
  const byLazy = () => z.object({ next: z.lazy(byLazy).optional() });
  const byGetter = () =>
    z.object({
      get next() {
        return byGetter().optional();
      },
    });

  it.each([byLazy, byGetter])("may come from a factory, and still works itself", (factory) => {
    const schema = factory();
    const value = { next: { next: {} } };
    expect([parse(fromStandardSchema(schema), JSON.stringify(value)), schema.parse(value)]).toEqual([value, value]);
  });

  it("may point forward", () => {
    const schema = z.object({ inner: z.lazy(() => Later).optional() });
    const imported = t.struct({ outer: fromStandardSchema(schema) });
    const Later = z.array(z.string());
    expect(parse(imported, '{"outer":{"inner":["a"]}}').outer).toEqual(schema.parse({ inner: ["a"] }));
    expect(safeParse(imported, '{"outer":{"inner":[1]}}').ok).toBe(false);
  });
});

it.each([
  z.union([z.object({ a: z.number() }), z.object({})]),
  z.union([z.array(z.number()), z.object({ a: z.number() }).nullable(), z.lazy(() => z.object({}))]),
  v.union([v.object({ a: v.number() }), v.object({ b: v.optional(v.string()) })]),
])("gives the error for a repeated key or 1e999 in a union, and not another arm", (schema) => {
  const imported = fromStandardSchema(schema);
  expect(parse(imported, '{"a":1}')).toEqual({ a: 1 });
  const codes = ['{"a":1,"a":2}', '{"a":1e999}'].map((json) => codeOf(() => parse(imported, json)));
  expect(codes).toEqual(["DuplicateField", "Overflow"]);
});

it.each([
  [z.string().optional(), {}],
  [z.string().transform(Number).nullish(), {}],
  [z.string().default("d"), { a: "d" }],
  [
    z
      .string()
      .default("d")
      .transform((text) => text.length),
    { a: 1 },
  ],
  [mini.optional(mini.string()), {}],
  [z3.string().optional(), {}],
  [z3.string().default("d"), { a: "d" }],
  [v.optional(v.string()), {}],
  [v.optional(v.string(), () => "d"), { a: "d" }],
])("is optional as a field, or has its default, if the schema says so", (schema, expected) => {
  const Row = t.struct({ a: fromStandardSchema(schema) });
  expect(parse(Row, "{}")).toStrictEqual(expected);
  expect(safeParse(Row, '{"a":true}').ok).toBe(false);
});

const caught = z.string().catch("x");

it.each([caught, caught.optional(), caught.nullable(), z.string().optional().catch("x"), z.int().default(1).catch(2)])(
  "gives what zod gives for a missing field with a catch",
  (a) => {
    expect(parse(t.struct({ a: fromStandardSchema(a) }), "{}")).toStrictEqual(z.object({ a }).parse({}));
  },
);

it.each([z, mini])("writes a codec, also one that encodes to null", (library) => {
  const codec = library.codec(library.nullable(library.number()), library.string(), {
    decode: (number) => String(number ?? "none"),
    encode: (text) => (text === "none" ? null : Number(text)),
  });
  expect(stringify(fromStandardSchema(library.array(codec)), ["none", "2"])).toBe("[null,2]");
});

describe("the verdict is the library's own", () => {
  it("when issues is null", () => {
    const schema = { "~standard": { version: 1, vendor: "own", validate: (value) => ({ value, issues: null }) } };
    expect(parse(fromStandardSchema(schema), "1")).toBe(1);
  });

  it("when valibot's ~run is overridden", () => {
    const shout = (dataset) => ({ typed: true, value: `${dataset.value}!` });
    const schemas = [
      { ...v.string(), "~run": shout },
      Object.assign(v.pipe(v.string(), v.minLength(1)), { "~run": shout }),
      v.pipe(v.string(), { ...v.minLength(1), "~run": shout }),
    ];
    for (const schema of schemas) {
      expect([parse(fromStandardSchema(schema), '"a"'), parse(fromStandardSchema(v.array(schema)), '["a"]')]).toEqual([
        "a!",
        ["a!"],
      ]);
    }
  });
});

it.each([
  z.array(z.object({ b: z.number() })).refine(() => true),
  z3.array(z3.object({ b: z3.enum(["x"]) })),
  v.pipe(
    v.array(v.object({ b: v.number() })),
    v.check(() => true),
  ),
  type({ b: "1" }).array(),
  z.array(z.object({ b: z.any().refine(() => false, { error: ({ input }) => `${input} is bad` }) })).refine(() => true),
])("lists each of a library's issues at its own value, and without that value", (schema) => {
  const { issues } = safeParse(fromStandardSchema(schema), '[{"b":"s3cr3t"},\n{"b":"s3cr3t"}]', {
    allErrors: true,
  }).error;
  expect(issues.map(({ path, line, column }) => [path, line, column])).toEqual([
    [[0, "b"], 1, 7],
    [[1, "b"], 2, 6],
  ]);
  expect(JSON.stringify(issues)).not.toContain("s3cr3t");
});

it.each([
  ['Expected string, received { password: "s3cr3t"; }', "Expected string"],
  ["Expected string, received 42", "Expected string"],
  ["Expected string, received object", "Expected string, received object"],
  ['Unrecognized key: "a\nb"', 'Unrecognized key: "a\\u000ab"'],
])("lists the message %j as %j", (message, listed) => {
  const schema = { "~standard": { version: 1, vendor: "own", validate: () => ({ issues: [{ message }] }) } };
  expect(safeParse(fromStandardSchema(schema), "{}").error.issues).toMatchObject([{ message: listed }]);
});

it("exports the rules, formats and descriptions that zod runs", () => {
  const Tree = z.object({ kids: z.array(z.lazy(() => Tree)) }).refine(() => true);
  const schema = z.object({ email: z.email().describe("Where to write."), age: z.int().min(13), tree: Tree });
  const exported = toJsonSchema(fromStandardSchema(schema));
  expect(exported.properties).toMatchObject({
    email: { type: "string", format: "email", description: "Where to write." },
    age: { type: "integer", minimum: 13 },
  });
  const withKid = (kid) => JSON.stringify({ email: "a@example.com", age: 13, tree: { kids: [kid] } });
  expect([{ kids: [] }, {}].map((kid) => safeParse(fromJsonSchema(exported), withKid(kid)).ok)).toEqual([true, false]);
});

it.each([
  [mini.email().check(mini.describe("To.")), { type: "string", format: "email", description: "To." }],
  [mini.string().check(mini.length(2), mini.regex(/^[\w-.]/)), { minLength: 2, maxLength: 2, pattern: "^[\\w\\x2d.]" }],
  [mini.int32().check(mini.gt(1), mini.lte(9)), { type: "integer", exclusiveMinimum: 1, maximum: 9 }],
  [v.pipe(v.string(), v.url(), v.maxLength(9), v.maxLength(5)), { type: "string", format: "uri", maxLength: 5 }],
  [
    v.pipe(v.number(), v.minValue(1), v.ltValue(4), v.multipleOf(2)),
    { minimum: 1, exclusiveMaximum: 4, multipleOf: 2 },
  ],
  [v.pipe(v.number(), v.integer()), { type: "integer" }],
])("exports the checks of a library that has no converter", (schema, keywords) => {
  expect(toJsonSchema(fromStandardSchema(schema))).toMatchObject(keywords);
});

it("exports no check that JSON Schema would read otherwise", () => {
  const schemas = [
    mini.string().check(mini.regex(/a/i)),
    v.pipe(v.string(), v.minValue("5")),
    mini.number().check(mini.lte(Infinity)),
  ];
  const keywords = schemas.map((schema) => Object.keys(toJsonSchema(fromStandardSchema(schema))));
  expect(keywords).toEqual(schemas.map(() => ["$schema", "type"]));
});
