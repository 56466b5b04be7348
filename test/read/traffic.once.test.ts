// What the library learns from one message must never show in the next. These run at the pace that users get.

import { describe, expect, it } from "vitest";
import { freshLibrary } from "../support/fresh.ts";
import { seededRandom } from "../support/random.ts";

/** Unlike `toEqual`, this sees the order of keys. */
const spelt = (value) => JSON.stringify(value, (_, each) => (Object.is(each, -0) ? "minus zero" : each));
const objectOf = (keys, value = (index) => index) => `{${keys.map((key, index) => `"${key}":${value(index)}`)}}`;
const range = (count) => [...Array(count).keys()];

describe("a shape that is used more and more", () => {
  it.each(["typed", "untyped"])("gives the same objects, also when its values change kind: %s", async (way) => {
    const { zigjson, t } = await freshLibrary();
    const keys = ["b", "7", "__proto__", "toString", "a"];
    const Row = t.struct(Object.fromEntries(keys.map((key) => [key, t.any])));
    const type = way === "typed" ? t.array(Row) : t.any;
    const usual = ['"text"', "1", "null", "true", "[1]"];
    const others = ["2.5", '"é"', "-0", "{}", `"${"x".repeat(20_000)}"`, "false", "4294967296", "null"];
    for (const [round, surprise] of others.entries()) {
      const rows = range(round < 2 ? 60_000 : 300).map(() => objectOf(keys, (index) => usual[index]));
      rows.push(...keys.map((_, odd) => objectOf(keys, (index) => (index === odd ? surprise : usual[index]))), rows[0]);
      const text = `[${rows}]`;
      expect(spelt(zigjson.parse(type, text)) === spelt(JSON.parse(text))).toBe(true);
    }
  });
});

it("gives each set of present fields, past the most that get a shape", async () => {
  const { zigjson, t } = await freshLibrary();
  const random = seededRandom(1);
  const keys = [...range(70).map((index) => `f${index}`), "constructor"];
  const Wide = t.struct(Object.fromEntries(keys.map((key) => [key, t.optional(t.u8)])));
  const texts = range(600).map(() => objectOf(keys.filter(() => random.next() < 0.3)));
  for (const text of [...texts, ...texts]) expect(spelt(zigjson.parse(Wide, text))).toBe(text);
});

it.each([
  ["names", ["a", "b", "c"]],
  ["indexes", ["0", "1", "5000"]],
  ["inherited names", ["__proto__", "valueOf", "c"]],
])("finds a repeat among %s that it has learnt", async (_, keys) => {
  const { zigjson, t } = await freshLibrary();
  for (const type of [t.any, t.record(t.u8), t.struct({}, { unknownFields: "keep" })]) {
    for (let round = 0; round < 4; round++) {
      expect(spelt(zigjson.parse(type, objectOf(keys)))).toBe(objectOf(keys));
      for (const key of keys) {
        const text = objectOf([...keys, key]);
        expect(zigjson.safeParse(type, text).error).toMatchObject({ code: "DuplicateField", path: [key] });
        expect(spelt(zigjson.parse(type, text, { duplicateFieldBehavior: "useLast" }))).toBe(spelt(JSON.parse(text)));
        expect(spelt(zigjson.parse(type, text, { duplicateFieldBehavior: "useFirst" }))).toBe(objectOf(keys));
      }
    }
  }
});

it("stays right, and within a bound, while senders invent keys that recur", async () => {
  const { zigjson, t, linearBytes } = await freshLibrary();
  const message = (round) => {
    const objects = range(500).map((index) => objectOf([`a${round}_${index}`, `b${round}_${index}`, "c"]));
    return `[${objects.flatMap((object) => [object, object, object, object])}]`;
  };
  let settled = 0;
  // Enough for the tables to fill, to be found stale, and to fill again.
  for (let round = 0; round < 200; round++) {
    const text = message(round);
    expect(JSON.stringify(zigjson.parse(t.any, text)) === text).toBe(true);
    if (round === 40) settled = linearBytes();
  }
  expect(linearBytes()).toBeLessThanOrEqual(settled);
});

describe("an object of many scattered indexes", () => {
  const keys = range(200).map((index) => 1_000_003 * (200 - index));
  const withLast = (last, tail = "") =>
    `${objectOf(keys, (index) => (index === 199 ? last : index)).slice(0, -1)}${tail}}`;

  it.each([
    ["-0", {}, -0],
    ['"\\ud800é"', {}, "\ud800é"],
    ['"\ud800"', {}, "\ud800"],
    ["9007199254740993", {}, 9007199254740993n],
    ["1.50", { numbers: "string" }, "1.50"],
    ["NaN", { nonFiniteNumbers: true }, Number.NaN],
    ["/* note */ 1,", { jsonc: true }, 1],
  ])("reads %s as any other object does", async (last, options, expected) => {
    const { zigjson, t } = await freshLibrary();
    const value = zigjson.parse(t.any, withLast(last), options);
    expect(Object.keys(value)).toHaveLength(200);
    expect(value[keys[199]]).toBe(expected);
  });

  it("keeps the meaning of its type, and refuses what any other object does", async () => {
    const { zigjson, t } = await freshLibrary();
    const last = (type, text, options) => zigjson.parse(t.record(type), withLast(text), options)[keys[199]];
    expect(last(t.int, "-0")).toBe(0);
    expect(last(t.int, '"7"', { numbersFromStrings: true })).toBe(7);
    expect(last(t.f32, "0.1")).toBe(Math.fround(0.1));
    expect(last(t.u64, "7")).toBe(7n);
    expect(zigjson.safeParse(t.any, withLast("1e999")).error.code).toBe("Overflow");
    expect(zigjson.safeParse(t.any, withLast("1", `,"${keys[0]}":2`)).error.code).toBe("DuplicateField");
  });
});

it("reads strings of every length around that of a piece", async () => {
  const { zigjson, t } = await freshLibrary();
  for (const letter of ["a", "é"]) {
    for (let length = 1015; length < 1030; length++) {
      const strings = ["head", letter.repeat(length), letter, "", letter.repeat(length + 1), "tail"];
      expect(zigjson.parse(t.array(t.string), JSON.stringify(strings))).toEqual(strings);
    }
  }
});

it("explains a failure from the input as it was, however late the error is read", async () => {
  const { zigjson, t } = await freshLibrary();
  const bytes = Buffer.from('{"a":[1,"x"]}');
  const result = zigjson.safeParse(t.struct({ a: t.array(t.u8) }), bytes);
  bytes.fill(32);
  for (let index = 0; index < 50; index++) zigjson.parse(t.struct({ [`k${index}`]: t.u8 }), `{"k${index}":1}`);
  expect(result.error).toMatchObject({ code: "UnexpectedToken", path: ["a", 1], found: 'the string "x"' });
  expect(result.error).toBe(result.error);
  expect({ ...result }).toEqual({ ok: false, error: result.error });
});

it.each([
  ["one key", () => "a"],
  ["new keys", (level) => `k${level}`],
])("reads untyped objects 2,048 deep in code that has not warmed up: %s", async (_, keyAt) => {
  const { zigjson, t } = await freshLibrary();
  const opening = range(2048).map((level) => `{"${keyAt(level)}":`);
  const text = `${opening.join("")}1${"}".repeat(2048)}`;
  expect(JSON.stringify(zigjson.parse(t.any, text, { maxDepth: 2048 }))).toBe(text);
});
