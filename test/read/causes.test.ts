import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { parse, t } from "zigjson";
import { errorOf } from "../support/errors.ts";

it.each([
  ["<!DOCTYPE html>\n<html>", "SyntaxError", /HTML page/],
  ["\ufeff\r\n<html>", "SyntaxError", /HTML page/],
  ['<?xml version="1.0"?>', "SyntaxError", /XML/],
  ["", "UnexpectedEndOfInput", /empty/],
  ["\ufeff \n", "UnexpectedEndOfInput", /empty/],
  ['{"a":[1', "UnexpectedEndOfInput", /cut short/],
  [gzipSync("{}"), "SyntaxError", /gzip/],
  ['{"a":1}\n{"a":2}', "TrailingData", /NDJSON.*parseLines/],
  ['{"a":1}\r\n{"a":2}\r\n', "TrailingData", /NDJSON.*parseLines/],
  ['{"a":1}{"a":2}', "TrailingData", /parseSequence/],
  ["{'a': None}", "SyntaxError", /single quotes/],
  ['{"a": None}', "SyntaxError", /Python/],
  ["[True]", "SyntaxError", /Python/],
  ["{“a”: 1}", "SyntaxError", /curly quotes/],
  ["[NaN]", "SyntaxError", /nonFiniteNumbers/],
  ["[-Infinity]", "SyntaxError", /nonFiniteNumbers/],
  ["[1,]", "SyntaxError", /trailing comma/],
  ['{"a":1,\n}', "SyntaxError", /trailing comma/],
  [`{"a":1,\n${" ".repeat(80)}}`, "SyntaxError", /trailing comma/],
  ["// settings\n{}", "SyntaxError", /comment.*jsonc/],
  ["{} /* end */", "TrailingData", /comment.*jsonc/],
  ['{"price":1,5}', "SyntaxError", /decimal comma/],
  ["1,5", "TrailingData", /decimal comma/],
  ["[007]", "SyntaxError", /leading zero/],
  ['"C:\\Users"', "SyntaxError", /backslash/],
  ['"two\nlines"', "SyntaxError", /control character/],
  ["[object Object]", "SyntaxError", /JSON.stringify/],
  ["[1,\u00a02]", "SyntaxError", /invisible/],
  [Buffer.from('"café"', "latin1"), "InvalidUtf8", /encoding/],
])("names the cause of malformed input %#", (input, code, cause) => {
  for (const type of [t.any, t.union([t.struct({ a: t.optional(t.u8) }), t.u8])]) {
    const error = errorOf(() => parse(type, input));
    expect(error.code).toBe(code);
    expect(error.message).toMatch(cause);
  }
});

it.each([
  ['{"userid":1}', {}, /"userId".*letter case/],
  ['{"UserID":1}', { ignoreUnknownFields: true }, /"UserID".*letter case/],
  ['{"userId":"1,5"}', {}, /decimal comma/],
  ['{"userId":"15"}', {}, /t\.quoted.*numbersFromStrings/],
  ['{"userId":1}', { fieldAliases: { userId: "uid" } }, /did you mean "uid"/],
  ['{"userId":1,"userId":1}', {}, /duplicateFieldBehavior/],
])("names the cause of the mismatch %s", (text, options, cause) => {
  expect(errorOf(() => parse(t.struct({ userId: t.f64 }), text, options)).message).toMatch(cause);
});

it("names t.dateIn for a time without an offset", () => {
  expect(errorOf(() => parse(t.date, '"2001-02-03T04:05:06"')).message).toContain("t.dateIn");
});
