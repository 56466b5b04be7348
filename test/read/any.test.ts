import { describe, expect, it } from "vitest";
import { memoryStats, parse, stringify, t } from "zigjson";
import { codeOf, errorOf } from "../support/errors.ts";
import { expectIdentical } from "./documents.ts";

const objectOf = (count, key = (index) => `k${index}`) =>
  `{${Array.from({ length: count }, (_, index) => `"${key(index)}":${index}`).join()}}`;

describe("numbers", () => {
  it("gives a bigint for an integer literal outside the safe range, and only for that", () => {
    const text = "[0.1234567890123456,9007199254740991,9007199254740992,-9007199254740992,1e21,9007199254740993.0,-0]";
    expect(parse(t.any, text)).toEqual([0.1234567890123456, 2 ** 53 - 1, 2n ** 53n, -(2n ** 53n), 1e21, 2 ** 53, -0]);
    for (const long of [
      2n ** 63n - 1n,
      2n ** 63n,
      -(2n ** 63n),
      -(2n ** 63n) - 1n,
      2n ** 64n - 1n,
      2n ** 64n,
      10n ** 400n,
    ]) {
      expect(parse(t.any, `[${long},{"a":${long}},1.5]`)).toEqual([long, { a: long }, 1.5]);
    }
  });

  it("refuses what no double holds, unless told to read as JSON.parse does", () => {
    expect(errorOf(() => parse(t.any, '{"a":[1,1e999]}'))).toMatchObject({ code: "Overflow", path: ["a", 1] });
    expect(parse(t.any, "[1e999,-1e999]", { numbers: "double" })).toEqual([Infinity, -Infinity]);
  });

  it("gives source text", () => {
    expect(parse(t.any, '[1.10,-0,1E+999,{"a":7}]', { numbers: "string" })).toEqual([
      "1.10",
      "-0",
      "1E+999",
      { a: "7" },
    ]);
  });
});

describe("repeated keys", () => {
  it.each([2, 60, 127, 128, 129, 600])("are found among %i keys", (count) => {
    for (const repeated of [0, count - 1]) {
      const text = `${objectOf(count).slice(0, -1)},"\\u006b${repeated}":"again"}`;
      for (let round = 0; round < 20; round++) {
        expect(errorOf(() => parse(t.any, text))).toMatchObject({ code: "DuplicateField", path: [`k${repeated}`] });
        expectIdentical(parse(t.any, text, { duplicateFieldBehavior: "useLast" }), JSON.parse(text));
        expectIdentical(parse(t.any, text, { duplicateFieldBehavior: "useFirst" }), JSON.parse(objectOf(count)));
      }
    }
  });
});

describe("shapes", () => {
  it("keeps __proto__ an own key, before and after its shape is compiled", () => {
    for (const object of parse(t.any, `[${Array(40).fill('{"__proto__":{"vip":true}}')}]`)) {
      expect(Object.keys(object)).toEqual(["__proto__"]);
      expect(object.vip).toBeUndefined();
    }
  });

  it("treats keys that look like code as keys", () => {
    const text = JSON.stringify(Array(40).fill({ '"}; throw 1; //': 1, "\u2028": 2, "\ud800": 3, "\\": 4 }));
    expectIdentical(parse(t.any, text), JSON.parse(text));
  });

  it("reads any kind of value under a key that has always held one kind", () => {
    const kinds = [1, null, true, false, "text", "é", 1.5, [], [1.5], { a: 1 }, "x".repeat(70_000)];
    for (const [index, usual] of kinds.entries()) {
      const rows = [...Array(20).fill(usual), ...kinds].map((value) => ({ [`key${index}`]: value }));
      expectIdentical(parse(t.any, JSON.stringify(rows)), rows);
    }
  });

  it("holds no more memory after endless distinct keys", () => {
    const readRound = (round) => {
      const text = `[${Array.from({ length: 4000 }, (_, row) => `{"p${row % 300}":${objectOf(3, (at) => `${round}-${row}-${at}`)}}`)}]`;
      expect(JSON.stringify(parse(t.any, text))).toBe(text);
    };
    for (let round = 100; round < 103; round++) readRound(round);
    const before = memoryStats().linearMemoryBytes;
    for (let round = 103; round < 115; round++) readRound(round);
    expect(memoryStats().linearMemoryBytes).toBeLessThanOrEqual(before);
  });
});

describe("t.raw", () => {
  it("gives the source text of any value", () => {
    const parts = ['{"a": 1.10, "a": 2}', '"\\u00e9 é"', "1e999", "[ ]", "null"];
    expect(parse(t.array(t.raw), `[ ${parts.join(" , ")} ]`)).toEqual(parts);
  });

  it("checks it, and its depth", () => {
    expect(codeOf(() => parse(t.struct({ a: t.raw }), '{"a":[1,]}'))).toBe("SyntaxError");
    expect(codeOf(() => parse(t.array(t.raw), "[[[1]]]", { maxDepth: 2 }))).toBe("TooDeep");
  });

  it("is still JSON when the input had comments", () => {
    expect(JSON.parse(parse(t.raw, "[1, /* two */ 2,]", { jsonc: true }))).toEqual([1, 2]);
  });
});

describe('unknownFields: "keep"', () => {
  const Row = t.struct({ id: t.u8, note: t.optional(t.string) }, { unknownFields: "keep" });

  it("puts undeclared keys after the declared ones, and writes them back", () => {
    const row = parse(Row, '{"big":9007199254740993,"id":1,"__proto__":{"vip":true}}', { ignoreUnknownFields: true });
    expect(Object.entries(row)).toEqual([
      ["id", 1],
      ["big", 9007199254740993n],
      ["__proto__", { vip: true }],
    ]);
    expect(stringify(Row, row)).toBe('{"id":1,"big":9007199254740993,"__proto__":{"vip":true}}');
  });

  it("settles repeats among them", () => {
    const text = '{"x":1,"id":1,"x":2}';
    expect(errorOf(() => parse(Row, text))).toMatchObject({ code: "DuplicateField", path: ["x"] });
    expect(parse(Row, text, { duplicateFieldBehavior: "useFirst" }).x).toBe(1);
    expect(parse(Row, text, { duplicateFieldBehavior: "useLast" }).x).toBe(2);
  });

  it("never lets an undeclared key pass for a renamed field", () => {
    expect(() => parse(Row, '{"key":1,"id":"unchecked"}', { fieldAliases: { id: "key" } })).toThrow(/id/);
    expect(() => parse(Row, '{"id":1,"note":5}', { fieldAliases: { note: "text" } })).toThrow(/note/);
  });
});

it("finds the repeat of an index that was first spelt with an escape", () => {
  for (const type of [t.any, t.record(t.int)]) {
    expect(() => parse(type, '{"\\u0031":1,"1":2}')).toThrow(/^DuplicateField/);
    expect(parse(type, '{"\\u0031":1,"1":2}', { duplicateFieldBehavior: "useFirst" })).toEqual({ 1: 1 });
  }
});
