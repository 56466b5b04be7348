import { expect, it } from "vitest";
import { parse, safeParse, t } from "zigjson";
import { codeOf, outcomeOf } from "../support/errors.ts";

const Foo = t.struct({ foo: t.u8 });

/** Each way to read the field `foo` from another key, as a type and options. */
const WAYS = {
  "an object of aliases": (key) => [Foo, { fieldAliases: { foo: key } }],
  "a list of keys": (key) => [Foo, { fieldAliases: { foo: ["other", key] } }],
  "a list of pairs": (key) => [Foo, { fieldAliases: [{ field: "foo", alias: key }] }],
  "t.withAliases": (key) => [t.withAliases(Foo, { foo: key })],
  "t.field": (name) => [t.struct({ foo: t.field(t.u8, { name }) })],
  rename: (key) => [t.struct({ foo: t.u8 }, { rename: () => key })],
};

const LIKE_CODE = ['"}; throw 1; //', "\u2028", "\\", "`+$&{x}", "*/", "'", "\n", "\0", "", "\ud800", "</script>", "0"];

it.each(Object.entries(WAYS))("%s replaces the key", (_, way) => {
  const [type, options] = way("__foo");
  for (const key of ["foo", "__fo", "__fooo", "__Foo", "__foo\\u0000"]) {
    expect(outcomeOf(type, `{"${key}":1}`, options)).toBe("UnknownField");
  }
  for (const key of ["__foo", "__f\\u006fo"]) expect(parse(type, `{"${key}":1}`, options)).toEqual({ foo: 1 });
  expect(parse(Foo, '{"foo":1}')).toEqual({ foo: 1 });
});

it.each(LIKE_CODE)("%j is an ordinary alias, field, literal and tag", (key) => {
  const json = JSON.stringify(key);
  for (const way of Object.values(WAYS)) {
    const [type, options] = way(key);
    expect(parse(type, `{${json}:1}`, options)).toEqual({ foo: 1 });
  }
  const rows = Array(50).fill({ [key]: key });
  for (const field of [t.literal(key), t.optional(t.enum([key])), t.field(t.string, { default: key })]) {
    expect(parse(t.array(t.struct({ [key]: field })), JSON.stringify(rows))).toEqual(rows);
  }
  expect(parse(t.discriminated(key, { [key]: t.struct({}) }), `{${json}:${json}}`)).toEqual({ [key]: key });
  expect(parse(t.taggedUnion({ [key]: t.u8 }), `{${json}:1}`)).toEqual({ tag: key, value: 1 });
});

it("does not take a key's raw bytes for a key that needs escapes", () => {
  expect(outcomeOf(t.struct({ "a\\n": t.u8 }), '{"a\\n":1}')).toBe("UnknownField");
  expect(outcomeOf(t.struct({ "a\n": t.u8 }), '{"a\n":1}')).toBe("SyntaxError");
});

it("counts two keys of one field as a repeat", () => {
  const type = t.struct({ maxAge: t.field(t.u8, { aliases: ["max_age"] }) });
  const text = '{"max_age":1,"maxAge":2}';
  expect(outcomeOf(type, text)).toBe("DuplicateField");
  expect(parse(type, text, { duplicateFieldBehavior: "useLast" })).toEqual({ maxAge: 2 });
});

it("applies a call's aliases in every struct that has the field", () => {
  const Tree = t.recursive(() => t.struct({ foo: t.u8, rest: t.record(t.union([t.array(Tree), Foo])) }));
  const text = '{"f":1,"rest":{"foo":[{"f":2,"rest":{}}],"f":{"f":3}}}';
  const rest = { foo: [{ foo: 2, rest: {} }], f: { foo: 3 } };
  expect(parse(Tree, text, { fieldAliases: { foo: "f" } })).toEqual({ foo: 1, rest });
});

it("lets two fields swap keys, and renames a tag", () => {
  const type = t.discriminated("kind", { pair: t.struct({ a: t.u8, b: t.u8 }) });
  const fieldAliases = { a: "b", b: "a", kind: ["type", "@type"] };
  expect(parse(type, '{"a":1,"@type":"pair","b":2}', { fieldAliases })).toEqual({ kind: "pair", a: 2, b: 1 });
});

it("follows an alias object that is changed between calls", () => {
  const fieldAliases = { foo: ["k"] };
  for (let round = 0; round < 100; round++) {
    fieldAliases.foo[0] = `k${round % 40}`;
    expect(parse(Foo, `{"k${round % 40}":1}`, { fieldAliases })).toEqual({ foo: 1 });
  }
});

it("reads 2,048 aliased fields in either order", () => {
  const names = Array.from({ length: 2048 }, (_, index) => `field${index}`);
  const type = t.struct(Object.fromEntries(names.map((name) => [name, t.u16])));
  const fieldAliases = names.map((field) => ({ field, alias: `__${field}` }));
  const members = names.map((name, index) => `"__${name}":${index}`);
  for (const order of [members, members.toReversed()]) {
    expect(Object.entries(parse(type, `{${order}}`, { fieldAliases }))).toEqual(names.map((name, i) => [name, i]));
  }
  const { error } = safeParse(type, `{${members.toSpliced(2000, 1)}}`, { fieldAliases });
  expect([error.code, error.path]).toEqual(["MissingField", ["__field2000"]]);
});

it("throws over a wrong alias, even from safeParse", () => {
  const Pair = t.struct({ a: t.u8, b: t.u8 });
  for (const fieldAliases of [{ c: "x" }, { a: "b" }, { a: "x", b: ["y", "x"] }, { a: [] }, { a: 1 }]) {
    expect(codeOf(() => safeParse(Pair, "{}", { fieldAliases }))).toBe("InvalidAlias");
    expect(codeOf(() => t.withAliases(Pair, fieldAliases))).toBe("InvalidAlias");
  }
});

it("allows 65,535 aliases and no more", () => {
  const keys = (length) => ({ fieldAliases: { foo: Array.from({ length }, (_, index) => `k${index}`) } });
  expect(parse(Foo, '{"k65534":1}', keys(65_535))).toEqual({ foo: 1 });
  expect(codeOf(() => parse(Foo, "{}", keys(65_536)))).toBe("TooManyFieldAliases");
});

it.each([
  ["snake_case", "user_url_id"],
  ["kebab-case", "user-url-id"],
  ["camelCase", "userUrlId"],
  ["PascalCase", "UserUrlId"],
  ["SCREAMING_SNAKE_CASE", "USER_URL_ID"],
])("renames to %s", (rename, key) => {
  expect(parse(t.struct({ userURLId: t.u8 }, { rename }), `{"${key}":1}`)).toEqual({ userURLId: 1 });
});
