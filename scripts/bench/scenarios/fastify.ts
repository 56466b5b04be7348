import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { connect } from "node:net";
import Fastify, { type FastifyInstance } from "fastify";
import { t } from "zigjson";
import { fastifyZigjson } from "zigjson/http";
import { toJsonSchema } from "zigjson/schema";
import { checkAllSame, type Race } from "../scenario.ts";

const Order = t.struct({
  customer: t.email,
  note: t.string,
  items: t.array(
    t.struct({
      id: t.int,
      sku: t.check(t.string, { minLength: 1 }),
      title: t.string,
      quantity: t.check(t.u16, { min: 1 }),
      price: t.f64,
      gift: t.bool,
    }),
  ),
});

const SIZES: Readonly<Record<string, number>> = { "1 KB": 1000, "50 KB": 50_000 };

function orderOf(size: number): string {
  const order = { customer: "ada@example.com", note: "Leave it at the door", items: [] as object[] };
  for (let id = 1; JSON.stringify(order).length < size; id++) {
    const [sku, title] = [`SKU-${7919 * id}`, `Brass cog with ${id} teeth`];
    order.items.push({
      id: 1_000_000 + id,
      sku,
      title,
      quantity: 1 + (id % 9),
      price: (99 + 37 * id) / 100,
      gift: id % 3 === 0,
    });
  }
  return JSON.stringify(order);
}

/** A bare client on one kept connection, so that nearly all of the time is the server's. Gives the answer's body. */
async function clientOf(app: FastifyInstance, schema: object, body: string): Promise<() => Promise<Buffer[]>> {
  app.post("/", { schema: { body: schema, response: { 200: schema } } }, (request) => request.body);
  await app.listen({ host: "127.0.0.1", port: 0 });
  app.server.unref().on("connection", (socket) => socket.unref());
  const socket = connect((app.server.address() as AddressInfo).port, "127.0.0.1").setNoDelay();
  await once(socket, "connect");
  const head = `POST / HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\ncontent-length: ${body.length}`;
  const request = Buffer.from(`${head}\r\n\r\n${body}`);
  let chunks: Buffer[] = [];
  let missing = 0;
  let finish: (chunks: Buffer[]) => void;
  socket.on("data", (data: Buffer) => {
    const start = chunks.length === 0 ? data.indexOf("\r\n\r\n") + 4 : 0;
    if (start > 0) missing = Number(/content-length: (\d+)/.exec(data.toString("latin1", 0, start))?.[1]);
    chunks.push(data.subarray(start));
    missing -= data.length - start;
    if (missing > 0) return;
    socket.unref();
    finish(chunks);
  });
  return () =>
    new Promise((resolve) => {
      [chunks, finish] = [[], resolve];
      socket.ref().write(request);
    });
}

const OWN = "Fastify's ajv and serializer";

export default {
  title: "a Fastify route that checks an order and sends it back, over a local connection",
  cases: Object.keys(SIZES),
  ratios: [{ subject: "fastifyZigjson", reference: OWN, floor: 1 }],
  async prepare(name) {
    const body = orderOf(SIZES[name]);
    const [ours, theirs] = [Fastify(), Fastify()];
    await ours.register(fastifyZigjson);
    return {
      bytes: body.length,
      contenders: {
        fastifyZigjson: await clientOf(ours, Order, body),
        [OWN]: await clientOf(theirs, toJsonSchema(Order, { target: "draft-07" }), body),
      },
      check(results) {
        const answers = Object.entries(results).map(([by, chunks]) => [
          by,
          JSON.parse(`${Buffer.concat(chunks as Buffer[])}`),
        ]);
        checkAllSame({ sent: JSON.parse(body), ...Object.fromEntries(answers) });
      },
    };
  },
} satisfies Race;
