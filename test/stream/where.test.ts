import { expect, test } from "vitest";
import { safeParse, t } from "zigjson";
import { JsonParseStream, parseEvents, parseItems, parseLines, parseSequence } from "zigjson/stream";
import { seededRandom } from "../support/random.ts";
import { atRandom, bytesOf, collect, mutate, outcomeOf, stableOutcome } from "./support.ts";

const text = (rules) => t.check(t.string, rules);
const FILTERS = [
  t.struct({ kind: t.literal("post") }),
  t.struct({ body: t.struct({ text: text({ includes: "zig" }) }) }),
  t.struct({ body: t.struct({ text: text({ startsWith: "é", maxLength: 6 }) }), n: t.check(t.f64, { gt: 0 }) }),
  t.struct({ n: t.check(t.int, { min: 1, max: 2 }), kind: t.optional(text({ pattern: /^l/ })) }),
  t.struct({ tags: t.check(t.array(t.string), { minLength: 2 }) }),
  t.struct({ tags: t.array(t.enum(["zig", "a"])), n: t.check(t.f64, { multipleOf: 0.5 }) }),
  t.struct({ body: t.record(t.email) }),
  t.union([t.struct({ n: t.check(t.u64, { min: 2n }) }), t.struct({ kind: text({ endsWith: "ke" }) })]),
  t.struct({ n: t.check(t.int, { test: (n) => n % 2 === 1 }), tags: t.tuple([t.string]) }),
  t.struct({
    kind: t.union([text({ minLength: 9 }), text({ includes: "s" })]),
    n: t.custom(t.f64, { parse: (n) => BigInt(n) }),
  }),
  t.array(t.any),
];

function randomRecord(random) {
  const string = () => random.pick(['"zig"', '"a z\\u0069g"', '"é zig😀"', '"a@b.co"', '"a"', '"zi g"', "7", "null"]);
  const members = [
    `"kind":${random.pick(['"post"', '"p\\u006fst"', '"like"', "1"])}`,
    `"n" : ${random.pick(["0", "1", "2", "2.5", "-1", '"1"', "18446744073709551615"])}`,
    `"body":{${random.pick(['"x":[{"text":"zig"}],', ""])}"text":${string()}}`,
    `"tags":[${random.list(3, string)}]`,
  ].filter(() => random.chance(0.85));
  if (random.chance(0.5)) members.reverse();
  return random.chance(0.05) ? random.pick(["[1]", "3", '"zig"']) : `{${members}}`;
}

const FORMATS = [
  [parseLines, (records) => records.join("\n"), {}],
  [parseLines, (records) => records.join("\n"), { jsonc: true }],
  [parseSequence, (records) => records.join(" "), {}],
  [parseSequence, (records) => records.map((record) => `\x1e${record}\n`).join(""), {}],
  [parseItems, (records) => `{"a":[${records.join(" , ")}]}`, { path: "a" }],
  [parseItems, (records) => `{${records.map((record, index) => `"k${index}": ${record}`)}}`, {}],
];

const fits = (where, record) => safeParse(where, record, { ignoreUnknownFields: true }).ok;

test("gives what reading every record and filtering gives, with chunks split anywhere", async () => {
  const random = seededRandom(23);
  let delivered = 0;
  for (let round = 0; round < 1500; round++) {
    const where = random.pick(FILTERS);
    const [read, join, options] = random.pick(FORMATS);
    const whole = bytesOf(join(random.list(40, () => randomRecord(random))));
    const bytes = random.chance(0.3) ? mutate(whole, random) : whole;
    const all = await outcomeOf(read, t.raw, bytes, { ...options, goesOn: true });
    const records = all.records.filter((each) => each.reported || fits(where, Array.isArray(each) ? each[1] : each));
    const chunks = atRandom(bytes, random, random.pick([5, 300, 9000]));
    expect(await outcomeOf(read, t.raw, chunks, { ...options, where, goesOn: true })).toEqual({ ...all, records });
    delivered += records.length;
  }
  expect(delivered).toBeGreaterThan(3000);
});

test("reports the faults of the wanted records only, at their own places", async () => {
  const random = seededRandom(5);
  const Row = t.struct({ kind: t.string, n: t.check(t.int, { test: (n) => n !== 2 }) });
  for (let round = 0; round < 300; round++) {
    const rows = random.list(
      30,
      () => `{"kind":"${random.pick(["post", "like"])}","n":${random.pick([1, 1, 2, '"x"'])}}`,
    );
    const [read, join, format] = random.pick(FORMATS);
    const options = { ...format, goesOn: true };
    const all = await outcomeOf(read, Row, join(rows), options);
    const { records } = await outcomeOf(read, Row, atRandom(join(rows), random, 400), {
      ...options,
      where: FILTERS[0],
    });
    expect(records).toEqual(all.records.filter((_, index) => rows[index].includes("post")));
  }
});

test.each(['{"kind":1,2}', '{"kind":1,3:4}', '{"tags":[1,"a":2]}', '{"kind":1,"a":tru}', '{"kind":1,"a":2]'])(
  "an unwanted record must be well-formed: %s",
  async (record) => {
    const where = t.struct({ kind: t.optional(t.string), tags: t.array(t.string) });
    expect((await stableOutcome(parseLines, t.any, `{}\n${record}\n{}\n`, { where })).error).toMatchObject({
      code: "SyntaxError",
      line: 2,
    });
  },
);

test("a test runs once, and only on the records that pass the rest", async () => {
  for (const options of [{}, { jsonc: true }]) {
    const seen = [];
    const id = t.check(t.int, { test: (value) => seen.push(value) > 0 });
    const where = t.struct({
      id,
      kind: t.literal("post"),
      text: text({ includes: "zig" }),
      n: t.check(t.int, { min: 1 }),
    });
    const rows = [
      ["post", "zig", 1],
      ["like", "zig", 1],
      ["post", "go", 1],
      ["post", "zig", 0],
      ["post", "a zig", 2],
    ];
    const lines = rows
      .map(([kind, words, n], index) => `${JSON.stringify({ id: index, kind, text: words, n })}\n`)
      .join("");
    expect(await collect(parseLines(t.any, lines, { ...options, where }))).toHaveLength(2);
    expect(seen).toEqual([0, 4]);
  }
});

test("takes long records, many short ones, columns, sources and aliases of its own", async () => {
  const long = JSON.stringify({ pad: "x".repeat(200_000), kind: "post" });
  const input = `${long}\n${long.replace("post", "like")}\n{"kind":"post"}`;
  const sourced = await collect(parseLines(t.withSource(t.any), input, { where: FILTERS[0] }));
  expect(sourced.map(({ source }) => source)).toEqual([long, '{"kind":"post"}']);
  expect(await collect(parseItems(t.int, `[${"1,0,".repeat(40_000)}1]`, { where: t.literal(1) }))).toHaveLength(40_001);
  const options = {
    where: t.struct({ isOn: t.literal(true) }),
    fieldAliases: { isOn: "on" },
    ignoreUnknownFields: true,
  };
  const tables = await collect(
    parseLines(t.columns(t.struct({ n: t.u8 })), '{"n":1,"on":true}\n{"n":2}\n{"n":3,"on":true}\n', options),
  );
  expect(tables.flatMap(({ columns }) => [...columns.n])).toEqual([1, 3]);
  const stream = new Blob(["1\n2\n"]).stream().pipeThrough(new JsonParseStream(t.int, { where: t.literal(2) }));
  expect(await collect(stream)).toEqual([2]);
});

test("refuses what is no type, and the calls that have no filter", () => {
  expect(() => parseLines(t.any, "", { where: () => true })).toThrow(TypeError);
  expect(() => parseEvents(t.any, "", { where: t.any })).toThrow(/where/);
});
