import { describe, expect, it } from "vitest";
import { Arena, parse, parseFromSlice, parseFromSliceLeaky, safeParse, t } from "zigjson";
import { errorOf } from "../support/errors.ts";

const Dot = t.struct({ r: t.u8 });
const List = t.recursive(() => t.struct({ next: t.nullable(List) }));

/** The type, a JSON text that fits, its value, a text that does not fit, and the code for that. */
const SAMPLES = {
  bool: [t.bool, "false", false, "0", "UnexpectedToken"],
  string: [t.string, '"a\\n"', "a\n", "1", "UnexpectedToken"],
  "wide string": [t.string, '"é😀"', "é😀", "true", "UnexpectedToken"],
  null: [t.null, "null", null, "0", "UnexpectedToken"],
  i8: [t.i8, "-128", -128, "128", "Overflow"],
  i16: [t.i16, "-1", -1, "-32769", "Overflow"],
  i32: [t.i32, "-2147483648", -(2 ** 31), "2147483648", "Overflow"],
  u8: [t.u8, "255", 255, "1.5", "InvalidNumber"],
  u16: [t.u16, "65535", 65535, "-1", "Overflow"],
  u32: [t.u32, "4294967295", 2 ** 32 - 1, "4294967296", "Overflow"],
  int: [t.int, "-9007199254740991", 1 - 2 ** 53, "9007199254740992", "Overflow"],
  i64: [t.i64, "-1", -1n, "9223372036854775808", "Overflow"],
  u64: [t.u64, "18446744073709551615", 2n ** 64n - 1n, "18446744073709551616", "Overflow"],
  bigint: [t.bigint, "-12e30", -12n * 10n ** 30n, "0.5", "InvalidNumber"],
  f32: [t.f32, "0.1", Math.fround(0.1), "1e39", "Overflow"],
  f64: [t.f64, "-0", -0, "1e309", "Overflow"],
  numberString: [t.numberString, "1.50E+3", "1.50E+3", '"1"', "UnexpectedToken"],
  quoted: [t.quoted(t.i64), '"-7"', -7n, '"7x"', "InvalidNumber"],
  literal: [t.literal(1.5), "15e-1", 1.5, "2", "InvalidEnumTag"],
  enum: [t.enum(["a", "b"]), '"\\u0062"', "b", '"c"', "InvalidEnumTag"],
  "enum with a fallback": [t.enum(["a"], { fallback: "other" }), '"z"', "other", "1", "UnexpectedToken"],
  "enum of values": [t.enum({ off: 0, on: 1 }), "1", "on", "2", "InvalidEnumTag"],
  bytes: [t.bytes, '"_-8"', Uint8Array.of(255, 239), '"a"', "InvalidFormat"],
  date: [t.date, '"1969-12-31T23:59:59.999Z"', new Date(-1), '"today"', "InvalidFormat"],
  array: [t.array(t.string), '["a","b"]', ["a", "b"], "{}", "UnexpectedToken"],
  tuple: [t.tuple([t.u8, t.string]), '[1,"a"]', [1, "a"], "[1]", "LengthMismatch"],
  set: [t.set(t.u8), "[2,1,2]", new Set([2, 1]), "{}", "UnexpectedToken"],
  typedArray: [t.typedArray(t.i16), "[-1,2]", Int16Array.of(-1, 2), "1", "UnexpectedToken"],
  record: [t.record(t.u8), '{"a":1,"7":2}', { a: 1, 7: 2 }, "[]", "UnexpectedToken"],
  map: [t.map(t.i64, t.bool), '{"-1":true}', new Map([[-1n, true]]), "[]", "UnexpectedToken"],
  struct: [Dot, '{"r":1}', { r: 1 }, "[]", "UnexpectedToken"],
  "empty struct": [t.struct({}), "{}", {}, "[]", "UnexpectedToken"],
  nullable: [t.nullable(t.u8), "null", null, "256", "Overflow"],
  taggedUnion: [
    t.taggedUnion({ a: Dot, b: t.void }),
    '{"b":{}}',
    { tag: "b", value: undefined },
    "{}",
    "UnexpectedToken",
  ],
  discriminated: [t.discriminated("k", { dot: Dot }), '{"r":1,"k":"dot"}', { k: "dot", r: 1 }, "1", "UnexpectedToken"],
  union: [t.union([t.u8, t.f64]), "256.5", 256.5, "true", "UnexpectedToken"],
  recursive: [List, '{"next":{"next":null}}', { next: { next: null } }, "1", "UnexpectedToken"],
  check: [t.check(t.i64, { max: 5 }), "-1", -1n, "6", "CheckFailed"],
  custom: [t.custom(t.string, { parse: BigInt }), '"5"', 5n, '"x"', "HookFailed"],
};

const repeat = (count, item) => Array.from({ length: count }, () => item);

/** How to put a type, a text and a value in the position, and the path to it. */
const POSITIONS = {
  "the top level": [(T) => T, (j) => ` ${j} `, (v) => v, []],
  "a field": [(T) => t.struct({ a: t.u8, x: T }), (j) => `{"x":${j},"a":1}`, (x) => ({ a: 1, x }), ["x"]],
  "an optional field": [
    (T) => t.struct({ gone: t.optional(T), x: t.optional(T) }),
    (j) => `{ "x" : ${j} }`,
    (x) => ({ x }),
    ["x"],
  ],
  "a common optional field": [
    (T) => t.array(t.struct({ gone: t.optional(T), x: t.optional(T) })),
    (j) => `[${repeat(20, `{"x":${j}}`)}]`,
    (x) => repeat(20, { x }),
    [0, "x"],
  ],
  "a nullable element": [(T) => t.array(t.nullable(T)), (j) => `[null,${j}]`, (v) => [null, v], [1]],
  "a long array": [t.array, (j) => `[${repeat(5, j)}]`, (v) => repeat(5, v), [0]],
  "a tuple": [(T) => t.tuple([t.string, T]), (j) => `["",${j}]`, (v) => ["", v], [1]],
  "a set": [t.set, (j) => `[${j}]`, (v) => new Set([v]), [0]],
  "a record": [t.record, (j) => `{"a":${j},"b":${j}}`, (v) => ({ a: v, b: v }), ["a"]],
  "a map": [(T) => t.map(t.bool, T), (j) => `{"true":${j}}`, (v) => new Map([[true, v]]), ["true"]],
  "a tagged arm": [(T) => t.taggedUnion({ x: T }), (j) => `{"x":${j}}`, (value) => ({ tag: "x", value }), ["x"]],
  "a discriminated arm": [
    (T) => t.discriminated("k", { a: t.struct({ x: T }) }),
    (j) => `{"x":${j},"k":"a"}`,
    (x) => ({ k: "a", x }),
    ["x"],
  ],
  "a union arm": [(T) => t.union([t.literal("no"), T]), (j) => j, (v) => v, undefined],
  "a union arm after a near miss": [
    (T) => t.array(t.union([t.tuple([T, t.bool]), t.tuple([T, t.u8])])),
    (j) => `[[${j},1],[${j},true]]`,
    (v) => [
      [v, 1],
      [v, true],
    ],
    [0, 0],
  ],
};

describe.each(Object.entries(POSITIONS))("in %s", (_, [typeIn, textIn, valueIn, path]) => {
  it.each(Object.entries(SAMPLES))("reads and refuses %s", (_, [inner, good, value, bad, code]) => {
    const type = typeIn(inner);
    const error = errorOf(() => parse(type, textIn(bad)));
    if (path !== undefined) expect(error.code).toBe(code);
    expect(error.path).toEqual(path ?? []);
    expect(parse(type, textIn(good))).toStrictEqual(valueIn(value));
    expect(parse(type, Buffer.from(textIn(good)), { ownStrings: true })).toStrictEqual(valueIn(value));
  });
});

it("gives the same value through every call", () => {
  const arena = new Arena();
  for (const [type, text, value] of Object.values(SAMPLES)) {
    expect(parseFromSlice(type, text).value).toStrictEqual(value);
    expect(parseFromSliceLeaky(type, arena, text)).toStrictEqual(value);
    expect(safeParse(type, text)).toStrictEqual({ ok: true, value });
  }
  arena.deinit();
});
