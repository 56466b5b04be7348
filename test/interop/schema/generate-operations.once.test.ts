import { describe, expect, it } from "vitest";
import { parse, safeParse, stringify } from "zigjson";
import { generateTypeScript, generateZig } from "zigjson/schema";
import { codeOf } from "../../support/errors.ts";
import { loadGenerated } from "./load-generated.ts";
import { reference } from "./openapi.ts";

const [text, integer] = [{ type: "string" }, { type: "integer" }];
const object = (properties) => ({ type: "object", properties, required: Object.keys(properties) });
const json = (schema, type = "application/json") => ({ content: { [type]: { schema } } });
const generated = (document, options?) => loadGenerated(generateTypeScript(document, { operations: true, ...options }));
const namesOf = (document, options?) => Object.keys(generated(document, options)).sort();
const withPaths = (paths, components = {}) => ({ openapi: "3.1.0", paths, components });

const SHOP = withPaths(
  {
    "/pets": {
      post: {
        operationId: "pets/create",
        requestBody: json(reference("Pet")),
        responses: { 201: json(reference("Pet")), 404: { $ref: "#/components/responses/not_found" }, 204: {} },
      },
      get: {
        operationId: "listPets",
        responses: { 200: json({ type: "array", items: reference("Pet") }), default: json(text), "x-note": json(text) },
      },
    },
    "/tags/{100%#}": { put: { requestBody: json(object({ tag: reference("pet-tag") })) } },
  },
  {
    schemas: {
      Pet: object({ id: { ...integer, readOnly: true }, pin: { ...text, writeOnly: true }, tag: reference("pet-tag") }),
      "pet-tag": object({ name: text }),
      Unused: object({ tag: object({ id: integer }) }),
    },
    responses: { not_found: json(object({ message: text })) },
  },
);

describe("operations", () => {
  it("declares each JSON body, by its operation's id or else by its route", () => {
    expect(namesOf(SHOP)).toEqual([
      ...[
        "ListPetsResponse",
        "ListPetsResponseDefault",
        "NotFoundResponse",
        "Pet",
        "PetRequest",
        "PetResponse",
        "PetTag",
      ],
      ...["PetsCreateRequest", "PetsCreateResponse", "PetsCreateResponse404", "PutTags100Request", "Tag", "Unused"],
    ]);
    expect(namesOf(SHOP, { operations: false })).toEqual(["Pet", "PetTag", "Tag", "Unused"]);
    const { PetsCreateResponse404, PutTags100Request } = generated(SHOP);
    expect(parse(PetsCreateResponse404, '{"message":"no"}')).toEqual({ message: "no" });
    expect(['{"tag":{"name":"a"}}', '{"tag":{}}'].map((one) => safeParse(PutTags100Request, one).ok)).toEqual([
      true,
      false,
    ]);
  });

  it.each([undefined, "request", "response"])(
    "gives each body its own direction, beside the option %s",
    (direction) => {
      const { Pet, PetsCreateRequest, PetsCreateResponse, ListPetsResponse } = generated(SHOP, { direction });
      const tag = { name: "a" };
      const forms = { undefined: { id: 1, pin: "p", tag }, request: { pin: "p", tag }, response: { id: 1, tag } };
      for (const [type, form] of [
        [Pet, forms[direction]],
        [PetsCreateRequest, forms.request],
        [PetsCreateResponse, forms.response],
      ]) {
        expect(parse(type, JSON.stringify(form))).toEqual(form);
        expect(stringify(type, forms.undefined)).toBe(JSON.stringify(form));
      }
      expect(parse(ListPetsResponse, JSON.stringify([forms.undefined]))).toEqual([forms.response]);
    },
  );

  it("declares once what no direction changes", () => {
    expect(generateTypeScript(SHOP, { operations: true }).match(/name: t\.string/g)).toHaveLength(1);
    expect(namesOf(SHOP, { direction: "response" })).not.toContain("PetResponse");
  });

  it("keeps the readOnly keys in a request that the API sends", () => {
    const call = (operationId, more?) => ({ post: { operationId, requestBody: json(reference("Pet")), ...more } });
    const paths = {
      "/a": call("subscribe", { callbacks: { c: { "{$url}": call("notify"), again: { $ref: "#/paths/~1a" } } } }),
    };
    const types = generated({ ...SHOP, paths, webhooks: { born: call("born") } });
    const pet = { id: 1, pin: "p", tag: { name: "a" } };
    const ids = ["Subscribe", "Notify", "Born"].map((name) => parse(types[`${name}Request`], JSON.stringify(pet)).id);
    expect(ids).toEqual([undefined, 1, 1]);
  });

  it("takes every JSON media type, and no other", () => {
    const content = {
      "text/plain": { schema: text },
      "application/merge-patch+json": { schema: integer },
      "application/json; charset=utf-8": { schema: reference("pet-tag") },
      "application/ld+json": { schema: reference("pet-tag") },
    };
    const responses = {
      200: json({ type: "string", format: "binary" }, "*/*"),
      201: json(integer, "*/*"),
      400: json(undefined),
      500: json(text, "text/html"),
    };
    const document = { ...SHOP, paths: { "/": { patch: { operationId: "go", requestBody: { content }, responses } } } };
    const types = generated(document, { only: ["go"] });
    expect(Object.keys(types).sort()).toEqual([
      "GoRequest",
      "GoRequestMergePatch",
      "GoResponse",
      "GoResponse400",
      "PetTag",
    ]);
    expect([types.GoRequest, parse(types.GoRequestMergePatch, "1"), parse(types.GoResponse400, "[]")]).toEqual([
      types.PetTag,
      1,
      [],
    ]);
  });

  it("reads the bodies of Swagger 2", () => {
    const paths = {
      "/": {
        parameters: [{ in: "query", name: "q" }, { $ref: "#/parameters/body" }],
        post: { operationId: "add", responses: { 200: { schema: text }, 202: { schema: { type: "file" } } } },
        put: {
          operationId: "xml",
          consumes: ["text/xml"],
          produces: ["text/xml"],
          responses: { 200: { schema: text } },
        },
      },
    };
    const types = generated({ swagger: "2.0", paths, parameters: { body: { in: "body", schema: integer } } });
    expect(Object.keys(types).sort()).toEqual(["AddRequest", "AddResponse", "BodyRequest"]);
    expect([parse(types.AddRequest, "1"), parse(types.AddResponse, '"a"')]).toEqual([1, "a"]);
  });

  it("follows references into other documents, and refuses one that leads nowhere", () => {
    const document = withPaths({ "/": { get: { operationId: "get", responses: { 200: { $ref: "more.json#/ok" } } } } });
    const remotes = { "more.json": { ok: json({ $ref: "#/id" }), id: integer } };
    expect(parse(generated(document, { remotes }).GetResponse, "1")).toBe(1);
    for (const more of [{}, { ok: { $ref: "#/ok" } }]) {
      expect(codeOf(() => generated(document, { remotes: { "more.json": more } }))).toBe("UnsupportedSchema");
    }
  });

  it("gives way to a schema that has a body's name", () => {
    const post = { operationId: "add", requestBody: json(reference("AddRequest")), responses: { 200: json(integer) } };
    const document = withPaths({ "/": { post } }, { schemas: { AddRequest: object({ a: text }), AddResponse: text } });
    expect(namesOf(document)).toEqual(["AddRequest", "AddResponse", "AddResponseBody"]);
  });

  it("declares a body that merges schemas under its own name", () => {
    const post = { operationId: "add", requestBody: json({ allOf: [reference("A"), reference("B")] }) };
    const document = withPaths({ "/": { post } }, { schemas: { A: object({ a: text }), B: object({ b: text }) } });
    expect(namesOf(document)).toEqual(["A", "AddRequest", "B"]);
    expect(parse(generated(document).AddRequest, '{"a":"1","b":"2"}')).toEqual({ a: "1", b: "2" });
  });

  it("does not shorten a long id", () => {
    const operationId = "Long".repeat(20);
    const get = { operationId, responses: { 200: json(text), 404: json(text) } };
    expect(namesOf(withPaths({ "/": { get } }))).toEqual([`${operationId}Response`, `${operationId}Response404`]);
  });

  it("gives Zig a parser for each body", () => {
    const source = generateZig(SHOP, { operations: true, only: ["pets/create"] });
    expect(source.match(/(?<=^pub fn parse)\w+/gm)).toEqual([
      "PetsCreateRequest",
      "PetsCreateResponse",
      "PetsCreateResponse404",
    ]);
    expect(source).toContain("pub const PetsCreateRequest = struct {\n    pin: []const u8,\n    tag: PetTag,\n");
    expect(source).not.toContain("Unused");
  });
});

describe("only", () => {
  it.each([
    ["Pet", "Pet PetTag"],
    ["pet-tag", "PetTag"],
    ["PetTag Tag", "PetTag Tag"],
    ["listPets", "ListPetsResponse ListPetsResponseDefault PetResponse PetTag"],
    ["PetsCreateResponse404", "NotFoundResponse PetsCreateResponse404"],
  ])("declares %s and what that refers to", (only, names) => {
    expect(namesOf(SHOP, { only: only.split(" ") })).toEqual(names.split(" "));
  });

  it("chooses among the definitions of a JSON Schema, under the names that they have in the whole", () => {
    const home = object({ point: object({ x: integer }) });
    const schema = { ...object({ point: object({ y: integer }), home: { $ref: "#/$defs/home" } }), $defs: { home } };
    expect(namesOf(schema, { operations: false, only: ["home"] })).toEqual(["Home", "HomePoint"]);
  });

  it("names the nearest type for one that is not there", () => {
    expect(() => generated(SHOP, { only: ["PetTags"] })).toThrow('"PetTags" is none: did you mean "PetTag"?');
  });

  it("passes over an unsupported schema that is not asked for", () => {
    const document = withPaths({}, { schemas: { bad: { $ref: "elsewhere.json" }, Good: text } });
    expect(namesOf(document, { only: ["Good"] })).toEqual(["Good"]);
    for (const only of [undefined, ["bad"], ["Bad"]]) {
      expect(codeOf(() => generated(document, { only }))).toBe("UnsupportedSchema");
    }
  });
});
