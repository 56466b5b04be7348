import { deepStrictEqual } from "node:assert";
import { create, createMutableRegistry, fromJsonString, toJsonString } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema, TimestampSchema } from "@bufbuild/protobuf/wkt";
import { describe, expect, it } from "vitest";
import { parse, safeParse, stringify } from "zigjson";
import { protoType } from "zigjson/proto";
import { errorOf } from "../../support/errors.ts";
import { rounds, seededRandom } from "../../support/random.ts";
import { messageMaker } from "./random-messages.ts";
import { compileSchemas } from "./registry.ts";

const registry = compileSchemas();
const schemaOf = (name) => registry.getMessage(`test.${name}`) ?? registry.getMessage(`google.protobuf.${name}`);
const typeOf = (name) => protoType(schemaOf(name), { registry });

function theirs(name, text, options) {
  try {
    return fromJsonString(schemaOf(name), text, { registry, ...options });
  } catch {
    return "refused";
  }
}

function ours(name, text, options) {
  const result = safeParse(typeOf(name), text, options);
  return result.ok ? result.value : "refused";
}

/** With unknown fields ignored these differ, as the tests of the differences show. */
const DIFFER_WHEN_SKIPPING = /\{"a":"1","a":"1"\}|^\{"byInt64":\{"(?!-?\d+")/;

function expectAgreement(name, text) {
  for (const options of DIFFER_WHEN_SKIPPING.test(text) ? [{}] : [{}, { ignoreUnknownFields: true }]) {
    const note = `${name} ${text} ${JSON.stringify(options)}`;
    expect(ours(name, text, options), note).toEqual(theirs(name, text, options));
  }
}

it("reads and writes random messages as protobuf-es does", () => {
  const schema = schemaOf("Everything");
  const type = typeOf("Everything");
  for (let seed = 0; seed < rounds(300); seed++) {
    const message = messageMaker(seededRandom(seed), registry)(schema, 4);
    expect(stringify(type, message)).toBe(toJsonString(schema, message, { registry }));
    expect(stringify(type, message, { whitespace: 2 })).toBe(
      toJsonString(schema, message, { registry, prettySpaces: 2 }),
    );
    for (const spelling of [{}, { useProtoFieldName: true, enumAsInteger: true, alwaysEmitImplicit: true }]) {
      const text = toJsonString(schema, message, { registry, ...spelling });
      deepStrictEqual(parse(type, text), fromJsonString(schema, text, { registry }));
    }
  }
});

it("writes zero values under emitDefaults as protobuf-es does, and leaves the other type as it was", () => {
  const schema = schemaOf("Everything");
  const type = protoType(schema, { registry, emitDefaults: true });
  for (let seed = 0; seed < rounds(100); seed++) {
    const message = seed === 0 ? create(schema) : messageMaker(seededRandom(seed), registry)(schema, 4);
    expect(stringify(type, message)).toBe(toJsonString(schema, message, { registry, alwaysEmitImplicit: true }));
  }
  expect(stringify(typeOf("Everything"), create(schema))).toBe("{}");
  expect(() => protoType(schema, { emitDefaults: "yes" })).toThrow("true or false");
});

it("reads descriptor.proto's own descriptor, with the defaults of proto2 on the prototypes", () => {
  const schema = FileDescriptorProtoSchema;
  const text = toJsonString(schema, schema.file.proto);
  const message = parse(protoType(schema), text);
  deepStrictEqual(message, fromJsonString(schema, text));
  expect(stringify(protoType(schema), message)).toBe(text);
  const [field] = message.messageType[0].field;
  expect([field.oneofIndex, Object.hasOwn(field, "oneofIndex")]).toEqual([0, false]);
});

it.each([0.5, 1.5])("takes the fraction %d for no value of an enum", (color) => {
  const type = typeOf("Scalars");
  for (const json of [color, `"${color}"`]) expect(safeParse(type, `{"color":${json}}`).ok).toBe(false);
  const message = Object.assign(create(schemaOf("Scalars")), { color });
  expect(errorOf(() => stringify(type, message))).toMatchObject({ code: "InvalidValue", path: ["color"] });
});

const url = (name) => `"@type":"type.googleapis.com/${name}"`;

/** Each is tried as the value of every field, and so is mostly of the wrong kind. */
const PROBES =
  String.raw`null true false 0 1 -1 1.5 1e2 77 2147483647 2147483648 -2147483649 4294967295 4294967296 3.5e38
  "" "1" "-1" "1.5" "12x" "true" "NaN" "Infinity" "-Infinity" "nan" "1e999" "é!" "COLOR_RED" "COLOR_CRIMSON" "NULL_VALUE"
  "9223372036854775807" "9223372036854775808" "-9223372036854775809" "18446744073709551615" "18446744073709551616"
  "AQ==" "AQ" "-_8" "+/8=" "A" "\ud800" "fooBar,a.b" "foo_bar"
  [] [null] [1] ["1"] [[1]] [{}] [true,"x"] ["COLOR_RED","COLOR_NEW"]
  {} {"1":1} {"1":null} {"-1":"AQ"} {"1.5":1} {"true":"1"} {"yes":"1"} {"4294967296":""} {"1":"COLOR_NEW"} {"a":"1","a":"1"}
  {"a":{"b":[1,null]}} {"__proto__":"x"} {"\ud800":"x"}`.split(/\s+/);

it.each(["Scalars", "Lists", "Maps", "Choice", "Known", "Legacy"])(
  "accepts and refuses the same values in each field of %s",
  (name) => {
    for (const field of schemaOf(name).fields) {
      for (const probe of PROBES) expectAgreement(name, `{${JSON.stringify(field.jsonName)}:${probe}}`);
    }
  },
);

it.each([
  "Scalars",
  "Timestamp",
  "FieldMask",
  "Struct",
  "Value",
  "ListValue",
  "Int32Value",
  "BytesValue",
  "Any",
  "Empty",
])("accepts and refuses the same values as a whole %s", (name) => {
  for (const probe of PROBES) expectAgreement(name, probe);
});

it("agrees on every pair of members of a oneof", () => {
  const members = [
    '"text":"a"',
    '"text":null',
    '"number":0',
    '"color":1',
    '"color":null',
    '"color":"NEW"',
    '"inner":{}',
    '"inner":null',
    '"value":null',
    '"nothing":null',
  ];
  const keyOf = (member) => member.split(":")[0];
  // protobuf-es counts these as set. The conformance suite (OneofFieldNullFirst) has null leave a member unset.
  const isUnset = (member) => member === '"color":null' || member === '"inner":null';
  for (const first of members) {
    for (const second of members) {
      const text = `{${first},${second}}`;
      if (keyOf(first) === keyOf(second) || ![first, second].some(isUnset)) expectAgreement("Choice", text);
      else expect(ours("Choice", text), text).toEqual(theirs("Choice", `{${isUnset(first) ? second : first}}`));
    }
  }
});

it("refuses to drop an extension that was registered after the first use of the type", () => {
  const schema = schemaOf("Legacy");
  const growing = createMutableRegistry(schema);
  const type = protoType(schema, { registry: growing });
  const text = '{"id":1,"[test.serial]":"7"}';
  expect(stringify(type, parse(type, text, { ignoreUnknownFields: true }))).toBe('{"id":1}');
  growing.add(registry.getExtension("test.serial"));
  expect(errorOf(() => parse(type, text)).code).toBe("UnknownField");
  expect(() => parse(type, text, { ignoreUnknownFields: true })).toThrow(/test.serial was registered after/);
  expect(() => stringify(type, theirs("Legacy", text))).toThrow(/test.serial was registered after/);
  const fresh = protoType(schema, { registry: createMutableRegistry(growing) });
  expect(stringify(fresh, parse(fresh, text))).toBe(text);
});

it.each([
  [
    "Scalars",
    [
      '{"one_int32":1,"oneInt32":1}',
      '{"oneInt32":null,"oneInt32":1}',
      '{"nope":1}',
      '{"oneInt32":" 1"}',
      '{"oneInt32":"1e2"}',
    ],
  ],
  ["Legacy", ['{"[test.serial]":"5","[test.sizes]":["SIZE_LARGE",1]}', '{"[test.serial]":true}', '{"[test.nope]":1}']],
  [
    "Timestamp",
    `1969-12-31T23:59:59.750Z 0001-01-01T00:00:00Z 0000-12-31T23:59:59Z 9999-12-31T23:59:59.999999999Z 0099-03-01T00:00:00Z
    9999-12-31T23:59:59-00:01 2000-02-29T01:02:03.4+05:30 2000-01-01T00:00:00 2000-01-01t00:00:00z 2000-01-01
    2000-13-01T00:00:00Z 2000-01-01T00:00:60Z 2000-01-01T00:00:00.Z 2000-01-01T00:00:00.1234567890Z 2000-01-01T00:00:00+24:00`
      .split(/\s+/)
      .map((time) => `"${time}"`),
  ],
  [
    "Duration",
    "0s 1.5s -0.5s -1.000000001s 315576000000s 315576000001s -315576000001s 1 s .5s 1.s +1s 1.0000000001s"
      .split(" ")
      .map((span) => `"${span}"`),
  ],
  [
    "Any",
    [
      `{"oneInt32":1,${url("test.Scalars")}}`,
      `{${url("test.Scalars")},"nope":1}`,
      `{${url("test.Scalars")},"oneInt32":"x"}`,
      `{${url("test.Scalars")},${url("test.Scalars")}}`,
      `{${url("test.Nope")}}`,
      `{${url("google.protobuf.Duration")},"value":"1s"}`,
      `{${url("google.protobuf.Duration")}}`,
      `{${url("google.protobuf.Value")},"value":null}`,
      '{"@type":"example.com/a/test.Scalars"}',
      '{"@type":""}',
      '{"@type":1}',
      "{ }",
    ],
  ],
])("agrees on the rules of %s", (name, texts) => {
  for (const text of texts) expectAgreement(name, text);
});

describe("differences from protobuf-es", () => {
  it.each([
    ["Scalars", '{"oneInt32":"0x10"}'],
    ["Scalars", '{"oneInt64":" 1"}'],
    ["Maps", '{"byInt32":{"01":1}}'],
    ["Scalars", '{"oneBytes":"AQ ID"}'],
    ["Value", "1e999"],
    ["Any", `{${url("google.protobuf.Struct")}}`],
    ["Timestamp", '"2000-01-01T24:00:00Z"'],
    ["Timestamp", '"2001-02-30T00:00:00Z"'],
    ["Duration", '"1seconds"'],
  ])("%s refuses %s", (name, text) => {
    expect(ours(name, text)).toBe("refused");
    expect(theirs(name, text)).not.toBe("refused");
  });

  it("looks for no repeats among skipped keys, and checks the key of a skipped enum name", () => {
    const options = { ignoreUnknownFields: true };
    const refusals = (name, text) => [ours, theirs].map((read) => read(name, text, options) === "refused");
    expect(refusals("Scalars", '{"a":1,"a":1}')).toEqual([false, true]);
    expect(refusals("Maps", '{"byInt64":{"x":"COLOR_NEW"}}')).toEqual([true, false]);
  });

  it("keeps every digit of a bare 64-bit integer, and the sign of zero", () => {
    const message = ours("Scalars", '{"oneDouble":-0,"oneInt64":9007199254740993,"oneUint64":"1e3"}');
    expect(stringify(typeOf("Scalars"), message)).toBe(
      '{"oneDouble":-0,"oneInt64":"9007199254740993","oneUint64":"1000"}',
    );
  });
});

describe("writing", () => {
  it.each([
    ["Choice", '{"text":"a"}'],
    ["Choice", '{"number":0}'],
    ["Choice", '{"nothing":null}'],
    ["Scalars", '{"maybeInt":0,"maybeString":""}'],
    ["Legacy", '{"id":0,"name":"nobody","[test.serial]":"5"}'],
  ])("%s keeps the presence in %s, whatever the options", (name, text) => {
    expect(stringify(typeOf(name), ours(name, text), { omitDefaults: true, emitNullOptionalFields: false })).toBe(text);
  });

  it.each([
    ["Scalars", { oneInt32: 1.5 }, ["oneInt32"]],
    ["Scalars", { oneUint64: -1n }, ["oneUint64"]],
    ["Scalars", { oneDouble: "1" }, ["oneDouble"]],
    ["Scalars", { color: "COLOR_RED" }, ["color"]],
    ["Maps", { byInt32: { x: 1 } }, ["byInt32", "x"]],
    ["Known", { time: { seconds: 253402300800n } }, ["time"]],
    ["Known", { time: { nanos: -1 } }, ["time"]],
    ["Known", { span: { seconds: 1n, nanos: -1 } }, ["span"]],
    ["Known", { span: { seconds: -1n, nanos: 1 } }, ["span"]],
    ["Known", { mask: { paths: ["fooBar"] } }, ["mask"]],
    ["Known", { values: [{}] }, ["values", 0]],
    ["Known", { value: { kind: { case: "numberValue", value: Number.NaN } } }, ["value"]],
    ["Known", { any: { typeUrl: "example.com/test.Nope" } }, ["any"]],
    ["Legacy", {}, []],
  ])("refuses %s %o", (name, init, path) => {
    expect(errorOf(() => stringify(typeOf(name), create(schemaOf(name), init)))).toMatchObject({
      code: "InvalidValue",
      path,
    });
  });

  it("refuses another message", () => {
    expect(errorOf(() => stringify(typeOf("Scalars"), create(schemaOf("Lists")))).message).toContain("test.Scalars");
  });
});

it("takes a generated schema, without a registry", () => {
  const time = parse(protoType(TimestampSchema), '"1969-12-31T23:59:59.750Z"');
  expect(time).toEqual(create(TimestampSchema, { seconds: -1n, nanos: 750_000_000 }));
  expect(() => protoType(time)).toThrow(TypeError);
});

it("reports a fault at its path", () => {
  const error = errorOf(() => parse(typeOf("Everything"), '{"children":[{"known":{"time":"soon"}}]}'));
  expect(error.path).toEqual(["children", 0, "known", "time"]);
  expect(error).toMatchObject({ code: "CheckFailed", message: expect.stringContaining("RFC 3339") });
  const inAny = errorOf(() => parse(typeOf("Known"), `{"any":{"oneBool":1,${url("test.Scalars")}}}`));
  expect(inAny).toMatchObject({ code: "CheckFailed", path: ["any", "oneBool"] });
});

it("bounds the nesting of Any", () => {
  const nest = (depth) => `${`{${url("google.protobuf.Any")},"value":`.repeat(depth)}{}${"}".repeat(depth)}`;
  expect(stringify(typeOf("Any"), ours("Any", nest(50)))).toHaveLength(nest(50).length);
  expect(ours("Any", nest(500))).toBe("refused");
});

it("refuses to write a Value as another kind than it says", () => {
  const $typeName = "google.protobuf.Value";
  const value = { $typeName, kind: { case: "stringValue", value: 1 } };
  expect(() => stringify(protoType(registry.getMessage($typeName)), value)).toThrow("expected a stringValue");
});

it("refuses a lone surrogate in a string field, at its key", () => {
  const Item = protoType(registry.getMessage("shop.Item"));
  expect(errorOf(() => parse(Item, '{"title":"\\ud800"}'))).toMatchObject({ code: "CheckFailed", path: ["title"] });
  const item = { ...parse(Item, "{}"), title: "\ud800" };
  expect(errorOf(() => stringify(Item, item))).toMatchObject({ code: "InvalidValue", path: ["title"] });
});
