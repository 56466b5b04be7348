import { expect, it } from "vitest";
import { stringify } from "zigjson/compat";
import { seededRandom } from "../support/random.ts";
import { randomJson } from "../write/random-values.ts";

const odd = () => ({
  gone: undefined,
  list: [undefined, () => 1, Symbol("s"), Number.NaN, -0, new Array(2)],
  date: new Date(0),
  boxed: [Object(1), Object("a"), Object(false)],
  own: { toJSON: (key) => `key ${key}` },
  map: new Map([[1, 2]]),
  empty: [{}, [], { gone: undefined }],
  1: "one",
});

function double(key, value) {
  return typeof value === "number" && Array.isArray(this) ? value * 2 : key === "date" ? undefined : value;
}

it("writes what JSON.stringify writes, with or without a bigint beside it", () => {
  const random = seededRandom(1);
  for (const value of [odd(), ...Array.from({ length: 100 }, () => randomJson(random, 3))]) {
    for (const replacer of [undefined, null, double, ["value", "big", 1, "list", "id", "id", {}]]) {
      for (const space of [undefined, 0, 2, 99, "\t", "abcdefghijklm", Object(3)]) {
        const expected = JSON.stringify({ value, big: 7 }, replacer, space);
        expect(stringify({ value, big: 7 }, replacer, space)).toBe(expected);
        expect(stringify({ value, big: 7n }, replacer, space)).toBe(expected);
      }
    }
  }
});

it("writes every digit of a bigint", () => {
  expect(stringify([2n ** 64n, Object(-1n), { toJSON: () => 3n }])).toBe("[18446744073709551616,-1,3]");
});

it("calls a replacer once for each value", () => {
  const keys = [];
  stringify({ a: [1n] }, (key, value) => keys.push(key) && value);
  expect(keys).toEqual(["", "a", "0"]);
});

it("gives undefined for no value, and a TypeError for a cycle", () => {
  expect([stringify(undefined), stringify(1, () => undefined)]).toEqual([undefined, undefined]);
  const cycle = [1n];
  cycle.push(cycle);
  expect(() => stringify(cycle)).toThrow(TypeError);
});
