// A request body in Hono. It is read as bytes, which skips decoding it and keeps 64-bit ids exact.

import { Hono } from "hono";
import { JsonError, stringify } from "zigjson";
import { parseBody, problemDetails } from "zigjson/http";
import { Order, Receipt, receiptFor } from "./order.ts";

export const app = new Hono().post("/orders", async (context) => {
  const order = await parseBody(Order, context.req.raw).catch((error) => {
    if (error instanceof JsonError) return error;
    throw error;
  });
  if (order instanceof JsonError) {
    const problem = problemDetails(order);
    return context.json(problem, problem.status, { "content-type": "application/problem+json" });
  }
  return context.body(stringify(Receipt, receiptFor(order)), 201, { "content-type": "application/json" });
});
