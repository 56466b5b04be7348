// Routes that have types, under Fastify's hooks and options and beside other plugins.

import { AsyncLocalStorage } from "node:async_hooks";
import { Readable } from "node:stream";
import { setTimeout as pause } from "node:timers/promises";
import { createGunzip, gzipSync } from "node:zlib";
import Fastify from "fastify";
import rawBody from "fastify-raw-body";
import { describe, expect, it, onTestFinished } from "vitest";
import { t } from "zigjson";
import { fastifyZigjson } from "zigjson/http";

const Item = t.struct({ itemId: t.u64, note: t.optional(t.string) }, { rename: "snake_case" });
const GOOD = '{"item_id":9007199254740993,"note":"😀"}';
const echoing = { schema: { body: Item, response: { 200: Item } } };
const json = { "content-type": "application/json" };
const post = (app, payload, url = "/", headers = {}) =>
  app.inject({ method: "POST", url, payload, headers: { ...json, ...headers } });

async function appWith(options, serverOptions) {
  const app = Fastify(serverOptions);
  onTestFinished(() => app.close());
  await app.register(fastifyZigjson, options);
  return { app };
}

describe("hooks", () => {
  it("keep the async context, also for a body that is refused", async () => {
    const { app } = await appWith();
    const storage = new AsyncLocalStorage();
    app.addHook("onRequest", (request, _reply, done) => storage.run(request.url, done));
    app.addHook("onSend", async (_request, reply) => void reply.header("x-store", storage.getStore()));
    app.post("/:name", echoing, ({ body }) => body);
    const origin = await app.listen({ host: "127.0.0.1", port: 0 });
    async function* slowly(text) {
      yield Buffer.from(text[0]);
      await pause(20);
      yield Buffer.from(text.slice(1));
    }
    const answers = Object.entries({ good: GOOD, bad: "{}", broken: "{{" }).map(async ([name, text]) => {
      const response = await fetch(`${origin}/${name}`, {
        method: "POST",
        headers: json,
        body: slowly(text),
        duplex: "half",
      });
      await response.text();
      return `${response.status} ${response.headers.get("x-store")}`;
    });
    expect(await Promise.all(answers)).toEqual(["200 /good", "422 /bad", "400 /broken"]);
  });

  it("get a string in onSend, whatever was sent before", async () => {
    const { app } = await appWith();
    app.addHook("onSend", async (_request, _reply, payload) => payload.replace("a", "b"));
    app.get("/:size", { schema: { response: { 200: t.array(t.string) } } }, ({ params }) => ["a".repeat(params.size)]);
    for (const size of [1, 100_000, 100_000, 1]) {
      expect((await app.inject(`/${size}`)).json()).toEqual(["b".padEnd(size, "a")]);
    }
  });

  it("may give the body as strings, even split within a character", async () => {
    const { app } = await appWith();
    app.post("/", { ...echoing, preParsing: async () => Readable.from(GOOD.split("")) }, ({ body }) => body);
    expect((await post(app, GOOD)).body).toBe(GOOD);
  });

  it("may inflate the body, or refuse it with a status of their own", async () => {
    const { app } = await appWith();
    const inflating = async (_request, _reply, payload) =>
      Object.assign(payload.pipe(createGunzip()), { receivedEncodedLength: 0 });
    const unsigned = Object.assign(new Error("unsigned"), { statusCode: 401 });
    const refusing = async () =>
      new Readable({
        read() {
          this.destroy(unsigned);
        },
      });
    app.post("/", { ...echoing, preParsing: inflating }, ({ body }) => body);
    app.post("/signed", { ...echoing, preParsing: refusing }, ({ body }) => body);
    expect((await post(app, gzipSync(GOOD), "/", { "content-encoding": "gzip" })).body).toBe(GOOD);
    expect((await post(app, GOOD, "/signed")).json()).toMatchObject({ statusCode: 401, message: "unsigned" });
  });

  it("may replace the result in preValidation", async () => {
    const { app } = await appWith();
    const preValidation = async (request) => {
      await pause(1);
      request.body = { ...request.body, note: "set" };
    };
    app.post("/", { ...echoing, preValidation }, ({ body }) => body);
    expect((await post(app, '{"item_id":1}')).body).toBe('{"item_id":1,"note":"set"}');
  });
});

it.each([{}, { encoding: false }, { runFirst: true }])(
  "shares the body with fastify-raw-body under %j",
  async (options) => {
    const { app } = await appWith({ maxInputBytes: 2 << 20 });
    await app.register(rawBody, options);
    app.post("/", { schema: { body: Item } }, (request) => `${request.body.itemId} ${request.rawBody}`);
    for (const text of [GOOD, GOOD.padEnd(1_500_000)])
      expect((await post(app, text)).body).toBe(`9007199254740993 ${text}`);
  },
);

it.each([
  [{ plugin: 1000, route: 20 }, 20],
  [{ plugin: 20, route: 1000 }, 20],
  [{ plugin: 1000, server: 20 }, 20],
  [{ server: 20, route: 40 }, 40],
  [{ plugin: 2 << 20, route: 1 << 20 }, 1 << 20],
  [{ plugin: 2 << 20 }, 2 << 20],
])("under the limits %j takes %i bytes", async ({ plugin, route, server }, limit) => {
  const { app } = await appWith({ maxInputBytes: plugin }, { bodyLimit: server });
  app.post("/", { bodyLimit: route, schema: { body: t.u8 } }, () => "");
  expect((await post(app, "1".padEnd(limit))).statusCode).toBe(200);
  expect((await post(app, "1".padEnd(limit + 1))).statusCode).toBe(413);
});

it("gives a route the options of the nearest registration", async () => {
  const app = Fastify();
  app.register(async (scope) => {
    await scope.register(fastifyZigjson, { ignoreUnknownFields: true });
    scope.post("/lenient", echoing, ({ body }) => body);
  });
  app.register(fastifyZigjson).post("/", echoing, ({ body }) => body);
  const text = '{"item_id":1,"x":1}';
  expect([(await post(app, text, "/lenient")).statusCode, (await post(app, text)).statusCode]).toEqual([200, 422]);
});

describe("the query, parameters and headers", () => {
  it("are coerced, under the plugin's options", async () => {
    const { app } = await appWith({ ignoreUnknownFields: true, fieldAliases: { note: "memo" } });
    const schema = {
      params: t.struct({ id: t.u64 }),
      querystring: t.struct({ archived: t.bool, page: t.array(t.u8) }),
    };
    app.get("/:id", { schema }, ({ params, query }) => ({ ...query, id: `${params.id + 1n}` }));
    const { body } = await app.inject("/9007199254740993?archived=false&page=2&utm_source=x");
    expect(JSON.parse(body)).toEqual({ archived: false, page: [2], id: "9007199254740994" });
    expect((await app.inject("/1?archived=false&page=")).statusCode).toBe(400);
  });

  it.each([{ unknownFields: "ignore" }, { unknownFields: "keep" }, {}])(
    "match header names in any case, under %j",
    async (options) => {
      const { app } = await appWith();
      const headers = t.struct({ "X-Token": t.string, "X-Count": t.optional(t.u8) }, options);
      app.get("/", { schema: { headers } }, (request) => [request.headers["X-Token"], request.headers["X-Count"]]);
      const get = (headers) => app.inject({ url: "/", headers });
      expect((await get({ "X-TOKEN": "a", "x-count": "7" })).json()).toEqual(["a", 7]);
      expect((await get({ "x-token": "a", "x-count": "many" })).statusCode).toBe(400);
      expect((await get({})).statusCode).toBe(400);
    },
  );

  it("fail with the error that Fastify documents", async () => {
    const { app } = await appWith({ allErrors: true });
    app.setErrorHandler((error) => ({ ...error, message: error.message }));
    const schema = { querystring: t.struct({ page: t.u8, q: t.string }) };
    app.get("/", { schema }, () => "");
    app.get("/worded", { schema, schemaErrorFormatter: (errors) => new Error(`${errors.length} faults`) }, () => "");
    expect((await app.inject("/?page=300")).json()).toMatchObject({
      statusCode: 400,
      code: "FST_ERR_VALIDATION",
      validationContext: "querystring",
      validation: [
        { instancePath: "/page", keyword: "Overflow", message: expect.stringContaining("255") },
        { instancePath: "/q", keyword: "required", params: { missingProperty: "q" } },
      ],
    });
    expect((await app.inject("/worded?page=300")).json().message).toBe("2 faults");
  });

  it("may have their errors written by a type", async () => {
    const { app } = await appWith();
    const response = { 400: t.struct({ statusCode: t.u16, code: t.string, message: t.string }) };
    app.get("/", { schema: { querystring: t.struct({ q: t.string }), response } }, () => "");
    const message = "querystring/q this key is required";
    expect((await app.inject("/")).json()).toEqual({ statusCode: 400, code: "FST_ERR_VALIDATION", message });
  });
});

describe("attachValidation", () => {
  const report = ({ body, validationError: error }) => ({
    body: error && body,
    context: error?.validationContext,
    paths: error?.validation.map(({ instancePath }) => instancePath),
  });

  it("hands the handler JSON that does not fit, but not broken JSON", async () => {
    const { app } = await appWith({ allErrors: true });
    app.post("/", { attachValidation: true, schema: { body: Item } }, report);
    expect((await post(app, '{"note":1}')).json()).toEqual({
      body: { note: 1 },
      context: "body",
      paths: ["/note", "/item_id"],
    });
    expect((await post(app, "null")).json()).toEqual({ body: null, context: "body", paths: [""] });
    expect((await app.inject({ method: "POST", url: "/" })).json()).toEqual({ context: "body", paths: [""] });
    expect((await post(app, GOOD)).json()).toEqual({});
    expect((await post(app, '{"note":1')).statusCode).toBe(400);
  });

  it("keeps the verdicts of requests apart while their parameters are validated asynchronously", async () => {
    const { app } = await appWith();
    app.post(
      "/:id",
      { attachValidation: true, schema: { params: { $async: true, type: "object" }, body: Item } },
      report,
    );
    const answers = await Promise.all([GOOD, "{}", GOOD].map((text) => post(app, text, "/1")));
    expect(answers.map((answer) => answer.json().paths)).toEqual([undefined, ["/item_id"], undefined]);
  });

  it("still refuses a body where another compiler would not report it", async () => {
    const { app } = await appWith();
    app.post("/", { attachValidation: true, validatorCompiler: () => () => true, schema: { body: Item } }, report);
    expect((await post(app, "{}")).statusCode).toBe(422);
  });
});

it("judges the input of validateInput and compileValidationSchema", async () => {
  const { app } = await appWith();
  app.post("/", { schema: { body: Item, querystring: t.struct({ n: t.optional(t.u8) }) } }, (request) => [
    request.validateInput({ item_id: 1 }, "body"),
    request.validateInput({ item_id: "x" }, "body"),
    request.getValidationFunction("body").errors[0].instancePath,
    request.validateInput({ n: "x" }, "querystring"),
    request.validateInput(1, t.u8),
    request.compileValidationSchema(t.u8)("1"),
  ]);
  expect((await post(app, GOOD)).json()).toEqual([true, false, "/item_id", false, true, false]);
});
