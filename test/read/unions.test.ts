import { describe, expect, it } from "vitest";
import { parse, t } from "zigjson";
import { errorOf, outcomeOf } from "../support/errors.ts";

describe("t.union", () => {
  it("takes the first arm that fits", () => {
    const type = t.array(t.union([t.u8, t.i64, t.f64, t.date, t.string]));
    expect(parse(type, '[1,256,0.5,"1970-01-01","x"]')).toStrictEqual([1, 256n, 0.5, new Date(0), "x"]);
  });

  it("goes on to the next arm when a check fails", () => {
    const type = t.array(t.union([t.check(t.u8, { max: 5 }), t.check(t.i64, { max: 50 }), t.numberString]));
    expect(parse(type, "[5,6,51,256]")).toStrictEqual([5, 6n, "51", "256"]);
  });

  it("keeps nothing of a later arm that fails after a checked arm has fitted", () => {
    const checked = t.check(t.array(t.any), { minLength: 1 });
    const type = t.array(t.union([checked, t.array(t.array(t.u8))]));
    expect(parse(type, '[[[1],[2],"x"],[3]]')).toEqual([[[1], [2], "x"], [3]]);
  });

  it("blames the arm that got furthest", () => {
    const type = t.union([t.struct({ a: t.string }), t.struct({ a: t.u8, b: t.array(t.u8) })]);
    expect(errorOf(() => parse(type, '{"a":1,"b":[1,256]}'))).toMatchObject({ code: "Overflow", path: ["b", 1] });
  });

  it("does not try each level again for each arm above it", () => {
    for (const wrap of [(arm) => arm, (arm) => t.check(arm, { test: (value) => value.end === 2 })]) {
      const Nest = t.recursive(() =>
        t.union([wrap(t.struct({ in: Nest, end: t.u8 })), t.struct({ in: Nest, end: t.f64 }), t.null]),
      );
      for (const end of ["0.5", "1"]) {
        const text = `${'{"in":'.repeat(200)}null${`,"end":${end}}`.repeat(200)}`;
        expect(JSON.stringify(parse(Nest, text))).toBe(text);
        expect(outcomeOf(Nest, text.replace("null", "true"))).toBe("UnexpectedToken");
      }
    }
  });

  it("refuses a type that is its own arm", () => {
    const Loop = t.recursive(() => t.union([Loop, t.u8]));
    expect(() => parse(Loop, "1")).toThrow(TypeError);
  });
});

describe("t.discriminated", () => {
  const Shape = t.discriminated("kind", { dot: t.struct({ r: t.f64 }), none: t.struct({}) });

  it("gives one error, at the fault in the arm that the tag names", () => {
    const error = errorOf(() => parse(t.struct({ s: t.array(Shape) }), '{"s":[{"r":"x","kind":"dot"}]}'));
    expect(error.message).toMatch(/^UnexpectedToken at \$\.s\[0\]\.r /);
  });

  it.each([
    ['{"r":1}', "MissingField"],
    ['{"kind":"box"}', "InvalidEnumTag"],
    ['{"kind":1}', "UnexpectedToken"],
    ['{"kind":"none","kind":"none"}', "DuplicateField"],
  ])("blames the tag in %s", (text, code) => {
    expect(errorOf(() => parse(Shape, text))).toMatchObject({ code, path: ["kind"] });
  });

  it("finds a tag that comes last at every level, and not one within a member", () => {
    const Tree = t.recursive(() => t.discriminated("k", { leaf: t.struct({}), fork: t.struct({ of: t.array(Tree) }) }));
    const grow = (depth) => (depth === 0 ? { k: "leaf" } : { of: [grow(depth - 1), grow(depth >> 1)], k: "fork" });
    expect(parse(Tree, JSON.stringify(grow(14)))).toEqual(grow(14));
  });
});

describe("t.taggedUnion", () => {
  it.each([
    ["{}", "UnexpectedToken"],
    ['{"a":1,"b":{}}', "UnexpectedToken"],
    ['{"c":1}', "UnknownField"],
    ['{"b":null}', "UnexpectedToken"],
    ['{"b":{"x":1}}', "UnknownField"],
  ])("refuses %s", (text, code) => expect(outcomeOf(t.taggedUnion({ a: t.u8, b: t.void }), text)).toBe(code));
});

it("picks the arm of a repeated tag by duplicateFieldBehavior", () => {
  const Shape = t.discriminated("kind", { a: t.struct({ n: t.int }), b: t.struct({ n: t.i64 }) });
  const text = '{"kind":"a","n":1,"kind":"b"}';
  expect(parse(Shape, text, { duplicateFieldBehavior: "useFirst" })).toEqual({ kind: "a", n: 1 });
  expect(parse(Shape, text, { duplicateFieldBehavior: "useLast" })).toEqual({ kind: "b", n: 1n });
  expect(errorOf(() => parse(Shape, text)).code).toBe("DuplicateField");
});
