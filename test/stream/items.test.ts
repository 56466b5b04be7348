import { describe, expect, it } from "vitest";
import { safeParse, t } from "zigjson";
import { parseItems, parseSequence } from "zigjson/stream";
import { describeWithData, readData } from "../support/data.ts";
import { bytesOf, collect, ENCODINGS, encode, inPieces, outcomeOf, stableOutcome, summaryOf } from "./support.ts";

const items = (type, input, options) => stableOutcome(parseItems, type, input, options);
const sequence = (type, input, options) => stableOutcome(parseSequence, type, input, options);
const brief = ({ records }) => records.map((record) => record?.reported?.code ?? record);

describe("parseItems", () => {
  it("reads the elements of the top array", async () => {
    const text = '\ufeff [ "\\u00e9",4e-1, true,null,{"a":["]"]},\n[[]],"€\\\\" ,-12]\n';
    expect(await items(t.any, text)).toEqual({ records: ["é", 0.4, true, null, { a: ["]"] }, [[]], "€\\", -12] });
    expect(await items(t.any, "[]")).toEqual({ records: [] });
  });

  it("reads the members of an object as pairs", async () => {
    expect((await items(t.int, '{"aa":1, "\\u00e9" : 2,"__proto__":3,"":4}')).records).toEqual([
      ["aa", 1],
      ["é", 2],
      ["__proto__", 3],
      ["", 4],
    ]);
  });

  it("keeps keys intact when the source reuses its buffer", async () => {
    const buffer = new Uint8Array(4);
    function* reusing() {
      for (const piece of inPieces(bytesOf('{"aa":1,"bb":2}'), 4)) {
        buffer.set(piece);
        yield buffer.subarray(0, piece.length);
      }
    }
    expect(Object.fromEntries(await collect(parseItems(t.int, reusing())))).toEqual({ aa: 1, bb: 2 });
  });

  it("follows a path, past what looks like it", async () => {
    const text = '{"x":{"data":[0]},"d\\u0061ta":[{"rows":[0]},{"a":"rows","rows":[1,2],"b":[3]},{"rows":[4]}],"y":1}';
    expect(await items(t.int, text, { path: "data[1].rows" })).toEqual({ records: [1, 2] });
  });

  it.each([
    ['{"a":[1]}', "b", "InvalidKey", ["b"]],
    ['{"a":{}}', "a.b.c", "InvalidKey", ["a", "b"]],
    ["[[1]]", "[1]", "OutOfBounds", [1]],
    ['{"a":null}', "a", "UnexpectedToken", ["a"]],
    ["[[1]]", "a", "UnexpectedToken", []],
    ["1", "", "UnexpectedToken", []],
    ['{"a":[],"a":[]}', "a", "DuplicateField", ["a"]],
  ])("refuses %s at the path %j", async (text, path, code, errorPath) => {
    expect((await items(t.any, text, { path })).error).toMatchObject({ code, path: errorPath });
  });

  it("can take the first of two keys, and refuse the other container", async () => {
    expect(await items(t.int, '{"a":[1],"a":[2]}', { path: "a", duplicateFieldBehavior: "useFirst" })).toEqual({
      records: [1],
    });
    expect((await items(t.int, "{}", { container: "array" })).error.expected).toBe("an array");
    expect((await items(t.int, "[]", { container: "object" })).error.expected).toBe("an object");
  });

  it.each([
    ["", []],
    ["<!DOCTYPE html>", []],
    ['{"skip":[1,{"k":tru}],"a":[1]}', []],
    ['{"a":[1,2,]}', [1, 2]],
    ['{"a":[1 2]}', [1]],
    ['{"a":[1,02]}', [1]],
    ['{"a":[1,2x]}', [1]],
    ['{"a":[1,None]}', [1]],
    ['{"a":[1,\n{"é":[1}]}', [1]],
    ['{"a":[1,"x\n"]}', [1]],
    ['{"a":[1,{"b":', [1]],
    ['{"a":[1],"b":"\\q"}', [1]],
    ['{"a":[1]', [1]],
    ['{"a":[1]}\n{"a":[2]}', [1]],
  ])("gives the error of parse for %j, after the good records", async (text, records) => {
    const { frame, ...error } = summaryOf(safeParse(t.any, text).error);
    expect(await items(t.any, text, { path: "a" })).toMatchObject({ records, error });
  });

  it.each([
    ["null", {}, []],
    ['{"rows":null,"more":1}', { path: "rows" }, []],
    ['{"rows":[ ]}', { path: "rows", container: "object" }, []],
    ['{"pages":null}', { path: "pages[*].rows" }, []],
    ['[{"rows":[1]},{"rows":null},{"rows":[2]}]', { path: "[*].rows" }, [1, 2]],
  ])("reads %s under looseEmpty, and names the option without it", async (text, options, records) => {
    expect(await stableOutcome(parseItems, t.u8, text, { ...options, looseEmpty: true })).toEqual({ records });
    expect((await stableOutcome(parseItems, t.u8, text, options)).error.message).toMatch(/Pass looseEmpty/);
  });

  it.each([
    ['{"rows":[1]}', { path: "rows", container: "object" }, "UnexpectedToken"],
    ['{"data":null}', { path: "data.rows" }, "UnexpectedToken"],
    ['{"rows":null,"rows":[1]}', { path: "rows" }, "DuplicateField"],
    ['{"rows":nul}', { path: "rows" }, "SyntaxError"],
  ])("refuses %s under looseEmpty too", async (text, options, code) => {
    const outcome = await stableOutcome(parseItems, t.u8, text, { ...options, looseEmpty: true });
    expect(outcome).toMatchObject({ records: [], error: { code } });
  });

  it("matches the keys of the path as those of a struct under ignoreKeyCase", async () => {
    const read = (text, ignoreKeyCase) => stableOutcome(parseItems, t.u8, text, { path: "data.rows", ignoreKeyCase });
    expect(await read('{"Data":{"ROWS":[1]}}', true)).toEqual({ records: [1] });
    expect((await read('{"data":{"Rows":[],"rows":[]}}', true)).error.code).toBe("DuplicateField");
    expect((await read('{"data":{"Rows":[1]}}', false)).error.message).toMatch(/Pass ignoreKeyCase/);
    expect((await read('{"Data":1,"data":{}}', false)).error.message).not.toMatch(/ignoreKeyCase/);
  });

  it("does not deliver a number that may have been cut short", async () => {
    expect(await items(t.int, "[1,23")).toMatchObject({
      records: [1],
      error: { code: "UnexpectedEndOfInput", offset: 5 },
    });
  });

  it("goes on after an item that does not fit, but not after bad syntax", async () => {
    const outcome = await items(t.check(t.u8, { min: 1 }), '{"a":[1,"x",300,0,2,{],3]}', { path: "a", goesOn: true });
    expect(brief(outcome)).toEqual([1, "UnexpectedToken", "Overflow", "CheckFailed", 2]);
    expect(outcome.records[3].reported.path).toEqual(["a", 3]);
    expect(outcome.error).toMatchObject({ code: "SyntaxError", path: ["a", 5] });
  });

  it("names the key of a member that does not fit", async () => {
    const outcome = await items(t.check(t.int, { min: 1 }), '{"a":1,"b":0,"c":2,"d":[],"e":3}', { goesOn: true });
    expect(outcome.records.map((record) => record.reported?.path ?? record)).toEqual([
      ["a", 1],
      ["b"],
      ["c", 2],
      ["d"],
      ["e", 3],
    ]);
  });

  it("reads comments and trailing commas under jsonc", async () => {
    const text = '// é\n{/*"a":[0]*/"a"/**/:[1/**/,[2,/* ] */],// 9,\n"/*",],}/***/';
    expect(await items(t.any, text, { path: "a", jsonc: true })).toEqual({ records: [1, [2], "/*"] });
    expect((await items(t.any, text)).error.message).toMatch(/jsonc/);
  });

  it("stops at the end of the document under allowTrailingData", async () => {
    expect(await items(t.int, "[1] and more", { allowTrailingData: true })).toEqual({ records: [1] });
  });

  it.each(ENCODINGS)("reads %s", async (encoding) => {
    expect(await items(t.any, encode('\ufeff["😀",1]', encoding))).toEqual({ records: ["😀", 1] });
  });

  it("counts maxDepth from the top of the document, also in what it skips", async () => {
    const options = { path: "a", maxDepth: 3 };
    expect(await items(t.any, '{"a":[[1],[[2]]]}', options)).toMatchObject({
      records: [[1]],
      error: { code: "TooDeep", offset: 11, message: expect.stringContaining("deeper than 3") },
    });
    expect((await items(t.any, `{"b":${"[".repeat(20_000)}`, { path: "a" })).error.code).toBe("TooDeep");
  });

  it("applies maxValueLen to an item, and to each string that it skips", async () => {
    const options = { path: "a", maxValueLen: 5 };
    expect(await items(t.any, '{"b":[1,2,3,4,"12345"],"a":[[1,2],[1,23]]}', options)).toMatchObject({
      records: [[1, 2]],
      error: { code: "ValueTooLong", path: ["a", 1] },
    });
    expect((await items(t.any, '{"b":["123456"],"a":[]}', options)).error).toMatchObject({
      code: "ValueTooLong",
      path: ["b", 0],
    });
  });

  it("places a fault deep in a large value that it skips", async () => {
    const rows = Array.from({ length: 9000 }, (_, id) => `{"id":${id},"é":[${id === 8000 ? "nul" : "null"}]}`);
    const text = `{"skip":{"rows":[${rows}]},"a":[]}`;
    const { frame, ...error } = summaryOf(safeParse(t.any, text).error);
    expect((await items(t.any, text, { path: "a" })).error).toMatchObject({
      ...error,
      path: ["skip", "rows", 8000, "é", 0],
    });
  });

  it("reads items that are longer than a run", async () => {
    const big = { text: 'é"\\'.repeat(40_000), list: Array.from({ length: 9000 }, (_, index) => [index]) };
    expect(await outcomeOf(parseItems, t.any, inPieces(bytesOf(JSON.stringify([1, big, big, 2])), 1000))).toEqual({
      records: [1, big, big, 2],
    });
  });

  it("does not hold an endless stream because of one missing bracket", async () => {
    let sent = 0;
    function* endless() {
      yield '[{"t":0},{"t":1,';
      for (; ; sent++) yield '{"t":2},'.repeat(128);
    }
    expect(await outcomeOf(parseItems, t.any, endless())).toMatchObject({
      records: [{ t: 0 }],
      error: { code: "SyntaxError", offset: 16 },
    });
    expect(sent).toBeLessThan(20);
  });
});

describe("parseSequence", () => {
  it("reads joined and pretty-printed documents", async () => {
    const text = '{"a":1}{\n  "a": "}"\n}\n[1][2]"a""b" 1 2.5\ttrue null[]7';
    expect((await sequence(t.any, text)).records).toEqual([
      { a: 1 },
      { a: "}" },
      [1],
      [2],
      "a",
      "b",
      1,
      2.5,
      true,
      null,
      [],
      7,
    ]);
  });

  it.each([
    ['1 {"a":', "UnexpectedEndOfInput"],
    ["1 ,2", "SyntaxError"],
    ["1 ]", "SyntaxError"],
    ["1 truefalse", "TrailingData"],
    ["1 tru 2", "SyntaxError"],
  ])("ends at the fault in %j, even with onError", async (text, code) => {
    expect(await sequence(t.any, text, { goesOn: true })).toMatchObject({ records: [1], error: { code } });
  });

  it("reads RFC 7464, and goes on at the next separator", async () => {
    const text = '\x1e{"a":1}\n\x1e\x1e{"a":\n\x1e2\n\x1e"cut\x1e34\x1e[} 9\n\x1etrue\n\x1e56';
    const outcome = await sequence(t.any, text, { goesOn: true });
    expect(brief(outcome)).toEqual([
      { a: 1 },
      "SyntaxError",
      2,
      "SyntaxError",
      "UnexpectedEndOfInput",
      "SyntaxError",
      true,
      "UnexpectedEndOfInput",
    ]);
  });

  it("reads comments under jsonc, and applies the limits", async () => {
    expect(await sequence(t.any, "1/* 9 */[2,]// 9\n3", { jsonc: true })).toEqual({ records: [1, [2], 3] });
    expect(await sequence(t.any, "[1] [1,2] ", { maxValueLen: 3 })).toMatchObject({
      records: [[1]],
      error: { code: "ValueTooLong" },
    });
    expect(await sequence(t.any, "[1] [[2]] ", { maxDepth: 1 })).toMatchObject({
      records: [[1]],
      error: { code: "TooDeep" },
    });
  });
});

describeWithData("parseItems on real data", () => {
  it.each([
    ["twitter", "statuses"],
    ["citm_catalog", "performances"],
    ["citm_catalog", "events"],
  ])("agrees with JSON.parse on %s at %s", async (name, path) => {
    const bytes = readData(`corpus/${name}.json`);
    const expected = JSON.parse(bytes.toString())[path];
    const records = await collect(parseItems(t.any, inPieces(bytes, 30_011), { path, numbers: "double" }));
    expect(Array.isArray(expected) ? records : Object.fromEntries(records)).toEqual(expected);
  });
});
