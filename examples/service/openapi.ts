import { toJsonSchema, toOpenApiComponents } from "zigjson/schema";
import { ById, NewOrder, Order, Problem, Signup, User, UserPatch } from "./types.ts";

const types = { Signup, UserPatch, User, NewOrder, Order, Problem };
type Name = keyof typeof types;

function content(name: Name, mediaType = "application/json"): object {
  return { [mediaType]: { schema: { $ref: `#/components/schemas/${name}` } } };
}

function operation(summary: string, body: Name | undefined, status: number, answer: Name): object {
  return {
    summary,
    ...(body && { requestBody: { required: true, content: content(body) } }),
    responses: {
      [status]: { description: answer, content: content(answer) },
      "4XX": { description: "What is wrong with the request", content: content("Problem", "application/problem+json") },
    },
  };
}

export const openApiDocument = {
  openapi: "3.1.0",
  info: { title: "Sign-ups and orders", version: "1.0.0" },
  paths: {
    "/users": { post: operation("Sign up", "Signup", 201, "User") },
    "/users/{id}": {
      parameters: [{ name: "id", in: "path", required: true, schema: toJsonSchema(ById.fields.id) }],
      get: operation("Look up a user", undefined, 200, "User"),
      patch: operation("Change a user", "UserPatch", 200, "User"),
    },
    "/orders": { post: operation("Place an order", "NewOrder", 201, "Order") },
  },
  components: toOpenApiComponents(types),
};
