import { describe, expect, it } from "vitest";
import { parse, safeParse, t } from "zigjson";
import { parsePartials } from "zigjson/stream";
import { rounds, seededRandom } from "../support/random.ts";
import { atRandom, bytesOf, collect, inPieces, mutate, outcomeOf, randomValue, summaryOf } from "./support.ts";

const Step = t.discriminated("kind", {
  say: t.struct({ text: t.string }),
  wait: t.check(t.struct({ forMs: t.u32 }, { rename: "snake_case" }), { test: ({ forMs }) => forMs < 100 }),
});
const Plan = t.struct({
  title: t.field(t.check(t.string, { minLength: 1 }), { name: "Title", aliases: ["name"] }),
  steps: t.check(t.array(Step), { maxLength: 3 }),
  at: t.optional(t.nullable(t.tuple([t.f64, t.date]))),
  mode: t.field(t.enum(["fast", "faster"]), { default: "fast" }),
  counts: t.optional(t.record(t.u64)),
  either: t.optional(t.union([t.string, t.array(t.bool), t.set(t.u8)])),
  open: t.optional(t.struct({ a: t.optional(t.u8) }, { unknownFields: "keep" })),
  rest: t.optional(t.any),
  shape: t.optional(
    t.discriminated("v", { one: t.struct({ v: t.literal(1), n: t.u8 }), 2: t.struct({}) }, { fallback: t.any }),
  ),
});

function randomPlan(random) {
  const object = (members) => `{${random.shuffle(members).join()}}`;
  const step = () =>
    object(
      random.pick([
        ['"kind":"say"', '"text":"hé\\n"'],
        ['"kind":"wait"', '"for_ms":25'],
      ]),
    );
  const optional = [
    `"at":${random.pick(["null", '[1.5,"2020-01-02T03:04:05Z"]'])}`,
    '"mode":"faster"',
    '"counts":{"b":18446744073709551615,"__proto__":1,"3":2}',
    `"either":${random.pick(['"x"', "[true]", "[1,2]", "[]"])}`,
    '"open":{"z":[1],"a":2,"5":null}',
    `"shape":${object([`"${random.pick(["v", "v", "V"])}":${random.pick(["1", "1.0", "2", '"1"', '"\\u0032"'])}`, '"n":7'])}`,
    `"rest":${JSON.stringify(randomValue(random))}`,
  ];
  const odd = ['"name":"again"', '"stray":[1]', '"mode":7', '"at":[1]', '"open":{"a":null}', '"counts":{"a":-1,"a":1}'];
  return object([
    '"Title":"A \\ud83d\\ude00 😀"',
    `"steps":[${random.list(4, step).join(" , ")}]`,
    ...optional.filter(() => random.chance(0.5)),
    ...odd.filter(() => random.chance(0.05)),
  ]);
}

const spelt = (value) => JSON.stringify(value, (_, each) => (typeof each === "bigint" ? `${each}n` : each));

/** Whether `whole` can come of `part` by adding to its strings, arrays and objects. */
function isStartOf(part, whole) {
  if (typeof part === "string")
    return whole.startsWith(part) && !/^[\udc00-\udfff]/.test(part && whole.slice(part.length).replace("\udc01", ""));
  if (typeof part !== "object" || part === null) return Object.is(part, whole);
  return Object.keys(part).every((key) => isStartOf(part[key], whole[key]));
}

describe("parsePartials", () => {
  it("ends in what parse gives, or fails if that does, however the text is split", async () => {
    const random = seededRandom(17);
    const choices = [
      {},
      { ignoreUnknownFields: true },
      { duplicateFieldBehavior: "useFirst" },
      { duplicateFieldBehavior: "useLast" },
      { allErrors: true },
      { jsonc: true, numbers: "string" },
      { ignoreKeyCase: true, looseEmpty: true, numbers: "lossless", invalidUtf8: "replace" },
    ];
    for (let round = 0; round < rounds(3000); round++) {
      const good = bytesOf(randomPlan(random));
      const bytes = random.chance(0.4) ? mutate(good, random) : good;
      const options = random.pick(choices);
      const expected = safeParse(Plan, bytes, options);
      const whole = await outcomeOf(parsePartials, Plan, bytes, options);
      const split = await outcomeOf(parsePartials, Plan, atRandom(bytes, random, 12), options);
      expect(split.error).toEqual(whole.error);
      expect(whole.error === undefined).toBe(expected.ok);
      for (const { records } of expected.ok ? [whole, split] : []) {
        expect(records.at(-1)).toEqual(expected.value);
        expect(spelt(records.at(-1))).toBe(spelt(expected.value));
      }
    }
  });

  it("shows only what the whole value holds, and never changes a snapshot", async () => {
    const random = seededRandom(18);
    for (let round = 0; round < rounds(500); round++) {
      const [type, text] = round % 2 ? [t.any, JSON.stringify(randomValue(random, 4))] : [Plan, randomPlan(random)];
      const { ok, value } = safeParse(type, text);
      if (!ok) continue;
      const seen = [];
      for await (const each of parsePartials(type, inPieces(bytesOf(text), 1))) seen.push([each, spelt(each)]);
      for (const [snapshot, then] of seen) expect([isStartOf(snapshot, value), spelt(snapshot)]).toEqual([true, then]);
    }
  });

  it("gives a snapshot for each chunk, with keys renamed and nothing by halves", async () => {
    const chunks = [
      " ",
      '{"Tit',
      'le":"a\\',
      "ud83d",
      '\\ude00","mode":"fast',
      'er","steps":[{"for_ms":1',
      '2,"kind":"wait"',
      "}]}",
    ];
    expect(await collect(parsePartials(Plan, chunks))).toEqual([
      {},
      { title: "a" },
      { title: "a" },
      { title: "a😀" },
      { title: "a😀", mode: "faster", steps: [] },
      { title: "a😀", mode: "faster", steps: [{ kind: "wait", forMs: 12 }] },
      parse(Plan, chunks.join("")),
    ]);
    expect(await collect(parsePartials(t.u8, ["1", "2"]))).toEqual([12]);
  });

  it("matches keys and tags in any case as they arrive, and an exact key first", async () => {
    const options = { ignoreKeyCase: true, ignoreUnknownFields: true };
    const chunks = ['{"TITLE":"a","MODE":"faster","Steps":[{"Text":"b","KIND":"say"', "}]}"];
    const plan = { title: "a", mode: "faster", steps: [{ kind: "say", text: "b" }] };
    expect(await collect(parsePartials(Plan, chunks, options))).toEqual([plan, plan]);
    const Odd = t.discriminated("kind", { a: t.struct({ n: t.u8 }), b: t.struct({ Kind: t.string, n: t.string }) });
    expect(await collect(parsePartials(Odd, '{"Kind":"a","n":"x","kind":"b"}', options))).toEqual([
      { kind: "b", Kind: "a", n: "x" },
    ]);
  });

  it("never takes a number for a tag that is a string", async () => {
    const Versions = t.discriminated("v", { 1: t.struct({ n: t.u8 }) }, { fallback: t.any });
    const [text, options] = ['{"v":1,"n":"x"}', { numbers: "string" }];
    expect(await collect(parsePartials(Versions, text, options))).toEqual([parse(Versions, text, options)]);
  });

  it("stops after a number or a word that trailing data touches", async () => {
    for (const text of ["12px", "true-ish"]) {
      const options = { allowTrailingData: true };
      expect((await collect(parsePartials(t.any, inPieces(text, 1), options))).at(-1)).toBe(
        parse(t.any, text, options),
      );
    }
  });

  it("shares finished parts, and runs each hook once", async () => {
    let calls = 0;
    const Rows = t.struct({ rows: t.array(t.struct({ n: t.custom(t.u8, { parse: (n) => n + 10 * ++calls }) })) });
    const [first, second, last] = await collect(parsePartials(Rows, ['{"rows":[{"n":1},', '{"n":2}]', "}"]));
    expect(last).toEqual({ rows: [{ n: 11 }, { n: 22 }] });
    expect(last.rows).toBe(second.rows);
    expect(last.rows[0]).toBe(first.rows[0]);
  });

  it.each([
    '{"Title":"",',
    '\ufeff{"steps":[\n {"kind":"wait","for_ms":100}',
    '{"steps":[{"kind":"say"}',
    '{"steps":[{"text":1,"kind":"say"}',
    '{"steps":[{"kind":"sing"}',
  ])("refuses %j as soon as the part is finished, with the error of parse", async (start) => {
    function* source() {
      yield start;
      throw new Error("read too far");
    }
    const { error } = await outcomeOf(parsePartials, Plan, source());
    const { frame, ...expected } = summaryOf(
      safeParse(Plan, start + (start.endsWith(",") ? '"steps":[]}' : '],"Title":"a"}')).error,
    );
    expect(error).toMatchObject(expected);
  });

  it("lists all errors, heeds limits and aliases, and refuses a text that stops early", async () => {
    const text = '{"Title":"","steps":[{"kind":"say"}],"mode":1}';
    const error = await collect(parsePartials(Plan, inPieces(text, 5), { allErrors: true })).catch((each) => each);
    expect(error.issues).toEqual(safeParse(Plan, text, { allErrors: true }).error.issues);
    expect((await outcomeOf(parsePartials, t.any, ["[1,", "2]"], { maxInputBytes: 4 })).error.code).toBe(
      "InputTooLarge",
    );
    expect((await outcomeOf(parsePartials, t.any, "[1")).error.code).toBe("UnexpectedEndOfInput");
    expect((await outcomeOf(parsePartials, t.any, "")).error.code).toBe("UnexpectedEndOfInput");
    const options = { fieldAliases: { title: "t" } };
    expect(await parsePartials(Plan, ['{"t":"a'], options).next()).toEqual({ done: false, value: { title: "a" } });
  });
});

it.each(["NaN", "Infinity", "-Infinity", "false"])(
  "does not count %s against maxValueLen, as parse does not",
  async (word) => {
    const options = { nonFiniteNumbers: true, maxValueLen: 2 };
    for (const chunks of [[`[${word}]`], [...`[${word}]`]]) {
      let last = null;
      for await (last of parsePartials(t.any, chunks, options));
      expect(last).toEqual([word === "false" ? false : Number(word)]);
    }
  },
);

it("takes null as missing, and words any other value as parse does", async () => {
  const Flags = t.struct({ on: t.field(t.bool, { default: true }) });
  const read = (text) => collect(parsePartials(Flags, [text], { nullAsMissing: true }));
  expect((await read('{"on":null}')).at(-1)).toEqual({ on: true });
  await expect(read('{"on":1}')).rejects.toMatchObject({ expected: "a boolean", path: ["on"] });
});
