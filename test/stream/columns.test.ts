import { makeTable, makeVector, Table, Utf8, vectorFromArray } from "apache-arrow";
import { describe, expect, it } from "vitest";
import { parse, parseFromSlice, t } from "zigjson";
import { parseItems, parseLines, parseSequence } from "zigjson/stream";
import { errorOf } from "../support/errors.ts";
import { seededRandom } from "../support/random.ts";
import { collect, inPieces, outcomeOf } from "./support.ts";

const Point = t.struct({ x: t.f64, name: t.string });

describe("t.columns", () => {
  it.each([
    ["i8", Int8Array, [-128, 127]],
    ["u8", Uint8Array, [0, 255]],
    ["i16", Int16Array, [-32768, 32767]],
    ["u16", Uint16Array, [0, 65535]],
    ["i32", Int32Array, [-(2 ** 31), 2 ** 31 - 1]],
    ["u32", Uint32Array, [0, 2 ** 32 - 1]],
    ["i64", BigInt64Array, [-(2n ** 63n), 2n ** 63n - 1n]],
    ["u64", BigUint64Array, [0n, 2n ** 64n - 1n]],
    ["f32", Float32Array, [0.1, -3e38]],
    ["f64", Float64Array, [0.1, 5e-324]],
  ])("gives %s its typed array", (format, Typed, values) => {
    const text = `[${values.map((value) => `{"n":${value}}`)}]`;
    expect(parse(t.columns(t.struct({ n: t[format] })), text)).toStrictEqual({
      length: 2,
      columns: { n: Typed.from(values) },
    });
  });

  it("gives plain arrays for all else, with undefined for what is missing", () => {
    const Row = t.struct({
      id: t.int,
      maybe: t.optional(t.u8),
      none: t.nullable(t.f64),
      tags: t.field(t.array(t.string), { name: "tag-list", default: [] }),
      ["__proto__"]: t.bool,
    });
    const text =
      '[{"id":9007199254740991,"maybe":1,"none":null,"tag-list":["a"],"__proto__":true},{"__proto__":false,"none":0.5,"id":2}]';
    expect(Object.entries(parse(t.columns(Row), text).columns)).toStrictEqual([
      ["id", [9007199254740991, 2]],
      ["maybe", [1, undefined]],
      ["none", [null, 0.5]],
      ["tags", [["a"], []]],
      ["__proto__", [true, false]],
    ]);
  });

  it("keeps the typed array under a check, quotes, a name or a default", () => {
    const Row = t.struct({
      a: t.check(t.u8, { max: 5 }),
      b: t.quoted(t.i64),
      c: t.field(t.f32, { name: "C", default: 2 }),
    });
    expect(parse(t.columns(Row), '[{"a":1,"b":"2"}]').columns).toStrictEqual({
      a: Uint8Array.of(1),
      b: BigInt64Array.of(2n),
      c: Float32Array.of(2),
    });
  });

  it("reads no rows, nests, and holds lazy values", () => {
    expect(parse(t.columns(Point), "[]")).toStrictEqual({ length: 0, columns: { x: new Float64Array(), name: [] } });
    const parsed = parseFromSlice(t.record(t.columns(t.struct({ v: t.value }))), '{"a":[{"v":[1]}]}');
    expect(parsed.value.a.columns.v[0].raw()).toBe("[1]");
    parsed.deinit();
  });

  it("names the row and the field of a fault", () => {
    expect(errorOf(() => parse(t.columns(Point), '[{"x":1,"name":""},{"x":1}]'))).toMatchObject({
      code: "MissingField",
      path: [1, "name"],
    });
  });

  it("agrees with an array of structs, with more than 32 optional fields", () => {
    const random = seededRandom(8);
    const names = Array.from({ length: 70 }, (_, index) => `f${index}`);
    const Row = t.struct(Object.fromEntries(names.map((name, index) => [name, index % 3 ? t.optional(t.i32) : t.i32])));
    const rows = Array.from({ length: 40 }, () =>
      Object.fromEntries(
        random
          .shuffle(names.filter((_, index) => index % 3 === 0 || random.chance(0.5)))
          .map((name) => [name, random.below(99)]),
      ),
    );
    const { columns } = parse(t.columns(Row), JSON.stringify(rows));
    for (const name of names) expect([...columns[name]]).toEqual(rows.map((row) => row[name]));
  });
});

describe("t.columns in a stream", () => {
  const rows = Array.from({ length: 500 }, (_, index) => ({ x: index / 4, name: `é${index}` }));
  const lines = rows.map((row) => JSON.stringify(row)).join("\n");

  it.each([
    [parseLines, lines],
    [parseSequence, lines],
    [parseItems, JSON.stringify(rows)],
  ])("takes each record as a row (%#)", async (read, text) => {
    const tables = await collect(read(t.columns(Point), inPieces(text, 1000)).batches());
    expect(
      tables.every(({ length, columns }) => columns.x instanceof Float64Array && columns.x.length === length),
    ).toBe(true);
    expect(tables.flatMap(({ columns }) => columns.name.map((name, row) => ({ x: columns.x[row], name })))).toEqual(
      rows,
    );
  });

  it("leaves out a row that fails a check, and keeps those around it", async () => {
    const Row = t.struct({ a: t.string, b: t.check(t.u8, { max: 5 }) });
    const text = [1, 2, 9, 3].map((b) => `{"a":"${b}","b":${b}}\n`).join("");
    expect((await outcomeOf(parseLines, t.columns(Row), text, { goesOn: true })).records).toMatchObject([
      { length: 2, columns: { a: ["1", "2"], b: Uint8Array.of(1, 2) } },
      { reported: { code: "CheckFailed", line: 3, path: ["b"] } },
      { length: 1, columns: { a: ["3"], b: Uint8Array.of(3) } },
    ]);
  });

  it("goes into Apache Arrow, the numbers without a copy", async () => {
    const tables = [];
    for await (const { columns } of parseLines(t.columns(Point), inPieces(lines, 4000)).batches()) {
      const table = new Table({ x: makeVector(columns.x), name: vectorFromArray(columns.name, new Utf8()) });
      expect(makeTable({ x: columns.x }).getChild("x").data[0].values.buffer).toBe(columns.x.buffer);
      tables.push(table);
    }
    expect(new Table(tables).toArray().map((row) => row.toJSON())).toEqual(rows);
  });
});
