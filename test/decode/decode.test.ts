import { describe, expect, it } from "vitest";
import { decode, is, safeDecode, safeParse, t } from "zigjson";
import { fromJsonSchema } from "zigjson/schema";
import { Texts } from "../../scripts/fuzz/texts.ts";
import { randomModel } from "../../scripts/fuzz/types.ts";
import { judgeDecode, judgeIs } from "../../scripts/fuzz/values.ts";
import { codeOf, errorOf } from "../support/errors.ts";
import { rounds, seededRandom } from "../support/random.ts";

const Post = t.struct({ postId: t.u64, at: t.date, data: t.optional(t.any) }, { rename: "snake_case" });
const json = { post_id: 2n ** 63n, at: "1970-01-01" };
const post = { postId: 2n ** 63n, at: new Date(0) };

it("agrees with parse, and is with stringify, on random types and documents", () => {
  let accepted = 0;
  for (let seed = 0; seed < rounds(1500); seed++) {
    const random = seededRandom(seed);
    const texts = new Texts(random);
    const model = randomModel(texts, 1 + random.below(3));
    for (let count = 0; count < 8; count++) {
      const text = random.chance(0.7) ? model.sample(3) : texts.mutate(model.sample(3));
      const decoded = judgeDecode(model.type, text, { allErrors: random.chance(0.3) });
      if (decoded !== undefined) judgeIs(model.type, decoded.value, random);
      accepted += Number(decoded !== undefined);
    }
  }
  expect(accepted).toBeGreaterThan(rounds(1500));
});

it("renames and converts, and takes undefined for missing", () => {
  expect(decode(Post, Object.freeze({ ...json, data: undefined, other: undefined }))).toStrictEqual(post);
  expect(safeDecode(Post, { ...json, at: undefined }).error).toMatchObject({ code: "MissingField", path: ["at"] });
});

it("refuses a double that may be a rounded integer", () => {
  expect(codeOf(() => decode(t.u64, 2 ** 53))).toBe("Overflow");
});

describe("untyped parts", () => {
  it("are shared, not copied", () => {
    const data = { rows: [{ a: 1 }] };
    expect(decode(Post, { ...json, data }).data).toBe(data);
  });

  it.each([[() => 0], [new Map()], [new Date(0)], [Number.NaN], [Symbol()], [undefined]])("refuse %o", (stray) => {
    expect(errorOf(() => decode(t.any, { a: [stray] }))).toMatchObject({ code: "InvalidValue", path: ["a", 0] });
  });
});

describe("a value that cannot be JSON", () => {
  const Tree = t.struct({ next: t.optional(t.recursive(() => Tree)) });

  it.each([Tree, t.any])("is TooDeep if it holds itself or nests without end (%#)", (type) => {
    const circle = {};
    circle.next = circle;
    let deep = {};
    for (let depth = 0; depth < 100_000; depth++) deep = { next: deep };
    for (const value of [circle, deep]) {
      expect(codeOf(() => decode(type, value))).toBe("TooDeep");
      expect(is(type, value)).toBe(false);
    }
  });

  it("names the getter that threw", () => {
    const next = {
      get next() {
        throw new Error("no");
      },
    };
    expect(errorOf(() => decode(Tree, { next }))).toMatchObject({ code: "InvalidValue", path: ["next", "next"] });
  });
});

it.each([t.any, t.record(t.any), t.struct({}, { rest: t.any }), t.struct({ ["__proto__"]: t.any })])(
  "keeps __proto__ as data (%#)",
  (type) => {
    const result = decode(type, { ...JSON.parse('{"__proto__":{"admin":true}}'), gone: undefined });
    expect([Object.keys(result), result.admin]).toEqual([["__proto__"], undefined]);
  },
);

describe("coerce", () => {
  const coerced = (type, value) => safeDecode(type, value, { coerce: true });
  const Query = t.struct({ page: t.u8, all: t.bool, tag: t.array(t.string), id: t.array(t.u64) });

  it("reads a query, a form and headers", () => {
    const query = new URLSearchParams("page=2&all=false&tag=a&id=1&id=9007199254740993");
    const form = new FormData();
    for (const [name, value] of query) form.append(name, value);
    for (const source of [query, form]) {
      expect(coerced(Query, source).value).toEqual({ page: 2, all: false, tag: ["a"], id: [1n, 9007199254740993n] });
    }
    expect(coerced(t.record(t.u8), new Headers({ "X-Count": "3" })).value).toEqual({ "x-count": 3 });
  });

  it.each(["", " ", "0x10", "1 ", "true"])("takes %j for no number", (text) => {
    expect(coerced(t.f64, text).error.code).toBe("InvalidNumber");
  });

  it("takes the first arm that the value can be read as", () => {
    const Setting = t.union([t.u8, t.bool, t.string]);
    expect(["1", "true", "007"].map((text) => coerced(Setting, text).value)).toEqual([1, true, "007"]);
  });

  it("takes dates and bytes, which are refused without it", () => {
    const pairs = [
      [t.date, new Date(5)],
      [t.epoch("seconds"), new Date(5)],
      [t.bytes, Uint8Array.of(1)],
    ];
    for (const [type, value] of pairs) {
      expect([coerced(type, value).value, safeDecode(type, value).ok]).toEqual([value, false]);
    }
  });
});

it("is judges results, not JSON", () => {
  expect([post, json, { ...post, postId: 1 }, null].map((value) => is(Post, value))).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

it.each([
  [t.check(t.string, { minLength: 12 }), "a", { name: "minLength", limit: 12 }],
  [t.email, "a", { name: "format", limit: "email" }],
  [t.check(t.int, { gt: 1 }), 1, { name: "gt", limit: 1 }],
  [t.check(t.string, { pattern: /^b/ }), "a", { name: "pattern", limit: "^b" }],
  [fromJsonSchema({ if: false, else: { maxLength: 0 } }), "a", { name: "maxLength", limit: 0 }],
  [t.u8, "a", undefined],
])("every way of checking names the broken rule (%#)", (type, value, rule) => {
  const outcomes = [safeDecode(type, value).error, safeParse(type, JSON.stringify(value)).error];
  for (const { issues } of [...outcomes, type["~standard"].validate(value)]) expect(issues[0].rule).toEqual(rule);
});

it.each([
  ["a set", t.set(t.int), '[{},"a"]'],
  ["a set with sources", t.set(t.withSource(t.int)), '[{},"a"]'],
  ["a record with typed keys", t.record(t.int, { keys: t.enum(["x"]) }), '{"a":1,"b":2}'],
  ["a map", t.map(t.int, t.int), '{"a":1,"b":2}'],
])("does not call %s too short because its parts could not be read", (_, inner, text) => {
  const type = t.check(inner, { minLength: 2 });
  const options = { allErrors: true };
  for (const { error } of [safeParse(type, text, options), safeDecode(type, JSON.parse(text), options)]) {
    expect(error.issues.map(({ path }) => path.length)).toEqual([1, 1]);
  }
});

it("runs a hook for each null within nested unions, and shares no result", () => {
  const boxed = t.union([t.custom(t.null, { parse: () => ({}) }), t.string]);
  const [first, second] = decode(t.union([t.array(t.int), t.array(boxed)]), [null, null]);
  expect([first, second]).toEqual([{}, {}]);
  expect(first).not.toBe(second);
});
