import { describe, expect, it } from "vitest";
import { parse, safeParse, stringify } from "zigjson";
import { fromJsonSchema, fromOpenApi } from "zigjson/schema";
import { errorOf } from "../../support/errors.ts";
import { PET_STORE } from "./fixtures.ts";

const reference = (name) => ({ $ref: `#/components/schemas/${name}` });
const typesOf = (schemas, options?) => fromOpenApi({ openapi: "3.0.3", components: { schemas } }, options);
const verdicts = (type, ...values) => values.map((value) => safeParse(type, JSON.stringify(value)).ok);

it("has a type for each named schema, and nothing else", () => {
  const types = fromOpenApi(PET_STORE);
  expect(Object.keys(types)).toEqual(Object.keys(PET_STORE.components.schemas));
  expect(types.Cat).toBe(types.Cat);
  expect(types.toString).toBeUndefined();
  expect(verdicts(typesOf({ "a/b%~#": { type: "string" } })["a/b%~#"], "", 1)).toEqual([true, false]);
  expect(verdicts(typesOf({ Id: { format: "uuid" } }, { formats: true }).Id, "x")).toEqual([false]);
  expect(() => fromOpenApi({ type: "string" })).toThrow("use fromJsonSchema");
  expect(() => fromOpenApi(Promise.resolve(PET_STORE))).toThrow("await");
});

it("looks only at the schemas that are used, and a bad one spoils no other", () => {
  const types = typesOf({
    Id: { type: "string" },
    Bad: { properties: { id: reference("Id"), size: { type: "text" } } },
    Holder: { items: reference("Bad") },
    Unused: new Proxy({}, { get: () => expect.fail("read"), ownKeys: () => expect.fail("listed") }),
  });
  for (const name of ["Bad", "Holder", "Bad"]) {
    expect(errorOf(() => types[name]).message).toContain("#/components/schemas/Bad/properties/size/type");
  }
  expect(verdicts(types.Id, "a", 1)).toEqual([true, false]);
});

it.each([
  [{ type: "string", enum: ["a"], nullable: true }, "a", "b"],
  [{ type: "string", enum: ["a"], "x-nullable": true }, "a", "b"],
  [{ type: "object", allOf: [reference("Named")], nullable: true }, { name: 1 }, {}],
  [{ type: "object", oneOf: [{ required: ["a"] }, { required: ["b"] }], nullable: true }, { a: 1 }, []],
])("lets null pass %j", (schema, good, bad) => {
  const { Subject } = typesOf({ Subject: schema, Named: { type: "object", required: ["name"] } });
  expect(verdicts(Subject, null, good, bad)).toEqual([true, true, false]);
});

describe("a discriminator", () => {
  const pets = [{ kind: "cat", lives: 9 }, { kind: "kitten" }, { kind: "Dog", lives: "one" }];
  const strays = [{ kind: "Dog", lives: 9 }, { kind: "Cat" }, { kind: "fish" }, {}];

  it("chooses the arm that the tag names, by mapping or by name", () => {
    for (const Pet of [fromOpenApi(PET_STORE).Pet, fromJsonSchema({ ...PET_STORE, ...reference("Pet") })]) {
      expect(pets.map((pet) => JSON.parse(stringify(Pet, parse(Pet, JSON.stringify(pet)))))).toEqual(pets);
      expect(verdicts(Pet, ...strays)).not.toContain(true);
      expect(errorOf(() => parse(Pet, JSON.stringify(strays[0]))).path).toEqual(["lives"]);
    }
  });

  it("leaves an arm the tags that it lists itself", () => {
    const { Pet } = typesOf({
      Pet: { oneOf: [reference("Cat")], discriminator: { propertyName: "kind" } },
      Cat: { allOf: [{ properties: { kind: reference("Kind") } }] },
      Kind: { enum: ["cat"] },
    });
    expect(verdicts(Pet, { kind: "cat" }, { kind: "Cat" })).toEqual([true, false]);
  });

  it("may list arms that extend its own schema", () => {
    const { Pet, Cat } = typesOf({
      Pet: { type: "object", required: ["name"], oneOf: [reference("Cat")], discriminator: { propertyName: "kind" } },
      Cat: { allOf: [reference("Pet"), { required: ["lives"] }] },
    });
    expect(verdicts(Pet, { kind: "Cat", name: 1, lives: 9 }, { kind: "Cat", name: 1 })).toEqual([true, false]);
    expect(verdicts(Cat, { name: 1, lives: 9 }, { lives: 9 })).toEqual([true, false]);
  });

  it("on a parent chooses among its subtypes, also in Swagger 2", () => {
    const extending = (name, key) => ({ allOf: [{ $ref: `#/definitions/${name}` }, { required: [key] }] });
    const Base = { type: "object", discriminator: "kind", required: ["kind"] };
    const definitions = { Pet: Base, Cat: extending("Pet", "lives"), Lion: extending("Cat", "mane") };
    const { Pet } = fromOpenApi({ swagger: "2.0", definitions });
    const good = [{ kind: "Pet" }, { kind: "Cat", lives: 9 }, { kind: "Lion", lives: 1, mane: 1 }];
    expect(verdicts(Pet, ...good)).toEqual([true, true, true]);
    expect(verdicts(Pet, {}, { kind: "Cat" }, { kind: "Lion", lives: 1 })).toEqual([false, false, false]);
  });
});
