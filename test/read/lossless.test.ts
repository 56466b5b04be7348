import { parse as losslessParse, stringify as losslessStringify } from "lossless-json";
import { expect, it } from "vitest";
import { JsonNumber, parse, parseFromSlice, stringify, t } from "zigjson";
import * as compat from "zigjson/compat";
import { fromJsonSchema, fromStandardSchema } from "zigjson/schema";
import { parseLines } from "zigjson/stream";
import { z } from "zod";
import { describeWithData, listData, readData } from "../support/data.ts";
import { codeOf, outcomeOf } from "../support/errors.ts";
import { seededRandom } from "../support/random.ts";

const lossless = { numbers: "lossless" };

/** Each is written back as it came, and is a JsonNumber only if it must be. */
function expectLossless(texts) {
  const values = parse(t.array(t.any), `[${texts}]`, lossless);
  const written = stringify(t.any, values).slice(1, -1).split(",");
  const mustKeep = (text) => !/^-?\d{1,4300}$/.test(text) && String(Number(text)) !== text;
  expect(
    texts.filter((text, at) => written[at] !== text || values[at] instanceof JsonNumber !== mustKeep(text)),
  ).toEqual([]);
}

it("gives what exact gives, where that is written alike", () => {
  const text = "[0,-0,7,0.1,0.000001,1e-7,1e+21,0.30000000000000004,9007199254740993,-123456789012345678901234567890]";
  expect(parse(t.any, text, lossless)).toEqual(parse(t.any, text));
  expectLossless([
    "2.50",
    "1.0",
    "-0.0",
    "1e3",
    "1E+21",
    "0.0000001",
    "1e999",
    "1e-999",
    "9".repeat(4301),
    "9".repeat(4300),
  ]);
});

it("tells the shortest spelling of a double from its neighbours", () => {
  const random = seededRandom(17);
  const doubles = Array.from(
    { length: 4000 },
    () => (random.next() + random.next() / 2 ** 30) * 10 ** (random.below(26) - 8),
  );
  expectLossless(
    doubles.flatMap((double) => [
      `${double}`,
      ...[14, 15, 16, 17, 18, 21].map((digits) => (-double).toPrecision(digits)),
    ]),
  );
});

it("works in kept fields, unions, lazy values, streams and compat", async () => {
  const text = '{"fee":2.50,"rate":0.12345678901234567891}';
  const Kept = t.struct({}, { unknownFields: "keep" });
  for (const type of [t.any, Kept, t.union([t.record(t.bool), t.record(t.string), t.record(t.any)])]) {
    expect(stringify(type, parse(type, text, lossless))).toBe(text);
    expect(stringify(type, parseFromSlice(t.value, text, lossless).value.unpack(type))).toBe(text);
    expect(stringify(type, (await parseLines(type, text, lossless)[Symbol.asyncIterator]().next()).value)).toBe(text);
  }
  expect(compat.stringify(compat.parse(text, null, lossless))).toBe(text);
  expect(compat.stringify(compat.parse(text, null, lossless), (_, value) => value)).toBe(text);
});

it("is a number to rules, and is never shown to imported ones as an object", () => {
  const fee = parse(t.any, "2.50", lossless);
  expect([fee.text, `${fee}`, fee * 2]).toEqual(["2.50", "2.50", 5]);
  expect(outcomeOf(t.check(t.any, { max: 2 }), "2.50", lossless)).toBe("CheckFailed");
  expect(outcomeOf(t.check(t.array(t.any), { unique: true }), "[2.5,2.50]", lossless)).toBe("CheckFailed");
  expect(t.f64["~standard"].validate(fee)).toEqual({ value: 2.5 });
  expect(() => parse(fromStandardSchema(z.any().pipe(z.number())), "2.50", lossless)).toThrow(/lossless/);
  expect(() => parse(fromJsonSchema({ not: { type: "number" } }), "2.50", lossless)).toThrow(/lossless/);
  expect(codeOf(() => stringify(t.any, new JsonNumber("1,2")))).toBe("InvalidValue");
  expect(() => compat.stringify([new JsonNumber("1,2")])).toThrow();
});

it('writes NaN and the infinities back with "bare"', () => {
  const text = "[NaN,Infinity,-Infinity]";
  for (const type of [t.any, t.raw, t.array(t.f32), t.typedArray(t.f64), t.array(t.union([t.string, t.f64]))]) {
    const value = parse(type, text, { ...lossless, nonFiniteNumbers: true });
    expect(stringify(type, value, { nonFiniteNumbers: "bare" })).toBe(text);
  }
  expect(stringify(t.any, [Number.NaN], { nonFiniteNumbers: "bare", whitespace: 1 })).toBe("[\n NaN\n]");
  expect(stringify(t.quoted(t.f64), Number.NaN, { nonFiniteNumbers: "bare" })).toBe('"NaN"');
  expect(() => stringify(t.any, 1, { nonFiniteNumbers: "quoted" })).toThrow(TypeError);
});

describeWithData("the public data", () => {
  it.each(listData("corpus"))("%s is written back as lossless-json writes it", (name) => {
    const bytes = readData(`corpus/${name}`);
    expect(stringify(t.any, parse(t.any, bytes, lossless)) === losslessStringify(losslessParse(bytes.toString()))).toBe(
      true,
    );
  });

  it.each(listData("floats", /\.txt$/))("every JSON number of %s is written back as it came", (name) => {
    const texts = readData(`floats/${name}`)
      .toString()
      .match(/(?<= )(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/gm);
    expect(texts.length).toBeGreaterThan(20);
    expectLossless(texts);
  });
});
