// The routes. Users are kept in memory, and their passwords are checked but not kept.

import swagger from "@fastify/swagger";
import Fastify, { type FastifyError, type FastifyReply } from "fastify";
import { fastifyZigjson } from "zigjson/http";
import { ById, NewOrder, Order, Problem, Signup, User, UserPatch } from "./types.ts";

const users = new Map<bigint, User>();

/** Far past 2^53, where `JSON.parse` would give neighbours the same id. */
let nextId = 2n ** 63n + 1n;

function noSuchUser(reply: FastifyReply, status: 404 | 422, pointer: string): void {
  const title = status === 404 ? "Not Found" : "Unprocessable Content";
  const errors = [{ pointer, code: "NoSuchUser", detail: "there is no user with this id" }];
  reply.code(status).type("application/problem+json").send({ status, title, errors });
}

export const app = Fastify().withTypeProvider<fastifyZigjson>();
await app.register(fastifyZigjson, { allErrors: true });
await app.register(swagger, {
  openapi: { openapi: "3.1.0", info: { title: "Sign-ups and orders", version: "1.0.0" } },
  // Swagger would otherwise number the components.
  refResolver: { buildLocalReference: ({ title }) => `${title}` },
});

// The plugin answers for a bad body itself. A bad id in a path comes here, and is given the same shape.
app.setErrorHandler((error: FastifyError, _request, reply) => {
  if (error.validationContext !== "params") throw error;
  noSuchUser(reply, 404, "#");
});

app.get("/openapi.json", { schema: { summary: "This document" } }, () => app.swagger());

const refusals = {
  "4xx": {
    description: "What is wrong with the request",
    content: { "application/problem+json": { schema: Problem } },
  },
};

const signUp = { summary: "Sign up", body: Signup, response: { 201: User, ...refusals } };
app.post("/users", { schema: signUp }, ({ body }, reply) => {
  const { password: _password, passwordAgain: _again, ...profile } = body;
  const user = { ...profile, id: nextId++, joinedAt: new Date() };
  users.set(user.id, user);
  reply.code(201).send(user);
});

const lookUp = { summary: "Look up a user", params: ById, response: { 200: User, ...refusals } };
app.get("/users/:id", { schema: lookUp }, ({ params }, reply) => {
  const user = users.get(params.id);
  if (user === undefined) return noSuchUser(reply, 404, "#");
  reply.send(user);
});

app.patch("/users/:id", { schema: { ...lookUp, summary: "Change a user", body: UserPatch } }, (request, reply) => {
  const user = users.get(request.params.id);
  if (user === undefined) return noSuchUser(reply, 404, "#");
  reply.send(Object.assign(user, request.body));
});

const placeOrder = { summary: "Place an order", body: NewOrder, response: { 201: Order, ...refusals } };
app.post("/orders", { schema: placeOrder }, ({ body }, reply) => {
  if (!users.has(body.userId)) return noSuchUser(reply, 422, "#/user_id");
  reply.code(201).send({ ...body, id: nextId++ });
});
