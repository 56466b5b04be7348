import { once } from "node:events";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { given, listFiles, start, success, zigjson } from "./run.ts";

function utf32(text) {
  return Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);
}

const SAVED = {
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "UTF-16LE with a mark": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(text, "utf16le").swap16(),
  "UTF-32LE": utf32,
  "UTF-32BE with a mark": (text) => utf32(`\ufeff${text}`).swap32(),
  gzip: (text) => gzipSync(text),
  "gzip in two members, of UTF-16": (text) =>
    Buffer.concat([text.slice(0, 3), text.slice(3)].map((part) => gzipSync(Buffer.from(part, "utf16le")))),
};

it.each(Object.entries(SAVED))("reads %s alike, in files and from standard input", (_, save) => {
  const lines = save('{"a": "é😀"}\n{"a": 2}\n');
  given({ "a.json": save('{\n"a": "é😀"\n}\n'), "a.jsonl": lines });
  expect(zigjson(["query", "$.a", "a.json", "a.jsonl", "-"], { input: lines })).toEqual(
    success('"é😀"\n"é😀"\n2\n"é😀"\n2\n'),
  );
  expect(zigjson(["fmt", "-m", "a.json", "a.jsonl"])).toEqual(success('{"a":"é😀"}\n{"a":"é😀"}\n{"a":2}\n'));
  expect(zigjson(["validate", "a.json", "a.jsonl"])).toEqual(success("a.json: valid\na.jsonl: valid, 2 records\n"));
  expect(JSON.parse(zigjson(["infer", "a.json", "a.jsonl"]).out).required).toEqual(["a"]);
});

it("reads a legacy code page only when it is named", () => {
  const bytes = Buffer.from('"caf\xe9 \x80"\n', "latin1");
  given({ "a.json": bytes, "a.ndjson": bytes });
  for (const args of [["fmt"], ["query", "$"]]) {
    expect(zigjson([...args, "a.json"])).toEqual({
      code: 1,
      out: "",
      err: expect.stringContaining("--encoding windows-1252"),
    });
    expect(zigjson([...args, "--encoding", "windows-1252", "a.json", "a.ndjson"])).toEqual(
      success('"café €"\n"café €"\n'),
    );
  }
});

it.each([
  ["", "empty"],
  ["<!DOCTYPE html>", "HTML"],
  ["```json\n{}\n```", "Markdown"],
  ["{'a': None}", "single quotes"],
  ["[1] // note", "Pass --jsonc"],
  ['{"a":1}\n{"a":2}', "pass --ndjson\n"],
  ["{}{}", "pass --sequence\n"],
  ["[NaN]", "JSON has no NaN or Infinity\n"],
  ["[".repeat(2000), "deeper than 1024\n"],
  [gzipSync("[1, 2, 3]").subarray(0, -9), "gzip data is damaged"],
  [Buffer.concat([gzipSync("[1]"), Buffer.from("[2] and more")]), "gzip data is damaged"],
])("names the cause of bad data in its own terms (%#)", (contents, cause) => {
  given({ "a.json": contents });
  expect(zigjson(["fmt", "a.json"])).toEqual({ code: 1, out: "", err: expect.stringContaining(cause) });
});

it("lets flags overrule a file's name", () => {
  given({ "a.json": "1\n2 // two", "a.ndjson": "[\n1]" });
  expect(zigjson(["query", "$", "--ndjson", "--jsonc", "a.json"])).toEqual(success("1\n2\n"));
  expect(zigjson(["validate", "a.ndjson"]).err).toContain("pass --json or --sequence");
  expect(zigjson(["query", "$", "--json", "a.ndjson"])).toEqual(success("[1]\n"));
  expect(zigjson(["query", "$[0]", "--sequence"], { input: "[\n1][\n2]" })).toEqual(success("1\n2\n"));
});

it("answers each record before the next one arrives", async () => {
  const { child, ended } = start(["query", "--ndjson", "$.a"]);
  for (const number of [1, 2]) {
    child.stdin.write(`{"a":${number}}\n`);
    expect(String(await once(child.stdout, "data"))).toBe(`${number}\n`);
  }
  child.stdin.end();
  expect(await ended).toMatchObject({ code: 0, err: "" });
});

describe("an input larger than the heap", () => {
  const COUNT = 100_000;
  const rows = Array.from({ length: COUNT }, (_, id) => ({ id, tags: [], text: "é".padEnd(800, "x") }));
  const small = { heapMb: 72 };

  it("is streamed as one array", () => {
    const text = JSON.stringify(rows);
    given({ "a.json": text, "cut.json": text.slice(0, -1), "more.json": `${text}\n]` });
    expect(zigjson(["validate", "a.json"], small)).toEqual(success("a.json: valid\n"));
    expect(zigjson(["fmt", "a.json"], small).out === `${JSON.stringify(rows, null, 2)}\n`).toBe(true);
    expect(zigjson(["fmt", "-m", "a.json"], small).out === `${text}\n`).toBe(true);
    for (const args of [["validate"], ["fmt", "-w"]]) {
      const { code, err } = zigjson([...args, "cut.json", "more.json"], small);
      expect([code, ...err.match(/^\w+\.json:\S+ \w+/gm)]).toEqual([
        1,
        `cut.json:1:${text.length}: UnexpectedEndOfInput`,
        "more.json:2:1: TrailingData",
      ]);
    }
  });

  it("is streamed as NDJSON, and all of it counts", () => {
    given({
      "a.ndjson": [{ ...rows[0], first: 1 }, ...rows, { ...rows[0], last: 1 }]
        .map((row) => JSON.stringify(row))
        .join("\n"),
    });
    expect(zigjson(["query", "$.id", "a.ndjson"], small).out === `0\n${rows.map(({ id }) => id).join("\n")}\n0\n`).toBe(
      true,
    );
    const { properties } = JSON.parse(zigjson(["infer", "a.ndjson"], small).out);
    expect(Object.keys(properties)).toEqual(["id", "tags", "text", "first", "last"]);
    expect(listFiles()).toEqual(["a.ndjson"]);
  });
});
