// The routes. Users are kept in memory, and their passwords are checked but not kept.

import Fastify, { type FastifyError, type FastifyReply } from "fastify";
import { fastifyZigjson } from "zigjson/http";
import { openApiDocument } from "./openapi.ts";
import { ById, NewOrder, Order, Signup, User, UserPatch } from "./types.ts";

const users = new Map<bigint, User>();

/** Far past 2^53, where `JSON.parse` would give neighbours the same id. */
let nextId = 2n ** 63n + 1n;

function noSuchUser(reply: FastifyReply, status: 404 | 422, pointer: string): void {
  const title = status === 404 ? "Not Found" : "Unprocessable Content";
  const errors = [{ pointer, code: "NoSuchUser", detail: "there is no user with this id" }];
  reply.code(status).type("application/problem+json").send({ status, title, errors });
}

export const app = Fastify().withTypeProvider<fastifyZigjson>();
app.register(fastifyZigjson, { allErrors: true });

// The plugin answers for a bad body itself. A bad id in a path comes here, and is given the same shape.
app.setErrorHandler((error: FastifyError, _request, reply) => {
  if (error.validationContext !== "params") throw error;
  noSuchUser(reply, 404, "#");
});

app.get("/openapi.json", () => openApiDocument);

app.post("/users", { schema: { body: Signup, response: { 201: User } } }, ({ body }, reply) => {
  const { password: _password, passwordAgain: _again, ...profile } = body;
  const user = { ...profile, id: nextId++, joinedAt: new Date() };
  users.set(user.id, user);
  reply.code(201).send(user);
});

app.get("/users/:id", { schema: { params: ById, response: { 200: User } } }, ({ params }, reply) => {
  const user = users.get(params.id);
  if (user === undefined) return noSuchUser(reply, 404, "#");
  reply.send(user);
});

app.patch("/users/:id", { schema: { params: ById, body: UserPatch, response: { 200: User } } }, (request, reply) => {
  const user = users.get(request.params.id);
  if (user === undefined) return noSuchUser(reply, 404, "#");
  reply.send(Object.assign(user, request.body));
});

app.post("/orders", { schema: { body: NewOrder, response: { 201: Order } } }, ({ body }, reply) => {
  if (!users.has(body.userId)) return noSuchUser(reply, 422, "#/user_id");
  reply.code(201).send({ ...body, id: nextId++ });
});
