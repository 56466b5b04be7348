import { describe, expect, it } from "vitest";
import { stringify, t } from "zigjson";
import { seededRandom } from "../support/random.ts";
import { randomDouble, randomSingle, randomText } from "./random-values.ts";

function neighbours(value) {
  const bits = new BigUint64Array(Float64Array.of(value).buffer)[0];
  return [...new Float64Array(BigUint64Array.of(bits - 2n, bits - 1n, bits, bits + 1n, bits + 2n).buffer)];
}

describe("numbers", () => {
  const differing = (values) => values.filter((value) => value !== 0 && stringify(t.f64, value) !== String(value));

  it("have the digits of String(number)", () => {
    const random = seededRandom(1);
    expect(differing(Array.from({ length: 300_000 }, () => randomDouble(random)))).toEqual([]);
  });

  it("have them around powers of two and ten, and where two decimals are equally near", () => {
    const edges = [];
    for (let power = -80; power <= 80; power++) edges.push(2 ** power, 3 * 2 ** power, Number(`1e${power}`));
    for (let power = 1; power < 53; power++) edges.push(2 ** power + 0.5, 2 ** power + 0.25, 1 + 2 ** -power);
    expect(differing([...edges.flatMap(neighbours), Number.MIN_VALUE, Number.MAX_VALUE])).toEqual([]);
  });

  it("keep negative zero, except as an integer", () => {
    expect([t.f64, t.f32, t.any, t.i8].map((type) => stringify(type, -0))).toEqual(["-0", "-0", "-0", "0"]);
  });

  it("are short in single precision, and round back", () => {
    const singles = Float32Array.of(0.1, 16777216, 3.4028235e38, 1.17549435e-38, -1.5);
    expect(stringify(t.typedArray(t.f32), singles)).toBe("[0.1,16777216,3.4028235e+38,1.1754944e-38,-1.5]");
    const random = seededRandom(2);
    const values = Array.from({ length: 50_000 }, () => randomSingle(random));
    expect(values.filter((value) => Math.fround(Number(stringify(t.f32, value))) !== value)).toEqual([]);
  });
});

describe("strings", () => {
  it("are escaped as by JSON.stringify, for every unit, short and long", () => {
    const units = Array.from({ length: 0x10000 }, (_, unit) => String.fromCharCode(unit));
    const texts = [...units, ...units.map((unit, index) => unit.padStart(41 + (index % 9), "x").padEnd(64, "y"))];
    expect(texts.filter((text) => stringify(t.string, text) !== JSON.stringify(text))).toEqual([]);
  });

  it("keep a pair whole where a long string is split into pieces", () => {
    const random = seededRandom(3);
    for (let length = 8185; length < 8195; length++) {
      for (const tail of ["😀😀😀", "\ud800\ud800😀", randomText(random), "\u0001".repeat(9000)]) {
        const text = "€".repeat(length) + tail;
        expect(stringify(t.string, text)).toBe(JSON.stringify(text));
      }
    }
  });
});

it("writes bytes as Node's base64", () => {
  for (let length = 0; length < 70; length++) {
    const bytes = Buffer.from(Array.from({ length }, (_, index) => index * 37 + length));
    expect(stringify(t.bytes, bytes)).toBe(`"${bytes.toString("base64")}"`);
  }
});
