import { jsonrepair } from "jsonrepair";
import { expect, test } from "vitest";
import { parse, parseFromSlice, safeParse, t, validate } from "zigjson";
import { parseItems, parseLines, parsePartial, parsePartials } from "zigjson/stream";
import { seededRandom } from "../support/random.ts";
import { atRandom, bytesOf, chunkings, collect, inPieces, outcomeOf, scan } from "./support.ts";

const Answer = t.struct({ s: t.string });
const embedded = { embedded: true };
const F = "```";
const HI = '{"s":"hi"}';

async function expectSameInChunks(type, text, options, splits = chunkings(text)) {
  const whole = safeParse(type, text, options);
  for (const chunks of splits) {
    const { records, error } = await outcomeOf(parsePartials, type, chunks, options);
    expect(error === undefined ? records.at(-1) : "refused", text).toEqual(whole.ok ? whole.value : "refused");
  }
}

test.each([
  HI,
  `Sure: ${HI}`,
  `Voilà 😀: ${HI} Hope that helps! {"s":"no"}`,
  `<think>Maybe {"s":"no"}, or\n${F}json\n{"s":"no"}\n${F}\n</think>\n${HI}`,
  `Maybe {"s":"no"}</think>${HI}`,
  `\n${F}json\n${HI}\n${F}`,
  `${F}\r\n${HI}\r\n${F}\r\n`,
  `Like {"s":"no"}:\n\n${F}JSON\n${HI}\n${F}\n${F}json\n{"s":"no"}\n${F}`,
  `${F}python\nx = {"s":"no"}\n${F}\nThen:\n~~~json\n${HI}\n~~~`,
  `Here: ${F}json ${HI}${F}`,
  `${F}js\nconst answer = ${HI};\n${F}`,
  `${HI}\n${F}\n`,
  `By [1] and [2, 3], with {name} in [0, 1): ${HI}`,
  `[Answer: ${HI}]`,
  `Not {"s": oops} nor [{"s":"no"}] but ${HI}`,
  `{{{ [[[ ${HI}`,
])("finds the answer in %j", async (text) => {
  expect(parse(Answer, text, embedded)).toEqual({ s: "hi" });
  expect(parseFromSlice(Answer, bytesOf(text), embedded).value).toEqual({ s: "hi" });
  await expectSameInChunks(Answer, text, embedded);
});

test.each([
  ["I cannot help with that.", "SyntaxError"],
  [`<think>${HI}`, "UnexpectedEndOfInput"],
  [`Sure: {"all":[${HI},{"s":`, "UnexpectedEndOfInput"],
  [`Sure: {"a": oops, "b": ${HI}}`, "SyntaxError"],
  [`Sure: {a: ${HI}}`, "SyntaxError"],
  [`${F}json\n{"s":"hi",}\n${F}\n${HI}`, "SyntaxError"],
  [`Sure: [${HI}]`, "UnexpectedToken"],
  [`Sure: {"s":1} or ${HI}`, "UnexpectedToken"],
])("takes no part of broken JSON, and no second best: %j", async (text, code) => {
  expect(safeParse(Answer, text, embedded).error.code).toBe(code);
  await expectSameInChunks(Answer, text, embedded);
});

test("looks for the kind that the type reads, and keeps places", async () => {
  expect(parse(t.array(t.int), 'For {"a":[0]}: [1]', embedded)).toEqual([1]);
  expect(parse(t.int, `<think>1</think> 42`, embedded)).toBe(42);
  expect(parse(t.any, '"a [1]"', embedded)).toBe("a [1]");
  expect(parsePartial('Sure: {"s":"h', embedded)).toEqual({ s: "h" });
  const text = `Ça va.\n${F}json\n{"s": 1}`;
  const place = { offset: 22, line: 3, column: 7 };
  expect(safeParse(Answer, text, embedded).error).toMatchObject(place);
  expect((await outcomeOf(parsePartials, Answer, inPieces(text, 1), embedded)).error).toMatchObject(place);
  expect(await collect(parsePartials(Answer, ['Sure: {"s":"h', 'i"} Bye'], embedded))).toEqual([
    { s: "h" },
    { s: "hi" },
  ]);
  expect(() => parseLines(Answer, "", embedded)).toThrow(/embedded/);
});

test("gives the same value whole or in chunks", async () => {
  const random = seededRandom(9);
  const parts = [
    HI,
    `{"s":"${F}json\\n[1]"}`,
    `{"s":"\n${F}\n[2]"}`,
    "[3]",
    F,
    `${F}json\n`,
    `${F}py\n`,
    "<think>",
    "</think>",
    "\n",
    " so ",
    "/*",
    "NaN",
    ...'{}[]",:é',
    "x".repeat(260),
  ];
  for (let round = 0; round < 2000; round++) {
    const text = random.list(9, () => random.pick(parts)).join("");
    const options = { ...embedded, ...random.pick([{}, { jsonc: true }, { controlCharacters: "allow" }]) };
    await expectSameInChunks(random.pick([Answer, t.any, t.array(t.int)]), text, options, [
      atRandom(bytesOf(text), random, 9),
    ]);
  }
});

// Looking at the text again for each bracket would take hours.
test.each(["[", "{", '{"a":', "[1,", '["[', "`` ", "<think", `{"s":"${F}json\\n`, "[/*"])(
  "is not misled by many of %j",
  async (unit) => {
    const text = `${unit.repeat(100_000)}\n${F}json\n${HI}\n${F}`;
    expect(parse(Answer, text, embedded)).toEqual({ s: "hi" });
    await expectSameInChunks(Answer, text, embedded, [inPieces(text, 50)]);
  },
);

test.each(["<think>a</think>{}", "Sure: {}", "the answer is {}", "no, {}", "**Answer** {}", `${F}json\n{}`])(
  "the message for %j names embedded",
  (text) => {
    expect(safeParse(t.any, text).error.message).toContain("Pass embedded");
  },
);

test("controlCharacters reads raw line breaks and tabs, in every reader", async () => {
  const allow = { controlCharacters: "allow" };
  const value = { "k\t": ["a\r\nb", "é\n\t\\\n", `${"long ".repeat(9)}\n😀`] };
  const text = JSON.stringify(value).replace(/\\./g, (pair) => (pair === "\\\\" ? pair : JSON.parse(`"${pair}"`)));
  for (const type of [t.any, t.record(t.array(t.string)), t.struct({ "k\t": t.array(t.string) })]) {
    expect(parse(type, text, allow)).toEqual(value);
    await expectSameInChunks(type, text, allow);
    expect(safeParse(type, text).error.message).toContain('controlCharacters: "allow"');
  }
  expect([validate(text, allow), validate(text), validate('"\x01"', allow), validate('"\\\n"', allow)]).toEqual([
    true,
    false,
    false,
    false,
  ]);
  const lazy = parseFromSlice(t.value, text, allow).value;
  expect([lazy.keys(), lazy.get("k\t").unpack(t.array(t.string))]).toEqual([["k\t"], value["k\t"]]);
  for (const chunks of chunkings(text))
    expect(await collect(parseItems(t.any, chunks, allow))).toEqual(Object.entries(value));
  expect(scan(['"a\n', 'b"'], allow).tokens).toEqual(["string a\nb"]);
  expect(safeParse(t.record(t.int), '{"a\n":"b\n"}', allow).error).toMatchObject({ path: ["a\n"], line: 2 });
});

test("the recipe for broken JSON", () => {
  const readAnswer = (text) => {
    const result = safeParse(Answer, text, { embedded: true, controlCharacters: "allow" });
    if (result.ok) return result.value;
    if (!["SyntaxError", "UnexpectedEndOfInput"].includes(result.error.code)) throw result.error;
    return parse(Answer, jsonrepair(text));
  };
  for (const text of ["{s: 'hi',}", `${F}json\n{"s": "hi",}\n${F}`, '{"s": "hi'])
    expect(readAnswer(text)).toEqual({ s: "hi" });
  expect(() => readAnswer("{s: 1}")).toThrow("UnexpectedToken");
});

test("a union of structs grows once its tags leave one arm", async () => {
  const arm = (kind, more) => t.struct({ v: t.literal(1), kind: t.literal(kind), text: t.string, ...more });
  const Step = t.union([arm("say"), arm("ask", { n: t.optional(t.int) }), t.string]);
  const shown = await collect(parsePartials(Step, ['{"v":1,', '"kind":"ask",', '"text":"Wh', 'y?"}']));
  expect(shown.map(({ text }) => text)).toEqual([undefined, "Wh", "Why?"]);
  for (const text of [
    '{"text":"a","kind":"say","v":1}',
    '{"v":1,"kind":"ask","text":2}',
    '{"v":1,"kind":"no"}',
    '{"kind":"say","n":1}',
  ]) {
    const { value, error } = safeParse(Step, text);
    const outcome = await outcomeOf(parsePartials, Step, inPieces(text, 1));
    expect(outcome.error?.message ?? outcome.records.at(-1)).toEqual(error?.message ?? value);
  }
});

test("a wide record gives fewer snapshots, and ends whole", async () => {
  const value = Object.fromEntries(Array.from({ length: 4000 }, (_, index) => [`key${index}`, `the value ${index}`]));
  const text = JSON.stringify(value);
  const shown = await collect(parsePartials(t.record(t.string), inPieces(text, 8)));
  expect(shown.at(-1)).toEqual(value);
  expect(shown.reduce((sum, each) => sum + Object.keys(each).length, 0)).toBeLessThan(5 * text.length);
});
