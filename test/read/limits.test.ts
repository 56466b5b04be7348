import { describe, expect, it } from "vitest";
import { extractAt, parse, parseFromSlice, safeParse, t, validate } from "zigjson";
import { codeOf, errorOf } from "../support/errors.ts";

const Nested = t.recursive(() => t.union([t.array(Nested), t.record(Nested), t.string, t.f64]));
const Arrays = t.recursive(() => t.array(Arrays));
const under = (x) => (text, options) => parseFromSlice(t.struct({ x }), text, options).deinit();

/** Every way to pass over the member `x` of a document. */
const PATHS = {
  typed: under(Nested),
  any: under(t.any),
  raw: under(t.raw),
  lazy: under(t.value),
  tokens: under(t.fromTokens({ parse: (tokens) => tokens.skipValue() })),
  skipped: (text, options) => parse(t.struct({}), text, { ...options, ignoreUnknownFields: true }),
  kept: (text, options) => parse(t.struct({}, { unknownFields: "keep" }), text, options),
  "before a tag": (text, options) =>
    parse(t.discriminated("k", { "": t.struct({ x: t.raw }) }), text.replace(/}$/, ',"k":""}'), options),
  "beside a path": (text, options) => extractAt(t.u8, text, ["y"], options),
};

const arrays = (depth) => "[".repeat(depth) + "]".repeat(depth);
const objects = (depth) => `${'{"a":'.repeat(depth)}1${"}".repeat(depth)}`;

describe.each(Object.entries(PATHS))("on the path: %s", (name, read) => {
  const expectEdge = (within, beyond, options, code, reader = read) => {
    reader(`{"x":${within}}`, options);
    expect(codeOf(() => reader(`{"x":${beyond}}`, options))).toBe(code);
    expect([within, beyond].map((x) => validate(`{"x":${x}}`, options))).toEqual([true, false]);
  };

  it.each([
    [3, 3],
    [undefined, 1024],
  ])("maxDepth %s allows %i levels", (maxDepth, levels) => {
    for (const nest of [arrays, objects]) expectEdge(nest(levels - 1), nest(levels), { maxDepth }, "TooDeep");
  });

  it("maxDepth stops at 2,048", () => {
    const options = { maxDepth: Number.POSITIVE_INFINITY };
    expectEdge(arrays(2047), arrays(2048), options, "TooDeep", name === "typed" ? under(Arrays) : read);
  });

  it("refuses 20,000 levels, and then works", () => expectEdge("[]", arrays(20_000), {}, "TooDeep"));

  it.each([
    (length) => `"${"a".repeat(length)}"`,
    (length) => `["\\"é${"a".repeat(length - 4)}"]`,
    (length) => `{"${"k".repeat(length)}":1}`,
    (length) => `-0.${"1".repeat(length - 3)}`,
  ])("maxValueLen counts the source bytes of value %#", (make) => {
    for (const maxValueLen of [5, 40]) {
      expectEdge(make(maxValueLen), make(maxValueLen + 1), { maxValueLen }, "ValueTooLong");
    }
  });

  it("maxInputBytes counts bytes of UTF-8", () => {
    const maxInputBytes = name === "before a tag" ? 19 : 12;
    read('{"x":"éé"}', { maxInputBytes });
    expect(codeOf(() => read('{"x":"éé1"}', { maxInputBytes }))).toBe("InputTooLarge");
  });
});

describe("recursive types", () => {
  const holders = {
    "nested unions": [(Self) => t.union([t.bool, t.union([t.tuple([Self, t.u8]), t.tuple([Self])])]), "[", "]"],
    "checked unions": [(Self) => t.union([t.check(t.array(Self), { maxLength: 1 }), t.array(t.bool)]), "[", "]"],
    "optional fields": [(Self) => t.struct({ a: t.optional(Self) }), '{"a":', "}"],
    "tagged unions": [(Self) => t.taggedUnion({ a: Self }), '{"a":', "}"],
    "tags that come last": [(Self) => t.discriminated("k", { x: t.struct({ a: Self }) }), '{"a":', ',"k":"x"}'],
    maps: [(Self) => t.map(t.string, Self), '{"a":', "}"],
  };
  const nested = (open, close, depth = 2048) => `${open.repeat(depth)}null${close.repeat(depth)}`;

  it.each(Object.entries(holders))("%s reach the default depth, and at the ceiling never crash", (_, holder) => {
    const [hold, open, close] = holder;
    const Self = t.recursive(() => t.nullable(hold(Self)));
    const depthOf = (value) => {
      let depth = 0;
      for (let at = value; at !== null; depth++) at = at instanceof Map ? at.get("a") : Object.values(at).at(-1);
      return depth;
    };
    const { value, error } = safeParse(Self, nested(open, close), { maxDepth: 2048 });
    expect([2048, "TooDeep"]).toContain(error?.code ?? depthOf(value));
    expect(depthOf(parse(Self, nested(open, close, 1024)))).toBe(1024);
  });

  it("a type with a hundred unions to a level is TooDeep, and the next call works", () => {
    const Self = t.recursive(() => {
      let type = t.array(Self);
      for (let layer = 0; layer < 100; layer++) type = t.union([type, t.array(t.bool)]);
      return t.nullable(type);
    });
    expect(codeOf(() => parse(Self, nested("[", "]"), { maxDepth: 2048 }))).toBe("TooDeep");
    expect(parse(Self, "[[null]]")).toEqual([[null]]);
  });
});

it("names the limit and the place", () => {
  expect(errorOf(() => parse(t.any, "[[[1]]]", { maxDepth: 2 })).message).toMatch(/^TooDeep at \$\[0\]\[0\].*maxDepth/);
  const tooLong = errorOf(() => parse(t.any, '{"a":[1,"long"]}', { maxValueLen: 3 }));
  expect(tooLong.message).toMatch(/^ValueTooLong at \$\.a\[1\] \(line 1, column 9\).*maxValueLen/);
  expect(errorOf(() => parse(t.any, Buffer.from("[1]"), { maxInputBytes: 2 })).message).toContain("maxInputBytes");
});
