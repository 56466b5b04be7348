import { describe, expect, it } from "vitest";
import { parse, t } from "zigjson";
import { errorOf, outcomeOf } from "../support/errors.ts";
import { seededRandom } from "../support/random.ts";

it("gives fields in declared order, whatever order the last document had", () => {
  const random = seededRandom(5);
  const names = ["a", "ab", "a_key_of_13_b", "a_key_of_14_by", "a_key_that_is_longer_than_two_vectors_1", "é"];
  const type = t.struct(Object.fromEntries(names.map((name) => [name, t.string])));
  for (let round = 0; round < 100; round++) {
    const text = `{${random.shuffle(names).map((name) => `"${name}"${random.pick([":", " : "])}"${name}"`)}}`;
    expect(Object.entries(parse(type, text))).toEqual(names.map((name) => [name, name]));
  }
});

it.each([1, 31, 32, 33, 63, 64, 65, 130])("keeps any set of %i optional and defaulted fields apart", (count) => {
  const random = seededRandom(count);
  const indexes = Array.from({ length: count }, (_, index) => index);
  const fieldAt = (index) => (index % 5 === 4 ? t.field(t.int, { default: -1 }) : t.optional(t.int));
  const type = t.array(t.struct(Object.fromEntries(indexes.map((index) => [`f${index}`, fieldAt(index)]))));
  const sets = Array.from({ length: 60 }, () => indexes.filter(() => random.chance(0.5)));
  const rows = [...sets, ...sets].map((set) => Object.fromEntries(set.map((index) => [`f${index}`, index])));
  const filled = rows.map((row) =>
    Object.fromEntries(
      indexes.filter((i) => `f${i}` in row || i % 5 === 4).map((index) => [`f${index}`, row[`f${index}`] ?? -1]),
    ),
  );
  expect(parse(type, JSON.stringify(rows)).map(Object.entries)).toEqual(filled.map(Object.entries));
});

it.each([64, 65])("reads structs and tuples of %i required members, with records of their own", (length) => {
  const lists = Array.from({ length }, (_, index) => [index]);
  const types = lists.map(() => t.array(t.u8));
  const rows = Array(12).fill([lists, { ...lists }]);
  expect(parse(t.array(t.tuple([t.tuple(types), t.struct({ ...types })])), JSON.stringify(rows))).toEqual(rows);
});

it("makes a default afresh for each result", () => {
  const type = t.array(t.struct({ tags: t.field(t.array(t.array(t.u8)), { default: [[1]] }) }));
  const rows = parse(type, `[${Array(20).fill("{}")}]`);
  expect(rows[19]).toEqual({ tags: [[1]] });
  expect(new Set(rows.map(({ tags }) => tags[0])).size).toBe(20);
});

it("keeps nullable and optional apart", () => {
  const error = errorOf(() => parse(t.struct({ note: t.nullable(t.string) }), "{}"));
  expect([error.code, error.path]).toEqual(["MissingField", ["note"]]);
  expect(error.message).toContain("t.nullish");
  expect(outcomeOf(t.struct({ note: t.optional(t.string) }), '{"note":null}')).toBe("UnexpectedToken");
  const either = t.array(t.struct({ note: t.nullish(t.string) }));
  expect(parse(either, '[{},{"note":null}]')).toStrictEqual([{}, { note: null }]);
});

describe("keys that JavaScript gives a meaning", () => {
  const Vip = t.struct({ vip: t.bool });

  it.each([
    ["t.any", t.any],
    ["a record", t.record(Vip)],
    ["a field", t.struct({ ["__proto__"]: Vip })],
    ["an optional field", t.struct({ ["__proto__"]: t.optional(Vip) })],
    ["a kept field", t.struct({}, { unknownFields: "keep" })],
  ])("__proto__ is an own key in %s", (_, type) => {
    for (const value of parse(t.array(type), `[${Array(50).fill('{"__proto__":{"vip":true}}')}]`)) {
      expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
      expect(Object.entries(value)).toEqual([["__proto__", { vip: true }]]);
    }
  });

  it.each(["valueOf", "constructor", "toString", "hasOwnProperty"])("%s is an ordinary field", (name) => {
    const type = t.struct({ [name]: t.optional(t.u8) });
    expect(Object.entries(parse(type, `{"${name}":3}`))).toEqual([[name, 3]]);
    expect(Object.keys(parse(type, "{}"))).toEqual([]);
    expect(outcomeOf(t.struct({ [name]: t.u8 }), "{}")).toBe("MissingField");
    expect(outcomeOf(t.struct({}), `{"${name}":3}`)).toBe("UnknownField");
    expect(outcomeOf(t.enum(["a"]), `"${name}"`)).toBe("InvalidEnumTag");
  });
});

describe("unknown fields", () => {
  const text = '{"x":[{"y":1,"y":2}],"a":1,"x":0}';

  it("follow the call's option, unless the struct has its own", () => {
    const under = (unknownFields, ignoreUnknownFields) =>
      outcomeOf(t.struct({ a: t.u8 }, { unknownFields }), text, { ignoreUnknownFields });
    expect([under(undefined, false), under("error", true)]).toEqual(["UnknownField", "UnknownField"]);
    expect([under(undefined, true), under("ignore", false)]).toEqual([{ a: 1 }, { a: 1 }]);
  });
});

describe("repeated keys", () => {
  const holders = {
    struct: t.struct({ a: t.array(t.u8) }),
    "optional field": t.struct({ a: t.optional(t.array(t.u8)) }),
    record: t.record(t.array(t.u8)),
    map: t.custom(t.map(t.string, t.array(t.u8)), { parse: Object.fromEntries }),
    "kept fields": t.struct({}, { unknownFields: "keep" }),
    any: t.any,
  };

  it.each(Object.entries(holders))("in %s", (_, type) => {
    const text = '{"a":[1],"\\u0061":[2],"a":[3]}';
    expect(errorOf(() => parse(type, text))).toMatchObject({ code: "DuplicateField", path: ["a"], offset: 9 });
    expect(parse(type, text, { duplicateFieldBehavior: "useFirst" })).toEqual({ a: [1] });
    expect(parse(type, text, { duplicateFieldBehavior: "useLast" })).toEqual({ a: [3] });
  });

  it("are found among index keys, however spelt", () => {
    expect(outcomeOf(t.record(t.u8), '{"7":1,"\\u0037":2}')).toBe("DuplicateField");
    expect(outcomeOf(t.map(t.u8, t.u8), '{"10":1,"1e1":2}')).toBe("DuplicateField");
    expect(parse(t.record(t.u8), '{"7":1,"07":2,"4294967295":3}')).toEqual({ 7: 1, "07": 2, 4294967295: 3 });
  });

  it("must fit the type even when they lose", () => {
    const options = { duplicateFieldBehavior: "useFirst" };
    expect(outcomeOf(holders.struct, '{"a":[],"a":1}', options)).toBe("UnexpectedToken");
  });
});
