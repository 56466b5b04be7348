// Patterns from other languages, and what each version of OpenAPI adds.

import { describe, expect, it } from "vitest";
import { fromJsonSchema, fromOpenApi, generateTypeScript } from "zigjson/schema";
import { codeOf } from "../../support/errors.ts";
import { loadGenerated } from "./load-generated.ts";
import { reference, verdicts } from "./openapi.ts";

const generated = (schema, options?) => loadGenerated(generateTypeScript(schema, options));
const DRAFT_7 = "http://json-schema.org/draft-07/schema#";

describe.each([
  ["imported", fromJsonSchema, fromOpenApi],
  ["generated", (schema, options?) => generated(schema, options).Root, generated],
])("%s", (_, typeOf, typesOf) => {
  it.each([
    ["\\A[0-9]{4}\\z", "2024", "A2024z"],
    ["^[a-z]+\\Z", "abc", "abcZ"],
    ["^[[:alpha:]]+$", "aZ", "a]"],
    ["^[^[:space:][:punct:]]+$", "a1", "a."],
    ["^[[:digit:]-x]$", "-", "a"],
    ["^[[:word:]-]+\\z", "a_-", "a."],
    ["^\\Qa.b\\E$", "a.b", "axb"],
    ["^\\x{1F600}\\e$", "😀\x1b", "x{1F600}e"],
    ["^a\\Rb$", "a\r\nb", "aRb"],
    ["^[^]]+$", "ab", "a]"],
    ["^[]a]+$", "]a", "b"],
    ["^[^]\\_[a]$", "\n_a", "\n_b"],
    ["^\\\\A\\_$", "\\A_", "_"],
  ])("reads the pattern %s as its dialect does", (pattern, good, bad) => {
    for (const schema of [{ type: "string", pattern }, { not: { not: { pattern } } }]) {
      expect(verdicts(typeOf(schema), good, bad)).toEqual([true, false]);
    }
    const keyed = typeOf({ type: "object", patternProperties: { [pattern]: { type: "null" } } });
    expect(verdicts(keyed, { [good]: 1 }, { [bad]: 1 })).toEqual([false, true]);
  });

  it.each(["\\h", "a\\Kb", "\\Ga", "[\\A]", "[[:^alpha:]]", "[[:letter:]]", "[[=a=]]", "[a-z&&[^b]]", "[a-z-[b]]"])(
    "refuses the pattern %s",
    (pattern) => expect(codeOf(() => typeOf({ pattern }))).toBe("UnsupportedSchema"),
  );

  it("keeps both of two spellings of one pattern", () => {
    const type = typeOf({ patternProperties: { "^a": { minimum: 1 }, "\\Aa": { maximum: 1 } } });
    expect(verdicts(type, { a: 0 }, { a: 1 }, { a: 2 })).toEqual([false, true, false]);
  });

  it("holds a uri-reference to RFC 3986", () => {
    const type = typeOf({ type: "string", format: "uri-reference" }, { formats: true });
    const good = ["", "a", "../a:b", "//[::1]:80/a?b#c", "?a:b", "#a:b", "a:b", "/%41"];
    const bad = ['/a"b', "1:b", ":b", "a b", "/%4", "#a#b", "//[::x]", "\\\\a", "/é"];
    expect([verdicts(type, ...good), verdicts(type, ...bad)]).toEqual([good.map(() => true), bad.map(() => false)]);
  });

  describe("defaultMapping", () => {
    const pet = (key, more?) => ({
      type: "object",
      properties: { [key]: { type: "boolean" } },
      required: [key],
      ...more,
    });
    const discriminator = { propertyName: "kind", mapping: { cat: "Cat" }, defaultMapping: "Other" };
    const union = (keyword, ...names) => ({
      Pet: { [keyword]: names.map(reference), discriminator },
      Cat: pet("purrs"),
      Other: pet("moves"),
    });
    const extending = { allOf: [reference("Pet")] };

    it.each([
      ["oneOf", union("oneOf", "Cat", "Other")],
      ["anyOf", union("anyOf", "Other", "Cat")],
      ["a union that does not list it", union("oneOf", "Cat")],
      [
        "a parent",
        { Pet: { type: "object", discriminator }, Cat: pet("purrs", extending), Other: pet("moves", extending) },
      ],
    ])("reads a missing or unmapped tag in %s", (_, schemas) => {
      const { Pet } = typesOf({ openapi: "3.2.0", components: { schemas } });
      const kinds = [undefined, "fish", "Other", "cat"];
      expect(verdicts(Pet, ...kinds.map((kind) => ({ kind, moves: true })))).toEqual([true, true, true, false]);
      expect(verdicts(Pet, ...kinds.map((kind) => ({ kind, purrs: true })))).toEqual([false, false, false, true]);
      expect(verdicts(Pet, { kind: "cat", purrs: true, moves: true })).toEqual([true]);
    });

    it("may name the parent itself, but not a schema that is missing", () => {
      const schemas = { Other: { type: "object", discriminator }, Cat: pet("purrs", { allOf: [reference("Other")] }) };
      const { Other } = typesOf({ openapi: "3.2.0", components: { schemas } });
      expect(verdicts(Other, {}, { kind: "fish" }, { kind: "cat" })).toEqual([true, true, false]);
      const { Other: _missing, ...lacking } = union("oneOf", "Cat");
      expect(codeOf(() => typesOf({ openapi: "3.2.0", components: { schemas: lacking } }).Pet)).toBe(
        "UnsupportedSchema",
      );
    });
  });

  it("takes $self for the address of a document", () => {
    const shared = {
      openapi: "3.2.0",
      $self: "https://example.com/v1/shared",
      components: { schemas: { Id: { type: "string" } } },
    };
    const schemas = {
      Own: { $ref: "https://example.com/v1/api#/components/schemas/Near" },
      Near: { $ref: "shared#/components/schemas/Id" },
    };
    const document = { openapi: "3.2.0", $self: "https://example.com/v1/api", components: { schemas } };
    const { Own } = typesOf(document, { remotes: { "file:///shared.json": shared } });
    expect(verdicts(Own, "a", 1)).toEqual([true, false]);
  });

  it("reads schemas in jsonSchemaDialect, unless they name their own", () => {
    const schemas = {
      Old: { type: "array", items: [{ type: "string" }] },
      New: {
        $schema: "https://json-schema.org/draft/2020-12/schema",
        type: "array",
        prefixItems: [{ type: "string" }],
      },
      Cat: { type: "object" },
      Pet: { oneOf: [reference("Cat")], discriminator: { propertyName: "kind" } },
    };
    const document = { openapi: "3.1.0", jsonSchemaDialect: DRAFT_7, components: { schemas } };
    const { Old, New, Pet } = typesOf(document);
    for (const type of [Old, New]) expect(verdicts(type, ["a", 1], [1])).toEqual([true, false]);
    expect(verdicts(Pet, { kind: "Cat" }, { kind: "Dog" })).toEqual([true, false]);
    const custom = { ...document, jsonSchemaDialect: "https://example.com/dialect" };
    expect(codeOf(() => typesOf(custom).Cat)).toBe("UnsupportedSchema");
  });

  it("reads Swagger 2's file as a string", () => {
    const { Upload } = typesOf({ swagger: "2.0", definitions: { Upload: { properties: { data: { type: "file" } } } } });
    expect(verdicts(Upload, { data: "abc" }, { data: 1 })).toEqual([true, false]);
  });
});
