import { describe, expect, it } from "vitest";
import { parsePartial } from "zigjson/stream";
import { codeOf } from "../support/errors.ts";
import { seededRandom } from "../support/random.ts";
import { bytesOf, encode, randomValue } from "./support.ts";

describe("parsePartial", () => {
  it.each([
    ["", undefined],
    [" -", undefined],
    ["[", []],
    ["[1,", [1]],
    ["[1, -", [1]],
    ["[12", [12]],
    ["[1.", [1]],
    ["[1.5e-", [1.5]],
    ["[tr", [true]],
    ["n", null],
    ['"', ""],
    ['"a\\', "a"],
    ['"a\\\\', "a\\"],
    ['"a\\u00e', "a"],
    ['"a\\ud83d', "a"],
    ['"a\\ud83d\\ude', "a"],
    ['"a\\ud83d\\ude00', "a😀"],
    ['"a\ud83d', "a"],
    ['{"a', {}],
    ['{"a":1,"b"', { a: 1 }],
    ['{"a":1,"b": ', { a: 1 }],
    ['{"a":[{"b":"c', { a: [{ b: "c" }] }],
    ['{"__proto__":[9007199254740993', Object.fromEntries([["__proto__", [9007199254740993n]]])],
    ['\ufeff{"a":1} ', { a: 1 }],
  ])("reads %j", (text, value) => {
    expect(parsePartial(text)).toEqual(value);
  });

  it.each([
    ["[1 2", "SyntaxError"],
    ["[1 t", "SyntaxError"],
    ["[tx", "SyntaxError"],
    ["[01", "SyntaxError"],
    ["[1.e", "SyntaxError"],
    ['["\\x', "SyntaxError"],
    ["{a", "SyntaxError"],
    ["[Na", "SyntaxError"],
    ["[] [", "TrailingData"],
    ['{"a":1,"a":2', "DuplicateField"],
    ["[".repeat(20_000), "TooDeep"],
  ])("refuses %#, which no ending can mend", (text, code) => {
    expect(codeOf(() => parsePartial(text))).toBe(code);
  });

  it("takes options", () => {
    for (const tail of ["/", "/* a", "// a", ""]) expect(parsePartial(`[1,${tail}`, { jsonc: true })).toEqual([1]);
    for (const tail of ["/", "/* a"]) expect(parsePartial(`[1]${tail}`, { jsonc: true })).toEqual([1]);
    expect(parsePartial("[-Inf", { nonFiniteNumbers: true })).toEqual([-Infinity]);
    expect(parsePartial("[1.50", { numbers: "string" })).toEqual(["1.50"]);
    expect(parsePartial(encode('["a😀', "utf-16le").slice(0, -1))).toEqual(["a"]);
    expect(parsePartial("[[[1", { maxInputBytes: 4 })).toEqual([[[1]]]);
    expect(codeOf(() => parsePartial("[[[[1", { maxInputBytes: 4 }))).toBe("InputTooLarge");
  });

  it("gives a part of the whole value for every start of a document", () => {
    const isPartOf = (part, whole) => {
      if (typeof part === "string") return whole.startsWith(part);
      if (typeof part === "number") return typeof whole === "number";
      if (typeof part !== "object" || part === null) return part === whole;
      return Object.keys(part).every((key) => isPartOf(part[key], whole[key]));
    };
    const random = seededRandom(5);
    for (let round = 0; round < 60; round++) {
      const value = [randomValue(random), randomValue(random)];
      const bytes = bytesOf(JSON.stringify(value, undefined, round % 2));
      for (let end = 1; end < bytes.length; end++)
        expect(isPartOf(parsePartial(bytes.subarray(0, end)), value)).toBe(true);
      expect(parsePartial(bytes)).toEqual(value);
    }
  });
});
