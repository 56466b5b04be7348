import { describe, expect, it } from "vitest";
import { parse, safeParse, stringify, t } from "zigjson";
import { describeWithData, readData } from "../support/data.ts";
import { codeOf, outcomeOf } from "../support/errors.ts";

const TYPES = {
  email: t.email,
  uuid: t.uuid,
  uri: t.url,
  hostname: t.hostname,
  ipv4: t.ipv4,
  ipv6: t.ipv6,
  date: t.isoDate,
  time: t.isoTime,
  "date-time": t.isoDateTime,
  duration: t.isoDuration,
};

/** docs/reference/types.md says why: the rules of IDNA for what a punycode label may decode to are not applied. */
const isPunycode = (format, text) => format === "hostname" && /^xn--/i.test(text);

/** ISO 8601 allows these, and Java or Temporal writes them. Only RFC 3339 does not. */
const ISO_DURATIONS = ["PT0.5S", "PT1H2S", "P1Y2D", "P1Y2W", "P0Y1W", "P1WT1H", "-P1D", "P-1D"];
const isIsoDuration = (format, text) => format === "duration" && ISO_DURATIONS.includes(text);

describeWithData("the JSON Schema suite", () => {
  it.each(Object.entries(TYPES))("%s", (format, type) => {
    const groups = JSON.parse(readData(`json-schema-suite/formats/${format}.json`).toString());
    const cases = groups.flatMap(({ tests }) => tests).filter(({ data }) => typeof data === "string");
    expect(cases.length).toBeGreaterThan(10);
    for (const { data, valid } of cases) {
      expect(outcomeOf(type, JSON.stringify(data)), data).toBe(
        valid || isPunycode(format, data) || isIsoDuration(format, data) ? data : "InvalidFormat",
      );
    }
  });
});

describe.each(Object.entries(TYPES))("%s", (_, type) => {
  it("gives a verdict on megabytes that nearly match", () => {
    for (const [head, unit, tail] of [
      ["", "a.", "@"],
      ["a://", "a", " "],
      ["a://", ":", "@["],
      ["a:", "/", "#%"],
      ["P", "1", "x"],
      ["00:00:00.", "0", "x"],
      ['"', "\\a", '"@a'],
    ]) {
      expect(outcomeOf(type, JSON.stringify(head + unit.repeat(2_000_000) + tail))).toBe("InvalidFormat");
    }
  });

  it("is not written when it is wrong, and takes no other kind of value", () => {
    expect(codeOf(() => stringify(type, "?"))).toBe("InvalidValue");
    expect(outcomeOf(type, "1")).toBe("UnexpectedToken");
  });
});

it("works as a key, an arm and under a check", () => {
  expect(parse(t.map(t.ipv4, t.u8), '{"1.2.3.4":5}')).toEqual(new Map([["1.2.3.4", 5]]));
  const Host = t.union([t.custom(t.ipv4, { parse: () => "address" }), t.hostname]);
  expect(parse(t.array(Host), '["1.2.3.4","a.b"]')).toEqual(["address", "a.b"]);
  const Short = t.check(t.email, { maxLength: 5, message: "Give a short address" });
  for (const text of ['"x"', '"abc@d.e"'])
    expect(safeParse(Short, text).error.issues[0].message).toBe("Give a short address");
  expect([outcomeOf(Short, '"x"'), outcomeOf(Short, '"a@b"')]).toEqual(["InvalidFormat", "a@b"]);
});
