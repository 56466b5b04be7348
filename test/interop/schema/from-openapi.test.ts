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

  const discriminator = { propertyName: "kind" };
  const choice = (...names) => ({ oneOf: names.map(reference), discriminator });
  const extending = (name, more) => ({ allOf: [reference(name), more] });
  const tagOf = (kind, ...required) => ({ type: "object", properties: { kind }, required });

  it("goes by name where the arms share one list of tags", () => {
    const { Pet } = typesOf({
      Pet: choice("Cat", "Dog"),
      Base: tagOf({ enum: ["Cat", "Dog", "Fish"] }),
      Cat: extending("Base", { required: ["lives"] }),
      Dog: extending("Base", {}),
    });
    expect(verdicts(Pet, { kind: "Cat", lives: 9 }, { kind: "Dog", lives: 9 })).toEqual([true, true]);
    expect(verdicts(Pet, { kind: "Cat" }, { kind: "Fish" })).toEqual([false, false]);
  });

  it("requires the tag of an arm that does not", () => {
    const { Pet } = typesOf({ Pet: choice("Cat"), Cat: tagOf({ const: "cat" }) });
    expect(verdicts(Pet, { kind: "cat" }, {})).toEqual([true, false]);
  });

  it.each([
    ["their lists", choice("Cat", "Lion"), (name) => ({ const: name })],
    ["their names", choice("Cat", "Lion"), () => ({ type: "string" })],
    ["their lists, in a plain union", { oneOf: ["Cat", "Lion"].map(reference) }, (name) => ({ const: name })],
  ])("reaches the arms of an arm, by %s", (_, Feline, kindOf) => {
    const [Cat, Lion, Dog] = ["Cat", "Lion", "Dog"].map((name) => tagOf(kindOf(name), "kind", name));
    const { Pet } = typesOf({ Pet: choice("Feline", "Dog"), Feline, Cat, Lion, Dog });
    expect(verdicts(Pet, { kind: "Lion", Lion: 1 }, { kind: "Dog", Dog: 1 })).toEqual([true, true]);
    expect(verdicts(Pet, { kind: "Lion", Cat: 1 }, { kind: "Feline", Cat: 1 })).toEqual([false, false]);
  });

  it.each([
    ["boolean", true, false],
    ["integer", 1, -2],
  ])("maps a tag of type %s", (type, first, second) => {
    const mapping = { [first]: "A", [second]: "B" };
    const { Either } = typesOf({
      Either: { ...choice("A", "B"), discriminator: { ...discriminator, mapping } },
      A: tagOf({ type }, "a"),
      B: tagOf({ type }, "b"),
    });
    expect(verdicts(Either, { kind: first, a: 1 }, { kind: second, b: 1 })).toEqual([true, true]);
    expect(verdicts(Either, { kind: first, b: 1 }, { kind: `${first}`, a: 1 })).toEqual([false, false]);
  });

  it("on a parent heeds a subtype's own tags and its mapping, also through a described reference", () => {
    const { Pet, Favourite } = typesOf({
      Pet: { ...tagOf({ type: "string" }), discriminator: { ...discriminator, mapping: { fish: "Fish" } } },
      Cat: extending("Pet", tagOf({ enum: ["cat", "lion"] }, "lives")),
      Lion: extending("Cat", tagOf({ const: "lion" }, "mane")),
      Fish: { required: ["fins"] },
      Favourite: { allOf: [reference("Pet")], description: "The best one." },
    });
    const good = [
      { kind: "cat", lives: 9 },
      { kind: "lion", lives: 1, mane: 1 },
      { kind: "fish", fins: 2 },
      { kind: "ant" },
    ];
    for (const type of [Pet, Favourite]) {
      expect(verdicts(type, ...good)).not.toContain(false);
      expect(verdicts(type, { kind: "cat" }, { kind: "lion", lives: 1 }, { kind: "fish" })).not.toContain(true);
    }
  });

  it("on a parent gives a subtype none of the tags that it only inherits", () => {
    const { Pet } = typesOf({
      Pet: { ...tagOf({ enum: ["Cat", "Other"] }), discriminator },
      Cat: extending("Pet", { required: ["lives"] }),
    });
    expect(verdicts(Pet, { kind: "Other" }, { kind: "Cat" })).toEqual([true, false]);
  });

  it("may be repeated, with its mapping, in each subtype", () => {
    const repeated = { discriminator: { ...discriminator, mapping: { pet: "Pet", cat: "Cat", dog: "Dog" } } };
    const { Pet, Cat } = typesOf({
      Pet: { type: "object", ...repeated },
      Cat: { ...extending("Pet", { required: ["lives"] }), ...repeated },
      Dog: { ...extending("Pet", {}), ...repeated },
    });
    for (const type of [Pet, Cat])
      expect(verdicts(type, { kind: "cat", lives: 9 }, { kind: "cat" })).toEqual([true, false]);
  });

  it("may list arms that extend its own schema at one remove", () => {
    const { Pet } = typesOf({
      Pet: { required: ["name"], ...choice("Lion") },
      Cat: extending("Pet", { required: ["lives"] }),
      Lion: extending("Cat", {}),
    });
    expect(verdicts(Pet, { kind: "Lion", name: 1, lives: 9 }, { kind: "Lion", name: 1 })).toEqual([true, false]);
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
    const heirOf = (name, key) => ({ allOf: [{ $ref: `#/definitions/${name}` }, { required: [key] }] });
    const Base = { type: "object", discriminator: "kind", required: ["kind"] };
    const definitions = { Pet: Base, Cat: heirOf("Pet", "lives"), Lion: heirOf("Cat", "mane") };
    const { Pet } = fromOpenApi({ swagger: "2.0", definitions });
    const good = [{ kind: "Pet" }, { kind: "Cat", lives: 9 }, { kind: "Lion", lives: 1, mane: 1 }];
    expect(verdicts(Pet, ...good)).toEqual([true, true, true]);
    expect(verdicts(Pet, {}, { kind: "Cat" }, { kind: "Lion", lives: 1 })).toEqual([false, false, false]);
  });
});
