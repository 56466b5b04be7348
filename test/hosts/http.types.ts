import { createServer } from "node:http";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import { expectTypeOf } from "vitest";
import { type JsonError, t } from "zigjson";
import { fastifyZigjson, jsonBody, parseBody, problemDetails } from "zigjson/http";

const Order = t.struct({ id: t.u64 });

expectTypeOf(parseBody(Order, new Response())).toEqualTypeOf<Promise<{ id: bigint }>>();
expectTypeOf(parseBody(t.optional(Order), new Response())).toEqualTypeOf<Promise<{ id: bigint } | undefined>>();
createServer((request, response) => jsonBody(Order)(request, response, () => parseBody(Order, request)));
express().post("/", jsonBody(Order), (request) => void expectTypeOf(request.body).toEqualTypeOf<{ id: bigint }>());
new Hono().onError((error, c) => c.json({}, problemDetails(error as JsonError).status));

const app = Fastify().withTypeProvider<fastifyZigjson>();
app.register(fastifyZigjson);
app.register(fastifyZigjson, { allErrors: true });
app.post("/", { schema: { body: Order, response: { 200: Order } } }, (request, reply) => {
  expectTypeOf(request.body).toEqualTypeOf<{ id: bigint }>();
  // @ts-expect-error: an id is a bigint
  reply.send({ id: 1 });
  return request.body;
});
app.post("/", { schema: { body: t.optional(Order) } }, (request) => {
  expectTypeOf(request.body).toEqualTypeOf<{ id: bigint } | undefined>();
});
