// The rules are written in Zig and in JavaScript. These tests hold the two to one verdict.

import { afterEach, describe, expect, it, vi } from "vitest";
import { parse, safeParse, stringify, t } from "zigjson";
import { toJsonSchema } from "zigjson/schema";
import { RULES } from "../../ts/definitions/rules.ts";
import { codeOf, errorOf, outcomeOf } from "../support/errors.ts";
import { rounds, seededRandom } from "../support/random.ts";
import { nearSpelling, SPELLINGS } from "../support/spellings.ts";

afterEach(() => vi.restoreAllMocks());

const escaped = (text) =>
  `"${text.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)}"`;

/** Writing never asks the core, so it gives JavaScript's verdict. */
function isWritten(type, value) {
  try {
    stringify(type, value);
    return true;
  } catch (error) {
    if (error.code !== "InvalidValue") throw error;
    return false;
  }
}

/** Each case is a type with rules, the same without, and a text. Both verdicts must be common. */
function expectOneVerdict(count, makeCase) {
  const verdicts = { true: 0, false: 0 };
  for (let round = 0; round < count; round++) {
    const [type, plain, text] = makeCase();
    const read = safeParse(plain, text);
    if (!read.ok) continue;
    const { ok } = safeParse(type, text);
    if (ok !== isWritten(type, read.value))
      expect.fail(`${text}: the core says ${ok}, by ${JSON.stringify(toJsonSchema(type))}`);
    verdicts[ok]++;
  }
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(count / 10);
}

describe("the core and JavaScript give one verdict", () => {
  it.each(Object.keys(SPELLINGS))("on t.%s", (name) => {
    const random = seededRandom(1);
    for (const text of SPELLINGS[name]) expect(parse(t[name], JSON.stringify(text))).toBe(text);
    expectOneVerdict(rounds(15_000), () => {
      const text = nearSpelling(random, SPELLINGS[name]);
      return [t[name], t.string, random.chance(0.1) ? escaped(text) : JSON.stringify(text)];
    });
  });

  it("on lengths and substrings, with escapes, astral characters and lone surrogates", () => {
    const random = seededRandom(2);
    const pieces = ["a", "b", "ab", "é", "ÿ", "\u0161", "😀", "\ud83d", "\ude00", "\n", "\0", "sixteen letters."];
    const some = (most) => random.list(most, () => random.pick(pieces)).join("");
    expectOneVerdict(rounds(25_000), () => {
      const text = some(5).repeat(random.chance(0.01) ? 500 : 1);
      const near = [...text].length + random.below(3) - 1;
      const name = random.pick(["minLength", "maxLength", "startsWith", "endsWith", "includes"]);
      const split = random.below(text.length);
      const part = random.pick([some(2), text.slice(0, split), text.slice(split), text.slice(split, split + 2)]);
      const type = t.check(t.string, { [name]: name.endsWith("Length") ? near : part });
      return [type, t.string, random.chance(0.3) ? escaped(text) : JSON.stringify(text)];
    });
  });

  it("on bounds and multiples, for every kind of number", () => {
    const random = seededRandom(3);
    const limits = [
      0,
      -0,
      1,
      0.1,
      0.3,
      0.07,
      16777217,
      2 ** 31,
      -(2 ** 31) - 1,
      2 ** 53,
      2n ** 53n + 1n,
      2n ** 63n,
      1e-46,
    ];
    const near = (limit) => [
      ...[limit, Math.fround(Number(limit)), Number(limit) * (1 + 2 ** -52), Number(limit) * 3, -Number(limit)],
      ...[-1n, 0n, 1n].map((step) => BigInt(Math.trunc(Number(limit))) + step),
    ];
    expectOneVerdict(rounds(40_000), () => {
      const plain = t[random.pick(["u8", "i32", "u32", "int", "i64", "u64", "bigint", "f32", "f32", "f64", "any"])];
      const limit = random.pick(limits);
      const name = random.pick(["min", "max", "gt", "lt", ...(limit > 0 ? ["multipleOf"] : [])]);
      const type = t.check(plain, { [name]: limit });
      // A type narrows its range once it has read a first value.
      if (random.chance(0.5)) safeParse(type, "1");
      return [type, plain, String(random.pick(near(limit)))];
    });
  });

  it("on the sizes of arrays, records and bytes, and on dates", () => {
    const random = seededRandom(4);
    const texts = ["[]", "[1]", "[1,1.5]", '[1,"a",null]', "{}", '{"a":1}', '{"a":1,"7":2}', '""', '"AQ=="', '"AQID"'];
    const kinds = [
      t.array(t.any),
      t.array(t.f64),
      t.set(t.any),
      t.record(t.any),
      t.map(t.string, t.any),
      t.bytes,
      t.any,
    ];
    expectOneVerdict(rounds(15_000), () => {
      if (random.chance(0.3)) {
        const type = t.check(t.date, { [random.pick(["min", "max", "gt", "lt"])]: new Date(random.below(3)) });
        return [type, t.date, JSON.stringify(new Date(random.below(3)))];
      }
      const plain = random.pick(kinds);
      return [
        t.check(plain, { [random.pick(["minLength", "maxLength"])]: random.below(4) }),
        plain,
        random.pick(texts),
      ];
    });
  });
});

it("runs no rule in JavaScript for a usual value that keeps it", () => {
  const spies = Object.values(RULES).map((rule) => vi.spyOn(rule, "holds"));
  const calls = () => spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
  // `t.webUrl` is whatever the runtime's `URL` takes, so only JavaScript can judge it.
  const inCore = Object.entries(SPELLINGS).filter(([name]) => name !== "webUrl");
  const formats = inCore.map(([name, [usual]]) => [t.check(t[name], { minLength: 1 }), usual]);
  const cases = [
    ...formats,
    [t.check(t.string, { maxLength: 3, startsWith: "é", includes: "😀", endsWith: "\n" }), "é😀\n"],
    [t.check(t.f32, { gt: 0, max: 0.1 }), 0.1],
    [t.check(t.f64, { multipleOf: 0.01 }), 0.07],
    [t.check(t.u64, { min: 1, lt: 10 }), 9],
    [t.check(t.array(t.check(t.int, { min: 1 })), { minLength: 2 }), [1, 2]],
  ];
  for (const [type, value] of cases) parse(type, JSON.stringify(value));
  expect(calls()).toBe(0);
  expect(outcomeOf(t.check(t.int, { min: 1 }), "0")).toBe("CheckFailed");
  expect(calls()).toBeGreaterThan(0);
});

describe("substrings", () => {
  const Path = t.check(t.string, { startsWith: "/", includes: "a.b", endsWith: ".json" });

  it("say which is missing", () => {
    expect(parse(Path, '"/a.b.json"')).toBe("/a.b.json");
    expect(['"a.b.json"', '"/ab.json"', '"/a.b"'].map((text) => errorOf(() => parse(Path, text)).expected)).toEqual([
      'a string that starts with "/"',
      'a string that includes "a.b"',
      'a string that ends with ".json"',
    ]);
    expect(codeOf(() => stringify(Path, "/x"))).toBe("InvalidValue");
  });

  it("are exported as patterns", () => {
    expect(toJsonSchema(Path)).toMatchObject({
      pattern: "^\\/",
      allOf: [{ pattern: "\\.json$" }, { pattern: "a\\.b" }],
    });
  });

  it("must be strings, and are for strings", () => {
    expect(() => t.check(t.string, { includes: 1 })).toThrow("includes must be a string");
    expect(() => t.check(t.int, { startsWith: "1" })).toThrow("applies to strings only");
  });

  it("are found in a text that is made to slow the search", () => {
    const Needle = t.check(t.string, { includes: `${"a".repeat(1000)}b` });
    expect(outcomeOf(Needle, `"${"a".repeat(200_000)}"`)).toBe("CheckFailed");
    expect(parse(Needle, `"${"a".repeat(200_000)}b"`)).toHaveLength(200_001);
  });
});

it("refuses NaN as a limit", () => {
  for (const name of ["minLength", "maxLength"])
    expect(() => t.check(t.string, { [name]: Number.NaN })).toThrow(TypeError);
  for (const name of ["min", "max", "gt", "lt", "multipleOf"]) {
    expect(() => t.check(t.f64, { [name]: Number.NaN })).toThrow(TypeError);
  }
  expect(() => t.check(t.date, { min: new Date("never") })).toThrow(TypeError);
});
