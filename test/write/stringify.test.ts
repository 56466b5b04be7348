import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { JsonNumber, parse, parseFromSlice, stringify, stringifyToBytes, t } from "zigjson";
import { codeOf, errorOf } from "../support/errors.ts";

describe("structs", () => {
  const Pair = t.struct({ a: t.optional(t.u8), b: t.optional(t.u8) });

  it("leave out what is missing or undeclared", () => {
    expect(stringify(Pair, { b: 2 })).toBe('{"b":2}');
    expect(stringify(Pair, { a: undefined, secret: 1 })).toBe("{}");
    expect(stringify(Pair, { b: 2, a: 1 })).toBe('{"a":1,"b":2}');
    expect(stringify(t.struct({ a: t.optional(t.field(t.u8, { default: 1 })) }), {})).toBe("{}");
  });

  it("find a field that is inherited or not enumerable, and call no getter of another name", () => {
    const hidden = Object.defineProperty({ a: 1 }, "b", { value: 2 });
    const inheriting = Object.assign(Object.create({ b: 2 }), { a: 1 });
    const guarded = Object.defineProperty({ a: 1, b: 2 }, "c", { enumerable: true, get: () => expect.unreachable() });
    class Lazy {
      a = 1;
      get b() {
        return 2;
      }
    }
    for (const value of [hidden, inheriting, guarded, new Lazy()]) expect(stringify(Pair, value)).toBe('{"a":1,"b":2}');
  });

  it("find an optional field that only a proxy's trap supplies", () => {
    const withDefaults = new Proxy({ a: 1 }, { get: (target, key) => (key === "b" ? 7 : target[key]) });
    expect(stringify(Pair, withDefaults)).toBe('{"a":1,"b":7}');
  });

  it("run each getter once, after the fields before it are written", () => {
    const log = [];
    const Noted = t.custom(t.u8, { parse: (n) => n, stringify: (n) => log.push("written") && n });
    const getter = { enumerable: true, get: () => log.push("read") };
    for (const enumerable of [true, false]) {
      log.length = 0;
      const value = Object.defineProperties({}, { a: { value: 1, enumerable }, b: getter });
      expect(stringify(t.struct({ a: Noted, b: t.u8 }), value)).toBe('{"a":1,"b":2}');
      expect(log).toEqual(["written", "read"]);
    }
  });

  it("reach the default depth through a union, whatever the order of the properties", () => {
    const Chain = t.recursive(() => t.union([t.u8, t.struct({ z: t.u8, a: Chain })]));
    const Tagged = t.recursive(() =>
      t.discriminated("k", { end: t.struct({}), more: t.struct({ z: t.u8, a: Tagged }) }),
    );
    let [chain, tagged] = [0, { k: "end" }];
    for (let depth = 1; depth < 1024; depth++)
      [chain, tagged] = [
        { a: chain, z: 1 },
        { a: tagged, z: 1, k: "more" },
      ];
    expect(stringify(Chain, chain)).toBe(`${'{"z":1,"a":'.repeat(1023)}0${"}".repeat(1023)}`);
    expect(stringify(Tagged, tagged)).toBe(`${'{"k":"more","z":1,"a":'.repeat(1023)}{"k":"end"}${"}".repeat(1023)}`);
  });

  it("miss a required field before, between and after optional ones", () => {
    const Row = t.struct({ a: t.u8, b: t.optional(t.u8), c: t.u8, d: t.optional(t.u8), e: t.u8 });
    for (const name of ["a", "c", "e"]) {
      const { [name]: _, ...rest } = { a: 1, c: 3, e: 5 };
      expect(errorOf(() => stringify(Row, rest))).toMatchObject({ code: "InvalidValue", path: [name] });
    }
  });

  it("refuse a container, whose content would be lost, but take an instance of a class", () => {
    for (const value of [new Map([["a", 1]]), Promise.resolve({ a: 1 }), new Date(0), new Uint8Array(1)]) {
      expect(errorOf(() => stringify(t.array(Pair), [value]))).toMatchObject({ code: "InvalidValue", path: [0] });
    }
    class Row {
      a = 1;
      [Symbol.toStringTag] = "Row";
    }
    expect(stringify(Pair, new Row())).toBe('{"a":1}');
  });

  it("write the key that rename, name, writeAs and aliases give", () => {
    const type = t.struct(
      { userId: t.u8, mime: t.field(t.u8, { name: "content-type" }), old: t.field(t.u8, { writeAs: "new" }) },
      { rename: "snake_case" },
    );
    const value = { userId: 1, mime: 2, old: 3 };
    expect(stringify(type, value)).toBe('{"user_id":1,"content-type":2,"new":3}');
    expect(stringify(type, value, { fieldAliases: { old: ["x", "y"] } })).toBe('{"user_id":1,"content-type":2,"x":3}');
    expect(stringify(t.withAliases(type, { userId: "u" }), value)).toBe('{"u":1,"content-type":2,"new":3}');
    expect(codeOf(() => stringify(type, value, { fieldAliases: { nope: "x" } }))).toBe("InvalidAlias");
  });

  it("take fields named like Object's members only from own properties", () => {
    const type = t.struct({ valueOf: t.optional(t.u8), ["__proto__"]: t.optional(t.any) });
    expect(stringify(type, {})).toBe("{}");
    const text = '{"valueOf":3,"__proto__":{"vip":true}}';
    expect(stringify(type, JSON.parse(text))).toBe(text);
  });

  it("read the getters of a class", () => {
    class Point {
      get a() {
        return 1;
      }
    }
    expect(stringify(Pair, new Point())).toBe('{"a":1}');
  });

  it("write kept fields, unless one would repeat a key", () => {
    const type = t.struct({ id: t.field(t.u8, { name: "ID" }) }, { unknownFields: "keep" });
    expect(stringify(type, { more: [1n], id: 1 })).toBe('{"ID":1,"more":[1]}');
    expect(errorOf(() => stringify(type, { id: 1, ID: 2 }))).toMatchObject({ code: "InvalidValue", path: ["ID"] });
  });

  it("may have very many fields", () => {
    const value = Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`f${index}`, index]));
    const type = t.struct(Object.fromEntries(Object.keys(value).map((name) => [name, t.u16])));
    expect(stringify(type, value)).toBe(JSON.stringify(value));
  });
});

describe("options", () => {
  it("emitNullOptionalFields drops only the nulls that may be missing", () => {
    const nullable = t.nullable(t.u8);
    const type = t.struct({ a: t.nullish(t.u8), b: nullable, c: t.field(nullable, { default: 1 }) });
    const value = { a: null, b: null, c: null };
    expect(stringify(type, value)).toBe('{"a":null,"b":null,"c":null}');
    expect(stringify(type, value, { emitNullOptionalFields: false })).toBe('{"b":null,"c":null}');
  });

  it("omitDefaults compares deeply", () => {
    const type = t.struct({ tags: t.field(t.array(t.string), { default: ["x"] }), n: t.field(t.f64, { default: 0 }) });
    expect(stringify(type, { tags: ["x"], n: 0 }, { omitDefaults: true })).toBe("{}");
    expect(stringify(type, { tags: ["y"], n: -0 }, { omitDefaults: true })).toBe('{"tags":["y"],"n":-0}');
  });

  it("omitDefaults ends when a default holds its own field", () => {
    const Link = t.struct({ next: t.field(t.nullable(t.recursive(() => Link)), { default: { next: null } }) });
    const value = { next: { next: { next: null } } };
    expect(parse(Link, stringify(Link, value, { omitDefaults: true }))).toEqual(value);
  });

  it("escapeUnicode and escapeHtml reach keys and raw text", () => {
    const type = t.record(t.raw);
    const value = { "é<": '"😀</script>&\u2028"' };
    expect(stringify(type, value, { escapeHtml: true })).toBe('{"é\\u003c":"😀\\u003c/script\\u003e\\u0026\\u2028"}');
    expect(stringify(type, value, { escapeUnicode: true })).toBe('{"\\u00e9<":"\\ud83d\\ude00</script>&\\u2028"}');
  });

  it("emitNonportableNumbersAsStrings quotes the integers outside the safe range, once", () => {
    const type = t.tuple([t.i64, t.i64, t.quoted(t.u64), t.any, t.numberString, t.map(t.u64, t.f64)]);
    const big = 2n ** 53n;
    const value = [big - 1n, -big, big, big, "9007199254740993", new Map([[big, 1e300]])];
    expect(stringify(type, value, { emitNonportableNumbersAsStrings: true })).toBe(
      `[${big - 1n},"-${big}","${big}","${big}","9007199254740993",{"${big}":1e+300}]`,
    );
  });

  it("nonFiniteNumbers writes what the parser's option reads", () => {
    const type = t.tuple([t.f64, t.f32, t.quoted(t.f64)]);
    const value = [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    const text = stringify(type, value, { nonFiniteNumbers: true });
    expect(text).toBe('["NaN","Infinity","-Infinity"]');
    expect(parse(type, text, { nonFiniteNumbers: true })).toEqual(value);
  });

  it.each([
    { whitspace: 2 },
    { whitespace: 0 },
    { whitespace: 9 },
    { whitespace: "  " },
    { omitDefaults: 1 },
    { maxDepth: -1 },
  ])("refuses %o", (options) => expect(() => stringify(t.u8, 1, options)).toThrow(TypeError));
});

describe("a value that does not fit", () => {
  it.each([
    ["a fraction", t.u8, 1.5],
    ["out of range", t.u8, 256],
    ["an unsafe integer", t.int, 2 ** 53],
    ["a number for a bigint", t.u64, 1],
    ["a bigint out of range", t.u64, -1n],
    ["too many digits", t.bigint, 10n ** 4300n],
    ["too large for f32", t.f32, 1e39],
    ["Infinity", t.f64, 1 / 0],
    ["not a number's text", t.numberString, "1,2"],
    ["null for a string", t.string, null],
    ["an unlisted name", t.enum(["a"]), "toString"],
    ["a fallback that reads as a member", t.enum({ a: "other" }, { fallback: "other" }), "other"],
    ["a fallback that no JSON stands for", t.enum({ a: 1 }, { fallback: "other" }), "other"],
    ["an invalid Date", t.date, new Date(Number.NaN)],
    ["a year of five digits", t.date, new Date(3e14)],
    ["an array for bytes", t.bytes, [1]],
    ["another typed array", t.typedArray(t.u8), Int8Array.of(1)],
    ["a short tuple", t.tuple([t.u8, t.u8]), [1]],
    ["a JsonNumber for a record", t.record(t.any), new JsonNumber("1")],
    ["a JsonNumber for a struct", t.struct({}), new JsonNumber("1")],
    ["a Map for a record", t.record(t.u8), new Map([["a", 1]])],
    ["an array for a struct", t.struct({}), []],
    ["an unknown tag", t.taggedUnion({ a: t.u8 }), { tag: "b", value: 1 }],
    ["a failed check", t.check(t.string, { minLength: 2 }), "a"],
    ["uneven columns", t.columns(t.struct({ x: t.u8 })), { length: 2, columns: { x: Uint8Array.of(1) } }],
    ["a function", t.any, () => 1],
    ["a Map as t.any", t.any, new Map()],
    ["a Date as t.any", t.any, new Date()],
    ["two values as raw text", t.raw, "1,2"],
    ["raw text with a byte-order mark", t.raw, "\ufeff1"],
    ["raw text that looks like UTF-16", t.raw, "1\0"],
    ["raw text with a backslash before half an emoji", t.raw, '"\\\ud800"'],
    ["a plain value for a lazy one", t.value, {}],
    ["a missing field", t.nullable(t.u8), undefined],
  ])("is InvalidValue with its path: %s", (_, type, value) => {
    const outer = t.struct({ rowList: t.array(t.struct({ w: type })) }, { rename: "snake_case" });
    const error = errorOf(() => stringify(outer, { rowList: [{ w: value }] }));
    expect(error).toMatchObject({ code: "InvalidValue", path: ["row_list", 0, "w"] });
    expect(stringify(t.u8, 1)).toBe("1");
  });

  it("is told in one line", () => {
    expect(errorOf(() => stringify(t.struct({ w: t.f64 }), { w: 1 / 0 })).message).toBe(
      "InvalidValue at $.w: expected a finite number, found Infinity. Pass nonFiniteNumbers to write it in quotes",
    );
    expect(errorOf(() => stringify(t.struct({ w: t.f64 }), {})).path).toEqual(["w"]);
    expect(errorOf(() => stringify(t.map(t.u8, t.bool), new Map([[7, 0]]))).path).toEqual(["7"]);
    expect(errorOf(() => stringify(t.any, new Array(1))).path).toEqual([0]);
  });
});

describe("limits", () => {
  const nest = (depth) => JSON.parse("[".repeat(depth) + "]".repeat(depth));
  const same = { parse: (value) => value, stringify: (value) => value };
  const List = t.nullable(t.custom(t.union([t.u8, t.array(t.recursive(() => List))]), same));

  it.each([t.any, List])("hold the depth that the parser holds", (type) => {
    expect(stringify(type, nest(1024))).toHaveLength(2048);
    expect(codeOf(() => stringify(type, nest(1025)))).toBe("TooDeep");
    expect(codeOf(() => stringify(type, nest(3), { maxDepth: 2 }))).toBe("TooDeep");
    expect(codeOf(() => stringify(type, nest(20_000)))).toBe("TooDeep");
  });

  it("say TooDeep when a type of many wrappers fills the call stack first", () => {
    const Heavy = t.array(
      Array.from({ length: 50 }).reduce(
        (inner) => t.custom(inner, same),
        t.recursive(() => Heavy),
      ),
    );
    expect(codeOf(() => stringify(Heavy, nest(1000)))).toBe("TooDeep");
  });

  it("can be raised", () => {
    const Tree = t.array(t.recursive(() => Tree));
    for (const type of [t.any, Tree]) expect(stringify(type, nest(2048), { maxDepth: 2048 })).toHaveLength(4096);
  });

  it("count the depth of raw text", () => {
    expect(stringify(t.array(t.raw), ["[]"], { maxDepth: 2 })).toBe("[[]]");
    expect(codeOf(() => stringify(t.array(t.raw), ["[[]]"], { maxDepth: 2 }))).toBe("InvalidValue");
  });

  it("name the place where a cycle closes", () => {
    const Node = t.struct({ kids: t.array(t.recursive(() => Node)) });
    const Copied = t.custom(t.struct({ kids: t.array(t.recursive(() => Copied)) }), {
      ...same,
      stringify: (node) => ({ kids: [...node.kids] }),
    });
    const node = { kids: [{ kids: [] }] };
    node.kids.push(node);
    for (const type of [t.any, Node, Copied]) {
      expect(errorOf(() => stringify(type, node))).toMatchObject({ code: "InvalidValue", path: ["kids", 1] });
    }
  });

  it("allow the same object twice", () => {
    const shared = nest(40);
    expect(stringify(t.any, [shared, shared])).toBe(JSON.stringify([shared, shared]));
  });

  it("refuse a type that is its own arm", () => {
    const Loop = t.union([t.recursive(() => Loop), t.u8]);
    expect(() => stringify(Loop, 1)).toThrow(TypeError);
  });
});

it("writes raw text as it is, also when indenting", () => {
  expect(stringify(t.array(t.raw), ['{"a" :1.10}', '"\udc01"'], { whitespace: 1 })).toBe(
    '[\n {"a" :1.10},\n "\\udc01"\n]',
  );
});

it("writes a lazy value with its numbers kept", () => {
  const parsed = parseFromSlice(t.array(t.value), '[{ "a" : [1.10] }]');
  expect(stringify(t.array(t.value), parsed.value)).toBe('[{"a":[1.10]}]');
  parsed.deinit();
  expect(codeOf(() => stringify(t.array(t.value), parsed.value))).toBe("UseAfterFree");
});

it("takes values of another realm", () => {
  const type = t.tuple([t.date, t.bytes, t.set(t.u8), t.map(t.string, t.any)]);
  const value = runInNewContext('[new Date(0), Uint8Array.of(1), new Set([1]), new Map([["a", {}]])]');
  expect(stringify(type, value)).toBe('["1970-01-01T00:00:00.000Z","AQ==",[1],{"a":{}}]');
});

it("gives bytes that later calls leave alone", () => {
  const bytes = stringifyToBytes(t.string, "a");
  stringifyToBytes(t.string, "b");
  expect([...new Uint8Array(bytes.buffer)]).toEqual([0x22, 0x61, 0x22]);
});
