import { describe, expect, it } from "vitest";
import { given, read, success, zigjson } from "./run.ts";

const placesIn = (err) => err.match(/^\S+:\d+(?=:\d+: )/gm);

describe("--skip-invalid", () => {
  const LOG = '{"a":1}\n{"a":\n{"a":2}\noops\n{"a":3}\n';

  it.each([
    [["query", "$.a"], "1\n2\n3\n"],
    [["fmt"], '{"a":1}\n{"a":2}\n{"a":3}\n'],
    [["infer"], expect.stringContaining('"integer"')],
  ])("%j reports each bad record, goes on, and exits 1", (args, out) => {
    given({ "a.ndjson": LOG });
    const result = zigjson([...args, "--skip-invalid", "a.ndjson"]);
    expect(result).toMatchObject({ code: 1, out });
    expect(placesIn(result.err)).toEqual(["a.ndjson:2", "a.ndjson:4"]);
    expect(placesIn(zigjson([...args, "a.ndjson"]).err)).toEqual(["a.ndjson:2"]);
  });

  it("exits 0 if nothing was skipped, and skips a record that only the query refuses", () => {
    const args = ["query", "$.a", "--skip-invalid"];
    expect(zigjson(args, { input: '{"a":1}\n{"a":2}' })).toEqual(success("1\n2\n"));
    expect(zigjson(args, { input: '{"a":1,"a":1}\n{"a":2}' })).toMatchObject({ code: 1, out: "2\n" });
  });

  it.each(['\0\0\0{"a":1}', 'cut":1}', '1,"b":2}'])("knows NDJSON whose first line is %j", (first) => {
    const result = zigjson(["fmt", "--skip-invalid"], { input: `${first}\n{"a":2}\n` });
    expect(result).toMatchObject({ code: 1, out: '{"a":2}\n' });
    expect(zigjson(["validate"], { input: `${first}\n{"a":2}\n` }).err).toMatch(/1 of 2 records failed/);
  });

  it("takes no lines out of one document", () => {
    const args = ["fmt", "-m", "--skip-invalid"];
    expect(zigjson(args, { input: '[\n{"a":1}\n]' })).toEqual(success('[{"a":1}]\n'));
    expect(zigjson(args, { input: '[\n{"a":1}\n' })).toMatchObject({ code: 1, out: "" });
  });

  it("writes the good records to --output, but deletes none from the input", () => {
    given({ "a.ndjson": LOG });
    expect(zigjson(["fmt", "--skip-invalid", "a.ndjson", "-o", "b.ndjson"]).code).toBe(1);
    expect(String(read("b.ndjson"))).toBe('{"a":1}\n{"a":2}\n{"a":3}\n');
    expect(zigjson(["fmt", "--skip-invalid", "--write", "a.ndjson"]).code).toBe(2);
    expect(String(read("a.ndjson"))).toBe(LOG);
  });
});

describe("--non-finite", () => {
  const ONE = '{"a":[NaN,-Infinity],"\\"NaN":"Infinity"}';

  it.each([
    [["fmt", "-m"], `${ONE}\n`],
    [["query", "$.a"], "[NaN,-Infinity]\n"],
    [["query", "$.a[?@ < 0]"], "-Infinity\n"],
    [["validate", "-q"], ""],
    [["validate", "-q", "--duplicate-keys", "error"], ""],
  ])("%j reads a document and a stream, and names the flag without it", (args, out) => {
    expect(zigjson([...args, "--non-finite"], { input: ONE })).toEqual(success(out));
    expect(zigjson([...args, "--non-finite"], { input: `${ONE}\n${ONE}` })).toEqual(success(out + out));
    expect(zigjson(args, { input: ONE })).toMatchObject({ code: 1, err: expect.stringContaining("Pass --non-finite") });
  });

  it("infers a number, and leaves keys as they are", () => {
    expect(JSON.parse(zigjson(["infer", "--non-finite"], { input: ONE }).out).properties).toEqual({
      a: { type: "array", items: { type: "number" } },
      '"NaN': { type: "string" },
    });
  });

  it("checks against a schema", () => {
    given({ "s.json": '{"items":{"type":"number","minimum":0}}' });
    const codeFor = (input) => zigjson(["validate", "--non-finite", "-s", "s.json"], { input }).code;
    expect(["[Infinity]", "[-Infinity]", "[NaN]"].map(codeFor)).toEqual([0, 1, 1]);
  });
});
