import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { format, t } from "zigjson";
import { query, queryPaths } from "zigjson/jsonpath";
import { given, zigjson } from "./run.ts";

const rows = (count) =>
  Array.from({ length: count }, (_, id) => `{"s":"é\\"],{\\\\ ${"x".repeat(id % 300)}","id":${id},"n":[1.0,{}]}`);
const byId = rows(2000).map((row, id) => `"k${id}" : ${row}`);
const TEXT = ` {"z":1, "d\\u0061ta" : {"id":-1,"events":[0,[${rows(900)}],${rows(48_000).join(" ,\n")}], "blank":[${" ".repeat(70_000)}]},"byId":{${byId}},"a":[]}\n`;

/** A difference in texts of this size is no use to show. */
function expectOutput(args, expected, options) {
  const { out, ...rest } = zigjson(args, { heapMb: 48, ...options });
  expect({ ...rest, isSame: out === expected }).toEqual({ code: 0, err: "", isSame: true });
}

test("fmt gives what format gives, from a file, from a pipe, from gzip and from UTF-16", () => {
  given({ "a.json": TEXT, "a.json.gz": gzipSync(TEXT, { level: 1 }) });
  expectOutput(["fmt", "a.json"], `${format(TEXT, { whitespace: 2 })}\n`);
  expectOutput(["fmt", "-m", "a.json.gz"], `${format(TEXT)}\n`);
  const input = Buffer.from(`\ufeff${TEXT}`, "utf16le");
  expectOutput(["fmt", "--sort-keys", "--indent", "tab"], `${format(TEXT, { whitespace: "tab", sortKeys: true })}\n`, {
    input,
  });
});

test.each([
  "$.data.events[-1,0,30000,1][0,'id']",
  "$.data.events[40000:7:-977,5:-5:1301,1:2].id",
  "$..id",
  "$..[?@.id == -1 || @.id == 899].id",
  "$.data[?length(@) > 5][2]",
  "$.*.*",
  "$.byId.k1999",
  "$.byId[?@.id == $.z].s",
])("query %s gives what the library gives", (path) => {
  given({ "a.json": TEXT });
  const lines = (all) => all.map((line) => `${line}\n`).join("");
  expectOutput(["query", path, "a.json"], lines(query(TEXT, path, { type: t.raw }).map((match) => format(match))));
  expectOutput(["query", "--paths", path, "a.json"], lines(queryPaths(TEXT, path)));
});

test("a fault has its place, and a key that is repeated far apart is found", () => {
  given({
    "cut.json": TEXT.slice(0, -5),
    "twice.json": TEXT.replace('"a":[]', '"z":2'),
    "inner.json": TEXT.replace('"id":47000', '"id":1,"id":2'),
  });
  expect(zigjson(["fmt", "cut.json"])).toEqual({
    code: 1,
    out: "",
    err: expect.stringMatching(/^cut.json:48000:\d+: UnexpectedEndOfInput/),
  });
  expect(zigjson(["query", "$.z", "twice.json"]).err).toContain("DuplicateField");
  expect(zigjson(["query", "$.z", "--duplicate-keys", "last", "twice.json"]).out).toBe("2\n");
  expect(zigjson(["query", "$..id", "inner.json"]).err).toMatch(/^inner.json:47001:\d+: DuplicateField/);
});
