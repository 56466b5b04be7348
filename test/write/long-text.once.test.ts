// Longer strings are escaped by the core, in pieces. Wherever those are split, the text is that of JSON.stringify.

import { execFileSync } from "node:child_process";
import { beforeAll, expect, it } from "vitest";
import { initSync, stringify, stringifyToBytes, t } from "zigjson";
import { stringifyLines, writeStream } from "zigjson/stream";
import { errorOf } from "../support/errors.ts";
import { rounds, seededRandom } from "../support/random.ts";
import { randomText } from "./random-values.ts";

const PIECE = 16384;
const long = (label) => `${label} "é😀\n`.repeat(20);

beforeAll(() => initSync());

function expectAsNative(type, value, expected = value) {
  for (const whitespace of [undefined, 2]) {
    const text = JSON.stringify(expected, null, whitespace);
    expect(stringify(type, value, { whitespace }) === text).toBe(true);
    expect(Buffer.from(text).equals(stringifyToBytes(type, value, { whitespace }))).toBe(true);
  }
}

it("writes every code unit, at every place in a vector", () => {
  const texts = Array.from({ length: 0x10000 }, (_, unit) => "x".repeat(10 + (unit % 23)) + String.fromCharCode(unit));
  expectAsNative(t.array(t.string), texts);
});

it("keeps a pair of surrogates whole at the end of a piece, and halves apart between two strings", () => {
  for (let before = PIECE - 3; before <= PIECE + 1; before++) {
    for (const end of ["😀😀", "\ud83d", "\ud83d😀", "\ude00"]) expectAsNative(t.string, "x".repeat(before) + end);
  }
  expectAsNative(t.array(t.string), [`${long("a")}\ud83d`, `\ude00${long("b")}`]);
});

it("has room for pieces in which every character needs six bytes", () => {
  expectAsNative(t.array(t.string), ["\x01".repeat(3 * PIECE), "\ud800".repeat(PIECE), "é"]);
});

it("gives the same text wherever a step ends, in seeded mixtures of short and long values", () => {
  for (let seed = 0; seed < rounds(100); seed++) {
    const random = seededRandom(seed);
    const makers = [
      () => randomText(random),
      () => random.below(1e6),
      () => "é€😀",
      () => ({ [randomText(random)]: 2 }),
    ];
    const usual = random.pick(makers);
    const values = random.list(12_000, () => (random.chance(0.9) ? usual : random.pick(makers))());
    expectAsNative(t.any, values);
  }
});

it("drops the strings of an arm that lost, of a default and of a refused record", async () => {
  const Either = t.union([t.struct({ a: t.string, b: t.u8 }), t.struct({ a: t.string, b: t.string })]);
  expectAsNative(
    t.array(Either),
    Array.from({ length: 200 }, (_, index) => ({ a: long(index), b: index % 2 ? 1 : long("b") })),
  );

  const Note = t.struct({ first: t.string, text: t.field(t.string, { default: long("usual") }) });
  const notes = [long("usual"), long("other"), long("usual")].map((text) => ({ first: long("first"), text }));
  const expected = notes.map(({ first, text }, index) => (index === 1 ? { first, text } : { first }));
  expect(stringify(t.array(Note), notes, { omitDefaults: true })).toBe(JSON.stringify(expected));

  const chunks = [];
  const writer = writeStream((bytes) => chunks.push(bytes));
  writer.beginArray();
  errorOf(() => writer.write(t.array(t.string), [long("lost"), 1]));
  for (let index = 0; index < 500; index++) writer.write(t.string, long(index));
  writer.endArray();
  writer.end();
  expect(JSON.parse(Buffer.concat(chunks).toString())).toEqual(Array.from({ length: 500 }, (_, index) => long(index)));
  expect(Math.max(...chunks.map((chunk) => chunk.length))).toBeLessThan(2 * PIECE);

  const lines = stringifyLines(t.tuple([t.string, t.raw]), [[long("a"), "[1,\r\n2]"]]);
  expect(await new Response(lines).text()).toBe(`[${JSON.stringify(long("a"))},[1,  2]]\n`);
});

it("names a long key of a map in the path, and lets a hook write meanwhile", () => {
  const map = new Map([[long("key"), "x"]]);
  expect(errorOf(() => stringify(t.map(t.string, t.u8), map)).path).toEqual([long("key")]);

  const Nested = t.custom(t.string, { parse: JSON.parse, stringify: (value) => stringify(t.any, value) });
  const values = [[long("a")], [long("b")]];
  expectAsNative(
    t.array(Nested),
    values,
    values.map((value) => JSON.stringify(value)),
  );
});

it("writes as well where there is no WebAssembly", () => {
  const script = `const { stringify, t } = await import("./ts/entries/index.ts");
    delete globalThis.WebAssembly;
    const texts = Array.from({ length: 4000 }, (_, index) => 'é\\ud800"😀\\n'.repeat(index % 200));
    console.log(stringify(t.array(t.string), texts) === JSON.stringify(texts));`;
  const args = ["--import", "tsx", "--input-type=module", "--eval", script];
  expect(execFileSync(process.execPath, args, { encoding: "utf8" })).toBe("true\n");
});
