import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";

const MB = 2 ** 20;

/** Runs `work` in a process of its own, on the built package, and returns what it returns. */
function inProcess(work, ...flags) {
  const script = `import * as zigjson from "zigjson";
    const quoted = (length, letter) => Buffer.alloc(length, letter).fill('"', 0, 1).fill('"', length - 1);
    console.log(JSON.stringify(await (${work})(zigjson, quoted)));`;
  return JSON.parse(
    execFileSync(process.execPath, [...flags, "--input-type=module", "-e", script], { encoding: "utf8" }),
  );
}

it("gives memory back at once after 300 MB, while a small arena lives", () => {
  const seen = inProcess(({ t, parse, parseFromSlice, memoryStats }) => {
    const small = parseFromSlice(t.value, "[1]");
    const row = `,"${"x".repeat(997)}"`;
    const input = Buffer.concat([Buffer.from("[0"), Buffer.alloc(300e6, row), Buffer.from("]")]);
    const large = parseFromSlice(t.value, input);
    const held = memoryStats().linearMemoryBytes;
    large.deinit();
    const afterLazy = memoryStats().linearMemoryBytes;
    const { length } = parse(t.array(t.any), input);
    return { held, afterLazy, afterPlain: memoryStats().linearMemoryBytes, length, small: small.value.raw() };
  });
  expect(seen).toMatchObject({ length: 300_001, small: "[1]" });
  expect(seen.held).toBeGreaterThan(300e6);
  expect(Math.max(seen.afterLazy, seen.afterPlain)).toBeLessThan(32 * MB);
});

it("gives memory back soon after 40 MB, with no call", () => {
  const [busy, idle] = inProcess(async ({ t, parse, memoryStats }, quoted) => {
    parse(t.string, quoted(40e6, "a"));
    const before = memoryStats().linearMemoryBytes;
    for (let turn = 0; turn < 10; turn++) await new Promise((resolve) => setTimeout(resolve, 50));
    return [before, memoryStats().linearMemoryBytes];
  });
  expect(busy).toBeGreaterThan(40e6);
  expect(idle).toBeLessThan(32 * MB);
});

it("works at addresses past 2 GiB", () => {
  const seen = inProcess(({ t, Arena, parseFromSlice, safeParse, parseFromSliceLeaky, memoryStats }, quoted) => {
    // Ever smaller blocks fill every hole, so that what comes next lies past them all.
    const fillers = [];
    const fill = (bytes, until) => {
      const input = quoted(bytes, "a");
      while (memoryStats().linearMemoryBytes < until) fillers.push(parseFromSlice(t.value, input));
    };
    fill(8e6, 2 ** 31);
    fill(1.1e6, memoryStats().linearMemoryBytes + 1);
    const Row = t.struct({ id: t.u64, narrow: t.string, wide: t.string, bytes: t.bytes, any: t.any, lazy: t.value });
    const row = '{"id":7,"narrow":"plain text","wide":"é😀","bytes":"AQI=","any":{"k":[0.5]},"lazy":{"a":["é"]}}';
    const text = `[${Array(150_000).fill(row)}]`;
    const arena = new Arena();
    const rows = [text, Buffer.from(text)].map((input) => {
      const { id, bytes, lazy, ...rest } = parseFromSliceLeaky(t.array(Row), arena, input).at(-1);
      return { ...rest, id: `${id}`, bytes: [...bytes], lazy: lazy.get("a").index(0).unpack(t.string) };
    });
    const { path } = safeParse(t.any, `${text.slice(0, -5)}x`.replace(/"éx$/, "x")).error;
    return { rows, path, bytes: memoryStats().linearMemoryBytes, first: fillers[0].value.raw().length };
  });
  const row = { id: "7", narrow: "plain text", wide: "é😀", bytes: [1, 2], any: { k: [0.5] }, lazy: "é" };
  expect(seen).toMatchObject({ rows: [row, row], path: [149_999, "lazy", "a", 0], first: 8e6 });
  expect(seen.bytes).toBeGreaterThan(2 ** 31 + 30e6);
});

it("reports a failed memory.grow as OutOfMemory, and leaves arenas whole", () => {
  const seen = inProcess(({ t, Arena, parse, parseFromSliceLeaky, validate }, quoted) => {
    const codeOf = (action) => {
      try {
        action();
      } catch (error) {
        return error.code ?? String(error);
      }
    };
    const [arena, other] = [new Arena(), new Arena()];
    const kept = [quoted(10, "a"), quoted(2e6, "b")].map((input) => parseFromSliceLeaky(t.value, other, input));
    const zeros = `[${"0,".repeat(8e6)}0]`;
    const codes = [
      () => parse(t.string, quoted(80e6, "c")),
      () => validate(quoted(80e6, "c")),
      () => parse(t.string, `"${"€".repeat(25e6)}"`),
      () => parse(t.string, quoted(30e6 + 2, "é").fill("é", 1, 30e6 + 1)),
      () => parse(t.array(t.u8), zeros),
      () => parse(t.union([t.any, t.raw]), zeros),
      () => parseFromSliceLeaky(t.value, arena, zeros),
      () => {
        for (let count = 0; count < 100; count++) parseFromSliceLeaky(t.value, arena, quoted(2e6, "d"));
      },
    ].map(codeOf);
    arena.deinit();
    const isWhole = kept[0].raw() === '"aaaaaaaa"' && kept[1].raw() === quoted(2e6, "b").toString();
    return { codes, isWhole, next: parse(t.string, quoted(10e6, "e")).length };
  }, "--wasm-max-mem-pages=1024");
  expect(seen).toEqual({ codes: Array(8).fill("OutOfMemory"), isWhole: true, next: 10e6 - 2 });
});

it("holds the default limits", () => {
  const codes = inProcess(({ t, safeParse }, quoted) =>
    [quoted(2 ** 28 + 3, "a"), Buffer.alloc(2 ** 30 + 1).fill("[[", 0, 2)].map(
      (input) => safeParse(t.any, input).error.code,
    ),
  );
  expect(codes).toEqual(["ValueTooLong", "InputTooLarge"]);
});
