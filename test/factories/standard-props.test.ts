import { sValidator } from "@hono/standard-validator";
import { initTRPC } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { Hono } from "hono";
import { describe, expect, it } from "vitest";
import { parse, t } from "zigjson";
import { seededRandom } from "../support/random.ts";
import { randomDouble, randomJson } from "../write/random-values.ts";

const Order = t.struct(
  { orderId: t.quoted(t.u64), at: t.date, count: t.field(t.check(t.u8, { min: 1 }), { default: 1 }) },
  { rename: "snake_case" },
);
const good = { order_id: "18446744073709551615", at: "2001-02-03T04:05:06Z" };
const validate = (type, value) => type["~standard"].validate(value);

describe("~standard.validate", () => {
  it("gives what parse gives", () => {
    expect(Order["~standard"]).toMatchObject({ version: 1, vendor: "zigjson" });
    expect(validate(Order, good)).toEqual({ value: parse(Order, JSON.stringify(good)) });
    expect(validate(Order, { ...good, count: undefined }).value.count).toBe(1);
  });

  it("gives an issue with the path, and no place in a text", () => {
    const { issues } = validate(t.array(Order), [good, { ...good, count: 0 }]);
    expect(issues).toEqual([{ message: expect.stringContaining("at least 1"), path: [1, "count"] }]);
    expect(issues[0].message).not.toContain("column");
  });

  it("changes no JSON value", () => {
    const random = seededRandom(1);
    const values = [
      -0,
      2 ** 60,
      1e21,
      2n ** 64n,
      ...Array.from({ length: 500 }, () => [randomJson(random, 3), randomDouble(random)]),
    ];
    for (const value of values) expect(validate(t.any, value)).toEqual({ value });
    expect(validate(t.tuple([t.u64, t.u8]), [2n ** 60n, 7n])).toEqual({ value: [2n ** 60n, 7] });
  });

  it.each([
    ["u64", t.u64],
    ["i64", t.i64],
    ["bigint", t.bigint],
    ["quoted", t.quoted(t.u64)],
    ["a literal", t.literal(2n ** 53n)],
    ["a union", t.union([t.string, t.u64])],
    ["a hook", t.custom(t.u64, { parse: (id) => id })],
    ["a token hook", t.fromTokens({ parse: (reader) => reader.parse(t.u64) })],
  ])("takes no unsafe number for an exact integer: %s", (_, type) => {
    for (const rounded of [2 ** 53, -(2 ** 53), 2 ** 60, 1e21, 1e300]) {
      expect(validate(t.array(type), [rounded]).issues).toMatchObject([{ path: [0] }]);
    }
    expect(validate(type, 2n ** 53n)).toEqual({ value: 2n ** 53n });
  });

  it("takes safe numbers and text as integers, and unsafe numbers as floats", () => {
    const type = t.tuple([t.u64, t.quoted(t.bigint), t.bigint, t.f64, t.literal(2 ** 60)]);
    expect(validate(type, [2 ** 53 - 1, "1e20", 10n ** 30n, 2 ** 60, 2 ** 60])).toEqual({
      value: [2n ** 53n - 1n, 10n ** 20n, 10n ** 30n, 2 ** 60, 2 ** 60],
    });
    expect(validate(t.u64, 2 ** 53).issues[0].message).toContain("a safe integer or a bigint");
  });

  it.each([[undefined], [Number.NaN], [new Date(0)], [new Map()], [() => 1], [Symbol("s")]])(
    "refuses %o, which is no JSON",
    (value) => {
      expect(validate(t.any, { a: [value] }).issues).toEqual([
        { message: expect.stringContaining("JSON value"), path: ["a", 0] },
      ]);
      expect(validate(t.any, value).issues).toHaveLength(1);
    },
  );

  it("refuses a cycle", () => {
    const cycle = [];
    cycle.push(cycle, cycle);
    expect(validate(t.any, cycle).issues[0].message).toContain("TooDeep");
  });
});

const post = (path, body) =>
  new Request(`http://localhost${path}`, {
    method: "POST",
    body: JSON.stringify(body),
    headers: { "content-type": "application/json" },
  });
const summary = (order) => `${order.orderId} ${order.at.getUTCFullYear()} ${order.count}`;

it("is an input of a tRPC procedure", async () => {
  const trpc = initTRPC.create();
  const router = trpc.router({ order: trpc.procedure.input(Order).mutation(({ input }) => summary(input)) });
  const call = (body) => fetchRequestHandler({ endpoint: "/trpc", router, req: post("/trpc/order", body) });
  expect((await (await call(good)).json()).result.data).toBe("18446744073709551615 2001 1");
  const refused = await call({ ...good, count: 0 });
  expect(refused.status).toBe(400);
  expect((await refused.json()).error.message).toContain("at least 1");
});

it("is a validator of a Hono route", async () => {
  const app = new Hono().post("/", sValidator("json", Order), (c) => c.text(summary(c.req.valid("json"))));
  expect(await (await app.request(post("/", good))).text()).toBe("18446744073709551615 2001 1");
  const refused = await app.request(post("/", { ...good, at: "soon" }));
  expect(refused.status).toBe(400);
  expect((await refused.json()).error[0].path).toEqual(["at"]);
});
