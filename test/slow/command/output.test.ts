import { once } from "node:events";
import { chmodSync, lstatSync, statSync, symlinkSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, it, vi } from "vitest";
import { given, inShell, listFiles, pathOf, read, start, success, zigjson } from "./run.ts";

const PATIENCE = { timeout: 60_000 };

describe("files", () => {
  it("are replaced with their mode, their link and their compression kept", () => {
    given({ "a.json": "[1]", "b.json.gz": gzipSync("[2]") });
    chmodSync(pathOf("a.json"), 0o640);
    symlinkSync("a.json", pathOf("link.json"));
    expect(zigjson(["fmt", "--write", "link.json", "b.json.gz"])).toEqual(success(""));
    expect([`${read("a.json")}`, `${gunzipSync(read("b.json.gz"))}`]).toEqual(["[\n  1\n]\n", "[\n  2\n]\n"]);
    expect([statSync(pathOf("a.json")).mode & 0o777, lstatSync(pathOf("link.json")).isSymbolicLink()]).toEqual([
      0o640,
      true,
    ]);
    expect(listFiles()).toEqual(["a.json", "b.json.gz", "link.json"]);
  });

  it("may be both the input and the output", () => {
    given({ "a.json": '{"a": [1]}' });
    expect(zigjson(["query", "$.a", "a.json", "-o", "a.json"])).toEqual(success(""));
    expect(`${read("a.json")}`).toBe("[1]\n");
  });

  it("are untouched by a run that fails late", () => {
    const contents = `${'{ "a": 1 }\n'.repeat(100_000)}{bad\n`;
    given({ "a.ndjson": contents, "old.json": "old" });
    for (const flags of [["--write"], ["-o", "old.json"], ["-o", "new.json"]]) {
      expect(zigjson(["fmt", "a.ndjson", ...flags])).toMatchObject({
        code: 1,
        err: expect.stringContaining("a.ndjson:100001:2"),
      });
    }
    expect([`${read("a.ndjson")}` === contents, `${read("old.json")}`, listFiles()]).toEqual([
      true,
      "old",
      ["a.ndjson", "old.json"],
    ]);
  });

  it("that cannot take all of the text are a failure, also behind a redirection", () => {
    const text = JSON.stringify(Array(100_000).fill(1));
    given({ "a.json": text, "old.json": "old" });
    expect(inShell('"$@" > all.json', ["fmt", "-m", "a.json"])).toEqual({ code: 0, err: "" });
    expect(`${read("all.json")}` === `${text}\n`).toBe(true);
    for (const target of ["> cut.json", "-o old.json"]) {
      const outcome = inShell(`ulimit -f 8; trap '' XFSZ; "$@" ${target}`, ["fmt", "a.json"]);
      expect(outcome).toEqual({ code: 2, err: expect.stringContaining("cannot write it") });
    }
    expect(`${read("old.json")}`).toBe("old");
  });

  it.each(["SIGINT", "SIGTERM"])("are untouched by %s", async (signal) => {
    given({ "old.json": "old" });
    const { child, ended } = start(["fmt", "--ndjson", "-o", "old.json"]);
    child.stdin.write("[1]\n[2]\n");
    await vi.waitFor(() => expect(read(listFiles()[0]).toString()).toBe("[1]\n[2]\n"), PATIENCE);
    child.kill(signal);
    expect(await ended).toMatchObject({ signal, err: "" });
    expect([listFiles(), `${read("old.json")}`]).toEqual([["old.json"], "old"]);
  });
});

describe("a closed pipe", () => {
  it("ends the command quietly, though its input goes on", async () => {
    const { child, ended } = start(["query", "$"]);
    const feeding = setInterval(() => child.stdin.write("[1]\n[2]\n"), 10);
    await once(child.stdout, "data");
    child.stdout.destroy();
    const outcome = await ended;
    clearInterval(feeding);
    expect(outcome).toEqual({ code: 0, signal: null, err: "" });
  });

  it("does not hide a bad file from validate", async () => {
    given({ "good.json": "1", "bad.json": "{" });
    const { child, ended } = start(["validate", "good.json", "good.json", "bad.json"]);
    child.stdout.destroy();
    expect(await ended).toMatchObject({ code: 1, err: expect.stringMatching(/^bad\.json:1:2/) });
  });
});

describe("on a terminal", () => {
  const HOSTILE = '{"k\u202e":"\u009b31m\u007f \\u001b]0;x\\u0007 \\" true 1"}';

  it("there is colour, unless it is refused, and never in a pipe", () => {
    const input = '{"a":["b \\" 1",1,null]}';
    const { out } = zigjson(["fmt", "-m"], { input, terminal: true });
    expect(out).toBe('{\x1b[34m"a"\x1b[39m:[\x1b[32m"b \\" 1"\x1b[39m,\x1b[33m1\x1b[39m,\x1b[35mnull\x1b[39m]}\n');
    for (const [flags, options] of [
      [["--no-color"], { terminal: true }],
      [[], { terminal: true, env: { NO_COLOR: "1" } }],
      [[], { terminal: true, env: { TERM: "dumb" } }],
      [[], { env: { CI: "true", FORCE_COLOR: "1" } }],
    ]) {
      expect(zigjson(["fmt", "-m", ...flags], { input, ...options })).toEqual(success(`${input}\n`));
    }
  });

  it("the input's text is escaped, and JSON stays the same JSON", () => {
    given({ "a\x1b[2J.json": HOSTILE, "b\x1b[2J.json": `${HOSTILE}\x1b[2J` });
    const commands = [
      ["fmt"],
      ["query", "$.*"],
      ["query", "-r", "$.*"],
      ["query", "--paths", "$.*"],
      ["validate"],
      ["infer"],
      ["gen", "-l", "ts"],
    ];
    for (const args of commands) {
      const { out, err } = zigjson([...args, "--no-color", "a\x1b[2J.json"], { terminal: true });
      expect(out).toContain("\\u");
      expect((out + err).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cf}]/u);
    }
    const { err } = zigjson(["validate", "b\x1b[2J.json"]);
    expect(err).toMatch(/^b\\u001b\[2J\.json:1:/);
    expect(err.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cf}]/u);
    const shown = zigjson(["fmt"], { input: HOSTILE, terminal: true }).out;
    expect(JSON.parse(stripVTControlCharacters(shown))).toEqual(JSON.parse(HOSTILE));
    expect(zigjson(["fmt", "-m"], { input: HOSTILE }).out).toBe(`${HOSTILE}\n`);
  });

  it("a long job shows its progress, and wipes it", async () => {
    const jobs = [true, false].map((terminal) => start(["validate", "-q", "--ndjson"], { terminal }));
    const feeding = setInterval(() => {
      for (const { child } of jobs) child.stdin.write("1\n");
    }, 20);
    await vi.waitFor(() => expect(jobs[0].errSoFar().split("MB read").length).toBeGreaterThan(5), PATIENCE);
    clearInterval(feeding);
    for (const { child } of jobs) child.stdin.end();
    const [shown, piped] = await Promise.all(jobs.map(({ ended }) => ended));
    expect([shown.code, shown.err.slice(-5), piped.err]).toEqual([0, "\r\x1b[2K", ""]);
  });
});
