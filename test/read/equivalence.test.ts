import { describe, expect, it } from "vitest";
import { JsonError, parse, parseFromSlice, t } from "zigjson";
import * as compat from "zigjson/compat";
import { describeWithData, listData, readData } from "../support/data.ts";
import { seededRandom } from "../support/random.ts";
import { expectIdentical, randomDocument, walk } from "./documents.ts";

const READERS = {
  "t.any": (input) => parse(t.any, input, { numbers: "double", duplicateFieldBehavior: "useLast" }),
  compat: (input) => compat.parse(input),
  "a walk of a Value": (input) => {
    const parsed = parseFromSlice(t.value, input, { duplicateFieldBehavior: "useLast" });
    try {
      return walk(parsed.value);
    } finally {
      parsed.deinit();
    }
  },
};

/** Long enough that compat does not leave it to JSON.parse. */
const PADDING = " ".repeat(4096);
const SUITE = "json-test-suite/test_parsing";

describe.each(Object.entries(READERS))("%s", (_, read) => {
  function expectAgreement(bytes, label) {
    const text = bytes.toString();
    const expected = JSON.parse(text);
    expectIdentical(read(bytes), expected, label);
    expectIdentical(read(text + PADDING), expected, label);
  }

  it("equals JSON.parse on random documents", () => {
    for (let seed = 0; seed < 600; seed++)
      expectAgreement(Buffer.from(randomDocument(seededRandom(seed))), `seed ${seed}`);
  });

  it("keeps raw lone surrogates of a string input", () => {
    const text = `{"\ud800":["z\udc01","${"x".repeat(80)}\ud83d"]}${PADDING}`;
    expectIdentical(read(text), JSON.parse(text));
  });

  describeWithData("on public data", () => {
    it("equals JSON.parse on the corpus", () => {
      for (const name of listData("corpus")) {
        const bytes = readData(`corpus/${name}`);
        expectIdentical(read(bytes), JSON.parse(bytes.toString()), name);
      }
    });

    it("equals JSON.parse on every y_ file", () => {
      const names = listData(SUITE, /^y_/);
      expect(names.length).toBeGreaterThan(90);
      for (const name of names) expectAgreement(readData(`${SUITE}/${name}`), name);
    });

    it("refuses every n_ file", () => {
      const names = listData(SUITE, /^n_/);
      expect(names.length).toBeGreaterThan(180);
      for (const name of names) {
        const bytes = readData(`${SUITE}/${name}`);
        expect(() => read(bytes), name).toThrow(JsonError);
        expect(() => read(bytes.toString()), name).toThrow(JsonError);
      }
    });
  });
});
