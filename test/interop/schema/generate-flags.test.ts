import { describe, expect, it } from "vitest";
import { decode, is, parse, safeParse, stringify } from "zigjson";
import { fromJsonSchema, generateTypeScript, generateZig } from "zigjson/schema";
import { codeOf } from "../../support/errors.ts";
import { rounds, seededRandom } from "../../support/random.ts";
import { loadGenerated } from "./load-generated.ts";
import { randomFlaggedCase } from "./random-flags.ts";
import { declaredPart } from "./store.ts";

const [text, integer, time] = [{ type: "string" }, { type: "integer" }, { type: "string", format: "date-time" }];
const object = (properties, more?) => ({ type: "object", properties, required: Object.keys(properties), ...more });
const typeOf = (schema, options) => loadGenerated(generateTypeScript(schema, { ...options, name: "Top" })).Top;
const accepts = (type, ...values) => values.map((value) => safeParse(type, JSON.stringify(value)).ok);

/** `json` is read as `value`, from text and from memory, and is written back as it was. */
function expectRoundTrip(type, json, value) {
  expect(parse(type, JSON.stringify(json))).toStrictEqual(value);
  expect(decode(type, json)).toStrictEqual(value);
  expect(is(type, value)).toBe(true);
  expect(JSON.parse(stringify(type, value))).toStrictEqual(json);
}

describe("rename", () => {
  const camel = (schema, options?) => typeOf(schema, { rename: "camelCase", ...options });
  const ofKeys = (keys) => object(Object.fromEntries(keys.map((key) => [key, integer])));
  const numbered = (keys) => Object.fromEntries(keys.map((key, at) => [key, at]));

  it.each([
    [
      "camelCase",
      "user_id Content-Type HTMLUrl _links line_2 größe_cm",
      "userId contentType htmlUrl _links line2 größeCm",
    ],
    ["camelCase", "+1 -1 $ref a.b_c 2fa_on __proto__", "+1 -1 $ref a.b_c 2fa_on __proto__"],
    ["camelCase", "a_b aB c_d c-d", "a_b aB cD c-d"],
    ["snake_case", "userId id", "user_id id"],
    ["PascalCase", "user_id id", "UserId Id"],
  ])("names fields in %s over the keys %s", (rename, keys, names) => {
    const type = typeOf(ofKeys(keys.split(" ")), { rename });
    expectRoundTrip(type, numbered(keys.split(" ")), numbered(names.split(" ")));
  });

  it("states only the keys that the struct's own style does not make", () => {
    const source = generateTypeScript(ofKeys(["user_id", "node_id", "X-Id"]), { rename: "camelCase" });
    expect(source).toContain(`  userId: t.int,
  nodeId: t.int,
  xId: t.field(t.int, { name: "X-Id" }),
}), { rename: "snake_case", unknownFields: "ignore" });`);
  });

  it("leaves the keys of a dictionary and of untyped values", () => {
    const type = camel(object({ by_id: { type: "object", additionalProperties: object({ a_b: {} }) } }));
    expectRoundTrip(type, { by_id: { k_1: { a_b: { c_d: 1 } } } }, { byId: { k_1: { aB: { c_d: 1 } } } });
  });

  it.each([
    ["kind", "kind", true],
    ["event_kind", "eventKind", false],
  ])("reads a union by the tag %s", (key, name, isDiscriminated) => {
    const schema = { oneOf: ["a", "b"].map((tag) => object({ [key]: { const: tag }, [`${tag}_id`]: integer })) };
    expectRoundTrip(camel(schema), { [key]: "b", b_id: 1 }, { [name]: "b", bId: 1 });
    expect(accepts(camel(schema), { [key]: "a", b_id: 1 })).toEqual([false]);
    expect(generateTypeScript(schema, { rename: "camelCase" }).includes("t.discriminated(")).toBe(isDiscriminated);
  });

  it("holds the keys, and not the field names, to the rules that t has no word for", () => {
    const type = camel({
      type: "object",
      properties: {
        the_job: { type: "object", properties: { a_b: integer, c_d: integer }, dependentRequired: { a_b: ["c_d"] } },
      },
    });
    expectRoundTrip(type, { the_job: { a_b: 1, c_d: 2 } }, { theJob: { aB: 1, cD: 2 } });
    expect(safeParse(type, '{"the_job":{"a_b":1}}').error.issues).toMatchObject([
      { code: "CheckFailed", path: ["the_job", "c_d"], message: 'the key "c_d" is missing' },
    ]);
    expect(codeOf(() => stringify(type, { theJob: { aB: 1 } }))).toBe("InvalidValue");
    expect(
      parse(type, '{"the_job":{"c_d":1,/**/"c_d":2,}}', { jsonc: true, duplicateFieldBehavior: "useLast" }),
    ).toEqual({
      theJob: { cD: 2 },
    });
    expect(stringify(type, { theJob: { cD: 2 } }, { whitespace: 2 })).toBe('{\n  "the_job": {"c_d":2}\n}');
  });

  it("writes the keys of a later arm, though an earlier one would keep its field names", () => {
    const arms = [object({ name: text }), object({ name: text, user_id: integer })];
    expect(stringify(camel({ anyOf: arms }), { name: "a", userId: 1 })).toBe('{"name":"a","user_id":1}');
    const apart = camel({ oneOf: [{ ...arms[0], not: { required: ["user_id"] } }, arms[1]] });
    expect(stringify(apart, { name: "a", userId: 1 })).toBe('{"name":"a","user_id":1}');
    const nested = camel({ anyOf: arms.map((arm) => ({ type: "array", items: object({ owner: arm }) })) });
    expect(stringify(nested, [{ owner: { name: "a", userId: 1 } }])).toBe('[{"owner":{"name":"a","user_id":1}}]');
    expect(codeOf(() => stringify(nested, [{ owner: { name: 1 } }]))).toBe("HookFailed");
  });

  it("writes no arm that would drop a field", () => {
    const closed = (properties) => object(properties, { additionalProperties: false });
    const type = camel({ anyOf: [closed({ a_b: text }), closed({ a_b: text, sha: text })] });
    expectRoundTrip(type, { a_b: "x", sha: "y" }, { aB: "x", sha: "y" });
  });

  it("tries each level of a recursive union once", () => {
    const armWith = (key) => ({ type: "object", properties: { next_one: { $ref: "#" }, [key]: integer } });
    const type = camel({ anyOf: [armWith("a_b"), armWith("c_d")] });
    const nest = (next, key) => Array.from({ length: 40 }).reduce((inner) => ({ [next]: inner, [key]: 1 }), {});
    expect(JSON.parse(stringify(type, nest("nextOne", "cD")))).toEqual(nest("next_one", "c_d"));
  });

  it.each([{}, { additionalProperties: true }, { additionalProperties: false }, { not: { required: ["x"] } }])(
    "never writes an omitted field under its new name, with %j",
    (more) => {
      const schema = object({ created_at: { ...text, readOnly: true }, user_id: integer }, more);
      const type = camel(schema, { direction: "request" });
      expect(stringify(type, { createdAt: "now", userId: 1 })).toBe('{"user_id":1}');
      expect(parse(type, '{"created_at":"now","user_id":1}')).toStrictEqual({ userId: 1 });
    },
  );
});

it("omits no key from an array that is an arm beside the struct", () => {
  const schema = { anyOf: [object({ length: { ...integer, readOnly: true } }), { type: "array" }] };
  expectRoundTrip(typeOf(schema, { direction: "request" }), [1, 2], [1, 2]);
});

describe("dates", () => {
  const [iso, date] = ["2001-02-03T04:05:06.000Z", new Date("2001-02-03T04:05:06Z")];
  const dated = (schema, options?) => typeOf(schema, { dates: true, ...options });

  it("reads date-time strings, and no others, as dates", () => {
    const schema = object(
      {
        at: { ...time },
        maybe: { ...time, type: ["string", "null"] },
        list: { type: "array", items: { $ref: "#/$defs/time" } },
        day: { type: "string", format: "date" },
        byTime: { type: "object", propertyNames: { $ref: "#/$defs/time" }, additionalProperties: text },
      },
      { $defs: { time } },
    );
    const [day, byTime] = ["2001-02-03", { [iso]: iso }];
    for (const formats of [false, true]) {
      const json = { at: iso, maybe: iso, list: [iso], day, byTime };
      expectRoundTrip(dated(schema, { formats }), json, { at: date, maybe: date, list: [date], day, byTime });
    }
    expect(generateTypeScript(schema, { dates: true })).toContain("  at: t.date,\n");
    expect(parse(typeOf(time), `"${iso}"`)).toBe(iso);
  });

  it("keeps the rules of the text", () => {
    const texts = [iso, "2001-02-03T05:05:06+01:00", "2001-02-03", "soon"];
    expect(accepts(dated(time), ...texts)).toEqual([true, true, true, false]);
    expect(accepts(dated(time, { formats: true }), ...texts)).toEqual([true, true, false, false]);
    expect(accepts(dated({ ...time, pattern: "Z$" }), ...texts)).toEqual([true, false, false, false]);
    expect(accepts(dated({ ...time, not: { const: iso } }), ...texts)).toEqual([false, true, true, false]);
    const list = dated({ type: "array", items: time, uniqueItems: true });
    expect(accepts(list, [iso, texts[1]], [iso, iso])).toEqual([true, false]);
  });
});

describe("integers", () => {
  const KINDS = [
    integer,
    { ...integer, minimum: 0, maximum: 255 },
    { ...integer, format: "int32" },
    { ...integer, format: "int64" },
    { ...integer, format: "uint64" },
    { ...integer, minimum: 1, maximum: 1e30 },
    { ...integer, enum: [7, 8] },
  ];

  it.each(KINDS)("gives one type for %j", (schema) => {
    expect([
      parse(typeOf(schema, { integers: "number" }), "7"),
      parse(typeOf(schema, { integers: "bigint" }), "7"),
    ]).toEqual([7, 7n]);
  });

  it.each(["number", "bigint"])("keeps the bounds as %s", (integers) => {
    expect(accepts(typeOf(KINDS[1], { integers }), -1, 0, 255, 256, 1.5)).toEqual([false, true, true, false, false]);
    expect(accepts(typeOf(KINDS[4], { integers }), -1, 0)).toEqual([false, true]);
    expect(parse(typeOf({ type: "number" }, { integers }), "7")).toBe(7);
  });

  it.each([...KINDS, { minimum: 0 }, { anyOf: [integer, { type: "number" }] }, { enum: [2n ** 53n + 1n, 1] }])(
    "never rounds to a number, case %#",
    (schema) => {
      expect(safeParse(typeOf(schema, { integers: "number" }), "9007199254740993").ok).toBe(false);
    },
  );

  it("still reads and writes the doubles beside an integer", () => {
    const type = typeOf({ anyOf: [integer, { type: "number" }] }, { integers: "number" });
    for (const value of [1.5, 1e20, -1e300]) expect(parse(type, stringify(type, value))).toBe(value);
  });

  it("reads an integer of any size as a bigint", () => {
    expect(parse(typeOf(integer, { integers: "bigint" }), `${10n ** 30n}`)).toBe(10n ** 30n);
  });
});

it.each([
  [{ rename: "camel" }, "one of snake_case"],
  [{ integers: "string" }, '"number" or "bigint"'],
  [{ dates: "yes" }, "true or false"],
  [{ only: "Root" }, "a list"],
  [{ only: [] }, "a list"],
  [{ operations: true }, "a whole OpenAPI document"],
  [{ date: true }, 'did you mean "dates"'],
])("refuses the options %j", (options, message) => {
  expect(() => generateTypeScript(text, options)).toThrow(message);
});

it.each([{ rename: "camelCase" }, { dates: true }, { integers: "number" }])("refuses %j for Zig", (options) => {
  expect(() => generateZig(text, options)).toThrow("left out for Zig");
});

it("judges random schemas as the importer does with any flags, and writes back what it has read", () => {
  const random = seededRandom(Number(process.env.SCHEMA_SEED ?? 24));
  const counts = { accepted: 0, refused: 0 };
  for (let round = 0; round < rounds(1000); round++) {
    const { schema, texts, shared, flags } = randomFlaggedCase(random, 20);
    const [generated, imported] = [typeOf(schema, { ...shared, ...flags }), fromJsonSchema(schema, shared)];
    for (const json of texts) {
      const label = `${JSON.stringify([schema, shared, flags])} ${json}`;
      const [actual, expected] = [safeParse(generated, json), safeParse(imported, json)];
      counts[expected.ok ? "accepted" : "refused"]++;
      expect.soft(actual.ok, label).toBe(expected.ok);
      if (!actual.ok || !expected.ok) continue;
      const written = JSON.parse(stringify(generated, actual.value));
      expect.soft(declaredPart(schema, shared, written), label).toEqual(declaredPart(schema, shared, expected.value));
    }
  }
  for (const count of Object.values(counts)) expect(count).toBeGreaterThan(rounds(4000));
});
