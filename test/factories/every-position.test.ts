// Each of these types must work wherever a type can stand, and in every call that takes one.

import Ajv2020 from "ajv/dist/2020.js";
import { describe, expect, it } from "vitest";
import { decode, is, parse, parseFromSlice, safeDecode, safeParse, stringify, t } from "zigjson";
import { toJsonSchema } from "zigjson/schema";
import { parseLines, parsePartials } from "zigjson/stream";
import { codeOf, errorOf, outcomeOf } from "../support/errors.ts";

enum Level {
  Low = 1,
  High = "high",
}

const Tree = t.rename(t.struct({ subTrees: t.array(t.recursive(() => Tree)) }), "snake_case");
const Card = t.struct({ last4: t.string });
const Checked = t.check(t.struct({ n: t.u8 }), { test: ({ n }) => n > 0 });
const Boxed = t.custom(t.struct({ n: t.u8 }), { parse: ({ n }) => [n], stringify: ([n]) => ({ n }) });

/** A type, a text as it is written, its value, and a text that is refused. */
const TYPES = {
  nativeEnum: [t.nativeEnum(Level), "1", Level.Low, '"Low"'],
  "a struct's rest": [
    t.struct({ a: t.bool }, { rest: t.u64 }),
    '{"a":true,"b":2}',
    { a: true, b: 2n },
    '{"a":true,"b":""}',
  ],
  "a tuple's rest": [t.tuple([t.string], { rest: t.u8 }), '["a",1,2]', ["a", 1, 2], '["a",1,"b"]'],
  "an optional element": [t.tuple([t.u8, t.optional(t.u8)]), "[1]", [1], "[1,2,3]"],
  "a record's keys": [t.record(t.u8, { keys: t.enum(["a", "b"]) }), '{"b":1}', { b: 1 }, '{"c":1}'],
  "a union as an arm": [
    t.discriminated("kind", { pay: t.discriminated("via", { card: Card }) }),
    '{"kind":"pay","via":"card","last4":"1"}',
    { kind: "pay", via: "card", last4: "1" },
    '{"kind":"pay","via":"cash"}',
  ],
  "a check as an arm": [t.discriminated("k", { a: Checked }), '{"k":"a","n":1}', { k: "a", n: 1 }, '{"k":"a"}'],
  "a hook as an arm": [t.discriminated("k", { a: Boxed }), '{"k":"a","n":1}', [1], '{"k":"b","n":1}'],
  rename: [
    Tree,
    '{"sub_trees":[{"sub_trees":[]}]}',
    { subTrees: [{ subTrees: [] }] },
    '{"sub_trees":[{"subTrees":[]}]}',
  ],
  withSource: [t.withSource(t.array(t.u8)), "[1,2]", { value: [1, 2], source: "[1,2]" }, "[-1]"],
  "a quoted bool": [t.quoted(t.bool), '"false"', false, '"no"'],
  webUrl: [t.webUrl, '"https://a.example/Zürich?p[s]=5"', "https://a.example/Zürich?p[s]=5", '"javascript:a"'],
};

/** What makes the type, the text and the value around another. */
const POSITIONS = [
  [(type) => type, (text) => text, (value) => value],
  [(x) => t.struct({ x: t.optional(x) }), (text) => `{"x":${text}}`, (x) => ({ x })],
  [(type) => t.array(t.nullable(type)), (text) => `[${text},null]`, (value) => [value, null]],
  [(type) => t.map(t.u8, type), (text) => `{"1":${text}}`, (value) => new Map([[1, value]])],
  [(type) => t.union([t.null, t.tuple([type])]), (text) => `[${text}]`, (value) => [value]],
  [(rest) => t.struct({}, { rest }), (text) => `{"x":${text}}`, (x) => ({ x })],
];

async function lastOf(values) {
  let last: unknown;
  for await (const value of values) last = value;
  return last;
}

describe.each(Object.entries(TYPES))("%s", (_, [inner, good, result, bad]) => {
  it.each(POSITIONS)("in position %#", async (typeAround, textAround, valueAround) => {
    const [type, text, value, refused] = [typeAround(inner), textAround(good), valueAround(result), textAround(bad)];
    using lazy = parseFromSlice(t.value, text);
    const streamed = await Promise.all([parseLines, parsePartials].map((read) => lastOf(read(type, [...text]))));
    for (const each of [parse(type, text), decode(type, JSON.parse(text)), lazy.value.unpack(type), ...streamed]) {
      expect(each).toStrictEqual(value);
    }
    expect([stringify(type, value), is(type, value)]).toEqual([text, true]);
    const { code, path } = safeParse(type, refused).error;
    expect(safeDecode(type, JSON.parse(refused)).error).toMatchObject({ code, path });
    const fits = new Ajv2020({ strict: false }).compile(toJsonSchema(type));
    expect([text, refused].map((each) => fits(JSON.parse(each)))).toEqual([true, false]);
  });
});

it("t.enum does not read the reverse mapping of a TypeScript enum", () => {
  expect([outcomeOf(t.enum(Level), '"Low"'), outcomeOf(t.enum(Level), "1")]).toEqual(["InvalidEnumTag", "Low"]);
});

it("t.rename leaves a struct its own style", () => {
  const Outer = t.struct({ myPart: t.struct({ myName: t.u8 }, { rename: "kebab-case" }) });
  expect(stringify(t.rename(Outer, "snake_case"), { myPart: { myName: 1 } })).toBe('{"my_part":{"my-name":1}}');
});

it("t.url names the character and t.webUrl, which refuses space and controls", () => {
  expect(errorOf(() => parse(t.url, '"https://example.com/rows?page[size]=5"')).message).toMatch(/"\[".*t\.webUrl/);
  for (const url of ["https://a.example/a b", " https://a.example", "https://a.example/\n", "https://", "ftp://a"]) {
    expect(codeOf(() => decode(t.webUrl, url))).toBe("InvalidFormat");
  }
});

it("nullAsMissing applies only where a key may be missing and null is no value", () => {
  const Job = t.struct({ retries: t.field(t.u8, { default: 3 }), note: t.optional(t.string), by: t.nullish(t.string) });
  const [text, options] = ['{"retries":null,"note":null,"by":null}', { nullAsMissing: true }];
  expect(parse(Job, text, options)).toStrictEqual({ retries: 3, by: null });
  expect(decode(Job, JSON.parse(text), options)).toStrictEqual({ retries: 3, by: null });
  expect(errorOf(() => parse(Job, text)).message).toContain("nullAsMissing");
  expect(outcomeOf(t.struct({ a: t.u8 }), '{"a":null}', options)).toBe("UnexpectedToken");
});

it("a default that its type would refuse is not exported", () => {
  expect(toJsonSchema(t.struct({ a: t.field(t.u8, { default: 300 }) })).properties.a).not.toHaveProperty("default");
});
