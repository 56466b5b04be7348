import { type } from "arktype";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { parse, safeParse, stringify, t } from "zigjson";
import { fromStandardSchema } from "zigjson/schema";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod/v3";
import { definitionOf } from "../../../ts/definitions/definition-of.ts";
import { errorOf } from "../../support/errors.ts";
import { rounds, seededRandom } from "../../support/random.ts";
import { randomValue } from "./random-schemas.ts";

const ODD_INPUTS = [
  ...[
    "-0",
    "9007199254740993",
    "1.00000000000000000001",
    "-0.0",
    "1e2",
    "1e-400",
    "9007199254740990.9",
    '{"__pro\\u0074o__":[],"a":"a"}',
    '"😀"',
    '"a@example.com"',
    '" 12 "',
    '"2001-02-03"',
    "[-0]",
    '["a",1]',
  ],
  ...[
    '{"a":9007199254740993,"b":[9007199254740993]}',
    '{"a":"a","z":{"y":9007199254740993}}',
    '{"b":1,"a":"b"}',
    '{"a":"a","b":"b"}',
  ],
  ...[
    '{"__proto__":{"a":1}}',
    '{"__proto__":1,"constructor":"a","prototype":2}',
    '{"constructor":{"a":1}}',
    '{"valueOf":1}',
  ],
];

function expectSameAsLibrary(schema, inputs) {
  const imported = fromStandardSchema(schema);
  let accepted = 0;
  for (const json of inputs) {
    const [ours, theirs] = [safeParse(imported, json), schema["~standard"].validate(JSON.parse(json))];
    expect(ours.ok, `${json} ${ours.error}`).toBe(theirs.issues === undefined);
    if (!ours.ok) continue;
    accepted++;
    expect(ours.value, json).toEqual(theirs.value);
    // This also compares the order of keys.
    expect(Object.keys(ours.value ?? {}), json).toEqual(Object.keys(theirs.value ?? {}));
  }
  return accepted;
}

const ZodTree = z.object({
  get a() {
    return z.array(ZodTree).optional();
  },
});
const endless = () => z.object({ a: z.lazy(endless).optional() });

const SCHEMAS = {
  "zod: formats": z.union([z.email(), z.iso.date()]),
  "zod: coercion": z.object({ a: z.coerce.string(), b: z.coerce.number() }),
  "zod: a date": z.iso.date().transform((text) => new Date(text)),
  "zod: a refined object": z.object({ a: z.any(), b: z.any() }).refine(({ a, b }) => a !== b),
  "zod: a tag that is first": z.discriminatedUnion("a", [
    z.object({ a: z.literal("a") }),
    z.object({ a: z.literal("b"), b: z.int().transform(String) }),
  ]),
  "zod: a tag that is last": z.discriminatedUnion("a", [z.object({ b: z.any(), a: z.enum(["a", "b"]) })]),
  "zod: an integer": z.int(),
  "zod: a record": z.record(
    z.string(),
    z.string().transform((text) => text.length),
  ),
  "valibot: a record": v.record(v.string(), v.string()),
  "zod: recursion": ZodTree,
  "zod: a field named like a method": z.object({ valueOf: z.number().optional() }),
  "zod: an intersection": z.object({ a: z.string() }).and(z.object({ b: z.any() })),
  "zod: xor": z.xor([z.number(), z.int()]),
  "zod mini": mini.object({ a: mini.optional(mini.string().check(mini.minLength(1))), b: mini.unknown() }),
  "zod 3": z3.object({ a: z3.string().default("x"), b: z3.any() }),
  "valibot: a variant": v.variant("a", [
    v.object({ a: v.literal("a") }),
    v.object({ a: v.literal("b"), b: v.number() }),
  ]),
  "valibot: an array as an object": v.object({ length: v.number() }),
  "valibot: a pipe in a pipe": v.pipe(v.pipe(v.string(), v.trim()), v.minLength(1)),
  "arktype: an object": type({ a: "string", "b?": "number | null" }),
  "arktype: a morph": type("string.trim").pipe((text) => text.length),
  "arktype: defaults and deletion": type({ "+": "delete", a: "string = 'x'" }),
};

it.each(Object.entries(SCHEMAS))("gives the library's results for %s", (_, schema) => {
  const random = seededRandom(1);
  const inputs = [...ODD_INPUTS, ...Array.from({ length: 150 }, () => JSON.stringify(randomValue(random)))];
  expect(expectSameAsLibrary(schema, inputs)).toBeGreaterThan(0);
});

const BUILDERS = {
  zod: {
    leaves: [
      ...[
        z.string(),
        z.number(),
        z.int(),
        z.int32().positive(),
        z.boolean(),
        z.null(),
        z.any(),
        z.unknown(),
        z.literal(0),
      ],
      ...[
        z.enum(["a", "b"]),
        z.string().min(2),
        z.string().max(1),
        z.string().trim(),
        z.coerce.number(),
        z.number().max(1),
      ],
    ],
    objects: [z.object, z.looseObject, z.strictObject],
    wrappers: [
      ...[
        z.array,
        z.optional,
        z.nullable,
        z.nullish,
        z.exactOptional,
        (s) => z.array(s).min(1),
        (s) => z.record(z.string(), s),
      ],
      ...[
        (s) => s.default("d"),
        (s) => s.prefault("a"),
        (s) => s.catch("c"),
        (s) => s.transform((x) => (x ? [x] : undefined)),
      ],
      ...[
        (s) => s.refine((x) => x !== 1),
        (s) => z.lazy(() => s),
        (s) => s.readonly(),
        (s) => z.tuple([s, z.any()]),
        (s) => z.tuple([s]),
        (s) => z.tuple([z.string()], s),
        (s) => z.tuple([s, z.number().optional()]),
        (s) => z.object({ a: z.any() }).catchall(s),
        (s) => z.record(z.string().max(1), s),
        (s) => z.partialRecord(z.enum(["a", "b"]), s),
      ],
    ],
    union: z.union,
  },
  valibot: {
    leaves: [
      ...[v.string(), v.number(), v.boolean(), v.null(), v.any(), v.unknown(), v.literal(0), v.picklist(["a", "b"])],
      ...[
        v.pipe(v.string(), v.minLength(2)),
        v.pipe(v.number(), v.integer(), v.minValue(1)),
        v.pipe(v.string(), v.trim()),
      ],
    ],
    objects: [v.object, v.looseObject, v.strictObject],
    wrappers: [
      ...[
        v.array,
        v.optional,
        v.nullable,
        v.nullish,
        v.exactOptional,
        (s) => v.record(v.string(), s),
        (s) => v.tuple([s]),
        (s) => v.strictTuple([s]),
        (s) => v.tupleWithRest([v.string()], s),
        (s) => v.objectWithRest({ a: v.any() }, s),
        (s) => v.record(v.picklist(["a", "b"]), s),
      ],
      ...[(s) => v.optional(s, "a"), (s) => v.nullish(s, "a"), (s) => v.fallback(s, "f"), (s) => v.lazy(() => s)],
      ...[
        (s) =>
          v.pipe(
            s,
            v.transform((x) => [x]),
          ),
        (s) =>
          v.pipe(
            s,
            v.check((x) => x !== 1),
          ),
      ],
    ],
    union: v.union,
  },
};

it.each(Object.entries(BUILDERS))(
  "gives %s's results for random schemas",
  (_, { leaves, objects, wrappers, union }) => {
    const random = seededRandom(2);
    const make = (depth) => {
      const roll = depth === 0 ? 1 : random.next();
      if (roll < 0.4) return random.pick(wrappers)(make(depth - 1));
      if (roll < 0.7)
        return random.pick(objects)(
          Object.fromEntries(random.list(2, () => [random.pick(["a", "b"]), make(depth - 1)])),
        );
      return roll < 0.8 ? union([make(depth - 1), make(depth - 1)]) : random.pick(leaves);
    };
    let accepted = 0;
    for (let round = 0; round < rounds(300); round++) {
      const inputs = Array.from({ length: 20 }, () =>
        random.chance(0.2) ? random.pick(ODD_INPUTS) : JSON.stringify(randomValue(random)),
      );
      accepted += expectSameAsLibrary(make(3), inputs);
    }
    expect(accepted).toBeGreaterThan(rounds(1000));
  },
);

describe("the fast path", () => {
  const expected = t.struct({ a: t.array(t.f64), b: t.nullish(t.string) }, { unknownFields: "ignore" });
  it.each([
    ["zod", z.object({ a: z.array(z.number()), b: z.string().nullish() })],
    ["valibot", v.object({ a: v.array(v.number()), b: v.nullish(v.string()) })],
  ])("is all that a plain %s schema needs", (_, schema) => {
    expect(definitionOf(fromStandardSchema(schema))).toEqual(definitionOf(expected));
  });

  it("is given up for a schema without end", () => {
    expect(definitionOf(fromStandardSchema(endless())).kind).toBe("custom");
  });

  it("runs each transform once", () => {
    const seen = [];
    const schema = z.array(z.object({ a: z.string().transform((text) => seen.push(text)) }));
    expect(parse(fromStandardSchema(schema), '[{"a":"x"},{"a":"y"}]')).toEqual([{ a: 1 }, { a: 2 }]);
    expect(seen).toEqual(["x", "y"]);
  });

  it("gives each result a default of its own", () => {
    const [first, second] = parse(
      fromStandardSchema(z.array(z.object({ a: z.array(z.string()).default(() => []) }))),
      "[{},{}]",
    );
    expect([first, second]).toEqual([{ a: [] }, { a: [] }]);
    expect(first.a).not.toBe(second.a);
  });
});

it("writes a value only if the schema would read it back unchanged", () => {
  const Row = fromStandardSchema(z.object({ id: z.int(), name: z.string().trim().min(1), more: z.any() }));
  expect(stringify(Row, { id: 1, name: "a", more: [1] })).toBe('{"id":1,"name":"a","more":[1]}');
  expect(errorOf(() => stringify(Row, { id: 1, name: "", more: 1 }))).toMatchObject({
    code: "InvalidValue",
    path: ["name"],
  });
  expect(errorOf(() => stringify(Row, { id: 1, name: " a", more: 1 })).message).toContain("cannot be written back");
});

it("writes codecs and coercions as JSON that reads back", () => {
  const at = z.codec(z.iso.datetime(), z.date(), {
    decode: (text) => new Date(text),
    encode: (at) => at.toISOString(),
  });
  const schema = z.object({ at, on: z.stringbool(), since: z.coerce.date(), id: z.coerce.bigint() });
  const value = { at: new Date(0), on: true, since: new Date(1), id: 9007199254740993n };
  const json =
    '{"at":"1970-01-01T00:00:00.000Z","on":"true","since":"1970-01-01T00:00:00.001Z","id":"9007199254740993"}';
  for (const type of [fromStandardSchema(schema), fromStandardSchema(schema.refine(() => true))]) {
    expect([stringify(type, value), parse(type, json)]).toEqual([json, value]);
  }
  const Refined = fromStandardSchema(z.object({ a: z.int() }).refine(() => true));
  expect(stringify(Refined, Object.assign(Object.create(null), { a: 1 }))).toBe('{"a":1}');
  const Later = fromStandardSchema(
    v.pipe(
      v.string(),
      v.transform((text) => new Date(Date.parse(text) + 1)),
    ),
  );
  expect(errorOf(() => stringify(Later, new Date(0))).code).toBe("InvalidValue");
});

describe("errors", () => {
  it.each([
    ["zod", z.object({ rows: z.array(z.object({ a: z.string().min(2, "too short") })).refine(() => true) })],
    ["zod, at a leaf", z.object({ rows: z.array(z.object({ a: z.string().min(2, "too short") })) })],
    [
      "valibot",
      v.pipe(
        v.object({ rows: v.array(v.object({ a: v.pipe(v.string(), v.minLength(2, "too short")) })) }),
        v.readonly(),
      ),
    ],
    ["arktype", type({ rows: type({ a: type("string >= 2").configure({ message: "too short" }) }).array() })],
  ])("have the path and the message from %s", (_, schema) => {
    const error = errorOf(() => parse(fromStandardSchema(schema), '{"rows":[{"a":"xy"},{"a":"x"}]}'));
    expect([error.code, error.path]).toEqual(["CheckFailed", ["rows", 1, "a"]]);
    expect(error.message).toContain("too short");
  });

  it("keep what a transform throws, and try no other arm", () => {
    const thrown = new RangeError("no");
    const failing = z.string().transform(() => {
      throw thrown;
    });
    const error = errorOf(() => parse(fromStandardSchema(z.union([failing, z.string()])), '"a"'));
    expect([error.code, error.cause]).toEqual(["HookFailed", thrown]);
  });

  it("say that an asynchronous schema cannot be used", () => {
    const schema = v.pipeAsync(
      v.string(),
      v.checkAsync(async () => true),
    );
    expect(errorOf(() => parse(fromStandardSchema(schema), '"a"')).message).toContain("synchronous");
  });

  it("point a JSON Schema to fromJsonSchema", () => {
    expect(() => fromStandardSchema({ type: "string" })).toThrow("fromJsonSchema");
  });
});

it.each([
  [z.tuple([z.string(), z.int().optional()], z.int()), "tuple"],
  [z.partialRecord(z.enum(["a"]), z.int()), "record"],
  [v.tupleWithRest([v.string()], v.number()), "tuple"],
])("reads further elements and typed keys in the core (%#)", (schema, kind) => {
  expect(definitionOf(fromStandardSchema(schema)).kind).toBe(kind);
});

it("lets a field be missing if its z.preprocess supplies a default, and only then", () => {
  const field = (prepare) => t.struct({ n: fromStandardSchema(z.preprocess(prepare, z.int())) });
  const [Supplied, Throwing] = [field((n) => n ?? 7), field((n) => n.length)];
  expect(parse(Supplied, "{}")).toEqual({ n: 7 });
  expect(errorOf(() => parse(Throwing, "{}")).code).toBe("MissingField");
});
