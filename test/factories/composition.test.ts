import { describe, expect, it } from "vitest";
import { parse, safeParse, stringify, t } from "zigjson";
import { codeOf, outcomeOf } from "../support/errors.ts";
import { seededRandom } from "../support/random.ts";

const fields = {
  userId: t.u64,
  fullName: t.field(t.string, { aliases: ["name"] }),
  role: t.field(t.enum(["user", "admin"]), { default: "user" }),
  bio: t.optional(t.string),
};
const User = t.struct(fields, { rename: "snake_case", unknownFields: "ignore" });

describe("derived structs", () => {
  it("pick and omit keep keys, aliases, options and the order", () => {
    const text = '{"name":"A","user_id":1,"other":0}';
    expect(Object.entries(parse(t.pick(User, ["fullName", "userId"]), text))).toEqual([
      ["userId", 1n],
      ["fullName", "A"],
    ]);
    expect(parse(t.omit(User, ["userId"]), text)).toEqual({ fullName: "A", role: "user" });
    expect(parse(t.pick(t.withAliases(User, { userId: "id" }), ["userId"]), '{"id":2}')).toEqual({ userId: 2n });
  });

  it("extend renames new fields as the old, and replaces one in its place", () => {
    const Admin = t.extend(t.meta(User, { id: "User" }), { accessLevel: t.u8, userId: t.string });
    const text = '{"user_id":"x","full_name":"A","role":"user","access_level":3}';
    expect(stringify(Admin, parse(Admin, text))).toBe(text);
    expect(codeOf(() => t.extend(User, { name: t.u8 }))).toBe("InvalidAlias");
  });

  it("extend keeps the keys of a field that it replaces, unless the new one names its own", () => {
    const Old = t.struct({ a: t.optional(t.field(t.u8, { name: "A", aliases: ["alpha"], default: 1 })) });
    const Retyped = t.extend(Old, { a: t.bool });
    expect(stringify(Retyped, parse(Retyped, '{"alpha":true}'))).toBe('{"A":true}');
    expect(outcomeOf(Retyped, "{}")).toBe("MissingField");
    const Renamed = t.extend(Old, { a: t.field(t.bool, { name: "B" }) });
    expect(['{"B":true}', '{"A":true}', '{"alpha":true}'].map((text) => outcomeOf(Renamed, text))).toEqual([
      { a: true },
      "UnknownField",
      "UnknownField",
    ]);
  });

  it("partial gives only what was sent, and writes only that", () => {
    const Patch = t.partial(User);
    expect(parse(Patch, "{}")).toStrictEqual({});
    expect(parse(Patch, '{"name":"A"}')).toStrictEqual({ fullName: "A" });
    expect(stringify(Patch, { role: "user" }, { omitDefaults: true })).toBe('{"role":"user"}');
    const Hooked = t.struct({ a: t.custom(t.field(t.u8, { default: 1 }), { parse: String }) });
    expect(parse(t.partial(Hooked), "{}")).toStrictEqual({});
  });

  it("required undoes optional, and partial undoes that", () => {
    const text = '{"user_id":1,"name":"A"}';
    expect(safeParse(t.required(User), text).error.path).toEqual(["bio"]);
    expect(parse(t.required(User), `${text.slice(0, -1)},"bio":""}`).role).toBe("user");
    expect(parse(t.partial(t.required(User)), "{}")).toStrictEqual({});
    expect(codeOf(() => stringify(t.required(t.partial(User)), {}))).toBe("InvalidValue");
  });

  it("refuses an unknown name, and a struct under a check", () => {
    expect(() => t.pick(User, ["user_id"])).toThrow(/no field named "user_id"/);
    expect(() => t.omit(User, "bio")).toThrow(/list/);
    expect(() => t.partial(t.check(User, { test: () => true }))).toThrow(/without a t.check/);
  });

  it("has its fields, read-only", () => {
    expect(User.fields.userId).toBe(t.u64);
    expect(Object.keys(t.omit(User, ["bio"]).fields)).toEqual(["userId", "fullName", "role"]);
    expect(parse(t.partial(User).fields.userId, "1")).toBe(1n);
    expect(Object.isFrozen(User.fields)).toBe(true);
  });
});

it("gives structs that differ only in their options, names or parts their own behaviour", () => {
  const text = '{"a_b":1}';
  const types = [{}, { rename: "snake_case" }, { unknownFields: "ignore" }].map((options) =>
    t.struct({ aB: t.u8 }, options),
  );
  expect(types.map((type) => outcomeOf(type, text))).toEqual(["UnknownField", { aB: 1 }, "MissingField"]);
  expect(parse(t.struct({ aB: t.u64 }, { rename: "snake_case" }), text)).toEqual({ aB: 1n });
  expect(t.struct({ a: t.u8 })).not.toBe(t.struct({ a: t.u8 }));
});

it("reads a type under t.meta or t.brand as itself", () => {
  const Note = t.struct({ text: t.meta(t.optional(t.string), { title: "Text" }), id: t.brand(t.u64, "Id") });
  expect(stringify(Note, parse(Note, '{"id":1}'))).toBe('{"id":1}');
  expect(parse(t.typedArray(t.meta(t.u8, {})), "[1]")).toEqual(Uint8Array.of(1));
  expect(() => t.meta(t.u8, { name: "x" })).toThrow(/Unknown option/);
  expect(() => t.meta(t.u8, { examples: 1 })).toThrow(/examples/);
});

describe("rules", () => {
  it.each([
    [t.f64, { gt: 0, lt: 1 }, ["0.5"], ["0", "-0", "1"]],
    [t.u64, { gt: 2n ** 63n }, ["9223372036854775809"], ["9223372036854775808"]],
    [t.date, { lt: new Date(0) }, ['"1969-12-31"'], ['"1970-01-01"']],
    [t.f64, { multipleOf: 0.01 }, ["0.07", "-19.99", "0", "1e308"], ["0.075", "5e-324"]],
    [t.f64, { multipleOf: 1024 }, ["1152921504606846976"], ["1152921504606847232"]],
    [t.f32, { multipleOf: 0.01 }, ["0.07", "-19.99", "0"], ["0.075"]],
    [t.f32, { min: 0.7, max: 0.7 }, ["0.7"], ["0.6999999", "0.7000001"]],
    [t.nullable(t.f32), { max: 0.1 }, ["0.1", "null"], ["0.1000001"]],
    [t.f32, { gt: 0.1, lt: 0.7 }, ["0.5"], ["0.1", "0.7"]],
    [t.f32, { min: 1e-60, max: 1e60 }, ["1e-45", "3e38"], ["0"]],
    [t.i64, { multipleOf: 3 }, ["9007199254740993"], ["9007199254740992"]],
    [
      t.array(t.any),
      { unique: true },
      ['[1,"1",[1],{"a":1},null,"null"]'],
      ['[{"a":1,"b":[]},{"b":[],"a":1}]', "[0,-0]"],
    ],
    [t.array(t.date), { unique: true }, ['["2001-02-03","2001-02-04"]'], ['["2001-02-03","2001-02-03T00:00:00Z"]']],
    [t.array(t.set(t.u8)), { unique: true }, ["[[1],[2]]"], ["[[1,2],[2,1]]"]],
    [t.nullable(t.string), { minLength: 2, maxLength: 2 }, ['"😀😀"', "null"], ['"😀"', '"abc"']],
  ])("case %#", (type, rules, good, bad) => {
    const checked = t.check(type, rules);
    for (const text of good)
      expect(parse(checked, stringify(checked, parse(checked, text))), text).toEqual(parse(type, text));
    for (const text of bad) {
      expect(outcomeOf(checked, text), text).toBe("CheckFailed");
      expect(codeOf(() => stringify(checked, parse(type, text)))).toBe("InvalidValue");
    }
  });

  it.each([
    ["[0.10000000000000000001,0.10000000000000000002,0.1]", true],
    ["[1e400,2e400]", true],
    ["[1.0,1,2]", false],
    ["[0.10000000000000000001,1.00000000000000000010e-1]", false],
    ["[12345678901234567891,1234567890123456789.1e1]", false],
  ])("compares the lossless numbers of %s by value", (text, isUnique) => {
    const outcome = outcomeOf(t.check(t.array(t.any), { unique: true }), text, { numbers: "lossless" });
    expect(outcome).toEqual(isUnique ? parse(t.any, text, { numbers: "lossless" }) : "CheckFailed");
  });

  it("finds every amount of cents a multiple of 0.01", () => {
    const Price = t.check(t.f64, { multipleOf: 0.01 });
    const random = seededRandom(1);
    for (let round = 0; round < 500; round++) {
      const text = `${random.below(1e9)}.${random.below(10)}${random.below(10)}`;
      expect([safeParse(Price, text).ok, safeParse(Price, `${text}1`).ok], text).toEqual([true, false]);
    }
  });

  it("says that a value at an exclusive bound must be greater", () => {
    expect(safeParse(t.check(t.f64, { gt: 0 }), "0").error.message).toContain("expected greater than 0");
  });

  it.each([
    [t.string, { gt: 0 }],
    [t.string, { multipleOf: 2 }],
    [t.u8, { multipleOf: 0 }],
    [t.record(t.u8), { unique: true }],
    [t.u8, { message: 1 }],
  ])("refuses a rule that cannot apply, %#", (type, rules) => {
    expect(() => t.check(type, rules)).toThrow(TypeError);
  });
});

describe("t.discriminated", () => {
  const Other = t.struct({ v: t.any }, { unknownFields: "keep" });
  const arms = {
    one: t.struct({ v: t.literal(1), a: t.u8 }),
    yes: t.check(t.struct({ v: t.literal(true) }), { test: () => true }),
    text: t.struct({}),
  };
  const [Closed, Open] = [t.discriminated("v", arms), t.discriminated("v", arms, { fallback: Other })];

  it.each(['{"v":1,"a":2}', '{"v":true}', '{"v":"text"}'])("takes a declared literal as the tag: %s", (text) => {
    for (const type of [Closed, Open]) {
      expect(parse(type, text)).toEqual(JSON.parse(text));
      expect(stringify(type, parse(type, text))).toBe(text);
    }
  });

  it("goes by the value of a number, and names the tags in an error", () => {
    expect(parse(Closed, '{"a":2,"v":1.0}')).toEqual({ v: 1, a: 2 });
    expect(safeParse(Closed, '{"v":"one"}').error).toMatchObject({
      code: "InvalidEnumTag",
      expected: '1, true or "text"',
    });
    expect(safeParse(Closed, '{"v":1,"a":""}').error.path).toEqual(["a"]);
    expect(() => parse(t.discriminated("v", { a: arms.one, b: arms.one }), "{}")).toThrow(/same tag/);
  });

  it("reads an unlisted tag as the fallback, and writes it back", () => {
    const text = '{"v":2,"more":[]}';
    expect(parse(Open, text)).toStrictEqual({ v: undefined, value: JSON.parse(text) });
    expect(stringify(Open, parse(Open, text))).toBe(text);
    expect([outcomeOf(Open, "{}"), outcomeOf(Open, '{"v":1}'), outcomeOf(Open, '{"v":[]}')]).toEqual([
      "MissingField",
      "MissingField",
      "UnexpectedToken",
    ]);
    expect(codeOf(() => stringify(Open, { v: undefined, value: { v: true } }))).toBe("InvalidValue");
  });
});

describe("t.epoch", () => {
  it.each([
    ["seconds", "1.001", 1001],
    ["seconds", "1.7e9", 1.7e12],
    ["seconds", "-0.0005", -1],
    ["seconds", "0e999999", 0],
    ["milliseconds", "-0", 0],
    ["milliseconds", "1e-999999", 0],
    ["microseconds", "-1000", -1],
    ["nanoseconds", "1700000000000999999", 1.7e12],
  ])("reads %s from %s", (unit, text, time) => {
    expect(parse(t.epoch(unit), text).getTime()).toBe(time);
  });

  it.each(["seconds", "milliseconds", "microseconds", "nanoseconds"])("writes %s that read back", (unit) => {
    const random = seededRandom(2);
    for (const time of [8.64e15, -8.64e15, 8.64e15 - 1, -1, ...random.list(300, () => random.below(8e15) - 4e15)]) {
      expect(parse(t.epoch(unit), stringify(t.epoch(unit), new Date(time))).getTime()).toBe(time);
    }
    expect(outcomeOf(t.epoch(unit), "1e30")).toBe("Overflow");
    expect(codeOf(() => stringify(t.epoch(unit), new Date(Number.NaN)))).toBe("InvalidValue");
  });
});
