import { expect, it } from "vitest";
import { freshLibrary } from "../support/fresh.ts";

const wide = (field) => Object.fromEntries(Array.from({ length: 2048 }, (_, index) => [`f${index}`, field]));
const inner = (t) => t.union([t.array(t.u8), t.null]);

// A slot for each of 2,048 fields would be 16 KB an element. A bit for each is 256 bytes.
it.each([
  ["optional fields", (t) => t.struct(wide(t.optional(t.u8))), "{}"],
  ["an arm that fails", (t) => t.union([t.struct(wide(t.u8)), t.struct({})]), "{}"],
  ["an arm after a checked one", (t) => t.union([t.check(t.struct({}), {}), t.struct(wide(t.u8))]), "{}"],
  [
    "a struct that fails after a union within it",
    (t) => t.union([t.struct({ a: inner(t), ...wide(t.u8) }), t.struct({ a: inner(t) })]),
    '{"a":[]}',
  ],
  [
    "a tuple that fails after a union within it",
    (t) => t.union([t.tuple([inner(t), ...Object.values(wide(t.u8))]), t.tuple([inner(t)])]),
    "[[]]",
  ],
  ["a large exponent", (t) => t.bigint, "1e4000"],
])("a few bytes claim no large record: %s", async (_, element, text) => {
  const { zigjson, t, linearBytes } = await freshLibrary();
  const count = 10_000;
  for (const type of [t.array(element(t)), t.union([t.array(element(t)), t.array(t.bool)])]) {
    zigjson.parse(type, `[${text}]`);
    const before = linearBytes();
    expect(zigjson.parse(type, `[${Array(count).fill(text)}]`)).toHaveLength(count);
    expect((linearBytes() - before) / count).toBeLessThan(1000);
  }
});
