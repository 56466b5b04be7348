import { describe, expect, it } from "vitest";
import { parse, safeParse, t } from "zigjson";
import { describeWithData, listData, readData } from "../support/data.ts";
import { codeOf, outcomeOf } from "../support/errors.ts";
import { seededRandom } from "../support/random.ts";

describe("integers", () => {
  const widths = { i8: 7n, i16: 15n, i32: 31n, i64: 63n, u8: 8n, u16: 16n, u32: 32n, u64: 64n, int: 53n };

  it.each(Object.entries(widths))("t.%s reads its bounds in every spelling, and nothing past them", (name, bits) => {
    const max = 2n ** bits - 1n;
    const min = name[0] === "u" ? 0n : name === "int" ? -max : -max - 1n;
    const spellings = (n) => [`${n}`, `${n}.000`, `${n}e0`, `${n * 100n}E-2`, `"${n}"`];
    for (const bound of [min, max]) {
      const value = name.endsWith("64") ? bound : Number(bound);
      for (const text of spellings(bound)) expect(parse(t.quoted(t[name]), text)).toBe(value);
      if (name !== "int") expect([...parse(t.typedArray(t[name]), `[${bound}]`)]).toEqual([value]);
    }
    for (const text of [min - 1n, max + 1n, 2n ** 64n + 1n, 10n ** 19n * 4n].flatMap(spellings)) {
      expect(outcomeOf(t.quoted(t[name]), text), text).toBe("Overflow");
    }
  });

  it.each([
    ["1.2e1", 12],
    ["1.5", "InvalidNumber"],
    ["3e2", "Overflow"],
    ["-1", "Overflow"],
    ["-0", 0],
    ["-0.0e7", 0],
    ["0e99999999999999999999", 0],
    ["1e99999999999999999999", "Overflow"],
    ["1e-99999999999999999999", "InvalidNumber"],
    ["1.0000000000000000000000001", "InvalidNumber"],
    [`0.${"0".repeat(5000)}7e5001`, 7],
    [`7${"0".repeat(5000)}e-5000`, 7],
  ])("t.u8 of spelling %#", (text, outcome) => expect(outcomeOf(t.u8, text)).toBe(outcome));

  it("never rounds", () => {
    expect(outcomeOf(t.int, "20000000000000001")).toBe("Overflow");
    const mixed = parse(t.any, "[0.1234567890123456,9007199254740993,1e21]");
    expect(mixed).toStrictEqual([0.1234567890123456, 9007199254740993n, 1e21]);
  });

  it("reads a bigint of up to 4,300 digits", () => {
    expect(parse(t.bigint, `-${"9".repeat(4300)}`)).toBe(1n - 10n ** 4300n);
    expect(parse(t.bigint, "1e4299")).toBe(10n ** 4299n);
    expect(parse(t.bigint, "-0")).toBe(0n);
    for (const text of ["9".repeat(4301), "1e4300"]) expect(outcomeOf(t.bigint, text)).toBe("Overflow");
  });
});

describe("quoted numbers", () => {
  const notNumbers = ["12x", "", " 1", "1 ", "+1", "01", "0x1", "1.", ".5", "-", "1e", "NaN", "1\0", "１"];

  it.each(["i64", "u8", "f64", "bigint", "numberString"])("t.%s takes only a JSON number between quotes", (name) => {
    for (const text of notNumbers.map((content) => JSON.stringify(content))) {
      expect(safeParse(t.quoted(t[name]), text).error.code, text).toBe("InvalidNumber");
      expect(outcomeOf(t[name], text, { numbersFromStrings: true }), text).toBe("InvalidNumber");
    }
    expect(String(parse(t[name], '"\\u00312"', { numbersFromStrings: true }))).toBe("12");
    expect(codeOf(() => parse(t[name], '"12"'))).toBe("UnexpectedToken");
  });
});

it("reads NaN and the infinities only as floats, and only when asked", () => {
  const options = { nonFiniteNumbers: true };
  const values = [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const type of [t.f64, t.f32, t.nullable(t.f64)]) {
    expect(parse(t.array(type), "[NaN,Infinity,-Infinity]", options)).toEqual(values);
    expect(parse(t.array(type), '["NaN","Infinity","-Infinity"]', options)).toEqual(values);
    expect(outcomeOf(type, "NaN")).toBe("SyntaxError");
    expect(outcomeOf(type, "-NaN", options)).toBe("SyntaxError");
    expect(outcomeOf(type, "1e999", options)).toBe("Overflow");
  }
  expect(outcomeOf(t.int, "Infinity", options)).toBe("InvalidNumber");
  expect(parse(t.struct({}), '{"a":[NaN]}', { ...options, ignoreUnknownFields: true })).toEqual({});
});

it("rounds as JSON.parse does, on seeded digits and exponents", () => {
  const random = seededRandom(1);
  const digits = (most) => random.list(most, () => random.below(10)).join("");
  const texts = Array.from({ length: 30_000 }, () => {
    const whole = random.chance(0.3) ? "0" : `${1 + random.below(9)}${digits(20)}`;
    const exponent = random.chance(0.5) ? `e${random.below(600) - 330}` : "";
    return `${random.pick(["", "-"])}${whole}.${random.below(10)}${digits(22)}${exponent}`;
  });
  const values = parse(t.array(t.f64), `[${texts}]`);
  expect(texts.filter((text, index) => !Object.is(values[index], JSON.parse(text)))).toEqual([]);
});

it("rounds an f32 once, not by way of a double", () => {
  expect(parse(t.f32, "1.00000005960464477539062500000001")).toBe(1 + 2 ** -23);
  expect(parse(t.f32, "1.000000059604644775390625")).toBe(1);
});

describeWithData("the public floats", () => {
  /** The files also have `.5`, `5.` and `05`, which JSON spells otherwise. */
  const asJson = (text) =>
    text
      .replace(/^\./, "0.")
      .replace(/\.(?!\d)/, "")
      .replace(/^0+(?=\d)/, "");

  it.each(listData("floats", /\.txt$/))("%s is bit-exact", (name) => {
    const lines = readData(`floats/${name}`).toString().trim().split("\n");
    const wrong = lines.filter((line) => {
      const [, single, double, text] = line.split(" ");
      const wanted = [Buffer.from(single, "hex").readFloatBE(), Buffer.from(double, "hex").readDoubleBE()];
      return [t.f32, t.f64].some(
        (type, index) =>
          outcomeOf(type, asJson(text)) !== (Number.isFinite(wanted[index]) ? wanted[index] : "Overflow"),
      );
    });
    expect(lines.length).toBeGreaterThan(10);
    expect(wrong).toEqual([]);
  });
});

it("never reads a leading zero as a number and more data", () => {
  for (const type of [t.int, t.i64, t.f64, t.bigint, t.numberString, t.any, t.raw, t.literal(0)]) {
    for (const text of ["007", "-01", "01.5"]) {
      expect(codeOf(() => parse(type, text, { allowTrailingData: true }))).toBe("SyntaxError");
    }
  }
});
