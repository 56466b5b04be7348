import { expect, it } from "vitest";
import { parse, stringify, stringifyToBytes, t } from "zigjson";
import { errorOf } from "../support/errors.ts";

const Url = t.custom(t.string, { parse: (text) => new URL(text), stringify: String });
const Short = t.struct({ a: t.u8 });
const Long = t.struct({ a: t.u8, b: t.u8 });

it.each([
  ["by kind", [t.u8, t.string, t.null], "a", '"a"'],
  ["by range", [t.u8, t.quoted(t.u32)], 256, '"256"'],
  ["that keeps every field", [Short, Long], { a: 1, b: 2 }, '{"a":1,"b":2}'],
  ["that keeps every inner field", [t.array(Short), t.array(Long)], [{ a: 1, b: 2 }], '[{"a":1,"b":2}]'],
  ["that keeps every digit", [t.f32, t.quoted(t.f64)], 0.1, '"0.1"'],
  ["that is not an empty struct", [t.struct({}), t.date], new Date(0), '"1970-01-01T00:00:00.000Z"'],
  ["that an earlier arm does not take", [t.f64, t.numberString, t.string], "12", '"12"'],
  ["whose name an earlier arm does not take", [t.u8, t.enum({ a: 1 }), t.string], "a", '"a"'],
  ["whose hook does not merely accept the value", [Url, t.u8], 5, "5"],
  ["whose hook made the value", [Url, t.any], new URL("https://example.com/"), '"https://example.com/"'],
])("picks the arm %s", (_, arms, value, text) => {
  const type = t.union(arms);
  expect(stringify(type, value)).toBe(text);
  expect(parse(type, text)).toEqual(value);
  expect(stringify(t.array(type), [value, value])).toBe(`[${text},${text}]`);
});

it("falls back to an arm that leaves out undeclared properties", () => {
  expect(stringify(t.union([t.u8, Short]), { a: 1, cached: true })).toBe('{"a":1}');
});

it("reports the arm that got furthest, or what each expected", () => {
  expect(errorOf(() => stringify(t.union([t.u8, Long]), { a: 1, b: "x" })).path).toEqual(["b"]);
  expect(errorOf(() => stringify(t.union([t.string, t.null]), 1)).expected).toBe("a string or null");
});

it("does not take exponential time when arms differ only after a deep field", () => {
  const kid = t.optional(t.recursive(() => Chain));
  const Chain = t.union(["a", "b", "c"].map((name) => t.struct({ kid, last: t.literal(name) })));
  const chain = (leaf) => Array.from({ length: 60 }).reduce((inner) => ({ kid: inner, last: "b" }), leaf);
  for (const leaf of [{ last: "c" }, { last: "c", extra: 1 }]) {
    expect(stringify(Chain, chain(leaf))).toBe(JSON.stringify(chain({ last: "c" })));
  }
  expect(errorOf(() => stringify(Chain, chain({ last: "d" }))).path).toHaveLength(61);
});

it("writes a fallback by its tag alone, and runs no parse hook", () => {
  const hooked = t.custom(t.any, { parse: () => expect.unreachable(), stringify: (value) => value });
  const other = t.struct({ k: t.string, n: t.f32, note: t.nullish(t.string) });
  const writing = (fallback, value, options?) =>
    stringify(t.discriminated("k", { a: t.struct({}) }, { fallback }), { k: undefined, value }, options);
  expect(writing(t.any, { k: "z", n: 1e20 })).toBe('{"k":"z","n":100000000000000000000}');
  expect(writing(other, { k: "z", n: 0.1, note: null }, { emitNullOptionalFields: false })).toBe('{"k":"z","n":0.1}');
  expect(writing(hooked, { k: "z" })).toBe('{"k":"z"}');
  expect(() => writing(t.any, { k: "a" })).toThrow("InvalidValue");
});

it("leaves the quotes out where an earlier arm would read them as a string", () => {
  const Either = t.union([t.string, t.quoted(t.u8)]);
  expect([1, "1"].map((value) => parse(Either, stringify(Either, value)))).toEqual([1, "1"]);
});

it("looks at each level of a recursive union a fixed number of times", () => {
  const next = t.nullable(t.recursive(() => Chain));
  const Chain = t.union([t.struct({ at: t.string, next }), t.struct({ at: t.date, next })]);
  const readsFor = (depth) => {
    let [reads, chain] = [0, null];
    for (let level = 0; level < depth; level++) {
      const inner = chain;
      chain = Object.defineProperty({ at: new Date(0) }, "next", { enumerable: true, get: () => ++reads && inner });
    }
    stringifyToBytes(Chain, chain);
    return reads;
  };
  expect(readsFor(500)).toBeLessThanOrEqual(11 * readsFor(50));
});

it("drops undefined from a record of t.any, as t.any does", () => {
  expect(stringify(t.record(t.any), { a: undefined }, {})).toBe("{}");
  expect(stringify(t.record(t.any), { a: undefined })).toBe("{}");
});
