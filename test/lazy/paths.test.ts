import { describe, expect, it } from "vitest";
import { extractAt, getArray, getBool, getFloat, getInt, getObject, getString, jsonPath, t } from "zigjson";
import { expectIdentical, randomDocument } from "../read/documents.ts";
import { codeOf, errorOf } from "../support/errors.ts";
import { seededRandom } from "../support/random.ts";
import { lazy } from "./lazy.ts";

const TEXT = '{"items":[{"id":7,"extra":true}],"a.b":{"$type":"x"},"none":null}';

describe.each([
  ["an input", (text) => text],
  ["a Value", (text) => lazy(text)],
])("extractAt from %s", (_, from) => {
  it("follows every spelling of a path", () => {
    for (const path of [["items", 0, "id"], "items[0].id", "$.items[0].id", '["items"][0]["id"]']) {
      expect(extractAt(t.u8, from(TEXT), path)).toBe(7);
    }
    expect(extractAt(t.string, from(TEXT), '["a.b"].$type')).toBe("x");
    for (const path of ["", "$", []]) expect(extractAt(t.raw, from(TEXT), path)).toBe(TEXT);
  });

  it("gives undefined for a missing path", () => {
    for (const path of [
      "nope",
      "items[1]",
      "items.0",
      "none.a",
      "items[0].id[0]",
      "items[4294967296]",
      "constructor",
    ]) {
      expect(extractAt(t.any, from(TEXT), path), path).toBeUndefined();
    }
  });

  it("refuses a malformed path", () => {
    // biome-ignore lint/suspicious/noSparseArray: a hole is no step
    for (const path of ["a..b", ".a", "a.", "a[", "a[-1]", "a[01]", "a[0]b", 'a["\\x"]', [-1], [0.5], [null], [, 0]]) {
      expect(codeOf(() => extractAt(t.any, from(TEXT), path))).toBe("InvalidPath");
    }
    expect(() => extractAt(t.any, from(TEXT), 0)).toThrow(TypeError);
  });

  it("ignores unknown fields unless told not to, and refuses a mismatch", () => {
    const Item = t.struct({ id: t.u8 });
    for (const options of [undefined, {}, { ignoreUnknownFields: undefined }]) {
      expect(extractAt(Item, from(TEXT), "items[0]", options)).toEqual({ id: 7 });
    }
    expect(errorOf(() => extractAt(Item, from(TEXT), "items[0]", { ignoreUnknownFields: false }))).toMatchObject({
      code: "UnknownField",
      path: ["items", 0, "extra"],
      offset: TEXT.indexOf('"extra"'),
    });
    expect(codeOf(() => extractAt(t.string, from(TEXT), "none"))).toBe("UnexpectedToken");
    expect(() => extractAt(Item, from(TEXT), "nope", true)).toThrow(TypeError);
  });

  it("settles a repeated key on the way", () => {
    const read = (duplicateFieldBehavior) =>
      extractAt(t.u8, from('{"a":{"b":1},"a":{"b":2}}'), "a.b", { duplicateFieldBehavior });
    expect([read("useFirst"), read("useLast"), codeOf(read)]).toEqual([1, 2, "DuplicateField"]);
  });

  it("finds what JSON.parse has at random paths", () => {
    const options = { numbers: "double", duplicateFieldBehavior: "useLast" };
    for (let seed = 0; seed < 500; seed++) {
      const random = seededRandom(seed);
      const text = randomDocument(random);
      const path = [];
      let expected = JSON.parse(text);
      while (typeof expected === "object" && expected !== null && random.chance(0.9)) {
        const key = random.pick(Object.keys(expected)) ?? "9";
        path.push(Array.isArray(expected) ? Number(key) : key);
        expected = expected[key];
      }
      expectIdentical(extractAt(t.any, from(text), path, options), expected, `seed ${seed}`);
    }
  });
});

it("extractAt checks the whole of an input", () => {
  for (const path of ["a", "missing"]) {
    expect(codeOf(() => extractAt(t.u8, '{"a":1,"b":[1,]}', path))).toBe("SyntaxError");
    expect(codeOf(() => extractAt(t.u8, '{"a":1} 2', path))).toBe("TrailingData");
    expect(codeOf(() => extractAt(t.u8, Buffer.from('{"a":1,"b":"\xff"}', "latin1"), path))).toBe("InvalidUtf8");
  }
});

it("jsonPath throws for a missing path", () => {
  const value = lazy(TEXT);
  expect(jsonPath(t.u8, value, "items[0].id")).toBe(7);
  const codes = ["items[0].di", "items[1]", "none.a"].map((path) => codeOf(() => jsonPath(t.any, value, path)));
  expect(codes).toEqual(["InvalidKey", "OutOfBounds", "UnexpectedToken"]);
  expect(jsonPath(t.u8, lazy('{"a":1,"a":2}'), "a", { duplicateFieldBehavior: "useLast" })).toBe(2);
});

it("each getter gives its own kind, and undefined for any other", () => {
  const value = lazy(
    '{"s":"\\u00e9","i":-3,"u":18446744073709551615,"big":18446744073709551616,"f":1.5,"huge":1e999,"b":false,"a":[1],"o":{},"n":null}',
  );
  const found = (get) =>
    Object.fromEntries(
      [...value.keys(), "missing"].map((key) => [key, get(value, key)]).filter(([, each]) => each !== undefined),
    );
  expect(found(getString)).toEqual({ s: "é" });
  expect(found(getInt)).toEqual({ i: -3, u: 2n ** 64n - 1n });
  expect(found(getFloat)).toEqual({ i: -3, u: 2 ** 64, big: 2 ** 64, f: 1.5 });
  expect(found(getBool)).toEqual({ b: false });
  expect([Object.keys(found(getArray)), Object.keys(found(getObject))]).toEqual([["a"], ["o"]]);
  expect(() => getString({ s: "x" }, "s")).toThrow(TypeError);
});
