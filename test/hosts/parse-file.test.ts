import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, it } from "vitest";
import { t } from "zigjson";
import { parseFile } from "zigjson/node";
import { ENCODINGS, encode } from "../stream/support.ts";
import { codeOf, errorOf } from "../support/errors.ts";

const folder = mkdtempSync(join(tmpdir(), "zigjson-"));
afterAll(() => rmSync(folder, { recursive: true }));

function fileWith(content) {
  const path = join(folder, "input.json");
  writeFileSync(path, content);
  return path;
}

describe("parseFile", () => {
  it.each(ENCODINGS)("reads %s, with and without a mark", (encoding) => {
    for (const mark of ["", "\ufeff"])
      expect(parseFile(t.any, fileWith(encode(`${mark}["é😀",\r\n1]`, encoding)))).toEqual(["é😀", 1]);
  });

  it("skips a prefix, and replaces bad bytes", () => {
    expect(parseFile(t.any, fileWith(")]}'[1]"), { skipPrefix: ")]}'" })).toEqual([1]);
    expect(parseFile(t.any, fileWith(Buffer.from('"café"', "latin1")), { invalidUtf8: "replace" })).toBe("caf\ufffd");
  });

  it("takes a URL and the parse options", () => {
    const url = pathToFileURL(fileWith(Buffer.from('{"a":"café", /**/ "b":1,}', "latin1")));
    const options = { jsonc: true, ignoreUnknownFields: true };
    expect(parseFile(t.struct({ a: t.string }), url, { ...options, encoding: "windows-1252" })).toEqual({ a: "café" });
    expect(errorOf(() => parseFile(t.any, url, options)).message).toMatch(/InvalidUtf8.*encoding/);
  });

  it("places an error, also one from a check", () => {
    const path = fileWith(`[${"1,\n".repeat(500_000)} 9]`);
    expect(errorOf(() => parseFile(t.array(t.check(t.u8, { max: 1 })), path))).toMatchObject({
      path: [500_000],
      line: 500_001,
      column: 2,
    });
    expect(errorOf(() => parseFile(t.any, fileWith(""))).message).toMatch(/empty/);
    expect(errorOf(() => parseFile(t.any, fileWith("{}\n{}"))).message).toMatch(/parseLines/);
  });

  it("applies the limits", () => {
    const path = fileWith('[["abc"]]');
    expect(
      [{ maxInputBytes: 8 }, { maxDepth: 1 }, { maxValueLen: 2 }].map((limit) =>
        codeOf(() => parseFile(t.any, path, limit)),
      ),
    ).toEqual(["InputTooLarge", "TooDeep", "ValueTooLong"]);
  });

  it("throws the errors of the file system as they are", () => {
    expect(() => parseFile(t.any, join(folder, "missing"))).toThrow(/ENOENT/);
    expect(() => parseFile(t.any, folder)).toThrow(/EISDIR/);
  });

  it.skipIf(process.platform === "win32")("reads a pipe, which has no size", () => {
    const pipe = join(folder, "pipe");
    execFileSync("mkfifo", [pipe]);
    spawn("cp", [fileWith(`[${"1,".repeat(99_999)}1]`), pipe]);
    expect(parseFile(t.array(t.u8), pipe).length).toBe(100_000);
  });
});
