// The short cuts around the second walk must change no verdict and no error.

import Ajv2020 from "ajv/dist/2020.js";
import { expect, it } from "vitest";
import { safeParse } from "zigjson";
import { fromJsonSchema } from "zigjson/schema";
import { childBlueprints } from "../../../ts/interop/json-schema/blueprints/blueprint.ts";
import { Blueprints } from "../../../ts/interop/json-schema/blueprints/blueprint-of.ts";
import { reachable } from "../../../ts/interop/json-schema/graph.ts";
import { readSchema } from "../../../ts/interop/json-schema/reading/read-schema.ts";
import { rounds, seededRandom } from "../../support/random.ts";

const ajv = new Ajv2020({ strict: false, validateSchema: false, code: { optimize: false } });

/** `make` gives a schema and values for it. Both verdicts must be common, or the comparison would show little. */
function expectAgreement(seed, make) {
  const random = seededRandom(seed);
  const tally = { true: 0, false: 0 };
  for (let round = 0; round < rounds(200); round++) {
    const [schema, values] = make(random);
    const [type, judge] = [fromJsonSchema(schema), ajv.compile(schema)];
    for (const value of values) {
      const { ok } = safeParse(type, JSON.stringify(value));
      expect(ok, JSON.stringify([schema, value])).toBe(judge(value));
      tally[ok]++;
    }
  }
  expect(Math.min(tally.true, tally.false)).toBeGreaterThan(200);
}

const TAGS = ["a", "b", "1", 1, true, null, [], { a: 1 }];
const SCALARS = [{ type: "string" }, { type: "integer" }, { enum: ["a", 1] }, { const: "b" }, { pattern: "^a" }, {}];

it("agrees with ajv on long lists of arms and conditions that go by a tag", () => {
  expectAgreement(1, ({ pick, chance }) => {
    const listed = () => (chance(0.5) ? { const: pick(TAGS) } : { allOf: [{ enum: [pick(TAGS), pick(TAGS)] }] });
    const tagged = () => ({ properties: { [chance(0.8) ? "k" : "x"]: listed() }, required: chance(0.5) ? ["k"] : [] });
    const rule = () => ({ properties: { x: pick(SCALARS) } });
    const condition = () =>
      Object.fromEntries([
        ["if", tagged()],
        ...(chance(0.9) ? ["then"] : ["then", "else"]).map((name) => [name, rule()]),
      ]);
    const keyword = pick(["allOf", "anyOf", "oneOf"]);
    const entry = () => (keyword === "allOf" ? condition() : { allOf: [tagged(), rule()] });
    const entries = Array.from({ length: 5 }, () => (chance(0.3) ? { allOf: [entry()] } : entry()));
    const values = [undefined, "z", ...TAGS].flatMap((k) => ["a", 1].map((x) => ({ k, x })));
    // Under `not`, all of it is left to the second walk.
    return [{ not: { not: { [keyword]: entries } } }, JSON.parse(JSON.stringify([...values, [], "k"]))];
  });
});

it("agrees with ajv on a oneOf of lists and listed values", () => {
  expectAgreement(2, ({ pick, chance, list, below }) => {
    const array = () => ({
      type: "array",
      ...(chance(0.6) && { prefixItems: [pick(SCALARS), ...list(2, () => pick(SCALARS))] }),
      items: chance(0.3) ? false : pick(SCALARS),
      minItems: below(4),
      ...(chance(0.4) && { maxItems: below(4) }),
    });
    const oneOf = Array.from({ length: 3 }, () => (chance(0.7) ? array() : pick(SCALARS)));
    const scalar = () => pick(["a", "b", 1]);
    return [{ oneOf }, [...Array.from({ length: 25 }, () => list(4, scalar)), "a", "b", 1]];
  });
});

const tuple = (...prefixItems) => ({ type: "array", prefixItems, minItems: prefixItems.length, items: false });

it.each([
  { oneOf: [{ enum: ["auto"] }, { type: "string", pattern: "\\.json$" }] },
  { oneOf: [tuple({ type: "string" }), tuple({ type: "string" }, {})] },
  { oneOf: [tuple({ const: "a" }, {}), { type: "array", items: { type: "integer" } }] },
])("leaves nothing of %j to it", (schema) => {
  const root = new Blueprints("reading").intersect([readSchema(schema, {})]);
  expect([...reachable([root], childBlueprints)].flatMap(({ residue }) => residue)).toEqual([]);
});

it("reports the fault of the condition that the tag chose", () => {
  const when = (kind) =>
    JSON.parse(`{"if":{"properties":{"kind":{"const":"${kind}"}}},"then":{"required":["${kind}"]}}`);
  const type = fromJsonSchema({ type: "object", allOf: ["a", "b", "c"].map(when) });
  const faultsOf = (text) =>
    safeParse(type, text, { allErrors: true }).error.issues.map(({ code, path }) => [code, ...path]);
  expect(faultsOf('{"kind":"b"}')).toEqual([["CheckFailed", "b"]]);
  expect(faultsOf("{}")).toEqual(["a", "b", "c"].map((key) => ["CheckFailed", key]));
});

it("compares listed arrays and objects by value", () => {
  const type = fromJsonSchema({ enum: [{ a: [1, 2 ** 60], b: "1" }, []] });
  const texts = ['{"b":"1","a":[1.0,1152921504606846976]}', "[]", '{"b":1,"a":[1,1152921504606846976]}', "{}"];
  expect(texts.map((text) => safeParse(type, text).ok)).toEqual([true, true, false, false]);
  expect(safeParse(type, '{"b":"1","a":[1,1152921504606846977]}').ok).toBe(false);
});
