import { describe, expect, it } from "vitest";
import { parse, stringify } from "zigjson";
import { fromJsonSchema, fromOpenApi, generateTypeScript } from "zigjson/schema";
import { errorOf } from "../../support/errors.ts";
import { rounds, seededRandom } from "../../support/random.ts";
import { PET_STORE } from "./fixtures.ts";
import { loadGenerated } from "./load-generated.ts";
import { reference, typesOf, verdicts } from "./openapi.ts";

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

  const mapped = (mapping) => ({ discriminator: { ...discriminator, mapping } });
  const needs = (...required) => ({ required });
  const Parent = { type: "object", discriminator };
  const CatParent = { type: "object", ...mapped({ cat: "Cat" }) };
  const Cat = extending("Pet", needs("lives"));
  const tagged = (kind) => tagOf({ const: kind }, kind);
  const felines = { Feline: choice("Cat", "Lion"), Cat: tagged("cat"), Lion: tagged("lion"), Dog: tagged("dog") };
  const withLives = needs("lives");

  // Each row: the schemas, those to try, a tag, and the one key that the tag makes required.
  it.each([
    ["in a part of allOf", { Pet: { allOf: [{}, Parent] }, Cat }, "Pet Cat", "Cat", "lives"],
    ["in a part of allOf, with a mapping", { Pet: { allOf: [{}, CatParent] }, Cat }, "Pet Cat", "cat", "lives"],
    ["in a part of allOf, with arms", { Pet: { allOf: [{}, choice("Cat")] }, Cat }, "Pet Cat", "Cat", "lives"],
    [
      "on each level of a hierarchy",
      {
        Pet: { type: "object", ...mapped({ cat: "Cat", lion: "Lion" }) },
        Cat: extending("Pet", mapped({ lion: "Lion", tiger: "Tiger" })),
        Lion: extending("Cat", {}),
        Tiger: extending("Cat", { ...needs("stripes"), ...mapped({ tiger: "Tiger" }) }),
      },
      "Pet Cat Tiger",
      "tiger",
      "stripes",
    ],
    [
      "on each level of unions that their arms extend",
      {
        Pet: choice("Cat"),
        Cat: { allOf: [reference("Pet")], ...choice("Lion") },
        Lion: extending("Cat", needs("mane")),
      },
      "Pet Cat Lion",
      "Lion",
      "mane",
    ],
    ["extended by $ref", { Pet: CatParent, Cat: { ...reference("Pet"), ...withLives } }, "Pet Cat", "cat", "lives"],
    [
      "extended under another name",
      { Pet: Parent, Animal: reference("Pet"), Cat: extending("Animal", withLives) },
      "Pet Animal Cat",
      "Cat",
      "lives",
    ],
    [
      "behind a description",
      {
        Pet: Parent,
        Cat,
        Best: extending("Pet", { description: "x" }),
        First: { allOf: [reference("Pet")], xml: {}, default: {} },
      },
      "Best First",
      "Cat",
      "lives",
    ],
    [
      "that maps to a choice by another key",
      { Pet: CatParent, Cat: { ...withLives, discriminator: { propertyName: "breed" } } },
      "Pet",
      "cat",
      "lives",
    ],
    [
      "whose arms have the mapping of their parent",
      { Either: choice("Cat"), Pet: CatParent, Cat },
      "Either",
      "cat",
      "lives",
    ],
    [
      "whose mapping names the arms of an arm",
      {
        Pet: { ...choice("Feline"), ...mapped({ cat: "Cat" }) },
        Feline: { oneOf: [reference("Cat")] },
        Cat: withLives,
      },
      "Pet",
      "cat",
      "lives",
    ],
    [
      "whose mapping has another name for an arm",
      { Pet: { ...choice("Cat"), ...mapped({ cat: "Puss" }) }, Puss: reference("Cat"), Cat: withLives },
      "Pet",
      "cat",
      "lives",
    ],
    [
      "whose mapping spells a tag as Python does",
      { Pet: { ...choice("Cat"), ...mapped({ True: "Cat" }) }, Cat: tagOf({ const: true }, "lives") },
      "Pet",
      true,
      "lives",
    ],
    [
      "whose arm is another name for a union",
      { Pet: choice("F", "Dog"), F: reference("Feline"), ...felines },
      "Pet",
      "lion",
      "lion",
    ],
    [
      "whose arm extends a union",
      { Pet: choice("F", "Dog"), F: extending("Feline", needs("kind")), ...felines },
      "Pet",
      "lion",
      "lion",
    ],
    [
      "whose arms are described",
      {
        Pet: { oneOf: ["Cat", "Dog"].map((name) => ({ allOf: [reference(name)], title: name })), discriminator },
        Cat: withLives,
        Dog: {},
      },
      "Pet",
      "Cat",
      "lives",
    ],
    [
      "whose arms are one object",
      { Pet: choice("Cat", "Lion"), Cat: withLives, Lion: withLives },
      "Pet",
      "Cat",
      "lives",
    ],
    [
      "whose mapped arms are one object",
      { Pet: { ...choice("Cat", "Lion"), ...mapped({ cat: "Cat", lion: "Lion" }) }, Cat: withLives, Lion: withLives },
      "Pet",
      "cat",
      "lives",
    ],
    ["that lists its own schema", { Pet: { ...withLives, ...choice("Pet", "Cat") }, Cat }, "Pet", "Pet", "lives"],
    [
      "whose tags are a union of constants",
      { Pet: choice("Cat"), Cat: tagOf({ oneOf: [{ const: "cat" }, { const: "kitten" }] }, "lives") },
      "Pet",
      "kitten",
      "lives",
    ],
    [
      "whose arms have one tag in common",
      {
        Pet: choice("Cat", "Dog"),
        Cat: tagOf({ enum: ["Cat", "Other"] }, "lives"),
        Dog: tagOf({ enum: ["Dog", "Other"] }, "bark"),
      },
      "Pet",
      "Other",
      "lives",
    ],
    [
      "whose arm has the tag of another's arm",
      { Pet: choice("Plush", "Feline"), Plush: tagOf({ const: "lion" }, "price"), ...felines },
      "Pet",
      "lion",
      "lion",
    ],
    [
      "beside an anyOf of other rules",
      { Pet: { ...choice("Cat"), anyOf: [needs("id"), needs("name")] }, Cat: extending("Pet", {}) },
      "Pet Cat",
      "Cat",
      "id",
    ],
  ])("%s", (_, schemas, names, kind, key) => {
    const generated = loadGenerated(generateTypeScript({ openapi: "3.0.3", components: { schemas } }));
    for (const name of names.split(" ")) {
      for (const type of [typesOf(schemas)[name], generated[name]]) {
        expect(verdicts(type, { kind, [key]: 1 }, { kind }), name).toEqual([true, false]);
      }
    }
  });

  it.each(["Gone", "https://example.com/monster.json"])("that maps to %s spoils only the parent", (monster) => {
    const types = typesOf({ Pet: mapped({ cat: "Cat", monster }), Cat });
    expect(errorOf(() => types.Pet).code).toBe("UnsupportedSchema");
    expect(verdicts(types.Cat, { lives: 9 }, {})).toEqual([true, false]);
  });
});

/** A tree of schemas, each of which extends its parent and requires its own name as a key, in a mix of spellings. */
function randomHierarchy(random) {
  const lines = [["N0"]];
  for (let count = 1 + random.below(7); count > 0; count--) lines.push([...random.pick(lines), `N${lines.length}`]);
  const below = (name) => lines.filter((line) => line.slice(0, -1).includes(name)).map((line) => line.at(-1));
  const selectedBy = random.pick(["name", "mapping", "const"]);
  const tagOf = (name) => (selectedBy === "name" ? name : name.toLowerCase());
  const schemas = {};
  for (const line of random.shuffle(lines)) {
    const [name, parent] = line.toReversed();
    const children = lines.filter((other) => other.at(-2) === name).map((other) => other.at(-1));
    const own: Record<string, unknown> = { required: [name] };
    if (children.length > 0) {
      const mapped = selectedBy === "mapping" ? random.pick([children, below(name)]) : [];
      own.discriminator = { propertyName: "kind", mapping: Object.fromEntries(mapped.map((to) => [tagOf(to), to])) };
      if (random.chance(0.5)) own[random.pick(["oneOf", "anyOf"])] = children.map(reference);
    } else if (selectedBy === "const") own.properties = { kind: { const: tagOf(name) } };
    schemas[`Alias${name}`] = random.pick([reference(name), { allOf: [reference(name)], description: name }]);
    const base = parent ? reference(random.pick([parent, `Alias${parent}`])) : { type: "object" };
    schemas[name] = random.pick([{ allOf: [base, own] }, { allOf: [base], ...own }, { ...base, ...own }]);
  }
  return { schemas, tagOf, leaves: lines.filter((line) => below(line.at(-1)).length === 0) };
}

it("holds a value to every schema from the top of a hierarchy down to the one that its tag selects", () => {
  for (let seed = 0; seed < rounds(500); seed++) {
    const { schemas, tagOf, leaves } = randomHierarchy(seededRandom(seed));
    const types = typesOf(schemas);
    for (const line of leaves) {
      const whole = { kind: tagOf(line.at(-1)), ...Object.fromEntries(line.map((name) => [name, 1])) };
      const values = [whole, ...line.map((name) => ({ ...whole, [name]: undefined }))];
      for (const name of line.flatMap((one) => [one, `Alias${one}`])) {
        const expected = values.map((value) => value === whole);
        expect(verdicts(types[name], ...values), `seed ${seed}, ${name}, ${whole.kind}`).toEqual(expected);
      }
    }
  }
});
