import { expect, it } from "vitest";
import { Arena, memoryStats, parse, parseFromSlice, parseFromSliceLeaky, t } from "zigjson";
import { codeOf } from "../support/errors.ts";

const Post = t.struct({ id: t.check(t.u8, { max: 9 }), embed: t.value });
const post = (embed, id = 1) => JSON.stringify({ embed, id });
const embedIn = (arena, embed) => parseFromSliceLeaky(Post, arena, post(embed)).embed;

it("holds nothing for a result without lazy parts", () => {
  const { liveArenas } = memoryStats();
  const parsed = parseFromSlice(t.struct({ a: t.string, b: t.optional(t.value) }), '{"a":"x"}');
  expect(memoryStats().liveArenas).toBe(liveArenas);
  parsed.deinit();
  expect(parsed.value).toEqual({ a: "x" });
});

it.each(["deinit", Symbol.dispose])("ends lazy parts, and no others, at %s", (method) => {
  const { liveArenas } = memoryStats();
  const parsed = parseFromSlice(Post, post([1]));
  expect(memoryStats().liveArenas).toBe(liveArenas + 1);
  parsed[method]();
  parsed[method]();
  expect(memoryStats().liveArenas).toBe(liveArenas);
  expect(codeOf(() => parsed.value.embed.raw())).toBe("UseAfterFree");
  expect(parsed.value.id).toBe(1);
});

it("gives plain results that outlive later parses and the growth of memory", () => {
  const type = t.tuple([t.string, t.bytes, t.typedArray(t.f64), t.typedArray(t.u64)]);
  const kept = parse(type, '["é","AQI=",[0.5],[7]]');
  parse(type, `["${"x".repeat(900_000)}","AAAA",[9],[9]]`);
  expect(kept).toEqual(["é", Uint8Array.of(1, 2), Float64Array.of(0.5), BigUint64Array.of(7n)]);
});

it("keeps arenas apart, for small inputs and large", () => {
  const [first, second] = [new Arena(), new Arena()];
  const embeds = ["a", "b".repeat(2_000_000), "c"];
  const [gone, kept] = [first, second].map((arena) => embeds.map((embed) => embedIn(arena, embed)));
  first.reset();
  for (const embed of embeds) embedIn(first, embed.toUpperCase());
  for (const value of gone) expect(codeOf(() => value.raw())).toBe("UseAfterFree");
  first.deinit();
  expect(kept.every((value, index) => value.unpack(t.string) === embeds[index])).toBe(true);
  second.deinit();
});

it.each([
  ["retainCapacity", 100_000, Number.POSITIVE_INFINITY],
  ["freeAll", 0, 0],
  [{ retainWithLimit: 5000 }, 0, 5000],
])("resets with %j", (mode, least, most) => {
  const arena = new Arena();
  embedIn(arena, "x".repeat(100_000));
  expect(arena.bytesUsed).toBeGreaterThan(100_000);
  expect(arena.capacity).toBeGreaterThanOrEqual(arena.bytesUsed);
  arena.reset(mode);
  expect(arena.bytesUsed).toBe(0);
  expect(arena.capacity).toBeGreaterThanOrEqual(least);
  expect(arena.capacity).toBeLessThanOrEqual(most);
  expect(embedIn(arena, [1]).raw()).toBe("[1]");
  arena.deinit();
});

it("leaves bytesUsed and earlier values as they were after a failure", () => {
  const arena = new Arena({ maxBytes: 1000 });
  const earlier = embedIn(arena, [1]);
  const { bytesUsed } = arena;
  const failing = [post(1).slice(0, -1), post(1, 256), post(1, 10), post("x".repeat(1000))];
  const codes = failing.map((text) => codeOf(() => parseFromSliceLeaky(Post, arena, text)));
  expect(codes).toEqual(["UnexpectedEndOfInput", "Overflow", "CheckFailed", "OutOfMemory"]);
  expect(arena.bytesUsed).toBe(bytesUsed);
  expect([embedIn(arena, [2]).raw(), earlier.raw()]).toEqual(["[2]", "[1]"]);
  arena.deinit();
});

it("refuses an arena after its end", () => {
  const arena = new Arena();
  arena.deinit();
  arena.deinit();
  const uses = [() => arena.reset(), () => arena.bytesUsed, () => parseFromSliceLeaky(t.u8, arena, "1")];
  for (const use of uses) expect(codeOf(use)).toBe("UseAfterFree");
});

it("frees an arena that is dropped, but not while one of its values lives", async () => {
  (await import("node:v8")).setFlagsFromString("--expose-gc");
  const collect = (await import("node:vm")).runInNewContext("gc");
  const { liveArenas } = memoryStats();
  const kept = embedIn(new Arena(), "kept");
  for (let count = 0; count < 20; count++) embedIn(new Arena(), count);
  const liveAfterCollection = () => {
    collect();
    return memoryStats().liveArenas;
  };
  await expect.poll(liveAfterCollection, { timeout: 20_000 }).toBe(liveArenas + 1);
  expect(kept.raw()).toBe('"kept"');
});
