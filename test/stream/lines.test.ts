import { describe, expect, it } from "vitest";
import { t } from "zigjson";
import { parseLines } from "zigjson/stream";
import { describeWithData, readData } from "../support/data.ts";
import { bytesOf, collect, ENCODINGS, encode, inPieces, outcomeOf, stableOutcome } from "./support.ts";

const Row = t.struct({ id: t.u32, name: t.optional(t.string) });
const lines = (type, input, options) => stableOutcome(parseLines, type, input, options);
const brief = ({ records }) =>
  records.map((record) => (record?.reported ? `${record.reported.code}:${record.reported.line}` : record));

describe("parseLines", () => {
  it.each(["\n", "\r\n", "\r"])(
    "reads lines that end with %j, blank ones, and a last one without an end",
    async (end) => {
      const text = ['\ufeff{"id":1,"name":"é€😀"}', "", " \t", ' {"id":\t2} ', '{"id":3}'].join(end);
      expect(await lines(Row, text)).toEqual({ records: [{ id: 1, name: "é€😀" }, { id: 2 }, { id: 3 }] });
      expect((await lines(Row, `${text}${end}  {"name":"é","id":-1}`)).error).toMatchObject({
        code: "Overflow",
        path: ["id"],
        line: 6,
        column: 20,
        offset: bytesOf(`${text}${end}  {"name":"é","id":`).length,
      });
    },
  );

  it.each(["", "\n\n", "\ufeff"])("finds no record in %j", async (text) => {
    expect(await lines(t.any, text)).toEqual({ records: [] });
  });

  it("reads files that were joined with their byte-order marks, and keeps a mark in a string", async () => {
    expect(await lines(t.any, '\ufeff1\n\ufeff"\ufeffa"\n')).toEqual({ records: [1, "\ufeffa"] });
  });

  it("reports a bad line and goes on", async () => {
    expect(brief(await lines(t.int, "1\n{bad\n3", { goesOn: true }))).toEqual([1, "SyntaxError:2", 3]);
    const text = '[1,\n2]\n"open\n1 2\n{"a":1,"a":2}\n\u00005\n6\n';
    expect(brief(await lines(t.any, text, { goesOn: true }))).toEqual([
      "UnexpectedEndOfInput:1",
      "TrailingData:2",
      "UnexpectedEndOfInput:3",
      "TrailingData:4",
      "DuplicateField:5",
      "SyntaxError:6",
      6,
    ]);
  });

  it("refuses a stream that ends within a record, after the records before it", async () => {
    expect(await lines(Row, '{"id":1}\n{"id":2')).toMatchObject({
      records: [{ id: 1 }],
      error: { code: "UnexpectedEndOfInput", line: 2, offset: 16, frame: '2 | {"id":2\n  |        ^' },
    });
  });

  it.each([
    ["<!DOCTYPE html>\n<html>", /HTML page/],
    [Uint8Array.of(0x1f, 0x8b, 8, 0, 0), /gzip/],
    ['{\n  "id": 1\n}', /parseSequence/],
    ['[{"id":1}]', /parseItems/],
    ["{'id': 1}", /single quotes/],
    [Uint8Array.from(Buffer.from('{"id":1,"name":"café"}', "latin1")), /encoding/],
  ])("names the cause for %j", async (input, cause) => {
    expect((await lines(Row, input)).error.message).toMatch(cause);
  });

  it("takes the parse options", async () => {
    const options = { fieldAliases: { id: "_id" }, ignoreUnknownFields: true, numbersFromStrings: true };
    expect(await lines(Row, '{"_id":"1","x":[]}\n{"_id":2}', options)).toEqual({ records: [{ id: 1 }, { id: 2 }] });
    expect(await lines(t.any, "1 # one\n2\n", { allowTrailingData: true })).toEqual({ records: [1, 2] });
    expect(await lines(t.any, "NaN\n[-Infinity]\n", { nonFiniteNumbers: true })).toEqual({
      records: [Number.NaN, [-Infinity]],
    });
  });

  it("reads comments and trailing commas under jsonc", async () => {
    const text = '/* é\n [ */\n[1,/* ] */2,] // "\n// 3\n"//"\n/* open';
    expect(await lines(t.any, text, { jsonc: true })).toMatchObject({
      records: [[1, 2], "//"],
      error: { code: "SyntaxError", line: 6, column: 1 },
    });
  });

  it("keeps a lone surrogate of a string source, and joins a pair that is split", async () => {
    const text = '"z\udc01"\n"😀"\n"\ud800"';
    for (const size of [1, 2, 99])
      expect(await collect(parseLines(t.string, inPieces(text, size)))).toEqual(["z\udc01", "😀", "\ud800"]);
  });

  it("gives the same records and places over many runs", async () => {
    const rows = Array.from({ length: 9000 }, (_, id) => ({ id, name: "é".repeat(id % 50) }));
    const text = `${rows.map((row) => JSON.stringify(row)).join("\r\n")}\r\n{"id":true}`;
    expect(await outcomeOf(parseLines, Row, inPieces(bytesOf(text), 4099))).toMatchObject({
      records: rows,
      error: { line: 9001, column: 7, offset: bytesOf(text).length - 5 },
    });
  });
});

describe("encodings", () => {
  const text = '"é€😀"\r\n1\n[x]';
  const cases = ENCODINGS.flatMap((encoding) => ["", "\ufeff"].map((mark) => [encoding, mark]));

  it.each(cases)("detects %s after %j", async (encoding, mark) => {
    expect(await lines(t.any, encode(mark + text, encoding))).toMatchObject({
      records: ["é€😀", 1],
      error: { code: "SyntaxError", line: 3, column: 2 },
    });
  });

  it("reads a code page that is named", async () => {
    const bytes = Uint8Array.of(0x22, 0x80, 0xe9, 0x22, 0x0a);
    expect(await lines(t.string, bytes, { encoding: "windows-1252" })).toEqual({ records: ["€é"] });
    expect(() => parseLines(t.any, "", { encoding: "klingon" })).toThrow(TypeError);
  });

  it.each([
    ["a lone surrogate", encode('1\n2\n"\udc00"\n3\n', "utf-16le")],
    ["half a unit", encode('1\n2\n"a', "utf-16le").slice(0, -1)],
  ])("delivers the records before %s in UTF-16", async (_, bytes) => {
    expect(await lines(t.any, bytes)).toMatchObject({
      records: [1, 2],
      error: { code: "InvalidUtf8", line: 3, column: 2 },
    });
  });
});

describe("limits", () => {
  it("applies maxValueLen to each line, and can go on after a long one", async () => {
    const outcome = await lines(t.any, "[1,2,3]\n[1,2,3,4,5,6,7,8]\n[1,2,34]\n4", { maxValueLen: 7, goesOn: true });
    expect(brief(outcome)).toEqual([[1, 2, 3], "ValueTooLong:2", "ValueTooLong:3", 4]);
  });

  it("applies maxInputBytes to each line, and not to the stream", async () => {
    expect(await lines(t.any, "11\n22\n33\n4444\n", { maxInputBytes: 3 })).toMatchObject({
      records: [11, 22, 33],
      error: { code: "InputTooLarge", line: 4 },
    });
  });

  it("refuses an endless line as soon as it passes the limit", async () => {
    let chunks = 0;
    const endless = (function* () {
      for (; ; chunks++) yield "1".repeat(1000);
    })();
    expect((await outcomeOf(parseLines, t.any, endless, { maxValueLen: 5000 })).error.code).toBe("ValueTooLong");
    expect(chunks).toBe(5);
  });

  it("applies maxDepth", async () => {
    const outcome = await lines(t.any, `[[1]]\n[[[1]]]\n${"[".repeat(20_000)}\n2`, { maxDepth: 2, goesOn: true });
    expect(brief(outcome)).toEqual([[[1]], "TooDeep:2", "TooDeep:3", 2]);
  });
});

describe("hooks", () => {
  it("runs a hook once for each record, in order, and not past a failure that ends the stream", async () => {
    const seen = [];
    const Odd = t.custom(t.int, {
      parse(value) {
        seen.push(value);
        if (value % 3 === 0) throw new Error("a third");
        return value;
      },
      stringify: (value) => value,
    });
    const numbers = Array.from({ length: 200 }, (_, index) => index + 1);
    const text = numbers.map((number) => `[${number}]`).join("\n");
    const outcome = await outcomeOf(parseLines, t.array(Odd), text, { goesOn: true });
    expect(seen.splice(0)).toEqual(numbers);
    expect(brief(outcome)).toEqual(numbers.map((number) => (number % 3 === 0 ? `HookFailed:${number}` : [number])));
    expect(await outcomeOf(parseLines, t.array(Odd), text)).toMatchObject({
      error: { path: [0], line: 3, column: 2, offset: 9 },
    });
    expect(seen).toEqual([1, 2, 3]);
  });

  it("places a failed check the same however the input is split", async () => {
    const Small = t.struct({ n: t.check(t.int, { max: 5 }) });
    expect(brief(await lines(Small, '{"n":1}\n{"n":9}\n{"n":8}\n{"n":2}\n{"n":7}', { goesOn: true }))).toEqual([
      { n: 1 },
      "CheckFailed:2",
      "CheckFailed:3",
      { n: 2 },
      "CheckFailed:5",
    ]);
  });
});

describeWithData("parseLines on real data", () => {
  it("agrees with JSON.parse", async () => {
    const bytes = readData("corpus/amazon_cellphones.ndjson");
    const expected = bytes
      .toString()
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(await collect(parseLines(t.any, bytes))).toEqual(expected);
  });
});
