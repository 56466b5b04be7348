import { describe, expect, it } from "vitest";
import { parse, t } from "zigjson";
import { outcomeOf } from "../support/errors.ts";
import { seededRandom } from "../support/random.ts";

describe("strings", () => {
  it.each(["\\n", "\\u0000", "\\u00ed", "\\ud83d\\ude00", "\\udc01", "\\\\", "é", "€", "😀", "\ufeff", "\x7f"])(
    "keeps %j at every place in a vector",
    (piece) => {
      const texts = Array.from({ length: 50 }, (_, at) => `"${"a".repeat(at)}${piece}${"b".repeat(at % 19)}"`);
      const document = `[${texts},${texts.map((text) => text.replace('"', '"я'))}]`;
      expect(parse(t.array(t.string), document)).toEqual(JSON.parse(document));
      expect(parse(t.array(t.string), Buffer.from(document))).toEqual(JSON.parse(document));
    },
  );

  it("keeps half an emoji, escaped or raw, in values and keys", () => {
    for (const text of ['"z\\udc01"', '"z\udc01"', '"\ud83d\\ude00"', '"\\ud83d\ude00"', '"\ude00\ud83d"']) {
      const value = JSON.parse(text);
      expect(parse(t.string, text)).toBe(value);
      expect(parse(t.enum([value]), text)).toBe(value);
      expect(parse(t.struct({ [value]: t.u8 }), `{${text}:1}`)).toEqual({ [value]: 1 });
    }
  });

  it("keeps a mark inside a value", () => {
    for (const text of ['["\\ufeffa"]', '["\ufeffa"]']) {
      expect(parse(t.array(t.string), Buffer.from(text))).toEqual(["\ufeffa"]);
    }
  });

  it("takes substrings of any length from the pools", () => {
    const random = seededRandom(2);
    const lengths = [0, 1, 15, 16, 17, 8000, 16_382, 16_383, 16_384, 16_385, 70_000];
    const strings = Array.from({ length: 120 }, () => random.pick(["a", "é", "\n", "😀"]).repeat(random.pick(lengths)));
    const found = parse(t.array(t.string), JSON.stringify(strings));
    expect(strings.findIndex((string, index) => string !== found[index])).toBe(-1);
  });

  it.each(["c0 80", "e0 9f bf", "ed a0 80", "f0 8f bf bf", "f4 90 80 80", "f5 80 80 80", "80", "e2 82", "ff"])(
    "refuses the bytes %s wherever a string can be",
    (hex) => {
      const around = (before, after) =>
        Buffer.concat([Buffer.from(before), Buffer.from(hex.replaceAll(" ", ""), "hex"), Buffer.from(after)]);
      const lenient = t.struct({}, { unknownFields: "ignore" });
      for (let length = 0; length < 34; length++) {
        const lead = (length % 2 === 0 ? "a" : "é").repeat(length);
        for (const type of [t.string, t.any, t.raw, t.date, t.enum(["a"]), t.u8]) {
          expect(outcomeOf(type, around(`"${lead}`, '"'))).toBe("InvalidUtf8");
        }
        expect(outcomeOf(lenient, around(`{"${lead}`, '":1}'))).toBe("InvalidUtf8");
        expect(outcomeOf(lenient, around(`{"a":["${lead}`, '"]}'))).toBe("InvalidUtf8");
      }
    },
  );
});

describe("dates", () => {
  it.each([
    ["2001-02-03T04:05:06.5+05:30", "2001-02-02T22:35:06.500Z"],
    ["2001-02-03 04:05:06z", "2001-02-03T04:05:06.000Z"],
    ["2001-02-03t04:05:06.9999999-00:00", "2001-02-03T04:05:06.999Z"],
    ["2000-02-29", "2000-02-29T00:00:00.000Z"],
    ["0000-01-01", "0000-01-01T00:00:00.000Z"],
    ["9999-12-31T23:59:59-23:59", "+010000-01-01T23:58:59.000Z"],
  ])("reads %s", (text, iso) => expect(parse(t.date, `"${text}"`).toISOString()).toBe(iso));

  it.each([
    ...["2001-02-30", "1900-02-29", "2001-13-01", "2001-00-01", "2001-2-3", "", "2001-02-03T", "2001-02-03Z"],
    ...["04:05:06", "24:00:00Z", "23:59:60Z", "04Z", "04:05:06.Z", "04:05:06+053", "04:05:06+24:00"].map(
      (time) => `2001-02-03T${time}`,
    ),
  ])("refuses %j", (text) => expect(outcomeOf(t.date, `"${text}"`)).toBe("InvalidFormat"));

  it("coerces nothing", () => {
    expect(["null", "0"].map((text) => outcomeOf(t.date, text))).toEqual(["UnexpectedToken", "UnexpectedToken"]);
  });

  it("lets t.dateIn supply a missing offset, and no other", () => {
    const local = t.dateIn("+02:00");
    expect(parse(local, '"2001-02-03T04:05:06"')).toEqual(new Date("2001-02-03T02:05:06Z"));
    expect(parse(local, '"2001-02-03T04:05:06Z"')).toEqual(new Date("2001-02-03T04:05:06Z"));
  });

  it("agrees with Date over ten thousand years", () => {
    const random = seededRandom(3);
    const dates = Array.from({ length: 3000 }, () => new Date(random.below(3.15e14) - 6.2e13));
    expect(parse(t.array(t.date), JSON.stringify(dates))).toEqual(dates);
  });
});

describe("bytes", () => {
  it("reads both alphabets, padded or not, into buffers of their own", () => {
    const random = seededRandom(4);
    for (let length = 0; length < 70; length++) {
      const bytes = Uint8Array.from({ length }, () => random.below(256));
      const [standard, urlSafe] = ["base64", "base64url"].map((name) => Buffer.from(bytes).toString(name));
      const text = JSON.stringify([standard, urlSafe, standard.replaceAll("=", "")]).replaceAll("/", "\\/");
      const found = parse(t.array(t.bytes), text);
      expect(found).toStrictEqual([bytes, bytes, bytes]);
      expect(found[0].buffer.byteLength).toBe(length);
    }
  });

  it.each(["A", "AA=", "A===", "====", "AA==AA==", "AA A", "AAA\\t", "AAé"])("refuses %j", (text) =>
    expect(outcomeOf(t.bytes, `"${text}"`)).toBe("InvalidFormat"),
  );
});
