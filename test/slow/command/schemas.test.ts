import { expect, it } from "vitest";
import { stringify as toYaml } from "yaml";
import { generateTypeScript, generateZig, inferSchema } from "zigjson/schema";
import { PET_STORE } from "../../interop/schema/fixtures.ts";
import { given, success, zigjson } from "./run.ts";

const check = (schema, input, ...flags) => zigjson(["validate", "-q", "-s", schema, ...flags], { input });
const usage = (message) => ({ code: 2, out: "", err: expect.stringMatching(message) });

it("takes one schema of a document by its pointer, without the keywords at the top", () => {
  const $defs = { "a b": { items: { $ref: "#/$defs/id" } }, id: { type: "integer" } };
  given({ "s.json": JSON.stringify({ $id: "https://example.com/s", type: "string", $defs }) });
  expect(["[1]", '["a"]'].map((input) => check("s.json#/$defs/a b", input).code)).toEqual([0, 1]);
  expect(check("s.json#/$defs/nope", "1")).toEqual(usage(/^s\.json: there is no schema at .*#\/\$defs\/id\n$/));
});

it("lists the pointers of an OpenAPI document, and heeds OpenAPI's rules under one", () => {
  given({ "api.yaml": toYaml(PET_STORE), "api.json": JSON.stringify(PET_STORE) });
  expect(check("api.yaml", "1")).toEqual(usage(/^api\.yaml: .*#\/components\/schemas\/Cat.*\n$/));
  expect(check("api.yaml#/components/schemas/pet-size", "null")).toEqual(success(""));
  expect(check("api.json#/components/schemas/Pet", '{"kind":"cat"}')).toEqual(success(""));
  for (const file of ["api.yaml", "api.json"]) {
    expect(zigjson(["gen", "--lang", "ts", file])).toEqual(success(generateTypeScript(PET_STORE)));
  }
  expect(zigjson(["gen", "--lang", "ts", "api.json#/components/schemas/Dog"]).out).not.toContain("Cat");
});

it("reads YAML without rounding or guessing, and places its faults", () => {
  given({
    "s.yml": "title: Odd\renum: [no, 2001-02-03, 9007199254740993]\n",
    "bad.yaml": "type: string\ntype: number\n",
    "loop.yaml": "allOf: [&any {}, *any]\nitems: &list\n  items: *list\n",
  });
  const inputs = ['"no"', '"2001-02-03"', "9007199254740993", "9007199254740992", "false"];
  expect(inputs.map((input) => check("s.yml", input).code)).toEqual([0, 0, 0, 1, 1]);
  expect(check("bad.yaml", "1")).toEqual(usage(/^bad\.yaml:2:1: bad YAML/));
  expect(check("loop.yaml", "1")).toEqual(usage(/^loop\.yaml:3:10: bad YAML: this alias stands inside its own anchor/));
});

it("enforces formats, and shows all faults, on request", () => {
  given({ "s.json": '{"type":"array","items":{"type":"string","format":"email"}}' });
  const places = (input, ...flags) => check("s.json", input, ...flags).err.match(/(?<=^<stdin>:)\d+:\d+: \w+ at \S+/gm);
  expect(places('["a", 1, 2]')).toEqual(["1:7: UnexpectedToken at $[1]:"]);
  expect(places('["a",\n1]', "--formats", "--all-errors")).toEqual([
    "1:2: InvalidFormat at $[0]:",
    "2:1: UnexpectedToken at $[1]:",
  ]);
  expect(places('[]\n["b"]', "--formats", "--all-errors")).toEqual(["2:2: InvalidFormat at $[0]:"]);
});

it("warns of keywords that the draft ignores, and names flags in its advice", () => {
  const properties = { a: { $ref: "#/definitions/any", maxLength: 1, description: "Harmless." } };
  given({ "s.json": JSON.stringify({ properties, definitions: { any: {} } }), "tuple.json": '{"items":[{}]}' });
  expect(check("s.json", '{"a":"ab"}', "--draft", "7")).toMatchObject({
    code: 0,
    err: expect.stringMatching(/^s\.json: in #\/properties\/a, draft 7 ignores maxLength beside \$ref.*\n$/),
  });
  expect(check("tuple.json", "[]")).toEqual(usage(/or --draft 7\n$/));
});

it("infers without dictionaries, on request", () => {
  const input = '{"2001-02-03":4}';
  expect(JSON.parse(zigjson(["infer", "--no-dictionaries"], { input }).out)).toEqual(
    inferSchema([input], { dictionaries: false }),
  );
});

it("passes the flags of gen to the generator", () => {
  const properties = { made_at: { type: "string", format: "date-time" }, id: { type: "integer", readOnly: true } };
  const content = { "application/json": { schema: { $ref: "#/components/schemas/Row" } } };
  const paths = { "/": { post: { operationId: "add", requestBody: { content }, responses: { 200: { content } } } } };
  const schemas = { Row: { type: "object", properties }, Size: { type: "integer" }, Other: { type: "string" } };
  const document = { openapi: "3.1.0", info: {}, paths, components: { schemas } };
  const gen = (flags) => zigjson(["gen", ...flags.split(" ")], { input: JSON.stringify(document) });
  const options = { operations: true, only: ["add", "Size"], direction: "response" };
  const flags = "--operations --only add,Size --direction response";
  expect(gen(`-l ts ${flags} --rename camelCase --dates --integers bigint`)).toEqual(
    success(generateTypeScript(document, { ...options, rename: "camelCase", dates: true, integers: "bigint" })),
  );
  expect(gen("-l zig --operations --only add --only Size --direction response")).toEqual(
    success(generateZig(document, options)),
  );
  for (const [bad, message] of [
    ["-l ts --only Rows", '"Rows" is none: did you mean "Row"?'],
    ["-l ts --rename camel", "--rename must be one of"],
    ["-l ts --integers big", "--integers"],
    ["-l zig --dates", "--dates must be left out for Zig"],
    ["-l ts --operations --from samples", "--operations must be left out"],
  ]) {
    expect(gen(bad)).toEqual({ code: 2, out: "", err: expect.stringContaining(message) });
  }
  expect(gen("-l ts --dates --from samples")).toMatchObject({
    code: 0,
    err: expect.stringContaining("needs a schema"),
  });
});
