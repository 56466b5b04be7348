import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, it } from "vitest";
import { dataPath, describeWithData } from "../support/data.ts";

const project = fileURLToPath(new URL("../../", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "zigjson-start-"));
afterAll(() => rmSync(folder, { recursive: true }));

const SPEEDS = /JSON\.parse, from bytes +\d+ MB\/s +[\d.]+×\n +zigjson, .* \d+ MB\/s +[\d.]+×/;

/** Runs from another folder than the project's, where a file's name must be looked up. */
function start(name, content) {
  if (content !== undefined) writeFileSync(join(folder, name), content);
  const args = ["--prefix", project, "start", "--silent", ...(name === undefined ? [] : ["--", name])];
  return spawnSync("npm", args, { cwd: folder, encoding: "utf8" });
}

it("parses the webhooks and the feed, with their aliases, exact ids and lazy parts", () => {
  const { status, stdout } = start();
  expect(status).toBe(0);
  const [webhooks] = stdout.split("made-up posts");
  expect(webhooks).toMatch(/329 GitHub webhook messages of 58 types.*actor: \{.*htmlUrl: 'https:/s);
  expect(webhooks).toMatch(SPEEDS);
  const [, id, name] = /^\{"id":(\d{19}),.*"screen_name":"(\w+)"/m.exec(stdout);
  expect(stdout).toContain(`id: ${id}n`);
  expect(stdout).toContain(`screenName: '${name}'`);
  expect(stdout).toContain("links to https://example.com/articles/");
  expect(stdout).toMatch(SPEEDS);
});

it.each([
  ["any.json", '{"id": 9007199254740993, "a": 1, "a": "\\u001b[2J"}', "{ id: 9007199254740993n, a: '\\x1B[2J' }"],
  ["lines.log", '{"a": 1}\r\n\r\n{"a": 2}\r\n', "[ { a: 1 }, { a: 2 } ]"],
])("parses %s", (name, content, shown) => {
  const { status, stdout } = start(name, content);
  expect(status).toBe(0);
  expect(stdout).toContain(shown);
  expect(stdout).toMatch(SPEEDS);
});

it("parses a file that JSON.parse cannot, and compares nothing", () => {
  const { status, stdout } = start("wide.json", Buffer.from('\ufeff["é"]', "utf16le"));
  expect(status).toBe(0);
  expect(stdout).toContain("[ 'é' ]");
  expect(stdout).not.toContain("MB/s");
});

it.each([
  ["bad.json", '{\n "a": tru\n}', /bad\.json: SyntaxError at \$\.a \(line 2, .*\n2 \| {2}"a": tru\n {2}\| +\^/],
  ["bad.ndjson", "[1]\n[2,]\n", /bad\.ndjson: SyntaxError .*line 2, .*\n2 \| \[2,\]\n {2}\| +\^/],
  ["missing.json", undefined, /Cannot read missing\.json: ENOENT/],
])("explains %s", (name, content, message) => {
  const { status, stdout, stderr } = start(name, content);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^ +at /m);
});

describeWithData("the corpus", () => {
  it("has tweets that are parsed into typed, aliased objects", () => {
    const { status, stdout } = start(dataPath("corpus/twitter.json"));
    expect(status).toBe(0);
    for (const part of ["100 tweets", "id: 505874924095815681n", "handle: 'ayuu0123'"]) expect(stdout).toContain(part);
    expect(stdout).toMatch(SPEEDS);
  });
});
