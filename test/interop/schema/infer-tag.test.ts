import Ajv2020 from "ajv/dist/2020.js";
import { expect, it } from "vitest";
import { parse, safeParse } from "zigjson";
import { generateTypeScript, inferSchema } from "zigjson/schema";
import { describeWithData, readData } from "../../support/data.ts";
import { rounds, seededRandom } from "../../support/random.ts";
import { loadGenerated } from "./load-generated.ts";
import { randomValue } from "./random-schemas.ts";

const infer = (samples) => inferSchema(samples.map((sample) => JSON.stringify(sample)));
const tagsIn = (schema) =>
  [...generateTypeScript(schema).matchAll(/t\.discriminated\(\s*"(.*?)"/g)].map(([, key]) => key);
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).flat();

it("gives each shape an arm, which the tags that look alike share", () => {
  const samples = [
    { id: "k1", kind: "dot", r: 1 },
    { id: "k2", kind: "box", w: 1, note: "a" },
    { id: "k3", kind: "ring", r: 2 },
    { id: "k4", kind: "box", w: 2 },
  ];
  const [id, integer] = [{ type: "string" }, { type: "integer" }];
  expect(infer(samples).anyOf).toEqual([
    { type: "object", properties: { id, kind: { enum: ["dot", "ring"] }, r: integer }, required: ["id", "kind", "r"] },
    { type: "object", properties: { id, kind: { const: "box" }, w: integer, note: id }, required: ["id", "kind", "w"] },
  ]);
  const source = generateTypeScript(infer(samples));
  expect(source).toContain('t.discriminated("kind", { dot: RootDot, ring: RootDot, box: RootBox })');
  expect(safeParse(loadGenerated(source).Root, '{"id":"k","kind":"box","r":1}').error.code).toBe("MissingField");
});

it.each([
  [
    "the keys of a payload",
    [
      { type: "a", payload: { x: 1 } },
      { type: "b", payload: { y: 1 } },
    ],
    ["type"],
  ],
  [
    "the type of a value",
    [
      { $type: "a.b", value: 1 },
      { $type: "a.c", value: "1" },
    ],
    ["$type"],
  ],
  [
    "a key of any name, if its values recur",
    times(2, () => [
      { is: "dot", r: 1 },
      { is: "box", w: 1 },
    ]),
    ["is"],
  ],
  ["objects beside null and strings", [[{ op: "a", x: 1 }, { op: "b", y: 1 }, null, "c"]], ["op"]],
  [
    "many ids and words",
    times(300, (at) => ({ id: `i${at}`, lang: `l${at % 7}`, type: `t${at % 40}`, [`k${at % 40}`]: 1 })),
    ["type"],
  ],
  [
    "nested tags",
    [{ kind: "a", of: { op: "x", x: 1 } }, { kind: "a", of: { op: "y", y: 1 } }, { kind: "b" }],
    ["op", "kind"],
  ],
  ["the values of a dictionary", [{ 1: { kind: "a", x: 1 }, 2: { kind: "b", y: 1 } }], ["kind"]],
])("finds the tag by %s", (_, samples, tags) => {
  expect(tagsIn(infer(samples))).toEqual(tags);
  const { Root } = loadGenerated(generateTypeScript(infer(samples)));
  expect(samples.map((sample) => parse(Root, JSON.stringify(sample)))).toEqual(samples);
});

it.each([
  [
    "one shape",
    [
      { type: "a", x: 1 },
      { type: "b", x: 2.5 },
      { type: "c", x: null },
    ],
  ],
  ["a key that some objects lack", [{ type: "a", x: 1 }, { type: "b", y: 1 }, { z: 1 }]],
  [
    "names that do not recur",
    [
      { name: "ann", age: 1 },
      { name: "bo", city: "c" },
    ],
  ],
  ["a key that is optional under every value", [{ type: "a", x: 1 }, { type: "a" }, { type: "b" }]],
  ["an unusual key under which only one value has more", times(3, () => [{ lang: "en", x: 1 }, { lang: "ja" }])],
  [
    "sentences",
    [
      { type: "a b", x: 1 },
      { type: "c d", y: 1 },
    ],
  ],
])("finds no tag in %s", (_, samples) => {
  expect(infer(samples).type).toBe("object");
});

it("keeps the keys in the order in which they were first seen", () => {
  const samples = [{ s: "a" }, { s: "b", x: 1 }, { s: "a", y: 1 }];
  expect(Object.keys(infer(samples).properties)).toEqual(["s", "x", "y"]);
});

it("takes no exponential time over nested tags", () => {
  const nested = (type) => Array.from({ length: 60 }).reduce((inner) => ({ type, kind: type, [type]: 1, inner }), 1);
  expect(infer([nested("a"), nested("b")]).anyOf).toHaveLength(2);
});

it("gives a schema that Ajv finds every sample to fit, and types that read each whole", () => {
  const random = seededRandom(8);
  const ajv = new Ajv2020({ allowUnionTypes: true });
  const tagged = (depth) => {
    const kind = random.pick(["x", "y", "z"]);
    const inner = depth > 0 ? random.list(3, () => tagged(depth - 1)) : randomValue(random, 1);
    return { id: `i${random.below(40)}`, kind, [random.chance(0.95) ? kind : "x"]: randomValue(random, 1), inner };
  };
  const schemas = times(rounds(150), () => {
    const samples = [tagged(2), ...random.list(30, () => tagged(2))];
    const schema = infer(samples);
    const [validate, { Root }] = [ajv.compile(schema), loadGenerated(generateTypeScript(schema))];
    expect(samples.filter((sample) => !validate(sample))).toEqual([]);
    expect(samples.map((sample) => parse(Root, JSON.stringify(sample)))).toEqual(samples);
    return schema;
  });
  expect(schemas.filter(({ anyOf }) => anyOf).length).toBeGreaterThan(schemas.length / 2);
});

describeWithData("the corpus", () => {
  it.each([
    ["github_events", ["type"]],
    ["twitter", []],
    ["citm_catalog", []],
    ["gsoc-2018", []],
    ["random", []],
  ])("has in %s the tags %j", (name, tags) => {
    expect(tagsIn(inferSchema([readData(`corpus/${name}.json`)]))).toEqual(tags);
  });
});
