// A request body in Fastify, with zigjson types as the schemas of a route.

import Fastify from "fastify";
import { fastifyZigjson } from "zigjson/http";
import { Order, Receipt, receiptFor } from "./order.ts";

export const app = Fastify().withTypeProvider<fastifyZigjson>();

await app.register(fastifyZigjson);
app.post("/orders", { schema: { body: Order, response: { 201: Receipt } } }, (request, reply) => {
  reply.code(201).send(receiptFor(request.body));
});
