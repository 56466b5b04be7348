import { describe, expect, it } from "vitest";
import {
  Arena,
  extractAt,
  getInt,
  getString,
  jsonPath,
  memoryStats,
  parse,
  parseFromSlice,
  parseFromSliceLeaky,
  parseFromValue,
  t,
} from "zigjson";
import { query, queryPaths } from "zigjson/jsonpath";
import { codeOf } from "../support/errors.ts";

const TEXT = '{"list":[1,2,3],"name":"first"}';

const USES = [
  (value) => value.kind,
  (value) => value.length,
  (value) => value.get("list"),
  (value) => value.index(0),
  (value) => value.has("list"),
  (value) => value.keys(),
  (value) => value.entries(),
  (value) => [...value],
  (value) => value.unpack(t.any),
  (value) => value.unpack(t.value),
  (value) => value.unpackInto(new Uint8Array(9)),
  (value) => value.raw(),
  (value) => value.toJSON(),
  (value) => `${value}`,
  (value) => parseFromValue(t.any, value),
  (value) => jsonPath(t.any, value, []),
  (value) => extractAt(t.any, value, "missing"),
  (value) => getString(value, "name"),
  (value) => getInt(value, "missing"),
  (value) => query(value, "$.missing"),
  (value) => queryPaths(value, "$"),
];

const ENDS = {
  reset: (arena) => arena.reset(),
  freeAll: (arena) => arena.reset("freeAll"),
  retainWithLimit: (arena) => arena.reset({ retainWithLimit: 64 }),
  deinit: (arena) => arena.deinit(),
};

describe.each(Object.entries(ENDS))("after %s", (name, end) => {
  it("every use throws UseAfterFree, even once the memory holds another document", () => {
    const arena = new Arena();
    const value = parseFromSliceLeaky(t.value, arena, TEXT);
    const values = [value, value.get("list"), value.unpack(t.struct({ list: t.value, name: t.string })).list];
    const finished = value.entries();
    Array.from(finished);
    const iterators = [value.entries(), value.get("list")[Symbol.iterator](), finished];
    iterators[1].next();
    end(arena);
    parseFromSliceLeaky(t.value, name === "deinit" ? new Arena() : arena, TEXT.replace("first", "other"));
    for (const each of values)
      for (const use of USES)
        expect(
          codeOf(() => use(each)),
          String(use),
        ).toBe("UseAfterFree");
    for (const iterator of [...iterators, ...iterators]) expect(codeOf(() => iterator.next())).toBe("UseAfterFree");
  });

  it("a hook that ended the arena stops a query", () => {
    const arena = new Arena();
    const Ending = t.custom(t.u8, { parse: () => end(arena) });
    expect(codeOf(() => query(parseFromSliceLeaky(t.value, arena, TEXT), "$.list[*]", { type: Ending }))).toBe(
      "UseAfterFree",
    );
  });
});

it("keeps values whole while memory grows and other arenas come and go", () => {
  const [kept, churned] = [new Arena(), new Arena()];
  const values = Array.from({ length: 50 }, (_, index) => {
    parseFromSliceLeaky(t.value, churned, JSON.stringify(Array(index * 3000).fill(index)));
    if (index % 10 === 0) churned.reset("freeAll");
    return parseFromSliceLeaky(t.value, kept, `{"index":${index}}`);
  });
  churned.deinit();
  expect(values.map((value) => getInt(value, "index"))).toEqual(values.map((_, index) => index));
  kept.deinit();
});

it("does not depend on the input's buffer", () => {
  const bytes = Buffer.from(TEXT);
  const parsed = parseFromSlice(t.value, bytes);
  bytes.fill(0);
  expect(parsed.value.raw()).toBe(TEXT);
  parsed.deinit();
});

it("takes nothing of the arena to walk a value or to unpack plain parts", () => {
  const arena = new Arena();
  const value = parseFromSliceLeaky(t.value, arena, TEXT);
  const { bytesUsed } = arena;
  expect([value.get("list").unpack(t.value).toJSON(), query(value, "$.list[*]", { type: t.value }).length]).toEqual([
    [1, 2, 3],
    3,
  ]);
  expect(arena.bytesUsed).toBe(bytesUsed);
  arena.deinit();
});

it("frees the lazy parts of a result with it", () => {
  const { liveArenas } = memoryStats();
  const parsed = parseFromSlice(t.array(t.value), "[1,[2]]");
  expect(memoryStats().liveArenas).toBe(liveArenas + 1);
  parsed[Symbol.dispose]();
  parsed.deinit();
  expect(memoryStats().liveArenas).toBe(liveArenas);
  expect(codeOf(() => parsed.value[1].length)).toBe("UseAfterFree");
  expect(() => parse(t.array(t.value), "[]")).toThrow(/parseFromSliceLeaky/);
});
