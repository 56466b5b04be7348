import { describe, expect, it } from "vitest";
import { extractAt, parse, parseFromSlice, safeParse, stringify, t, validate } from "zigjson";
import { parseEvents, parseItems, parseLines, parsePartial, Scanner } from "zigjson/stream";
import { errorOf, outcomeOf } from "../support/errors.ts";
import { seededRandom } from "../support/random.ts";

async function collect(records) {
  const all = [];
  for await (const record of records) all.push(record);
  return all;
}

const chunksOf = (input, size) => {
  const bytes = Buffer.from(input);
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
};

/** In each position of a type, and on each path. */
async function expectEverywhere(type, text, options, value) {
  const positions = [
    [type, text, value],
    [t.struct({ a: t.optional(type), z: t.u8 }), `{"a":${text},"z":1}`, { a: value, z: 1 }],
    [t.array(type), `[${text}, ${text}]`, [value, value]],
    [t.record(t.check(type, { test: () => true })), `{"k":${text}}`, { k: value }],
    [t.tuple([t.union([t.bool, type]), t.raw]), `[${text},${text}]`, [value, text]],
    [t.taggedUnion({ x: type }), `{"x":${text}}`, { tag: "x", value }],
  ];
  for (const [outer, input, expected] of positions) {
    expect(parse(outer, input, options)).toEqual(expected);
    expect(parse(outer, Buffer.from(input), { ...options, allErrors: true })).toEqual(expected);
    expect(parseFromSlice(t.value, input, options).value.unpack(outer)).toEqual(expected);
    expect(extractAt(outer, `[0,${input}]`, [1], options)).toEqual(expected);
    expect(await collect(parseLines(outer, `${input}\n${input}`, options))).toEqual([expected, expected]);
    expect(await collect(parseItems(outer, chunksOf(`[${input}]`, 3), options))).toEqual([expected]);
    // Nothing that was learnt on the way loosens a later call.
    expect(safeParse(outer, input).ok).toBe(false);
  }
}

describe("looseEmpty", () => {
  const loose = { looseEmpty: true };

  it.each([
    [t.array(t.u8), "null", []],
    [t.set(t.u8), "null", new Set()],
    [t.typedArray(t.f64), "null", new Float64Array()],
    [t.tuple([t.columns(t.struct({ a: t.u8 }))]), "[null]", [{ length: 0, columns: { a: new Uint8Array() } }]],
    [t.record(t.u8), "null", {}],
    [t.union([t.string, t.array(t.u8)]), "null", []],
    [t.union([t.string, t.record(t.u8)]), "[]", {}],
    [t.record(t.u8), "[]", {}],
    [t.map(t.u8, t.u8), "null", new Map()],
    [t.map(t.u8, t.u8), "[ ]", new Map()],
    [t.struct({ a: t.optional(t.u8), b: t.field(t.u8, { default: 2 }) }), "[]", { b: 2 }],
  ])("reads an empty container, and is named without the option (%#)", async (type, text, value) => {
    await expectEverywhere(type, text, loose, value);
    const error = errorOf(() => parse(type, text));
    expect([/looseEmpty/.test(error.message), /looseEmpty/.test(error.issues[0].message)]).toEqual([true, false]);
  });

  it("leaves a value to a type that reads it as it is", () => {
    expect(parse(t.nullable(t.array(t.u8)), "null", loose)).toBe(null);
    expect(parse(t.union([t.array(t.u8), t.null]), "null", loose)).toBe(null);
    expect(parse(t.union([t.record(t.u8), t.array(t.u8)]), "[]", loose)).toEqual([]);
    expect(parse(t.tuple([t.any, t.any]), "[null,[]]", loose)).toEqual([null, []]);
  });

  it("loosens nothing else", () => {
    for (const [type, text] of [
      [t.struct({}), "null"],
      [t.record(t.u8), "[1]"],
      [t.array(t.u8), "{}"],
      [t.tuple([]), "null"],
      [t.string, "null"],
    ]) {
      expect(outcomeOf(type, text, loose)).toBe("UnexpectedToken");
      expect(errorOf(() => parse(type, text)).message).not.toMatch(/looseEmpty/);
    }
    expect(outcomeOf(t.array(t.u8), "nul ", loose)).toBe("SyntaxError");
    expect(outcomeOf(t.check(t.array(t.u8), { minLength: 1 }), "null", loose)).toBe("CheckFailed");
    for (const allErrors of [false, true]) {
      const Outer = t.struct({ a: t.struct({ b: t.u8 }) });
      expect(errorOf(() => parse(Outer, '{"a":[]}', { ...loose, allErrors }))).toMatchObject({
        code: "MissingField",
        path: ["a", "b"],
      });
    }
  });
});

describe("ignoreKeyCase", () => {
  const anyCase = { ignoreKeyCase: true };
  const User = t.struct({ userId: t.u8, name: t.field(t.string, { aliases: ["nick"] }) });
  const Shape = t.discriminated("kind", { dot: t.struct({ size: t.u8 }) });

  it("matches fields, aliases and tags", async () => {
    await expectEverywhere(User, '{"UserID":1,"\\u004eICK":"a"}', anyCase, { userId: 1, name: "a" });
    await expectEverywhere(Shape, '{"Size":1,"Kind":"dot"}', anyCase, { kind: "dot", size: 1 });
  });

  it("prefers an exact key, and then the first field", () => {
    const Both = t.struct({ id: t.optional(t.u8), ID: t.optional(t.u8) });
    expect(['{"ID":1}', '{"Id":1}'].map((text) => parse(Both, text, anyCase))).toEqual([{ ID: 1 }, { id: 1 }]);
    const Tagged = t.discriminated("kind", { a: t.struct({ Kind: t.string }) });
    expect(parse(Tagged, '{"Kind":"b","kind":"a"}', anyCase)).toEqual({ kind: "a", Kind: "b" });
  });

  it("folds only ASCII letters, and takes two spellings for a repeat", () => {
    expect(outcomeOf(t.struct({ é: t.u8 }), '{"É":1}', anyCase)).toBe("UnknownField");
    expect(outcomeOf(t.struct({ "[": t.u8 }), '{"{":1}', anyCase)).toBe("UnknownField");
    expect(outcomeOf(User, '{"userId":1,"USERID":2}', anyCase)).toBe("DuplicateField");
  });

  it("is named without the option", () => {
    for (const ignoreUnknownFields of [false, true]) {
      const error = errorOf(() => parse(User, '{"UserId":1}', { ignoreUnknownFields }));
      expect([/ignoreKeyCase/.test(error.message), /ignoreKeyCase/.test(error.issues[0].message)]).toEqual([
        true,
        false,
      ]);
    }
  });
});

describe("invalidUtf8", () => {
  const replace = { invalidUtf8: "replace" };

  it("replaces as Buffer does, on every path and wherever chunks are split", async () => {
    const random = seededRandom(15);
    for (let round = 0; round < 60; round++) {
      const content = random.list(12, () => random.pick([0x61, 0x80, 0xa0, 0xbf, 0xc3, 0xe2, 0xed, 0xf0, 0x9f, 0xff]));
      const input = Buffer.from([0x5b, 0x22, ...content, 0x22, 0x5d]);
      const expected = JSON.parse(input.toString());
      expect([validate(input, replace), parse(t.any, input, replace), parsePartial(input, replace)]).toEqual([
        true,
        expected,
        expected,
      ]);
      expect(parseFromSlice(t.value, input, replace).value.index(0).unpack(t.string)).toBe(expected[0]);
      expect(await collect(parseItems(t.string, chunksOf(input, 1 + random.below(4)), replace))).toEqual(expected);
    }
  });

  it("repairs no syntax, and is named without the option", () => {
    expect(outcomeOf(t.any, Buffer.from([0x5b, 0xff, 0x5d]), replace)).toBe("SyntaxError");
    const error = errorOf(() => parse(t.any, Buffer.from([0x22, 0xe9, 0x22])));
    expect([/invalidUtf8: /.test(error.message), /invalidUtf8: /.test(error.issues[0].message)]).toEqual([true, false]);
  });
});

describe("skipPrefix", () => {
  it.each([")]}'", ")]}',\n", "while(1);", "for(;;);"])("passes over %j, if it is there", async (skipPrefix) => {
    const options = { skipPrefix };
    expect(errorOf(() => parse(t.any, `${skipPrefix}[1]`)).message).toMatch(/skipPrefix/);
    for (const text of [`${skipPrefix}[1]`, "[1]"]) {
      const bytes = Buffer.from(text);
      for (const input of [text, bytes, Buffer.from(text, "utf16le")]) {
        expect(parseFromSlice(t.any, input, options)).toMatchObject({ value: [1], bytesRead: text.length });
        expect([validate(input, options), parsePartial(input, options)]).toEqual([true, [1]]);
        for (const size of [1, 2, 99])
          expect(await collect(parseItems(t.u8, chunksOf(input, size), options))).toEqual([1]);
      }
      expect(bytes.toString()).toBe(text);
    }
  });

  it("passes over a prefix that follows a byte-order mark", async () => {
    const options = { skipPrefix: ")]}'" };
    for (const input of ["\ufeff)]}'[1]", Buffer.from("\ufeff)]}'[1]"), Buffer.from("\ufeff[1]")]) {
      expect(parse(t.any, input, options)).toEqual([1]);
      for (let size = 1; size <= 10; size++) {
        expect(await collect(parseItems(t.u8, chunksOf(input, size), options))).toEqual([1]);
        expect(await collect(parseLines(t.any, chunksOf(input, size), options))).toEqual([[1]]);
        const events = parseEvents(t.u8, chunksOf("\ufeff)]}'data: 1\n\n", size), options);
        expect(await collect(events)).toMatchObject([{ data: 1 }]);
      }
    }
  });

  it("gives back what only starts like the prefix", async () => {
    const skipPrefix = "12345";
    expect(await collect(parseLines(t.u32, ["1", "2", "3"], { skipPrefix }))).toEqual([123]);
    expect(await collect(parseLines(t.u32, ["1", "2", "9\n7"], { skipPrefix }))).toEqual([129, 7]);
    const scanner = new Scanner({ skipPrefix });
    for (const chunk of ["123", "45["]) scanner.feedInput(chunk);
    expect(scanner.next()).toEqual({ type: "arrayBegin" });
  });

  it("counts in the place of a fault", () => {
    expect(errorOf(() => parse(t.u8, ")]}'\n x", { skipPrefix: ")]}'\n" }))).toMatchObject({
      offset: 6,
      line: 2,
      column: 2,
    });
  });
});

describe("dates and base64", () => {
  it.each([
    ["2021-06-07T08:09:10+0000", "2021-06-07T08:09:10.000Z"],
    ["2021-06-07T08:09:10-0530", "2021-06-07T13:39:10.000Z"],
    ["2021-06-07 08:09:10.5+02", "2021-06-07T06:09:10.500Z"],
    ["2021-06-07T08:09Z", "2021-06-07T08:09:00.000Z"],
    ["2021-06-07T08:09:10,25Z", "2021-06-07T08:09:10.250Z"],
    ["2021-06-07T08:09:10+02:00[Europe/Rome]", "2021-06-07T06:09:10.000Z"],
    ["2021-06-07T08:09Z[Etc/GMT+2][u-ca=iso8601]", "2021-06-07T08:09:00.000Z"],
    ["+10000-01-01T00:00Z", "+010000-01-01T00:00:00.000Z"],
    ["-0004-02-29", "-000004-02-29T00:00:00.000Z"],
    ["+275760-09-13T00:00:00Z", "+275760-09-13T00:00:00.000Z"],
  ])("reads %s", (text, iso) => expect(parse(t.date, `"${text}"`).toISOString()).toBe(iso));

  it.each([
    ...["+02:", "+2", "+02:60", "[UTC]", "Z[]", "Z[UTC", "Z[!UTC]", "Z[UTC]x", ",5Z", "Z\\u0000"].map(
      (end) => `2021-06-07T08:09${end}`,
    ),
    ...[
      "10000-01-01",
      "-000000-01-01",
      "+0010000-01-01",
      "+275760-09-13T00:00:00.001Z",
      "2021-06-07[UTC]",
      "2021-04-31",
    ],
  ])("refuses %s", (text) => expect(outcomeOf(t.dateIn("Z"), `"${text}"`)).toBe("InvalidFormat"));

  it("agrees with Date over all of its range", () => {
    const random = seededRandom(16);
    const dates = Array.from({ length: 2000 }, () => new Date(Math.round((2 * random.next() - 1) * 8.64e15)));
    expect(parse(t.array(t.date), JSON.stringify(dates))).toEqual(dates);
  });

  it.each(["9999-12-31T23:59:59.000-08:00", "9999-12-31T23:59:59.999-23:59", "0000-01-01T00:00:00.000+01:00"])(
    "writes %s back",
    (text) => expect(stringify(t.date, parse(t.date, `"${text}"`))).toBe(`"${text}"`),
  );

  it("names the form of .NET", () => {
    for (const text of ['"/Date(1623053350000)/"', '"\\/Date(1)\\/"'])
      expect(() => parse(t.date, text)).toThrow(/\.NET/);
  });

  it("reads base64 with line breaks", () => {
    expect(Buffer.from(parse(t.bytes, '"QUJD\\r\\nREVG\\n"')).toString()).toBe("ABCDEF");
    expect(parse(t.array(t.bytes), '["QQ=\\n=\\n","\\n"]')).toEqual([Uint8Array.of(65), new Uint8Array()]);
  });
});

it("advises a sequence for indented documents, and NDJSON for lines", () => {
  expect(() => parse(t.any, '{\n  "a": 1\n}\n{\n  "a": 2\n}')).toThrow(/run of documents with parseSequence/);
  expect(() => parse(t.any, '\n{"a":1}\n\n{"a":2}')).toThrow(/NDJSON/);
});

it("runs no check on a value that loses to a repeated key", () => {
  const Small = t.check(t.u8, { max: 5 });
  // Often enough for the core to learn the keys.
  for (let round = 0; round < 8; round++) {
    for (const [duplicateFieldBehavior, text] of [
      ["useLast", '{"a":9,"7":9,"a":8,"7":2,"a":1}'],
      ["useFirst", '{"a":1,"7":2,"a":9,"7":9}'],
    ]) {
      expect(parse(t.record(Small), text, { duplicateFieldBehavior })).toEqual({ a: 1, 7: 2 });
      expect([...parse(t.map(t.string, Small), text, { duplicateFieldBehavior })]).toEqual([
        ["a", 1],
        ["7", 2],
      ]);
    }
    expect(outcomeOf(t.record(Small), '{"a":1,"a":9}', { duplicateFieldBehavior: "useLast" })).toBe("CheckFailed");
    expect(outcomeOf(t.record(Small), '{"a":"","a":1}', { duplicateFieldBehavior: "useLast" })).toBe("UnexpectedToken");
  }
});
