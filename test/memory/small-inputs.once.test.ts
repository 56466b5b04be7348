import { beforeEach, expect, it, vi } from "vitest";

/** A copy of the library with no memory yet, so that no test is helped by what another left free. */
let zigjson;
let t;

beforeEach(async () => {
  vi.resetModules();
  zigjson = await import("zigjson");
  t = zigjson.t;
});

const linearBytes = () => zigjson.memoryStats().linearMemoryBytes;

it("stays level over a million parses, of which every tenth fails", () => {
  const arena = new zigjson.Arena();
  const Post = t.struct({ id: t.u32, text: t.string, embed: t.value });
  // Stack traces would take most of the time.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  let failures = 0;
  let level = 0;
  for (let id = 0; id < 1_000_000; id++) {
    if (id === 10_000) level = linearBytes();
    if (id % 1000 === 0) arena.reset();
    try {
      zigjson.parseFromSliceLeaky(Post, arena, `{"embed":[1],"text":"é","id":${id % 10 === 9 ? "null" : id}}`);
    } catch {
      failures++;
    }
  }
  Error.stackTraceLimit = stackTraceLimit;
  expect(failures).toBe(100_000);
  expect(linearBytes()).toBe(level);
});

it("stays level over 100,000 throwaway types, while a lasting one goes on working", () => {
  zigjson.configure({ codegen: false });
  const Lasting = t.struct({ a: t.u8 });
  let level = 0;
  let sum = 0;
  for (let index = 0; index < 100_000; index++) {
    if (index === 20_000) level = linearBytes();
    const key = `key${100_000 + index}`;
    sum += zigjson.parse(t.struct({ [key]: t.u8 }), `{"${key}":1}`)[key] + zigjson.parse(Lasting, '{"a":1}').a;
  }
  expect(sum).toBe(200_000);
  expect(linearBytes()).toBe(level);
});

const wide = (field) => Object.fromEntries(Array.from({ length: 2048 }, (_, index) => [`f${index}`, field]));
const inner = () => t.union([t.array(t.u8), t.null]);

// A slot for each of 2,048 fields would be 16 KB an element. A bit for each is 256 bytes.
it.each([
  ["optional fields", () => t.struct(wide(t.optional(t.u8))), "{}"],
  ["an arm that fails", () => t.union([t.struct(wide(t.u8)), t.struct({})]), "{}"],
  ["an arm after a checked one", () => t.union([t.check(t.struct({}), {}), t.struct(wide(t.u8))]), "{}"],
  [
    "a struct that fails after a union within it",
    () => t.union([t.struct({ a: inner(), ...wide(t.u8) }), t.struct({ a: inner() })]),
    '{"a":[]}',
  ],
  [
    "a tuple that fails after a union within it",
    () => t.union([t.tuple([inner(), ...Object.values(wide(t.u8))]), t.tuple([inner()])]),
    "[[]]",
  ],
  ["a large exponent", () => t.bigint, "1e4000"],
])("a few bytes claim no large record: %s", (_, element, text) => {
  const count = 10_000;
  for (const type of [t.array(element()), t.union([t.array(element()), t.array(t.bool)])]) {
    zigjson.parse(type, `[${text}]`);
    const before = linearBytes();
    expect(zigjson.parse(type, `[${Array(count).fill(text)}]`)).toHaveLength(count);
    expect((linearBytes() - before) / count).toBeLessThan(1000);
  }
});
