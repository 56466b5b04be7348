import { describe, expect, it } from "vitest";
import { memoryStats } from "zigjson";
import { parse } from "zigjson/compat";
import { expectIdentical, randomDocument } from "../read/documents.ts";
import { codeOf, errorOf } from "../support/errors.ts";
import { seededRandom } from "../support/random.ts";

const PADDING = " ".repeat(4096);

describe.each([
  ["a short text", ""],
  ["a long text", PADDING],
])("compat's parse of %s", (_, padding) => {
  it("throws a SyntaxError that has a place", () => {
    const error = errorOf(() => parse(`{"a":\n[1,]}${padding}`));
    expect(error).toBeInstanceOf(SyntaxError);
    expect(error).toMatchObject({ code: "SyntaxError", line: 2 });
  });

  it("refuses a byte-order mark in a string, and skips it in bytes", () => {
    expect(codeOf(() => parse(`\ufeff1${padding}`))).toBe("SyntaxError");
    expect(parse(Buffer.from(`\ufeff1${padding}`))).toBe(1);
  });

  it("reads exact integers on request", () => {
    const text = `{"a":1,"a":9007199254740993}${padding}`;
    expect(parse(text, null, { numbers: "exact" })).toEqual({ a: 9007199254740993n });
    expect(parse(text)).toEqual({ a: 2 ** 53 });
  });
});

it("makes a string of anything else, as JSON.parse does", () => {
  for (const input of [12, null, true, [1], { toString: () => "[2]" }]) expect(parse(input)).toEqual(JSON.parse(input));
  expect(() => parse(undefined)).toThrow(SyntaxError);
  expect(() => parse(Symbol())).toThrow(TypeError);
  expect(["1", "[2]"].map(parse)).toEqual([1, [2]]);
});

it("stops at the stated depth, with or without a reviver", () => {
  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
  expect(JSON.stringify(parse(nested(1024)))).toBe(nested(1024));
  expect(codeOf(() => parse(nested(1025)))).toBe("TooDeep");
  expect(JSON.stringify(parse(nested(2048), (_key, value, _context) => value, { maxDepth: 2048 }))).toBe(nested(2048));
});

it("refuses a misspelt option", () => {
  expect(() => parse("1", null, { number: "exact" })).toThrow(/did you mean "numbers"/);
});

describe("the reviver", () => {
  /** Meddles with the holder in seeded ways, and logs each call. */
  function trace(parser, text, seed) {
    const random = seededRandom(seed);
    const calls = [];
    const result = parser(text, function (key, value) {
      calls.push(JSON.stringify([key, value, Object.keys(this)]));
      const other = random.pick(Object.keys(this));
      const action = random.below(40);
      if (action === 0) Reflect.deleteProperty(this, other);
      if (action === 1 && calls.length < 50) Reflect.set(this, other, { planted: [1] });
      if (action === 2) Object.freeze(this);
      if (action === 3 && Array.isArray(this)) Reflect.set(this, "length", 1);
      return action > 35 ? undefined : action > 30 ? calls.length : value;
    });
    return { calls, result };
  }

  it("is called as JSON.parse calls it, whatever it changes", () => {
    for (let seed = 0; seed < 400; seed++) {
      const text = randomDocument(seededRandom(seed)) + PADDING;
      expectIdentical(trace(parse, text, seed), trace(JSON.parse, text, seed), `seed ${seed}`);
    }
  });

  it("is given the source of each scalar that is still as parsed", () => {
    const { liveArenas } = memoryStats();
    const seen = [];
    parse('{"a": 0, "a": 1.10, "b": ["\\u0061", -0], "c": 1, "d": null}', function (key, value, context) {
      if (key === "a") this.c = 2;
      seen.push([key, context.source]);
      return value;
    });
    expect(seen).toEqual([
      ["a", "1.10"],
      ["0", '"\\u0061"'],
      ["1", "-0"],
      ["b", undefined],
      ["c", undefined],
      ["d", "null"],
      ["", undefined],
    ]);
    expect(memoryStats().liveArenas).toBe(liveArenas);
  });

  it("throws what it throws", () => {
    const failure = new RangeError("no");
    expect(() =>
      parse("[1]", () => {
        throw failure;
      }),
    ).toThrow(failure);
  });
});
