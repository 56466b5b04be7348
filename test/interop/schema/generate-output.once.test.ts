import { readdirSync, readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { parse, safeParse } from "zigjson";
import { generateTypeScript, inferSchema } from "zigjson/schema";
import { seededRandom } from "../../support/random.ts";
import { BEYOND_ZIG, FIXTURES, SCATTERED } from "./fixtures.ts";
import { loadGenerated } from "./load-generated.ts";
import { randomFlaggedCase } from "./random-flags.ts";

const text = { type: "string" };
const object = (properties) => ({ type: "object", properties, required: Object.keys(properties) });
const documentOf = (schemas) => ({ openapi: "3.1.0", components: { schemas } });
const declaredIn = (source) => source.match(/(?<=^(?:export )?(?:const|type|interface|function) )\w+/gm);

/** Modules of every kind of schema, with and without the flags. */
function variedSources() {
  const random = seededRandom(5);
  const cases = Array.from({ length: 150 }, () => randomFlaggedCase(random, 0));
  return [
    ...Object.values({ ...FIXTURES, ...BEYOND_ZIG, ...SCATTERED }).map(({ schema }) => generateTypeScript(schema)),
    ...cases.map(({ schema, shared, flags }) => generateTypeScript(schema, { ...shared, ...flags })),
  ];
}

describe("names", () => {
  it("gives another name to the struct under a key such as record", () => {
    const sample = '{"commit":{"record":{"text":"a"}},"errors":[{"code":1}]}';
    const types = loadGenerated(generateTypeScript(inferSchema([sample])));
    expect(Object.keys(types).sort()).toEqual(["Commit", "CommitRecord", "Root", "RootError"]);
    expect(parse(types.Root, sample)).toEqual(JSON.parse(sample));
  });

  it("hides none of the globals that TypeScript declares", () => {
    const folder = "node_modules/typescript/lib";
    const globals = readdirSync(folder)
      .filter((file) => /^lib\.(es|decorators)/.test(file))
      .flatMap((file) => {
        const declarations = /(?<=^(?:declare )?(?:var|interface|type|namespace) )[A-Z]\w*/gm;
        return readFileSync(`${folder}/${file}`, "utf8").match(declarations) ?? [];
      })
      .concat("Request", "Response", "Event", "URL", "Blob");
    expect(globals).toContain("Record");
    const named = documentOf(Object.fromEntries(globals.map((name) => [name, text])));
    const keyed = object(Object.fromEntries(globals.map((name) => [name, object({ [name]: text })])));
    for (const schema of [named, keyed]) {
      expect(declaredIn(generateTypeScript(schema)).filter((name) => globals.includes(name))).toEqual([]);
    }
  });

  it("still exports a schema under the global's name that it has", () => {
    const document = documentOf({ Error: object({ headers: object({ a: text }) }), ErrorData: text });
    const types = loadGenerated(generateTypeScript(document));
    expect(Object.keys(types).sort()).toEqual(["Error", "ErrorData", "ErrorData2", "ErrorHeaders", "Headers"]);
    expect(types.Error).toBe(types.ErrorData2);
    expect(Object.keys(loadGenerated(generateTypeScript(text, { name: "Date" }))).sort()).toEqual(["Date", "DateData"]);
  });

  it("lets a schema keep the name of one of the module's own helpers", () => {
    const names = ["Json", "JsonNumber", "Presence", "Struct", "StructType"];
    const schema = { ...object({ id: { type: "integer", format: "int64" } }), patternProperties: { x: text } };
    const source = generateTypeScript(documentOf(Object.fromEntries(names.map((name) => [name, { ...schema }]))));
    const types = loadGenerated(source);
    expect(Object.keys(types).sort()).toEqual(names);
    expect(['{"id":1,"x":"a"}', '{"id":1,"x":1}'].map((one) => safeParse(types.JsonNumber, one).ok)).toEqual([
      true,
      false,
    ]);
  });
});

describe("lines", () => {
  const longLines = (source) => source.split("\n").filter((line) => line.length > 120);

  it("are at most 120 characters long", () => {
    expect(variedSources().flatMap(longLines)).toEqual([]);
  });

  it("are broken in comments, lists and names, and never within the schema's own text", () => {
    const values = Array.from({ length: 30 }, (_, at) => `a, b | (c ? [d : "e\\ && <${at}`);
    const description = `${"word ".repeat(60)}*/ @ts-ignore\n${"x".repeat(130)}`;
    const schema = { title: "Long".repeat(15), description, ...object({ [values[0]]: { enum: values, description } }) };
    const source = generateTypeScript(schema);
    expect(longLines(source).map((line) => line.trim())).toEqual(Array(2).fill(`* ${"x".repeat(130)}`));
    expect(source.match(/word/g)).toHaveLength(120);
    const type = loadGenerated(source)[schema.title];
    for (const value of values)
      expect(parse(type, JSON.stringify({ [values[0]]: value }))).toEqual({ [values[0]]: value });
  });
});

it("leaves a bundler nothing to keep of what is not imported", () => {
  const kept = variedSources().map((source) => {
    const { outputFiles } = buildSync({
      stdin: { contents: source.replace(/^export (\{.*)?/gm, ""), loader: "ts" },
      bundle: true,
      format: "esm",
      external: ["zigjson", "zigjson/schema"],
      tsconfigRaw: {},
      minify: true,
      write: false,
    });
    return outputFiles[0].text.replace(/import.*?"zigjson(\/schema)?";/g, "").trim();
  });
  expect(kept.filter((code) => code !== "")).toEqual([]);
});
