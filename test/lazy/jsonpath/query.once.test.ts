import { jsonpath } from "json-p3";
import { describe, expect, it } from "vitest";
import { memoryStats, parse, t } from "zigjson";
import { compilePath, query, queryPaths } from "zigjson/jsonpath";
import { randomDocument } from "../../read/documents.ts";
import { codeOf, errorOf } from "../../support/errors.ts";
import { seededRandom } from "../../support/random.ts";
import { lazy } from "../lazy.ts";

const holds = (test, text = "[0]", options = undefined) => queryPaths(text, `$[?${test}]`, options).length > 0;

it("selects what json-p3 does in random documents", () => {
  const segments = [
    ".*",
    "..*",
    "..a",
    ".id",
    "[0]",
    "[-1]",
    "..[1:]",
    "[::-2]",
    "['é','',0]",
    "[?@.a]",
    "..[?@ == null || !@[0]]",
    "[?count(@.*) > 2]",
  ];
  const sorted = (values) => values.map((value) => JSON.stringify(value)).sort();
  let matches = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const random = seededRandom(seed);
    const text = randomDocument(random);
    const path = `$${random.pick(segments)}${random.list(1, () => random.pick(segments)).join("")}`;
    const found = query(text, path, { numbers: "double", duplicateFieldBehavior: "useLast" });
    expect(sorted(found), `seed ${seed}: ${path}`).toEqual(sorted(jsonpath.query(path, JSON.parse(text)).values()));
    matches += found.length;
  }
  expect(matches).toBeGreaterThan(2000);
});

describe("comparison", () => {
  it("orders numbers by their exact values", () => {
    const ascending = [
      ["-1e1000"],
      ["-1e999"],
      ["-9007199254740993"],
      ["-9007199254740992"],
      ["-1e-999"],
      ["0", "-0", "0.0e9"],
      ["1e-1000"],
      ["1e-999"],
      ["0.1", "1E-1", "0.100"],
      ["0.10000000000000000001"],
      ["9007199254740992"],
      ["9007199254740993", "9.007199254740993e+15"],
      ["1e999", "10e998"],
      ["1e99999999999999999998"],
      ["1e99999999999999999999"],
    ];
    const ranked = ascending.flatMap((equals, rank) => equals.map((text) => ({ text, rank })));
    const document = `[${ranked.map(({ text }) => text)}]`;
    for (const { text, rank } of ranked) {
      const texts = (keep) => ranked.filter((other) => keep(other.rank)).map((other) => other.text);
      expect(query(document, `$[?@ < ${text}]`, { type: t.raw })).toEqual(texts((other) => other < rank));
      expect(query(document, `$[?@ == ${text}]`, { type: t.raw })).toEqual(texts((other) => other === rank));
      expect(query(document, `$[?@ >= ${text}]`, { type: t.raw })).toEqual(texts((other) => other >= rank));
    }
  });

  it("knows the numbers that are not finite", () => {
    const options = { nonFiniteNumbers: true, type: t.raw };
    expect(query("[NaN,Infinity,-Infinity,1]", "$[?@ > 1e999 || @ < -1e999]", options)).toEqual([
      "Infinity",
      "-Infinity",
    ]);
    expect(query("[NaN,Infinity]", "$[?@ == @]", options)).toEqual(["Infinity"]);
  });

  it("orders and measures strings by code points", () => {
    expect([holds("'\uffff' < '😀'"), holds("'😀' < '😁'"), holds("length('😀é') == 2")]).toEqual([true, true, true]);
  });

  it("compares containers by what they hold", () => {
    expect(holds("@.a == @.b", '[{"a":{"x":[1.0,"\\u0061"],"y":{}},"b":{"y":{},"x":[1,"a"]}}]')).toBe(true);
    expect(holds("@.a == @.b", '[{"a":[9007199254740993],"b":[9007199254740992]}]')).toBe(false);
    expect(holds("@.a == @.b", '[{"a":[[]],"b":[{}]}]')).toBe(false);
  });
});

describe("results", () => {
  it("are exact, or of the type that is asked for", () => {
    const text = '[{"id":9007199254740993},{"id":1}]';
    const ids = compilePath("$..id");
    expect(query(text, ids)).toEqual([9007199254740993n, 1]);
    expect(ids.query(text, { type: t.u64 })).toEqual([9007199254740993n, 1n]);
    expect(ids.queryPaths(text)).toEqual(["$[0]['id']", "$[1]['id']"]);
    expect(query(text, "$[*]", { type: t.struct({ key: t.u64 }), fieldAliases: { key: "id" } })[1]).toEqual({
      key: 1n,
    });
    expect(query(lazy(text), ids, { type: t.value }).map((value) => value.raw())).toEqual(["9007199254740993", "1"]);
    expect(() => query(text, "$.none", { type: t.value })).toThrow(/needs an arena/);
    expect(() => query(text, ids, { tpye: t.u64 })).toThrow(/did you mean "type"/);
  });

  it("are whole and in order across batches, and never shared", () => {
    const rows = Array.from({ length: 40_000 }, (_, id) => ({ id, text: "some words of é" }));
    expect(JSON.stringify(query(JSON.stringify(rows), "$[*]"))).toBe(JSON.stringify(rows));
    const [first, second] = query("[{}]", "$[0,0]");
    expect(first).not.toBe(second);
  });

  it("escape names in paths", () => {
    expect(queryPaths('{"\\\\\\"\'\\u001f\\n":1}', "$.*")).toEqual(["$['\\\\\"\\'\\u001f\\n']"]);
  });

  it.each(["", "\n\n  ", "\ufeff", "// é\n/* é */"])("fail at their place in an input that starts with %j", (lead) => {
    const text = `${lead}[{"id": 1}, {"id": "é"},\n {"id": 300}]`;
    const { liveArenas } = memoryStats();
    const whole = errorOf(() => parse(t.array(t.struct({ id: t.u8 })), text, { jsonc: true }));
    for (const from of [text, Buffer.from(text)]) {
      const error = errorOf(() => query(from, "$..id", { type: t.u8, jsonc: true }));
      expect([error.message, error.offset, error.frame()]).toEqual([whole.message, whole.offset, whole.frame()]);
    }
    expect(memoryStats().liveArenas).toBe(liveArenas);
  });

  it("run each hook once", () => {
    const seen = [];
    const Logged = t.custom(t.u8, { parse: (value) => seen.push(value) });
    expect(errorOf(() => query("[1,2,300]", "$[*]", { type: Logged })).path).toEqual([2]);
    expect(seen).toEqual([1, 2]);
  });

  it("follow duplicateFieldBehavior", () => {
    const text = '{"a":{"id":1},"a":{"id":2}}';
    for (const from of [text, lazy(text)]) {
      expect(errorOf(() => query(from, "$..id"))).toMatchObject({ code: "DuplicateField", path: ["a"], offset: 14 });
      expect(query(from, "$..id", { duplicateFieldBehavior: "useFirst" })).toEqual([1]);
      expect(query(from, "$..id", { duplicateFieldBehavior: "useLast" })).toEqual([2]);
    }
  });
});

describe("hostile queries", () => {
  it("are data, and a bad one says where", () => {
    expect(errorOf(() => compilePath("$.a[?@.b = 1]")).message).toContain("character 10");
    for (const path of ["$[?process.exit(1)]", "$[(1+1)]", "$[?constructor(@)]", "a.b", "$.\ud800"]) {
      expect(codeOf(() => compilePath(path))).toBe("InvalidPath");
    }
    expect(query("[{},[]]", "$..['constructor','__proto__','length']")).toEqual([]);
  });

  it("cannot overflow the stack", () => {
    for (const [open, close] of [
      ["(", ")"],
      ["!(", ")"],
      ["@[?", "]"],
      ["length(", ")"],
      ["count(@[?", "])>0"],
    ]) {
      expect(errorOf(() => compilePath(`$[?${open.repeat(1e5)}@${close.repeat(1e5)}]`)).message).toContain("nesting");
    }
    expect(holds(Array(1e5).fill("@").join("&&"))).toBe(true);
    expect(query("[]", `$${"[0]".repeat(1e5)}`)).toEqual([]);
    const deep = "[".repeat(2047) + "]".repeat(2047);
    expect(holds(`${"@[?".repeat(127)}@${"]".repeat(127)}`, deep, { maxDepth: 2048 })).toBe(true);
    expect(holds("@ == $[1] && count(@..*) == 2046", `[${deep},${deep}]`, { maxDepth: 2048 })).toBe(true);
    expect(query(`[${deep}]`, "$[0,0]", { maxDepth: 2048 })).toHaveLength(2);
  });

  it("may select a value at the very limits twice", () => {
    expect(query("[[1234]]", "$[0,0]", { maxInputBytes: 8 })).toEqual([[1234], [1234]]);
  });

  it("cannot multiply their matches without bound", () => {
    const wide = `[[${Array(5000).fill(0)}]]`;
    expect(codeOf(() => queryPaths(wide, `$[${Array(5000).fill(0)}][*]`))).toBe("OutOfMemory");
  });
});
