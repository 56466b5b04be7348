import { describe, expect, it } from "vitest";
import { safeParse, t, validate } from "zigjson";
import { Scanner } from "zigjson/stream";
import { describeWithData, listData, readData } from "../support/data.ts";
import { codeOf, errorOf } from "../support/errors.ts";
import { seededRandom } from "../support/random.ts";
import { bytesOf, chunkings, ENCODINGS, encode, inPieces, randomValue, scan, summaryOf } from "./support.ts";

/** The outcome, which must be the same however the input is split. */
function stableScan(input, options) {
  const whole = scan([input], options);
  for (const chunks of chunkings(input)) expect(scan(chunks, options)).toEqual(whole);
  return whole;
}

function fed(text, options) {
  const scanner = new Scanner(options);
  scanner.feedInput(text);
  return scanner;
}

describe("Scanner", () => {
  it("gives whole tokens", () => {
    expect(stableScan('\ufeff{"a": [true, false, null, -1.50e+3, "\\u00e9€😀\\udc01"], "": {}}')).toEqual({
      tokens: [
        "objectBegin",
        "string a",
        "arrayBegin",
        "true",
        "false",
        "null",
        "number -1.50e+3",
        "string é€😀\udc01",
        "arrayEnd",
        "string ",
        "objectBegin",
        "objectEnd",
        "objectEnd",
      ],
    });
  });

  it("asks for more input, and holds back a number until it has ended", () => {
    const scanner = fed("[12");
    expect(scanner.next()).toEqual({ type: "arrayBegin" });
    expect([scanner.peekNextTokenType(), scanner.next(), scanner.stackHeight]).toEqual(["number", undefined, 1]);
    scanner.feedInput("3]");
    expect([scanner.next(), scanner.next(), scanner.next()]).toEqual([
      { type: "number", value: "123" },
      { type: "arrayEnd" },
      undefined,
    ]);
    scanner.endInput();
    expect([scanner.next().type, scanner.next().type]).toEqual(["endOfDocument", "endOfDocument"]);
    expect(() => scanner.feedInput("1")).toThrow(TypeError);
  });

  it("skips a value across chunks", () => {
    const text = `[${JSON.stringify({ a: Array.from({ length: 300 }, (_, id) => ({ id, s: "]}" })) })},7]`;
    for (const size of [1, 100, text.length]) {
      const pieces = inPieces(text.slice(1), size);
      const scanner = fed("[");
      scanner.next();
      while (!scanner.skipValue()) scanner.feedInput(pieces.next().value);
      for (const piece of pieces) scanner.feedInput(piece);
      expect([scanner.stackHeight, scanner.next()]).toEqual([1, { type: "number", value: "7" }]);
      expect(codeOf(() => scanner.skipValue())).toBe("UnexpectedToken");
      expect(scanner.next().type).toBe("arrayEnd");
    }
  });

  it("gives the tokens of a long document, whatever else uses the core meanwhile", () => {
    const random = seededRandom(3);
    const value = [Array.from({ length: 600 }, () => randomValue(random)), "é".repeat(40_000), "x".repeat(70_000), 1];
    const text = JSON.stringify(value, undefined, 1);
    const tokensOf = (each) => {
      if (Array.isArray(each)) return [{ type: "arrayBegin" }, ...each.flatMap(tokensOf), { type: "arrayEnd" }];
      if (typeof each === "string" || typeof each === "number") return [{ type: typeof each, value: String(each) }];
      if (typeof each !== "object" || each === null) return [{ type: String(each) }];
      return [{ type: "objectBegin" }, ...Object.entries(each).flat().flatMap(tokensOf), { type: "objectEnd" }];
    };
    const expected = tokensOf(JSON.parse(text));
    const readAll = (reader) =>
      expected.map((_, index) => {
        if (index % 7 === 0) fed('{"other": [1]}').next();
        return reader.next();
      });
    expect(readAll(fed(text))).toEqual(expected);
    expect(safeParse(t.fromTokens({ parse: readAll }), text).value).toEqual(expected);
  });

  it.each([1, 2, 3])("counts a string against maxValueLen %i as parse does", (maxValueLen) => {
    for (const text of ['"ab"', '"abc"', '"é"', "false"]) {
      expect(stableScan(text, { maxValueLen }).error?.code).toBe(safeParse(t.any, text, { maxValueLen }).error?.code);
    }
  });

  it("throws at a fault without waiting for the end, and again at each later read", () => {
    const scanner = fed("[1,]");
    const error = errorOf(() => scanner.skipValue());
    expect(error.message).toMatch(/trailing comma/);
    expect(errorOf(() => scanner.next())).toBe(error);
  });

  it.each([
    "",
    "{'a':1}",
    '{"a" 1}',
    '{"a":1,}',
    "[1}",
    "[1 // c\n]",
    "[-]",
    "[1,-01]",
    '{"a":00}',
    "01",
    "[1.e3]",
    "[True]",
    '["\\x"]',
    '{"é\t":1}',
    '["a',
    "[NaN]",
    "1 2",
    "\n“a”",
  ])("gives the error of parse for %j", (text) => {
    const { frame, ...error } = summaryOf(safeParse(t.any, text).error);
    expect(stableScan(text).error).toMatchObject(error);
  });

  it("takes options", () => {
    expect(
      stableScan("[NaN,/**/-Infinity,] x", { jsonc: true, nonFiniteNumbers: true, allowTrailingData: true }),
    ).toEqual({
      tokens: ["arrayBegin", "number NaN", "number -Infinity", "arrayEnd"],
    });
    expect(stableScan("[[[]]]", { maxDepth: 2 }).error).toMatchObject({ code: "TooDeep", offset: 2 });
    expect(stableScan('[false,"abc",123,1234]', { maxValueLen: 3 }).error).toMatchObject({
      code: "ValueTooLong",
      path: [3],
    });
    expect(() => new Scanner({ numbers: "double" })).toThrow(TypeError);
  });

  it.each(ENCODINGS)("reads %s", (encoding) => {
    expect(stableScan(encode('"😀"', encoding))).toEqual({ tokens: ["string 😀"] });
  });

  it("refuses bytes that are not UTF-8", () => {
    expect(stableScan(Uint8Array.of(...bytesOf('["a'), 0xe9, ...bytesOf('"]'))).error.code).toBe("InvalidUtf8");
  });
});

describeWithData("Scanner on JSONTestSuite", () => {
  it("accepts what validate does", () => {
    const names = listData("json-test-suite/test_parsing");
    expect(names.length).toBeGreaterThan(300);
    for (const name of names) {
      const bytes = readData(`json-test-suite/test_parsing/${name}`);
      const isAccepted = scan(inPieces(bytes, 3)).error === undefined;
      expect(isAccepted, name).toBe(name.startsWith("i_") ? validate(bytes) : name.startsWith("y_"));
    }
  });
});
