import { expect, test } from "vitest";
import { format, stringify, stringifyToBytes, t } from "zigjson";
import { stringifyItems, writeStream } from "zigjson/stream";
import { randomValue } from "../stream/support.ts";
import { seededRandom } from "../support/random.ts";

const sorted = (value) => {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(sorted);
  return Object.fromEntries(
    Object.keys(value)
      .sort()
      .map((key) => [key, sorted(value[key])]),
  );
};

test("sorts as RFC 8785 does, by UTF-16 units and not by spelling or by number", () => {
  const text = '{"\\ufb33":1,"😀":2,"\\u0062":1.10,"a":4,"10":5,"9":6,"a":7}';
  expect(format(text, { sortKeys: true })).toBe('{"10":5,"9":6,"a":4,"a":7,"\\u0062":1.10,"😀":2,"\\ufb33":1}');
});

test("agrees with sorting the value", async () => {
  const random = seededRandom(8785);
  for (let round = 0; round < 500; round++) {
    const value = randomValue(random, 4);
    const whitespace = random.pick([undefined, 2]);
    const [options, expected] = [{ sortKeys: true, whitespace }, JSON.stringify(sorted(value), null, whitespace)];
    expect(stringify(t.any, value, options)).toBe(expected);
    expect(Buffer.from(stringifyToBytes(t.any, value, options)).toString()).toBe(expected);
    expect(format(JSON.stringify(value, null, 1), options)).toBe(expected);
  }
  const items = stringifyItems(t.any, Array(3000).fill({ b: 1, a: 2 }), { sortKeys: true });
  expect(await new Response(items).text()).toBe(JSON.stringify(Array(3000).fill({ a: 2, b: 1 })));
});

test("goes by the keys that are written, also in raw text", () => {
  const type = t.struct({ a: t.raw, b: t.int });
  const options = { sortKeys: true, fieldAliases: { a: "z" }, whitespace: 1 };
  expect(stringify(type, { a: '{"y":1.0,"x":2}', b: 1 }, options)).toBe('{\n "b": 1,\n "z": {"x":2,"y":1.0}\n}');
  expect(() => writeStream(() => {}, { sortKeys: true })).toThrow(/sortKeys/);
});
