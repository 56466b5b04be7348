import { expect, it } from "vitest";
import { fromOpenApi } from "zigjson/schema";
import { errorOf } from "../../support/errors.ts";
import { PET_STORE } from "./fixtures.ts";
import { reference, typesOf, verdicts } from "./openapi.ts";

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
