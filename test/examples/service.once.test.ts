import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv2020 from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { afterAll, expect, it } from "vitest";
import { app } from "../../examples/service/app.ts";

const origin = await app.listen({ host: "127.0.0.1", port: 0 });
afterAll(() => app.close());

const document = await (await fetch(`${origin}/openapi.json`)).json();
const ajv = addFormats(new Ajv2020({ strict: false })).addSchema(document, "api");

/** The answer must fit the document's schema of that name. */
async function send(method, path, body, name) {
  const response = await fetch(origin + path, { method, headers: { "content-type": "application/json" }, body });
  const text = await response.text();
  expect(ajv.validate(`api#/components/schemas/${name}`, JSON.parse(text)), text).toBe(true);
  return { status: response.status, text, json: JSON.parse(text) };
}

const password = "difference engine";
const ada = { email: "ada@example.com", display_name: "Ada", age: 36, password, password_again: password };
const faultsOf = async (form) => (await send("POST", "/users", JSON.stringify(form), "Problem")).json.errors;

it("has an OpenAPI document that an independent validator accepts", async () => {
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
});

it("documents each route by its types", () => {
  const { requestBody, parameters, responses } = document.paths["/users/{id}"].patch;
  expect(requestBody.content["application/json"].schema).toEqual({ $ref: "#/components/schemas/UserPatch" });
  expect(parameters).toMatchObject([{ name: "id", in: "path", schema: { type: "integer" } }]);
  expect(responses["4XX"].content["application/problem+json"].schema).toEqual({ $ref: "#/components/schemas/Problem" });
});

it("lists the faults of a form", async () => {
  expect(await faultsOf({ ...ada, email: "ada", password: "hunter2", age: undefined })).toEqual([
    { pointer: "#/email", code: "InvalidFormat", detail: "expected an email address" },
    { pointer: "#/password", code: "CheckFailed", detail: "Use 12 characters or more" },
    { pointer: "#/age", code: "MissingField", detail: "this key is required" },
  ]);
  expect(await faultsOf({ ...ada, password_again: "" })).toMatchObject([{ pointer: "#/password_again" }]);
});

it("answers a malformed id as its document says", async () => {
  expect((await send("GET", "/users/ada", undefined, "Problem")).status).toBe(404);
});

it("patches a user, and keeps 64-bit ids exact both ways", async () => {
  const id = "9223372036854775809";
  const created = await send("POST", "/users", JSON.stringify(ada), "User");
  expect(created).toMatchObject({ status: 201, text: expect.stringContaining(`"id":${id}`) });
  expect(created.text).not.toContain(password);
  await send("PATCH", `/users/${id}`, '{"age":37}', "User");
  expect((await send("GET", `/users/${id}`, undefined, "User")).json).toMatchObject({ display_name: "Ada", age: 37 });
  const order = (user) => `{"user_id":${user},"items":[{"sku":"cog","quantity":2}]}`;
  expect((await send("POST", "/orders", order(id), "Order")).text).toContain(`"user_id":${id}`);
  expect((await send("POST", "/orders", order("9223372036854775808"), "Problem")).status).toBe(422);
});
