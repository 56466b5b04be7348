// What the JavaScript heap holds once the collector has run.

import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, it } from "vitest";
import { parse, safeParse, stringify, t } from "zigjson";

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");

function heldBytes() {
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** In megabytes. `work` returns what it keeps. */
function growthBy(work) {
  const before = heldBytes();
  const kept = work();
  return { megabytes: (heldBytes() - before) / 2 ** 20, kept };
}

const HOLDERS = {
  "a test": (held) => t.check(t.int, { test: () => held.length > 0 }),
  "a hook": (held) => t.custom(t.int, { parse: (value) => value + held[0], stringify: (value) => value }),
  "a default": (held) => t.field(t.int, { default: () => held[0] }),
  "a recursive type": (held) => t.recursive(() => (held.length > 0 ? t.int : t.u8)),
};

it.each(Object.entries(HOLDERS))("collects a type with all that %s closes over", (_, holding) => {
  const { megabytes } = growthBy(() => {
    for (let count = 0; count < 1000; count++) {
      const part = holding(new Array(12_500).fill(0));
      const Whole = t.struct({ part, more: t.array(t.union([part, t.string])) });
      stringify(Whole, parse(Whole, '{"part":1,"more":[2]}'));
      parse(part, "1");
      expect(safeParse(Whole, '{"more":[null]}', { allErrors: true, fieldAliases: { part: "p" } }).error).toBeDefined();
    }
  });
  expect(megabytes).toBeLessThan(5);
});

it.each([
  ["bytes", (text) => Buffer.from(text)],
  ["a string", (text) => Buffer.from(text).toString()],
])("keeps only an excerpt of %s in an error", (_, inputOf) => {
  const Texts = t.array(t.check(t.string, { maxLength: 600_000, pattern: /^a/ }));
  const { megabytes, kept } = growthBy(() =>
    Array.from({ length: 200 }, (_, index) => {
      const input = inputOf(`["${"a".repeat(500_000)}",${["1", '"b"', "x"][index % 3]}]`);
      try {
        return index % 2 === 0 ? safeParse(Texts, input).error : parse(Texts, input);
      } catch (error) {
        return error;
      }
    }),
  );
  expect(new Set(kept.map(({ code }) => code))).toEqual(new Set(["UnexpectedToken", "CheckFailed", "SyntaxError"]));
  expect(megabytes).toBeLessThan(5);
});
