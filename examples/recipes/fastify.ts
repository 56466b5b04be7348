// A request body in Fastify, with zigjson types as the schemas of a route.

import Fastify, { type FastifyTypeProvider } from "fastify";
import { type Infer, JsonError, safeParse, stringify, type Type } from "zigjson";
import { MAX_BODY_BYTES, Order, problemOf, Receipt, receiptFor } from "./order.ts";

interface ZigjsonProvider extends FastifyTypeProvider {
  validator: this["schema"] extends Type ? Infer<this["schema"]> : unknown;
  serializer: this["schema"] extends Type ? Infer<this["schema"]> : unknown;
}

export const app = Fastify({ bodyLimit: MAX_BODY_BYTES }).withTypeProvider<ZigjsonProvider>();

// The body stays bytes until the route's type is known, so it is parsed and checked in one pass.
app.removeAllContentTypeParsers();
app.addContentTypeParser("application/json", { parseAs: "buffer" }, (_request, bytes, done) => done(null, bytes));
app.setValidatorCompiler<Type>(({ schema }) => (bytes) => {
  const result = safeParse(schema, bytes ?? "");
  return result.ok ? { value: result.value } : { error: result.error };
});
app.setSerializerCompiler<Type>(
  ({ schema }) =>
    (value) =>
      stringify(schema, value),
);
app.setErrorHandler((error, _request, reply) => {
  const isBadBody = error instanceof JsonError && "validationContext" in error;
  return isBadBody ? reply.code(400).send(problemOf(error)) : reply.send(error);
});

app.post("/orders", { schema: { body: Order, response: { 201: Receipt } } }, (request, reply) => {
  reply.code(201).send(receiptFor(request.body));
});
