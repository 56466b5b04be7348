// A `fetch` response. Unknown fields are skipped, since a server may add some at any time.

import { stringify } from "zigjson";
import { parseBody } from "zigjson/http";
import { Order, Receipt } from "./order.ts";

export async function placeOrder(origin: string, order: Order): Promise<Receipt> {
  const response = await fetch(new URL("/orders", origin), {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: stringify(Order, order),
  });
  if (!response.ok) throw new Error(`The order was refused with status ${response.status}: ${await response.text()}`);
  return parseBody(Receipt, response, { ignoreUnknownFields: true });
}
