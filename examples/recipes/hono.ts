// A request body in Hono. It is read as bytes, which skips decoding it and keeps 64-bit ids exact.

import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { safeParse, stringify } from "zigjson";
import { MAX_BODY_BYTES, Order, problemOf, Receipt, receiptFor } from "./order.ts";

export const app = new Hono().post("/orders", bodyLimit({ maxSize: MAX_BODY_BYTES }), async (context) => {
  const order = safeParse(Order, await context.req.arrayBuffer());
  if (!order.ok) return context.json(problemOf(order.error), 400);
  return context.body(stringify(Receipt, receiptFor(order.value)), 201, { "content-type": "application/json" });
});
