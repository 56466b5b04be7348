import { describe, expect, it } from "vitest";
import { JsonError, parse, stringify, t } from "zigjson";
import { errorOf } from "../support/errors.ts";

class Money {
  constructor(cents) {
    this.cents = cents;
  }
}

function moneyHooks(seen = () => {}) {
  return {
    custom: t.custom(t.tuple([t.u32]), {
      parse([cents], options) {
        seen(options);
        return new Money(cents);
      },
      stringify(money, options) {
        seen(options);
        return [money.cents];
      },
    }),
    fromTokens: t.fromTokens({
      parse(tokens, options) {
        seen(options);
        if (tokens.next().type !== "arrayBegin") throw new Error("expected an array");
        const money = new Money(tokens.parse(t.u32));
        tokens.next();
        return money;
      },
      stringify(writer, money, options) {
        seen(options);
        writer.beginArray();
        writer.write(t.u32, money.cents);
        writer.endArray();
      },
    }),
  };
}

const five = new Money(5);
const POSITIONS = [
  ["the top", (hook) => hook, "[5]", five, []],
  ["a field", (hook) => t.struct({ a: hook }), '{"a":[5]}', { a: five }, ["a"]],
  [
    "an optional field",
    (hook) => t.struct({ a: t.optional(hook), b: t.nullish(hook) }),
    '{"b":[5]}',
    { b: five },
    ["b"],
  ],
  ["an array", (hook) => t.array(hook), "[[5],[5]]", [five, five], [0]],
  ["a set", (hook) => t.set(hook), "[[5]]", new Set([five]), [0]],
  ["a tuple", (hook) => t.tuple([t.u8, hook]), "[1,[5]]", [1, five], [1]],
  ["a record", (hook) => t.record(hook), '{"k":[5]}', { k: five }, ["k"]],
  ["a map", (hook) => t.map(t.u8, hook), '{"1":[5]}', new Map([[1, five]]), ["1"]],
  ["a tagged union", (hook) => t.taggedUnion({ m: hook }), '{"m":[5]}', { tag: "m", value: five }, ["m"]],
  [
    "a discriminated union",
    (hook) => t.discriminated("k", { m: t.struct({ a: hook }) }),
    '{"k":"m","a":[5]}',
    { k: "m", a: five },
    ["a"],
  ],
  ["a union", (hook) => t.array(t.union([hook, t.string])), '[[5],"a"]', [five, "a"]],
  [
    "a column",
    (hook) => t.columns(t.struct({ a: hook })),
    '[{"a":[5]}]',
    { length: 1, columns: { a: [five] } },
    [0, "a"],
  ],
];

describe.each(["custom", "fromTokens"])("t.%s", (kind) => {
  it.each(POSITIONS)("reads and writes in %s, with the options of the call", (_, place, text, value) => {
    const contexts = [];
    const type = place(moneyHooks((options) => contexts.push(options.context))[kind]);
    expect(parse(type, text, { context: "in" })).toStrictEqual(value);
    expect(stringify(type, value, { context: "out" })).toBe(text);
    expect(new Set(contexts)).toEqual(new Set(["in", "out"]));
  });

  it.each(POSITIONS.filter((position) => position[4]))("reports a throw in %s", (_, place, text, value, path) => {
    const cause = new RangeError("no money");
    const type = place(
      moneyHooks(() => {
        throw cause;
      })[kind],
    );
    for (const action of [() => parse(type, text), () => stringify(type, value)]) {
      const error = errorOf(action);
      expect(error).toMatchObject({ code: "HookFailed", path });
      expect(error.cause).toBe(cause);
      expect(error.message).toContain("no money");
    }
  });

  it("reports what it wrote wrongly at the path in the JSON", () => {
    const type = t.struct({ a: moneyHooks()[kind] });
    expect(errorOf(() => stringify(type, { a: new Money(-1) }))).toMatchObject({
      code: "InvalidValue",
      path: ["a", 0],
    });
  });

  it("is indented with the rest", () => {
    expect(stringify(t.array(moneyHooks()[kind]), [five], { whitespace: 2 })).toBe(JSON.stringify([[5]], null, 2));
  });
});

it("may parse and write again inside, even a large document", () => {
  const Inner = t.array(t.string);
  const Embedded = t.custom(t.string, {
    parse: (text) => parse(Inner, text),
    stringify: (list) => stringify(Inner, list),
  });
  const type = t.struct({ before: t.string, inner: t.array(Embedded), after: t.string });
  const value = { before: "é", inner: [["a"], Array(100_000).fill("text")], after: "z" };
  const text = stringify(type, value);
  expect(text).toBe(JSON.stringify({ ...value, inner: value.inner.map((list) => JSON.stringify(list)) }));
  expect(parse(type, text)).toEqual(value);
});

it("leaves nothing behind of a later arm that fails, when the arm with the hook fits", () => {
  const list = t.custom(t.array(t.u8), { parse: (numbers) => numbers.length });
  const type = t.array(t.union([t.struct({ a: list }), t.struct({ a: list, b: t.u8 })]));
  expect(parse(type, '[{"a":[7]},{"a":[7,8]}]')).toEqual([{ a: 1 }, { a: 2 }]);
});

it("converts a default that is inside it, and not one that is outside", () => {
  const hooks = { parse: (cents) => new Money(cents), stringify: (money) => money.cents };
  const type = t.struct({
    inside: t.custom(t.field(t.u8, { default: 5 }), hooks),
    outside: t.field(t.custom(t.u8, hooks), { default: () => new Money(5) }),
  });
  expect(parse(type, "{}")).toStrictEqual({ inside: five, outside: five });
  expect(stringify(type, { inside: five, outside: five }, { omitDefaults: true })).toBe("{}");
});

it("makes the keys of a map, which must stay distinct", () => {
  const type = t.map(
    t.custom(t.string, { parse: (key) => key.toLowerCase(), stringify: (key) => key.toUpperCase() }),
    t.u8,
  );
  expect(stringify(type, parse(type, '{"AB":1}'))).toBe('{"AB":1}');
  const clashing = new Map(Object.entries({ a: 1, A: 2 }));
  expect(errorOf(() => stringify(type, clashing))).toMatchObject({ code: "InvalidValue", path: ["A"] });
});

it("applies the call's aliases inside a token hook", () => {
  const Inner = t.struct({ id: t.u8 });
  const type = t.fromTokens({
    parse: (tokens) => tokens.parse(Inner),
    stringify: (writer, value) => writer.write(Inner, value),
  });
  const options = { fieldAliases: { id: "ID" } };
  expect(stringify(type, parse(type, '{"ID":1}', options), options)).toBe('{"ID":1}');
});

it("cannot be written without stringify", () => {
  for (const type of [t.custom(t.u8, { parse: String }), t.fromTokens({ parse: (tokens) => tokens.next() })]) {
    expect(errorOf(() => stringify(type, "1")).message).toContain("no stringify hook");
  }
});

it("may refuse a value as InvalidValue", () => {
  const stringifyHook = () => {
    throw new JsonError("InvalidValue", "not today");
  };
  const type = t.array(t.custom(t.u8, { parse: Number, stringify: stringifyHook }));
  expect(errorOf(() => stringify(type, [1])).message).toBe("InvalidValue at $[0]: not today");
});

describe("a token hook that writes", () => {
  const writing = (write) => () => stringify(t.array(t.fromTokens({ parse: () => 0, stringify: write })), [0]);

  it.each([
    ["nothing", () => {}],
    ["half an array", (writer) => writer.beginArray()],
    ["two values", (writer) => [1, 2].map((number) => writer.write(t.u8, number))],
    ["the end of the array around it", (writer) => writer.endArray()],
  ])("%s is refused", (_, write) => {
    expect(errorOf(writing(write))).toMatchObject({ code: "InvalidValue", path: [0] });
  });

  it("after it has returned is refused", () => {
    const kept = [];
    writing((writer) => {
      kept.push(writer);
      writer.write(t.u8, 1);
    })();
    expect(() => kept[0].beginArray()).toThrow("has ended");
  });

  it("a cycle is refused", () => {
    const Loop = t.fromTokens({
      parse: () => [],
      stringify(writer, list) {
        writer.beginArray();
        writer.write(Loop, list[0]);
        writer.endArray();
      },
    });
    const list = [];
    list.push(list);
    expect(errorOf(() => stringify(Loop, list))).toMatchObject({ code: "InvalidValue", path: [0] });
  });
});
