import { describe, expect, it } from "vitest";
import { generateTypeScript, generateZig, inferSchema } from "zigjson/schema";
import { given, manifest, read, success, zigjson } from "./run.ts";

const NUMBERS = "[9007199254740993,1.10,-0,1E400,0.1000000000000000000001]";
const SCHEMA = { type: "object", properties: { id: { type: "integer", minimum: 1 } }, required: ["id"] };

it("has help and a version", () => {
  expect(zigjson(["--version"])).toEqual(success(`${manifest.version}\n`));
  expect(zigjson(["--help"])).toEqual(success(expect.stringMatching(/validate.*query.*fmt.*infer.*gen/s)));
  expect(zigjson(["query", "--help"])).toEqual(success(expect.stringContaining("--encoding")));
});

it.each([
  [[], "Usage"],
  [["valdate"], "Did you mean validate?"],
  [["fmt", "--nope"], "unknown option"],
  [["fmt", "--indent", "9"], "0 to 8"],
  [["fmt", "--write"], "needs files"],
  [["fmt", "--json", "--ndjson"], "cannot be used with"],
  [["fmt", "--encoding", "klingon"], "must name an encoding"],
  [["fmt", "missing.json"], "missing.json: cannot read it: no such file"],
  [["fmt", "."], "cannot read it"],
  [["fmt", "-o", "no/folder.json"], "no/folder.json: cannot write it"],
  [["fmt", "-", "-"], "only once"],
  [["query"], "missing required argument"],
  [["query", "$["], "InvalidPath"],
  [["validate", "--schema", "-"], "both"],
  [["validate", "--draft", "7"], "need --schema"],
  [["gen"], "--lang"],
  [["gen", "--lang", "ts", "--name", "a b"], "--name"],
])("exits with 2 for the usage %j", (args, message) => {
  expect(zigjson(args, { input: "{}" })).toEqual({ code: 2, out: "", err: expect.stringContaining(message) });
});

describe("validate", () => {
  it("goes through every file, and shows each fault in its line", () => {
    given({ "bad.json": '{\n  "é": [1,]\n}', "good.json": '{"a":1,"a":1e999}' });
    const { code, out, err } = zigjson(["validate", "bad.json", "good.json"]);
    expect([code, out]).toEqual([1, "good.json: valid\n"]);
    expect(err).toMatch(/^bad\.json:2:11: SyntaxError .* pass --jsonc\n2 \| {3}"é": \[1,\]\n {2}\| {11}\^\n$/);
    expect(zigjson(["validate", "-q", "good.json"])).toEqual(success(""));
    expect(zigjson(["validate", "--duplicate-keys", "error", "good.json"]).err).toContain(
      "good.json:1:8: DuplicateField",
    );
  });

  it("reports every bad record, up to a limit", () => {
    given({
      "s.json": JSON.stringify(SCHEMA),
      "a.ndjson": '{"id":1}\n{"id":0}\n\n{bad\n{}\n{"id":9007199254740993}\n',
    });
    const { code, err } = zigjson(["validate", "-s", "s.json", "--max-errors", "2", "a.ndjson"]);
    expect(code).toBe(1);
    expect(err.match(/^a\.ndjson.*?: \w+/gm)).toEqual([
      "a.ndjson:2:7: CheckFailed",
      "a.ndjson:4:2: SyntaxError",
      "a.ndjson: 3",
    ]);
    expect(err).toContain("3 of 5 records failed; raise --max-errors to see the other 1");
  });

  it("keeps the large integers of a schema exact", () => {
    given({ "s.json": '{"type":"integer","maximum":9007199254740993}' });
    const codes = ["9007199254740993", "9007199254740994"].map(
      (input) => zigjson(["validate", "-s", "s.json"], { input }).code,
    );
    expect(codes).toEqual([0, 1]);
  });

  it("takes the schemas that a schema refers to", () => {
    given({ "s.json": '{"items":{"$ref":"row.json"}}', "row.json": JSON.stringify(SCHEMA), "a.json": "[{}]" });
    expect(zigjson(["validate", "-s", "s.json", "a.json"])).toMatchObject({
      code: 2,
      err: expect.stringContaining("--ref"),
    });
    for (const ref of ["row.json", "row.json=./row.json"]) {
      expect(zigjson(["validate", "-s", "s.json", "--ref", ref, "a.json"]).err).toContain("a.json:1:3: MissingField");
    }
  });

  it.each(["{", "[]", '{"type":"objct"}'])("blames the usage for the schema %s", (schema) => {
    given({ "s.json": schema });
    expect(zigjson(["validate", "-s", "s.json"], { input: "1" })).toMatchObject({
      code: 2,
      err: expect.stringMatching(/^s\.json/),
    });
  });
});

describe("query", () => {
  it("prints each match on a line, as it was written", () => {
    const input = `{"a": ${NUMBERS.replaceAll(",", ",\n")}, "s": "\\u00e9\\n"}`;
    expect(zigjson(["query", "$.*"], { input })).toEqual(success(`${NUMBERS}\n"\\u00e9\\n"\n`));
    expect(zigjson(["query", "$.a[?@ == 9007199254740993]"], { input })).toEqual(success("9007199254740993\n"));
    expect(zigjson(["query", "$.a[?@ == 9007199254740992]"], { input })).toEqual(success(""));
    expect(zigjson(["query", "-r", "$.s"], { input })).toEqual(success("é\n\n"));
    expect(zigjson(["query", "--paths", "$.a[-1]"], { input })).toEqual(success("$['a'][4]\n"));
    expect(zigjson(["query", "--indent", "1", "$"], { input: "[1]" })).toEqual(success("[\n 1\n]\n"));
  });

  it("never chooses between repeated keys unasked", () => {
    given({ "a.ndjson": `${'{"a":1}\n'.repeat(11)}  {"a":2,"a":3}\n` });
    const { code, out, err } = zigjson(["query", "$.a", "a.ndjson"]);
    expect([code, out]).toEqual([1, "1\n".repeat(11)]);
    expect(err).toMatch(
      /^a\.ndjson:12:10: DuplicateField at \$\.a: .*--duplicate-keys\n12 \| \{"a":2,"a":3\}\n {3}\| {8}\^\n$/,
    );
    expect(zigjson(["query", "$.a", "--duplicate-keys", "last", "a.ndjson"]).out).toMatch(/\n3\n$/);
  });

  it("refuses to print half a surrogate pair as text", () => {
    expect(zigjson(["query", "-r", "$"], { input: '"\\ud800"' })).toMatchObject({ code: 1, out: "" });
  });
});

describe("fmt", () => {
  it("changes nothing but whitespace", () => {
    const input = `{"b":${NUMBERS},"1":"\\ud800\\/","b":{},"__proto__":[]}`;
    const { out } = zigjson(["fmt"], { input });
    expect(out).toMatch(/^\{\n {2}"b": \[\n {4}9007199254740993,\n/);
    expect(zigjson(["fmt", "--minify"], { input: out })).toEqual(success(`${input}\n`));
    expect(zigjson(["fmt", "--indent", "tab"], { input: "[1]" })).toEqual(success("[\n\t1\n]\n"));
  });

  it("keeps NDJSON one record a line", () => {
    expect(zigjson(["fmt"], { input: '{ "a": 1.0 }\r\n\r\n[ 2 ]' })).toEqual(success('{"a":1.0}\n[2]\n'));
  });

  it("says when comments are lost, and never loses them in place", () => {
    const commented = '{"a": 1 /* why */,}';
    given({ "a.jsonc": commented, "b.jsonc": "[ ]" });
    expect(zigjson(["fmt", "-m", "a.jsonc"])).toEqual({
      code: 0,
      out: '{"a":1}\n',
      err: expect.stringContaining("without comments"),
    });
    expect(zigjson(["fmt", "-w", "a.jsonc", "b.jsonc"]).code).toBe(1);
    expect([`${read("a.jsonc")}`, `${read("b.jsonc")}`]).toEqual([commented, "[]\n"]);
  });
});

describe("infer and gen", () => {
  const samples = ['{"id":9007199254740993,"price":10.0}', '{"id":2,"note":null}', '{"id":3,"note":"x"}'];

  it("infer from every document of every file", () => {
    given({ "a.ndjson": samples.slice(0, 2).join("\n"), "b.jsonc": `// last\n${samples[2]}` });
    expect(JSON.parse(zigjson(["infer", "a.ndjson", "b.jsonc"]).out)).toEqual(inferSchema(samples));
  });

  it("place a fault, and refuse an input without documents", () => {
    given({ "a.ndjson": '{}\n{"a":1,"a":2}', "none.ndjson": "" });
    expect(zigjson(["infer", "a.ndjson"])).toMatchObject({
      code: 1,
      err: expect.stringContaining("a.ndjson:2:8: DuplicateField"),
    });
    expect(zigjson(["infer", "none.ndjson"])).toMatchObject({ code: 1, err: expect.stringContaining("no documents") });
  });

  it.each([
    ["ts", generateTypeScript],
    ["zig", generateZig],
  ])("generate %s from a schema or from samples", (lang, generate) => {
    const gen = (input, ...flags) => zigjson(["gen", "--lang", lang, "--name", "Row", ...flags], { input });
    expect(gen(JSON.stringify(SCHEMA))).toEqual(success(generate(SCHEMA, { name: "Row" })));
    const inferred = generate(inferSchema(samples), { name: "Row" });
    expect(gen(zigjson(["infer"], { input: samples.join("\n") }).out)).toEqual(success(inferred));
    expect(gen(samples.join("\n"), "--from", "samples")).toEqual(success(inferred));
    expect(gen('{"type":"objct","properties":{}}')).toMatchObject({ code: 1, out: "" });
    expect(gen("[1]", "--from", "schema")).toMatchObject({ code: 1, out: "" });
  });

  it.each([
    '{"type":"Feature","properties":{},"geometry":null}',
    '{"items":[1]}',
    '{"items":[{}],"total":1}',
    '{"title":"x"}',
    "[1]",
  ])("take %s for a sample, and say so", (input) => {
    const out = generateTypeScript(inferSchema([input]));
    expect(zigjson(["gen", "--lang", "ts"], { input })).toEqual({
      code: 0,
      out,
      err: expect.stringContaining("as samples"),
    });
  });
});
