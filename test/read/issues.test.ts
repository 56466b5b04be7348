import { describe, expect, it } from "vitest";
import { Arena, extractAt, parseFromSlice, parseFromSliceLeaky, safeParse, t } from "zigjson";
import { z } from "zod";
import { errorOf } from "../support/errors.ts";
import { rounds, seededRandom } from "../support/random.ts";

const all = { allErrors: true };
const listed = (type, text, options = all) =>
  safeParse(type, text, options).error.issues.map(({ code, path }) => `${code} ${path.join(".")}`);

const Signup = t.struct({
  email: t.email,
  password: t.check(t.string, { minLength: 12, message: "Use 12 characters or more" }),
  age: t.check(t.u8, { min: 13 }),
});

it("lists every fault in the order of the input, each at its place", () => {
  const { error } = safeParse(Signup, '{"password":"hunter2",\n "é":0, "email":"x"}', all);
  expect(error.issues).toEqual([
    { code: "CheckFailed", path: ["password"], message: "Use 12 characters or more", offset: 12, line: 1, column: 13 },
    { code: "UnknownField", path: ["é"], message: "this key is not allowed", offset: 24, line: 2, column: 2 },
    { code: "InvalidFormat", path: ["email"], message: "expected an email address", offset: 40, line: 2, column: 17 },
    { code: "MissingField", path: ["age"], message: "this key is required", offset: 43, line: 2, column: 20 },
  ]);
  expect(error).toMatchObject({ code: "CheckFailed", path: ["password"], offset: 12 });
});

it("has one issue without the option, and for bad syntax", () => {
  expect(listed(Signup, '{"email":"x","password":""}', {})).toEqual(["MissingField age"]);
  expect(listed(Signup, '{"email":1,"password":1,')).toEqual(["UnexpectedEndOfInput "]);
});

it.each([
  [t.struct({ token: t.u8 }), '{"token":"s3cr3t"}'],
  [t.enum(["a"]), '"s3cr3t"'],
  [t.any, "s3cr3t"],
  [t.any, "1 s3cr3t"],
  [t.u8, "31337"],
  [t.any, "31337e999"],
  [t.date, '"s3cr3t"'],
  [t.check(t.string, { pattern: /^a/ }), '"s3cr3t"'],
  [t.custom(t.string, { parse: (text) => JSON.parse(text) }), '"s3cr3t"'],
  [t.check(t.string, { test: (text) => new URL(text) }), '"s3cr3t"'],
  [t.fromTokens({ parse: (tokens) => tokens.parse(t.u8) }), '"s3cr3t"'],
  [t.discriminated("k", { a: t.void }), '{"k":"s3cr3t"}'],
  [t.struct({}), '{"a":"s3cr3t"}'],
])("keeps the input, hooks' text and advice out of issues, %#", (type, text) => {
  for (const options of [{}, all]) {
    expect(JSON.stringify(safeParse(t.tuple([type]), `[${text}]`, options).error.issues)).not.toMatch(
      /s3cr3t|31337|Pass |t\.[a-z]/,
    );
  }
});

it.each([
  [t.array(t.u8), '[1,"",300]', ["UnexpectedToken 1", "Overflow 2"]],
  [t.set(t.nullable(t.u8)), '[null,"",[]]', ["UnexpectedToken 1", "UnexpectedToken 2"]],
  [t.tuple([t.tuple([t.u8]), t.bool]), "[[],1]", ["LengthMismatch 0", "UnexpectedToken 1"]],
  [t.record(t.u8), '{"a":"","b":1,"b":2,"c":""}', ["UnexpectedToken a", "DuplicateField b", "UnexpectedToken c"]],
  [t.map(t.u8, t.bool), '{"x":true,"y":true,"1":0}', ["InvalidNumber x", "InvalidNumber y", "UnexpectedToken 1"]],
  [t.struct({ a: t.u8, b: t.u8, c: t.u8 }), '{"a":1,"a":2}', ["DuplicateField a", "MissingField b", "MissingField c"]],
  [
    t.struct({ a: t.u8, b: t.u8 }, { unknownFields: "keep" }),
    '{"x":1,"a":""}',
    ["UnexpectedToken a", "MissingField b"],
  ],
  [
    t.nullable(t.struct({ a: t.optional(t.u8), b: t.void })),
    '{"a":"","b":{"x":1}}',
    ["UnexpectedToken a", "UnknownField b.x"],
  ],
  [t.taggedUnion({ a: t.array(t.bool) }), '{"a":[1,2]}', ["UnexpectedToken a.0", "UnexpectedToken a.1"]],
  [
    t.array(t.discriminated("k", { a: t.struct({ x: t.u8, y: t.u8 }) })),
    '[{"k":"b"},{"x":"","k":"a"}]',
    ["InvalidEnumTag 0.k", "UnexpectedToken 1.x", "MissingField 1.y"],
  ],
  [t.array(t.union([t.email, t.array(t.u8)])), '["x",["",""],[1]]', ["InvalidFormat 0", "UnexpectedToken 1.0"]],
  [t.array(t.typedArray(t.u8)), '[["",""],[1],[256]]', ["UnexpectedToken 0.0", "Overflow 2.0"]],
  [
    t.array(t.columns(t.struct({ a: t.check(t.u64, { min: 1 }) }))),
    '[[{"a":0}],[{}]]',
    ["CheckFailed 0.0.a", "MissingField 1.0.a"],
  ],
  [t.check(t.array(t.u8), { minLength: 2, unique: true }), '[""]', ["CheckFailed ", "UnexpectedToken 0"]],
])("goes on within %#", (type, text, expected) => {
  expect(listed(type, text)).toEqual(expected);
});

it("reports a repeat that loses, when nothing else is wrong", () => {
  const options = { ...all, duplicateFieldBehavior: "useLast" };
  expect(listed(t.struct({ a: t.u8 }), '{"a":"","a":1}', options)).toEqual(["UnexpectedToken a"]);
});

it("lists the earliest 100, or as many as asked, of any number", () => {
  const text = `[${Array(200_000).fill('{"b":"","a":0}')}]`;
  const Rows = t.array(t.struct({ a: t.check(t.u8, { min: 1 }), b: t.u8 }));
  expect(listed(Rows, text).at(-1)).toBe("CheckFailed 49.a");
  expect(listed(Rows, text, { allErrors: 1 })).toEqual(["UnexpectedToken 0.b"]);
  expect(listed(Rows, text, { allErrors: 100_000 })).toHaveLength(100_000);
  for (const allErrors of [0, 1.5, "yes"]) expect(() => safeParse(Rows, "[]", { allErrors })).toThrow(TypeError);
});

describe("hooks", () => {
  it("run once, and never on a value with a fault or a test on one with a missing part", () => {
    const seen = [];
    const Item = t.custom(t.check(t.u8, { min: 1 }), { parse: (n) => seen.push(n) });
    const List = t.check(t.array(Item), { test: () => seen.push("test") > 0 });
    for (const text of ["[1,0,2]", '[1,"",2]']) {
      expect(listed(List, text)).toHaveLength(1);
      expect(seen.splice(0)).toEqual([1, 2]);
    }
  });

  it("blame a field by its name, under whichever key it came", () => {
    const Form = t.check(
      t.struct(
        {
          userInfo: t.struct(
            { passWord: t.field(t.string, { aliases: ["pw"] }), again: t.optional(t.string) },
            { rename: "snake_case" },
          ),
        },
        { rename: "snake_case" },
      ),
      { test: ({ userInfo }) => ({ message: "They differ", path: ["userInfo", userInfo.passWord] }) },
    );
    const issueOf = (text) => safeParse(Form, text).error.issues[0];
    expect(issueOf('{"user_info":{"pw":"passWord"}}')).toMatchObject({
      path: ["user_info", "pw"],
      message: "They differ",
      offset: 19,
    });
    expect(issueOf('{"user_info":{"pw":"again"}}')).toMatchObject({ path: ["user_info", "again"], offset: 13 });
    const { issues } = safeParse(Form, '{"USER_info":{"Pw":"passWord"}}', { ignoreKeyCase: true }).error;
    expect(issues).toMatchObject([{ path: ["USER_info", "Pw"], offset: 19 }]);
  });
});

it("lists issues in a lazy value and at a path, and keeps nothing in an arena", () => {
  const text = '{"skip":0,\n"list":["", 1,\n""]}';
  const places = (error) => error.issues.map(({ path, line, column }) => [path.join("."), line, column]);
  const expected = [
    ["list.0", 2, 9],
    ["list.2", 3, 1],
  ];
  expect(places(errorOf(() => extractAt(t.array(t.u8), text, ["list"], all)))).toEqual(expected);
  const parsed = parseFromSlice(t.value, text, all);
  expect(places(errorOf(() => parsed.value.get("list").unpack(t.array(t.u8))))).toEqual(expected);
  parsed.deinit();
  const arena = new Arena();
  expect(
    errorOf(() => parseFromSliceLeaky(t.tuple([t.value, t.u8, t.u8]), arena, '[[],"",""]', all)).issues,
  ).toHaveLength(2);
  expect(arena.bytesUsed).toBe(0);
  arena.deinit();
});

it("gives a form every issue, with its code", () => {
  const { issues } = Signup["~standard"].validate({ email: "x", password: "hunter2" });
  expect(issues.map(({ code, path }) => [code, ...path])).toEqual([
    ["InvalidFormat", "email"],
    ["CheckFailed", "password"],
    ["MissingField", "age"],
  ]);
  expect(issues[1].message).toBe("Use 12 characters or more");
});

/** The same rules in both libraries, and values that keep or break them. */
function randomPair(random, depth) {
  const junk = () => random.pick([null, true, 1.5, "x", [], {}, -3, 99]);
  const pair = (ours, theirs, good) => ({ ours, theirs, value: () => (random.chance(0.08) ? junk() : good()) });
  const kind = random.below(depth === 0 ? 4 : 9);
  if (kind === 0)
    return pair(t.check(t.int, { gt: 0, max: 9, multipleOf: 2 }), z.int().gt(0).max(9).multipleOf(2), () =>
      random.below(12),
    );
  if (kind === 1)
    return pair(t.check(t.string, { minLength: 2, pattern: /^a/ }), z.string().min(2).regex(/^a/), () =>
      random.pick(["ab", "abc", "a", "ba"]),
    );
  if (kind === 2) return pair(t.email, z.email(), () => random.pick(["a@example.com", "a@example.com", "a"]));
  if (kind === 3) return pair(t.enum(["a", "b"]), z.enum(["a", "b"]), () => random.pick(["a", "b", "c"]));
  const inner = randomPair(random, depth - 1);
  if (kind === 4) return pair(t.nullable(inner.ours), inner.theirs.nullable(), inner.value);
  if (kind === 5)
    return pair(t.check(t.array(inner.ours), { maxLength: 2 }), z.array(inner.theirs).max(2), () =>
      random.list(3, inner.value),
    );
  if (kind === 6)
    return pair(t.record(inner.ours), z.record(z.string(), inner.theirs), () => ({
      p: inner.value(),
      q: inner.value(),
    }));
  const other = randomPair(random, depth - 1);
  const ours = t.struct({ a: inner.ours, b: t.optional(other.ours) }, { unknownFields: "ignore" });
  const theirs = z.object({ a: inner.theirs, b: other.theirs.optional() });
  const good = () =>
    Object.fromEntries(
      random
        .shuffle([
          ["a", inner.value()],
          ["b", other.value()],
          ["c", 0],
        ])
        .filter(() => random.chance(0.85)),
    );
  if (kind === 7) return pair(ours, theirs, good);
  const hasB = (value) => "b" in value;
  return pair(
    t.check(ours, { test: (value) => hasB(value) || { message: "b", path: ["b"] } }),
    theirs.refine(hasB, { path: ["b"] }),
    good,
  );
}

it("lists the paths that zod lists", () => {
  const pathsOf = (issues = []) => [...new Set(issues.map(({ path }) => path.join(".")))].sort();
  let several = 0;
  for (let seed = 0; seed < rounds(2500); seed++) {
    const { ours, theirs, value } = randomPair(seededRandom(seed), 3);
    for (const text of [value(), value(), value()].map((each) => JSON.stringify(each))) {
      const expected = pathsOf(theirs.safeParse(JSON.parse(text)).error?.issues);
      expect(pathsOf(safeParse(ours, text, all).error?.issues), `seed ${seed}: ${text}`).toEqual(expected);
      if (expected.length > 1) several++;
    }
  }
  expect(several).toBeGreaterThan(50);
});
