import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { parse, parseFromSlice, parseFromValue, t, Value } from "zigjson";
import { codeOf, errorOf } from "../support/errors.ts";
import { lazy } from "./lazy.ts";

const members = (count) => Array.from({ length: count }, (_, index) => `"k${index}":${index}`).join();

it("divides kinds as std.json does", () => {
  const kinds = {
    null: ["null"],
    bool: ["true", "false"],
    integer: ["0", "-7", "9223372036854775807", "-9223372036854775808"],
    float: ["-0", "1.0", "1e2", "1e-999"],
    numberString: ["9223372036854775808", "-9223372036854775809", "1e999", "1".repeat(400)],
    string: ['""'],
    array: ["[]"],
    object: ["{}"],
  };
  for (const [kind, texts] of Object.entries(kinds)) for (const text of texts) expect(lazy(text).kind, text).toBe(kind);
  expect([...lazy("[NaN,-Infinity]", { nonFiniteNumbers: true })].map(({ kind }) => kind)).toEqual(["float", "float"]);
});

describe("get and index", () => {
  const value = lazy('{"users": [{"name": "Ann"},\n {"n\\u0061me": "Bo", "é": 1, "\\"": 2, "\\\\n": 3}], "": 4}');

  it("chain, and compare keys after unescaping", () => {
    const second = value.get("users").index(1);
    expect(second.get("name").unpack(t.string)).toBe("Bo");
    expect(["é", '"', "\\n"].map((key) => second.get(key).raw())).toEqual(["1", "2", "3"]);
    expect(value.get("").raw()).toBe("4");
    expect(["\n", "n\\u0061me", "toString", "__proto__"].map((key) => second.has(key))).toEqual([
      false,
      false,
      false,
      false,
    ]);
    expect(lazy('{"é":1}').has("\u00c3\u00a9")).toBe(false);
  });

  it("say where they fail", () => {
    const users = value.get("users");
    const error = errorOf(() => users.index(1).get("nme"));
    expect(error).toMatchObject({ code: "InvalidKey", path: ["users", 1, "nme"], line: 2, column: 2 });
    expect(error.message).toContain('did you mean "name"?');
    for (const index of [2, -1, 0.5, Number.NaN, Infinity])
      expect(codeOf(() => users.index(index))).toBe("OutOfBounds");
    expect(errorOf(() => users.get("a"))).toMatchObject({ code: "UnexpectedToken", path: ["users"] });
    expect(codeOf(() => value.index(0))).toBe("UnexpectedToken");
    expect(codeOf(() => value.get("").length)).toBe("UnexpectedToken");
    expect(() => users.index("0")).toThrow(TypeError);
    expect(() => value.get(0)).toThrow(TypeError);
    expect(users.has("length")).toBe(false);
  });

  it.each([0, 1, 63, 64, 65, 500])("reach all of %i children and no more", (count) => {
    const indexes = Array.from({ length: count }, (_, index) => index);
    const array = lazy(JSON.stringify(indexes.map((index) => [index])));
    expect(indexes.map((index) => array.index(index).index(0).toJSON())).toEqual(indexes);
    expect([...array].map((element) => element.index(0).toJSON())).toEqual(indexes);
    expect(codeOf(() => array.index(array.length))).toBe("OutOfBounds");
    const object = lazy(`{${members(count)}}`);
    expect(indexes.map((index) => object.get(`k${index}`).toJSON())).toEqual(indexes);
    expect([...object.entries()].map(([key, each]) => [key, each.toJSON()])).toEqual(
      indexes.map((at) => [`k${at}`, at]),
    );
    expect([object.length, object.has(`k${count}`)]).toEqual([count, false]);
  });
});

describe.each([1, 40, 100])("a repeat among %i keys", (count) => {
  it.each(['"k0"', '"\\u006b0"'])("spelt %s is settled by the option", (spelling) => {
    const text = `[{${members(count)},${spelling}:"last"}]`;
    for (const read of [(o) => o.get("k0"), (o) => o.keys(), (o) => o.length, (o) => o.toJSON()]) {
      expect(errorOf(() => read(lazy(text).index(0)))).toMatchObject({ code: "DuplicateField", path: [0, "k0"] });
    }
    const [first, last] = ["useFirst", "useLast"].map((how) => lazy(text, { duplicateFieldBehavior: how }).index(0));
    expect([first.get("k0").raw(), last.get("k0").raw(), last.length]).toEqual(["0", '"last"', count]);
    expect([first.toJSON().k0, last.toJSON().k0]).toEqual([0, "last"]);
    expect(lazy(text).unpack(t.value, { duplicateFieldBehavior: "useLast" }).index(0).get("k0").raw()).toBe('"last"');
  });
});

describe("unpack", () => {
  it("takes options, and gives lazy parts", () => {
    const Post = t.struct({ id: t.u64, embed: t.value });
    const options = { fieldAliases: { id: "ID" }, ignoreUnknownFields: true };
    const post = parseFromValue(Post, lazy('[{"ID":18446744073709551615,"x":0,"embed":{"a":[1]}}]').index(0), options);
    expect([post.id, post.embed.get("a").raw()]).toEqual([2n ** 64n - 1n, "[1]"]);
    expect(() => parseFromValue(Post, { id: 1 })).toThrow(TypeError);
  });

  it("inherits what the parse was told of the text, as it was then", () => {
    const options = { numbers: "string", nonFiniteNumbers: true };
    const value = lazy("[1.50]", options);
    options.numbers = "double";
    expect(value.toJSON()).toEqual(["1.50"]);
    expect(value.unpack(t.any, { numbers: undefined })).toEqual(["1.50"]);
    expect(value.unpack(t.any, { numbers: "exact" })).toEqual([1.5]);
    expect(lazy("[NaN]", options).index(0).unpack(t.f64)).toBeNaN();
    expect(lazy("[".repeat(1500) + "]".repeat(1500), { maxDepth: 1500 }).toJSON()).toHaveLength(1);
    expect(() => value.unpack(t.any, "exact")).toThrow(TypeError);
  });

  it.each(["\n", "\r\n", "\r", ""])("fails as parsing the whole would, with lines that end in %j", (ending) => {
    const Row = t.struct({ name: t.string, size: t.u8 });
    for (const bad of [0, 1, 150, 151, 299]) {
      const rows = Array.from(
        { length: 300 },
        (_, at) => `"r${at}":${ending}{"name":"é😀\ufeff",${ending}"size":${at === bad ? 256 : 1}}`,
      );
      const text = `{${rows.join(`,${ending}`)}}`;
      const whole = errorOf(() => parse(t.record(Row), text));
      const error = errorOf(() => lazy(text).get(`r${bad}`).unpack(Row));
      expect([error.message, error.offset, error.frame()]).toEqual([whole.message, whole.offset, whole.frame()]);
    }
  });

  it("keeps the cause of a hook's failure", () => {
    const cause = new Error("no");
    const Failing = t.custom(t.u8, {
      parse: () => {
        throw cause;
      },
    });
    expect(errorOf(() => lazy("[0, 1]").index(1).unpack(Failing))).toMatchObject({
      code: "HookFailed",
      path: [1],
      offset: 4,
      cause,
    });
  });
});

describe("unpackInto", () => {
  it("fills the start of a typed array", () => {
    const target = new Float32Array([9, 9, 9]);
    expect([lazy("[1.5, 2]").unpackInto(target), ...target]).toEqual([2, 1.5, 2, 9]);
    const longs = new BigUint64Array(1);
    expect([lazy("[18446744073709551615]").unpackInto(longs), longs[0]]).toEqual([1, 2n ** 64n - 1n]);
    const bytes = Buffer.alloc(8);
    expect(bytes.toString("utf8", 0, lazy('"\\u00e9😀"').unpackInto(bytes))).toBe("é😀");
  });

  it("leaves the target alone when the value does not fit", () => {
    const target = new Uint8Array(2);
    const cases = {
      "[1,2,3]": "LengthMismatch",
      '"abc"': "LengthMismatch",
      "[1,256]": "Overflow",
      "{}": "UnexpectedToken",
      '"\\ud800"': "InvalidUtf8",
    };
    for (const [text, code] of Object.entries(cases)) expect(codeOf(() => lazy(text).unpackInto(target))).toBe(code);
    expect([...target]).toEqual([0, 0]);
    expect(codeOf(() => lazy("[256]").unpackInto(new Uint8ClampedArray(1)))).toBe("Overflow");
    for (const wrong of [[], undefined, new DataView(new ArrayBuffer(1))])
      expect(() => lazy("[]").unpackInto(wrong)).toThrow(TypeError);
  });
});

it("shows itself readably and safely", () => {
  const parsed = parseFromSlice(t.value, '{\n  "a": "\u202e\u009b"\n}');
  expect(inspect(parsed.value)).toBe('Value <object> { "a": "\\u202e\\u009b" }');
  expect(inspect(lazy(`"${"x".repeat(999)}"`)).length).toBeLessThan(250);
  expect(JSON.stringify({ inner: lazy("[1, 2]") })).toBe('{"inner":[1,2]}');
  parsed.deinit();
  expect(inspect(parsed.value)).toBe("Value <freed>");
  expect(() => new Value()).toThrow(TypeError);
});
