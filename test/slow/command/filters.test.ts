import { expect, test } from "vitest";
import { queryPaths } from "zigjson/jsonpath";
import { given, success, zigjson } from "./run.ts";

const VALUES = [
  '"post"',
  '"p\\u006fst"',
  '"a zig"',
  "2",
  "2.0",
  "20e-1",
  "3",
  "1e999",
  "-1E999",
  "9007199254740993",
  "9007199254740992",
  "true",
  "null",
  "[2]",
  '{"b":2}',
];
const RECORDS = [
  ...VALUES.flatMap((a) => VALUES.slice(0, 5).map((b) => `{"a":${a},"__proto__":${b}}`)),
  "{}",
  "[1]",
  "2",
];

test.each([
  "@.a == 'post'",
  "@.a != 'post'",
  "2 == @.a && @.__proto__ == 'post'",
  "@.a > 2",
  "2 >= @.a",
  "@.a == 9007199254740993",
  "@.a >= null || @.a < 'b'",
  "(@.a.b == 2 || @.a[0]) && @.a && @.__proto__ == 2",
  "search(@.a, 'zig') || match(@.a, 'p.*')",
  "!@.a || @ == 2",
  "@ == 2",
])("--where %s keeps what the filter keeps", (filter) => {
  given({ "log.ndjson": RECORDS.join("\n") });
  const wanted = RECORDS.filter((record) => queryPaths(`[${record}]`, `$[?${filter}]`).length > 0);
  expect(wanted).not.toEqual([]);
  expect(zigjson(["fmt", "--where", filter, "log.ndjson"])).toEqual(success(`${wanted.join("\n")}\n`));
});

test("query takes --where and --count, for records and for one document", () => {
  given({ "log.ndjson": '{"k":"x","n":[1,2]}\n{"k":"y","n":[3]}\n', "one.json": '{"k":"x","n":[4]}' });
  expect(zigjson(["query", "$.n[*]", "--where", "@.k=='x'", "log.ndjson", "one.json"])).toEqual(success("1\n2\n4\n"));
  expect(zigjson(["query", "$.n[*]", "--count", "log.ndjson", "one.json"])).toEqual(success("4\n"));
  expect(zigjson(["query", "$", "--count", "--where", "@.k=='z'", "log.ndjson", "one.json"])).toEqual(success("0\n"));
});

test("says why a filter cannot match, and refuses one that is none", () => {
  given({ "log.ndjson": '{"kind":"x"}\n{"kind":"1"}\n' });
  expect(zigjson(["query", "$[?@.kind=='x']", "log.ndjson"])).toEqual({
    code: 0,
    out: "",
    err: expect.stringContaining("--where"),
  });
  for (const pattern of ["\\\\d", "(?i)a"]) {
    expect(zigjson(["fmt", "--where", `search(@.kind, "${pattern}")`, "log.ndjson"]).err).toContain("no I-Regexp");
  }
  for (const filter of ["@.a ==", "@.a][0", "$.a"])
    expect(zigjson(["fmt", "--where", filter, "log.ndjson"]).code).toBe(2);
  expect(zigjson(["fmt", "--write", "--where", "@.a", "log.ndjson"]).code).toBe(2);
});

test.each(["@.a == 1", "@.a", "@.a != 2"])("--where %s reports a repeated key at its own place", (filter) => {
  given({ "log.ndjson": '{"b":1}\n{"a":1,"a":1}\n' });
  const { code, err } = zigjson(["query", "$", "--where", filter, "log.ndjson"]);
  expect(code).toBe(1);
  expect(err).toContain("log.ndjson:2:8: DuplicateField at $.a:");
  expect(err).toContain('2 | {"a":1,"a":1}\n');
});

test("fmt --sort-keys", () => {
  expect(zigjson(["fmt", "-m", "--sort-keys"], { input: '{"b":1.0,"a":{"d":1,"c":2}}' })).toEqual(
    success('{"a":{"c":2,"d":1},"b":1.0}\n'),
  );
});
