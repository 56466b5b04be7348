import { expect, it } from "vitest";
import { format } from "zigjson";
import { errorOf } from "../support/errors.ts";

it("changes only whitespace", () => {
  const text = ' { "2" : 1.10, "1": [ 12345678901234567890, { }, [\n] ], "1": "\\u0041 ,\\"\\\\" } ';
  expect(format(text)).toBe('{"2":1.10,"1":[12345678901234567890,{},[]],"1":"\\u0041 ,\\"\\\\"}');
  expect(format("[1E5,{}]", { whitespace: "tab" })).toBe("[\n\t1E5,\n\t{}\n]");
});

it("takes every kind of input", () => {
  const utf8 = new TextEncoder().encode('[ "é" ]');
  const inputs = [
    utf8,
    utf8.buffer,
    new DataView(utf8.buffer),
    Buffer.from('\ufeff[ "é" ]'),
    Buffer.from('[ "é" ]', "utf16le"),
  ];
  for (const input of inputs) expect(format(input)).toBe('["é"]');
  expect(format('[ "\udc01" ]')).toBe('["\\udc01"]');
});

it("refuses what the parser refuses, at its place", () => {
  expect(errorOf(() => format("[1,\n 2 3]"))).toMatchObject({ code: "SyntaxError", line: 2, column: 4 });
  expect(errorOf(() => format("")).code).toBe("UnexpectedEndOfInput");
  expect(errorOf(() => format("[".repeat(2000) + "]".repeat(2000))).code).toBe("TooDeep");
  expect(() => format("1", { indent: 2 })).toThrow(TypeError);
});

it("keeps NaN and the infinities, with nonFiniteNumbers", () => {
  expect(format('{"a": [NaN, -Infinity]}', { nonFiniteNumbers: true })).toBe('{"a":[NaN,-Infinity]}');
  expect(format("[Infinity]", { nonFiniteNumbers: true, whitespace: 1 })).toBe("[\n Infinity\n]");
  expect(() => format("[NaN]")).toThrow(/nonFiniteNumbers/);
});

it("lays out long tokens and deep nesting", () => {
  for (let length = 245; length < 265; length++) {
    const text = "x".repeat(length);
    const value = { [text]: [text, `${text}"`, ""], "": text };
    expect(format(JSON.stringify(value), { whitespace: 8 })).toBe(JSON.stringify(value, null, 8));
    const digits = "7".repeat(length);
    expect(format(`[${digits}e+1 ,${digits}]`, { whitespace: 1 })).toBe(`[\n ${digits}e+1,\n ${digits}\n]`);
  }
  const deep = `${"[1,".repeat(1000)}{}${"]".repeat(1000)}`;
  expect(format(deep, { whitespace: 8 }) === JSON.stringify(JSON.parse(deep), null, 8)).toBe(true);
});

it("makes room for text that grows many times over", () => {
  const text = `${"[".repeat(900)}${'{"a":1},'.repeat(300)}[]${"]".repeat(900)}`;
  expect(format(text, { whitespace: 8 }) === JSON.stringify(JSON.parse(text), null, 8)).toBe(true);
});
