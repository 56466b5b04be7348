import { getRequestListener } from "@hono/node-server";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { app as fastify } from "../../examples/recipes/fastify.ts";
import { placeOrder } from "../../examples/recipes/fetch.ts";
import { app as hono } from "../../examples/recipes/hono.ts";
import { type LocalServer, serve } from "../../scripts/runtimes/file-server.ts";

const items = [
  { sku: "thé", quantity: 2 },
  { sku: "cup", quantity: 3 },
];
const order = { orderId: 2n ** 64n - 1n, placedAt: new Date(0), items };

describe.each([
  ["Hono", async () => getRequestListener(hono.fetch, { overrideGlobalObjects: false })],
  ["Fastify", async () => (await fastify.ready()).routing],
])("%s", (_, listener) => {
  let server: LocalServer;
  beforeAll(async () => {
    server = await serve(await listener());
  });
  afterAll(() => server.close());

  const post = (body, headers = { "content-type": "application/json" }) =>
    fetch(`${server.url}/orders`, { method: "POST", headers, body });

  it("keeps a 64-bit id exact both ways", async () => {
    expect(await placeOrder(server.url, order)).toEqual({ orderId: 2n ** 64n - 1n, units: 5 });
  });

  it.each([
    [
      '{"order_id":1,"placed_at":"2001-02-03","items":[{"sku":"a","quantity":0}]}',
      422,
      "CheckFailed",
      "#/items/0/quantity",
    ],
    ['{"orderId":1}', 422, "UnknownField", "#/orderId"],
    ["", 400, "UnexpectedEndOfInput", "#"],
  ])("answers %j with %i and the pointer", async (body, status, code, pointer) => {
    const response = await post(body);
    expect([response.status, await response.json()]).toMatchObject([status, { errors: [{ code, pointer }] }]);
  });

  it("answers a request with no body or media type with 400", async () => {
    expect((await post(undefined, {})).status).toBe(400);
  });

  it("answers too long a body with 413", async () => {
    expect((await post(" ".repeat(2 ** 20 + 1))).status).toBe(413);
  });
});

it.each([
  [503, "busy", /status 503: busy/],
  [200, "<!DOCTYPE html>", /HTML/],
])("fetch explains a response of %i %s", async (status, body, message) => {
  const server = await serve((_, response) => response.writeHead(status).end(body));
  onTestFinished(server.close);
  await expect(placeOrder(server.url, order)).rejects.toThrow(message);
});
