import { describe, expect, it } from "vitest";
import { decode, parse, safeParse, stringify } from "zigjson";
import { fromOpenApi, generateTypeScript, generateZig, toJsonSchema } from "zigjson/schema";
import { loadGenerated } from "./load-generated.ts";
import { reference, verdicts } from "./openapi.ts";

const [text, secret] = [{ type: "string" }, { type: "string", writeOnly: true }];
const object = (properties, more?) => ({ type: "object", properties, required: Object.keys(properties), ...more });
const documentOf = (schemas) => ({ openapi: "3.1.0", components: { schemas } });

const USERS = documentOf({ User: object({ id: { type: "integer", readOnly: true }, name: text, password: secret }) });

/** Each requires a name and a password, which a response lacks. */
const SECRETIVE = {
  Closed: object({ name: text, password: secret }, { additionalProperties: false }),
  Inviting: object({ name: text, password: secret }, { additionalProperties: true }),
  WithRest: object({ name: text, password: secret }, { additionalProperties: text }),
  Counted: object({ name: text, password: secret }, { maxProperties: 1 }),
  ByReference: object({ name: text, password: reference("Secret") }),
  BesideReference: object({ name: text, password: { allOf: [reference("Text")], writeOnly: true } }),
  NullableKey: object({ name: text, password: { anyOf: [reference("Secret"), { type: "null" }] } }),
  Nullable: { allOf: [reference("Inviting")], nullable: true },
  RequiredAbove: { allOf: [{ properties: { password: secret } }, object({ name: text })], required: ["password"] },
  MarkedAbove: { allOf: [reference("Plain")], properties: { password: { writeOnly: true } } },
  Tested: object({ name: text, password: secret }, { not: { required: ["other"] } }),
  Dependent: object({ name: text, password: secret }, { dependentRequired: { name: ["password"] } }),
  Conditional: object({ name: text }, JSON.parse(`{"if":true,"then":${JSON.stringify(object({ password: secret }))}}`)),
  InBranch: object({ name: text }, { oneOf: [object({ password: secret }), { required: ["token"] }] }),
  EitherKey: { properties: { password: secret }, oneOf: [{ required: ["password"] }, object({ name: text })] },
  Overlapping: { anyOf: [object({ name: text }), reference("Closed")] },
  Unevaluated: { allOf: [object({ name: text, password: secret })], unevaluatedProperties: false },
};

const SCHEMAS = documentOf({
  ...SECRETIVE,
  Text: text,
  Secret: secret,
  Plain: object({ name: text, password: text }),
  Team: object({ users: { type: "array", items: reference("Inviting") } }),
  Login: object({ kind: { const: "login" }, password: secret }, { additionalProperties: true }),
  Reset: object({ kind: { const: "reset" }, password: text }),
  Event: { oneOf: [reference("Login"), reference("Reset")] },
  Patterned: { type: "object", patternProperties: { "^a": reference("Inviting") }, not: { maxProperties: 0 } },
});

describe.each([
  ["imported", fromOpenApi],
  ["generated", (document, options) => loadGenerated(generateTypeScript(document, options))],
])("direction, %s", (_, typesOf) => {
  const whole = { id: 1, name: "Ada", password: "p" };
  const responses = () => typesOf(SCHEMAS, { direction: "response" });

  it.each([
    ["request", { name: "Ada", password: "p" }],
    ["response", { id: 1, name: "Ada" }],
  ])("neither requires, reads nor writes what is no part of a %s", (direction, part) => {
    const { User } = typesOf(USERS, { direction });
    for (const value of [part, whole]) {
      expect(parse(User, JSON.stringify(value))).toStrictEqual(part);
      expect(decode(User, value)).toStrictEqual(part);
      expect(stringify(User, Object.freeze(value))).toBe(JSON.stringify(part));
    }
    expect(verdicts(User, { name: "Ada" })).toEqual([false]);
    expect(Object.keys(toJsonSchema(User).properties)).toEqual(Object.keys(part));
  });

  it("changes nothing where it is not given", () => {
    const { User } = typesOf(USERS, {});
    expect(stringify(User, whole)).toBe(JSON.stringify(whole));
    expect(verdicts(User, { name: "Ada", password: "p" }, { id: 1, name: "Ada" })).toEqual([false, false]);
    expect(() => typesOf(USERS, { direction: "in" })).toThrow('"request" or "response"');
  });

  it.each(Object.keys(SECRETIVE))("keeps a secret out of %s", (name) => {
    const type = responses()[name];
    for (const value of [{ name: "Ada" }, { name: "Ada", password: "p" }]) {
      expect(parse(type, JSON.stringify(value))).toStrictEqual({ name: "Ada" });
      expect(stringify(type, value)).toBe('{"name":"Ada"}');
    }
    expect(verdicts(type, {}, { name: 1 })).toEqual([false, false]);
  });

  it("keeps it out at any depth, and out of an instance of a class", () => {
    class User {
      name = "Ada";
      get password() {
        return "p";
      }
    }
    const users = [{ name: "Ada", password: "p" }, new User()];
    expect(stringify(responses().Team, { users })).toBe('{"users":[{"name":"Ada"},{"name":"Ada"}]}');
  });

  it("leaves the key to a schema or a branch that does not mark it", () => {
    const { MarkedAbove, Plain, Event } = responses();
    expect([MarkedAbove, Plain].flatMap((type) => verdicts(type, { name: "Ada" }))).toEqual([true, false]);
    expect(stringify(Event, { kind: "login", password: "p" })).toBe('{"kind":"login"}');
    expect(stringify(Event, { kind: "reset", password: "p" })).toBe('{"kind":"reset","password":"p"}');
  });

  it("refuses a secret that it cannot take out", () => {
    const { Patterned } = responses();
    expect(safeParse(Patterned, '{"a":{"name":"Ada"}}').ok).toBe(true);
    expect(() => stringify(Patterned, { a: { name: "Ada", password: "p" } })).toThrow();
  });
});

it("gives generated Zig no field for the key", () => {
  const source = generateZig(USERS, { direction: "request" });
  expect([/^ +id:/m.test(source), /^ +password:/m.test(source)]).toEqual([false, true]);
});
