import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { safeParse, t } from "zigjson";
import { mapLines } from "zigjson/node";
import { parseLines } from "zigjson/stream";
import { collect, encode, outcomeOf, summaryOf } from "../stream/support.ts";

const folder = mkdtempSync(join(tmpdir(), "zigjson-"));
afterAll(() => rmSync(folder, { recursive: true }));

// Threads cannot load TypeScript, so they get a small installed copy of the package.
beforeAll(async () => {
  const outdir = join(folder, "node_modules/zigjson");
  const shared = {
    entryPoints: ["ts/entries/index.ts", "ts/entries/stream.ts"],
    outdir,
    bundle: true,
    target: "es2022",
  };
  await build({ ...shared, format: "esm", splitting: true });
  await build({ ...shared, format: "cjs", outExtension: { ".js": ".cjs" } });
  const entry = (name) => ({ import: `./${name}.js`, require: `./${name}.cjs` });
  writeFileSync(
    join(outdir, "package.json"),
    JSON.stringify({ type: "module", exports: { ".": entry("index"), "./stream": entry("stream") } }),
  );
});

let files = 0;
function fileWith(content, extension = "ndjson") {
  const path = join(folder, `${files++}.${extension}`);
  writeFileSync(path, content);
  return path;
}

const moduleWith = (map, type = "t.struct({ id: t.u32, pad: t.string })") =>
  pathToFileURL(
    fileWith(`import { t, Value } from "zigjson"; export const type = ${type}; export default ${map};`, "mjs"),
  );
const IDS = "(batch) => batch.map(({ id }) => id)";
const line = (id, length) => `${`{"id":${id},"pad":"`.padEnd(length - 3, "x")}"}\n`;
const linesOf = (count, length) => Array.from({ length: count }, (_, id) => line(id, length));

describe("mapLines", () => {
  it.each([
    ["lines that end where tasks do", linesOf(9000, 1024)],
    ["lines that cross them", linesOf(9000, 1001)],
    ["a line that covers a whole task", [line(0, 99), line(1, 9 << 20), line(2, 99).trim()]],
    ["no lines", []],
  ])("gives each record once and in order, with %s", async (_, lines) => {
    const results = await mapLines(fileWith(lines.join("")), moduleWith(IDS), { threads: 2 });
    expect(results.flat()).toEqual([...lines.keys()]);
  });

  it("filters by the `where` of the module", async () => {
    const module = moduleWith(`${IDS}; export const where = t.struct({ id: t.check(t.int, { multipleOf: 1000 }) })`);
    const file = fileWith(linesOf(9000, 1001).join(""));
    expect((await mapLines(file, module, { threads: 2 })).flat()).toEqual(
      [0, 1, 2, 3, 4, 5, 6, 7, 8].map((n) => n * 1000),
    );
    await expect(mapLines(file, module, { where: {} })).rejects.toThrow("exported by the worker module");
  });

  it("takes the parse options, another encoding, an async function and lazy values", async () => {
    const module = moduleWith(
      "async (batch) => batch.map(({ v }) => v instanceof Value && v.raw())",
      "t.struct({ v: t.value })",
    );
    const path = fileWith(encode('\ufeff{"v":"é","x":1}\r\n{"v":[]}', "utf-16le"));
    expect((await mapLines(path, module, { ignoreUnknownFields: true })).flat()).toEqual(['"é"', "[]"]);
  });

  it("takes a CommonJS module, by its path", async () => {
    const source = 'exports.type = require("zigjson").t.int; exports.default = (batch) => batch.length;';
    expect(await mapLines(fileWith("1\n2\n"), fileWith(source, "cjs"))).toEqual([2]);
  });

  it.each([
    [[0], 10],
    [[8100, 8500], 9000],
  ])("rejects with the error that parseLines gives for the first of the bad lines %j", async (bad, count) => {
    const text = `\ufeff${linesOf(count, 1024)
      .map((each, index) => (bad.includes(index) ? '{"pad":"é","id":-1}\n' : each))
      .join("")}`;
    const error = await mapLines(fileWith(text), moduleWith(IDS), { threads: 3 }).catch(summaryOf);
    expect(error).toEqual((await outcomeOf(parseLines, t.struct({ id: t.u32, pad: t.string }), text)).error);
  });

  it.each([
    ["throws", '() => { throw new RangeError("no good"); }', /no good/],
    ["exits", "() => process.exit(3)", /code 3/],
    ["never answers", "() => new Promise(() => {})", /ended before/],
    ["returns what cannot be copied", "() => () => {}", /cannot leave its thread/],
    ["is no function", "1", /must export/],
    ["does not load", "missing()", /missing is not defined/],
  ])("rejects if the worker %s", async (_, map, message) => {
    await expect(mapLines(fileWith(line(0, 99)), moduleWith(map))).rejects.toThrow(message);
  });

  it("stops a busy worker at the signal", async () => {
    const call = mapLines(fileWith(line(0, 99)), moduleWith("() => { for (;;); }"), {
      signal: AbortSignal.timeout(200),
    });
    await expect(call).rejects.toMatchObject({ name: "TimeoutError" });
  });

  it("rejects wrong arguments", async () => {
    await expect(mapLines(fileWith(""), moduleWith(IDS), { threads: 0 })).rejects.toThrow(/threads/);
    await expect(mapLines(fileWith(""), moduleWith(IDS), { thread: 1 })).rejects.toThrow(/did you mean "threads"/);
    await expect(mapLines(join(folder, "missing"), moduleWith(IDS))).rejects.toThrow(/ENOENT/);
    await expect(mapLines(folder, moduleWith(IDS))).rejects.toThrow(/regular file/);
  });
});

describe("what leaves a thread of mapLines", () => {
  const failure = (map, type, text, options) =>
    mapLines(fileWith(text), moduleWith(map, type), options).catch((error) => error);

  it.each(["return 1", "throw 1"])("includes all that it logs before %s", async (ending) => {
    const spies = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, "write").mockReturnValue(true));
    await failure(`() => { for (let n = 0; n < 50; n++) console.log(n), console.error(n); ${ending}; }`, "t.u8", "1");
    const printed = spies.map((spy) => spy.mock.calls.map(([text]) => text).join(""));
    vi.restoreAllMocks();
    const expected = Array.from({ length: 50 }, (_, n) => `${n}\n`).join("");
    expect(printed).toEqual([expected, expected]);
  });

  it("includes the fields of an error and of its cause", async () => {
    const map = `() => {
      const cause = Object.assign(new RangeError("inner"), { code: "EINNER" });
      throw Object.assign(new TypeError("outer", { cause }), { name: "Mine", code: "ENOENT", path: "/a", retry() {} });
    }`;
    const error = await failure(map, "t.u8", "1");
    expect(error).toBeInstanceOf(TypeError);
    expect([error.name, error.message, error.code, error.path]).toEqual(["Mine", "outer", "ENOENT", "/a"]);
    expect([error.cause instanceof RangeError, error.cause.code, error.stack]).toEqual([
      true,
      "EINNER",
      expect.stringContaining(".mjs"),
    ]);
  });

  it("includes a JsonError that the module threw", async () => {
    const error = await failure(`async () => (await import("zigjson")).parse(t.array(t.u8), "[1,-1]")`, "t.u8", "1");
    const expected = safeParse(t.array(t.u8), "[1,-1]").error;
    expect({ ...summaryOf(error), frame: "" }).toEqual({ ...summaryOf(expected), frame: "" });
    expect(error.issues).toEqual(expected.issues);
  });

  it("includes every issue of a bad line, at its place in the file", async () => {
    const text = `${linesOf(4200, 1024).join("")}{"id":-1,"x":0,"pad":1}\n`;
    const error = await failure(IDS, undefined, text, { allErrors: true });
    const records = parseLines(t.struct({ id: t.u32, pad: t.string }), text, { allErrors: true });
    const { issues } = await collect(records).catch((each) => each);
    expect([error.issues.length, error.issues]).toEqual([3, issues]);
  });
});
