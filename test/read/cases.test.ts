// Inputs that each stand for a kind of fault in reading.

import { describe, expect, it } from "vitest";
import { parse, parseFromSlice, safeParse, stringify, t } from "zigjson";
import { fromJsonSchema } from "zigjson/schema";
import { codeOf, errorOf, outcomeOf } from "../support/errors.ts";

describe("a length", () => {
  it("counts the rows of t.columns", () => {
    const Table = t.check(t.columns(t.struct({ x: t.u8 })), { minLength: 3, maxLength: 3 });
    const rows = (count) => JSON.stringify(Array(count).fill({ x: 1 }));
    expect([2, 5].map((count) => outcomeOf(Table, rows(count)))).toEqual(["CheckFailed", "CheckFailed"]);
    expect(stringify(Table, parse(Table, rows(3)))).toBe(rows(3));
  });

  it("counts what a lazy value holds", () => {
    const Short = t.check(t.value, { maxLength: 1 });
    for (const text of ["[1,2,3]", '"ab"', '{"a":1,"b":2}']) {
      expect(codeOf(() => parseFromSlice(Short, text))).toBe("CheckFailed");
    }
    using parsed = parseFromSlice(Short, "[1]");
    expect(parsed.value.raw()).toBe("[1]");
  });
});

it("goes on to the next arm of a union at a repeated key, whatever holds it", () => {
  const text = '{"a":1,"a":2}';
  const arms = [
    t.record(t.int),
    t.struct({ a: t.int }),
    t.map(t.string, t.int),
    t.any,
    t.struct({}, { unknownFields: "keep" }),
  ];
  for (const arm of arms) {
    expect(parse(t.union([arm, t.raw]), text)).toBe(text);
    expect(parse(t.union([t.array(arm), t.raw]), `[${text}]`)).toBe(`[${text}]`);
    expect(outcomeOf(t.union([arm, t.string]), text)).toBe("DuplicateField");
  }
});

it("names a pattern that runs out of memory, and the length of the string", () => {
  const text = `"${"ab".repeat(10_000_000)}"`;
  for (const type of [t.check(t.string, { pattern: /^(a|b)*$/ }), fromJsonSchema({ pattern: "^(a|b)*$" })]) {
    const { code, message } = errorOf(() => parse(type, text));
    expect(code).toBe("ValueTooLong");
    expect(message).toMatch(/the pattern "\^\(a\|b\)\*\$" .* 20000000 characters/);
  }
});

describe("unique", () => {
  class Secret {
    #text;
    constructor(text) {
      this.#text = text;
    }
    reveal() {
      return this.#text;
    }
  }

  it.each([RegExp, Secret])("tells instances of %o apart by their JSON", (Class) => {
    const made = t.custom(t.string, { parse: (text) => new Class(text) });
    for (const [element, wrap] of [
      [made, (text) => text],
      [t.struct({ a: made }), (text) => ({ a: text })],
    ]) {
      const List = t.check(t.array(element), { unique: true });
      expect(parse(List, JSON.stringify(["a", "b"].map(wrap)))).toHaveLength(2);
      expect(outcomeOf(List, JSON.stringify(["a", "b", "a"].map(wrap)))).toBe("CheckFailed");
    }
  });

  // V8 hashes a long string by its length, so a Set of these takes seconds.
  it.each([
    ["rows of large floats", Array.from({ length: 2800 }, (_, row) => Array(55).fill(1e300).with(54, row))],
    ["long strings", Array.from({ length: 2000 }, (_, index) => `${"a".repeat(17_000)}${1000 + index}`)],
  ])("judges %s", (_, elements) => {
    for (const type of [t.check(t.array(t.any), { unique: true }), fromJsonSchema({ uniqueItems: true })]) {
      expect(safeParse(type, JSON.stringify(elements)).ok).toBe(true);
      expect(safeParse(type, JSON.stringify([...elements, elements[7]])).ok).toBe(false);
    }
  });

  it("judges lists that are nested 500 deep", () => {
    const Nested = t.check(t.array(t.union([t.string, t.recursive(() => Nested)])), { unique: true });
    const around = (inner) => `${`["${"a".repeat(2000)}",`.repeat(500)}${inner}${"]".repeat(500)}`;
    expect(safeParse(Nested, around("[]")).ok).toBe(true);
    expect(outcomeOf(Nested, around("[[],[]]"))).toBe("CheckFailed");
  });
});

it("reads durations as Java and Temporal write them, but imports RFC 3339's", () => {
  for (const text of ['"PT0.25S"', '"PT1H30S"', '"-P1D"']) {
    expect(parse(t.isoDuration, text)).toBe(JSON.parse(text));
    expect(safeParse(fromJsonSchema({ format: "duration" }, { formats: true }), text).ok).toBe(false);
  }
  expect(['"P"', '"PT"', '"PT1.S"'].map((text) => outcomeOf(t.isoDuration, text))).toEqual(
    Array(3).fill("InvalidFormat"),
  );
});

const wide = Object.fromEntries(Array.from({ length: 99 }, (_, index) => [`k${index}`, t.u8]));
const Chain = t.struct({ ...t.partial(t.struct(wide)).fields, next: t.optional(t.recursive(() => Chain)) });

it.each([
  ["t.any", t.any],
  ["a struct", Chain],
])("reads deep objects alike as %s, however warm their shape is", (_, type) => {
  const members = Array.from({ length: 99 }, (_, index) => `"k${index}":${index}`).join();
  const nested = (depth) => `${`{${members},"next":`.repeat(depth)}{}${"}".repeat(depth)}`;
  const depthOf = (value) => (value.next === undefined ? 0 : 1 + depthOf(value.next));
  for (let round = 0; round < 3; round++) {
    expect(depthOf(parse(type, nested(1000)))).toBe(1000);
    for (let count = 0; count < 1000; count++) parse(type, nested(2));
  }
});

describe("a hook that parses", () => {
  const Inner = t.struct({ name: t.check(t.string, { minLength: 1 }), tags: t.array(t.email) });
  const inner = { name: "inner", tags: ["a@b.c"] };
  const Outer = t.struct({
    first: t.check(t.string, { pattern: /^f/ }),
    nested: t.custom(t.string, { parse: (text) => parse(Inner, text, { ignoreUnknownFields: true }) }),
    last: t.array(t.string),
  });

  it("leaves the outer result and options as they are", () => {
    const text = JSON.stringify({ first: "first", nested: JSON.stringify({ ...inner, more: 1 }), last: ["x", "yz"] });
    for (let round = 0; round < 20; round++) {
      expect(parse(Outer, text, { maxDepth: 2 })).toEqual({ first: "first", nested: inner, last: ["x", "yz"] });
    }
  });

  it("may be a getter among the options", () => {
    const options = {
      jsonc: true,
      get ignoreKeyCase() {
        return parse(t.bool, "true", { maxDepth: 0 });
      },
    };
    expect(parse(Inner, '{"NAME":"inner","tags":["a@b.c",],}', options)).toEqual(inner);
  });
});

describe("allErrors stops with the last issue", () => {
  it("in a long array of mismatches", () => {
    const { issues } = errorOf(() => parse(t.array(t.u8), `[${'"a",'.repeat(2_000_000)}1]`, { allErrors: true }));
    expect(issues.map(({ path }) => path[0])).toEqual([...Array(100).keys()]);
  });

  it("in objects that lack many fields", () => {
    const Wide = t.struct(Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`f${index}`, t.u8])));
    const { issues } = errorOf(() => parse(t.array(Wide), `[${"{},".repeat(350_000)}{}]`, { allErrors: true }));
    expect(issues.map(({ path }) => path.join())).toEqual(Array.from({ length: 100 }, (_, index) => `0,f${index}`));
  });
});
