import swagger from "@fastify/swagger";
import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv2020 from "ajv/dist/2020.js";
import Fastify from "fastify";
import { describe, expect, it } from "vitest";
import { t } from "zigjson";
import { fastifyZigjson } from "zigjson/http";
import { fromJsonSchema, toJsonSchema } from "zigjson/schema";

const Tree = t.recursive(() => t.struct({ size: t.check(t.f64, { gt: 0 }), children: t.array(Tree) }));
const List = t.recursive(() => t.struct({ next: t.nullable(List) }));
const Address = t.meta(t.struct({ city: t.string }), { id: "Address" });
const Order = t.struct(
  {
    orderId: t.u64,
    placedAt: t.date,
    shipTo: t.nullish(Address),
    line: t.tuple([t.string, Address]),
    payment: t.discriminated("via", { card: t.struct({ last4: t.string }), cash: t.struct({}) }),
    tree: Tree,
  },
  { rename: "snake_case" },
);

function addRoutes(app) {
  const schema = {
    params: t.meta(t.struct({ id: t.quoted(t.u64) }), { id: "ById" }),
    querystring: t.struct({ archived: t.field(t.bool, { default: false }), tag: t.array(t.enum(["a", "b"])) }),
    headers: t.struct({ "X-Since": t.optional(t.date) }),
    body: Order,
    response: { 200: Order, 201: Tree },
  };
  app.post("/orders/:id", { schema }, ({ body }) => body);
  app.get("/list", { schema: { response: { 200: List } } }, () => ({ next: null }));
  app.get("/plain", { schema: { querystring: { type: "object", properties: { q: { type: "string" } } } } }, () => "");
}

/** The validator also resolves every reference. */
async function documentOf(app, decorator = "swagger") {
  await app.ready();
  const text = JSON.stringify(app[decorator]());
  expect(text).not.toMatch(/~zigjson|"declared"/);
  expect(await new Validator().validate(JSON.parse(text))).toEqual({ valid: true });
  return JSON.parse(text);
}

async function appWith(options, pluginOptions) {
  const app = Fastify();
  await app.register(swagger, options);
  await app.register(fastifyZigjson, pluginOptions);
  return { app };
}

const MODERN = { openapi: { openapi: "3.1.0" } };

const ORDERS = {
  async "Swagger first"(app, options) {
    await app.register(swagger, options).register(fastifyZigjson);
    addRoutes(app);
  },
  async "the plugin first"(app, options) {
    await app.register(fastifyZigjson).register(swagger, options);
    addRoutes(app);
  },
  async "the plugin in a scope"(app, options) {
    app.register(swagger, options).register(async (scope) => {
      await scope.register(fastifyZigjson);
      addRoutes(scope);
    });
  },
  async "routes that are added before the plugin has loaded"(app, options) {
    await app.register(swagger, options);
    addRoutes(app.register(fastifyZigjson));
  },
};

function acceptor(document, pointer) {
  const ajv = new Ajv2020({ strict: false, validateFormats: false }).addSchema(document, "api");
  return ajv.compile({ $ref: `api#/paths/${pointer}/content/application~1json/schema` });
}

describe.each(Object.entries(ORDERS))("with %s", (_, setUp) => {
  it.each(["3.0.3", "3.1.0"])("publishes OpenAPI %s", async (openapi) => {
    const app = Fastify();
    await setUp(app, { openapi: { openapi } });
    const { parameters } = (await documentOf(app)).paths["/orders/{id}"].post;
    expect(parameters.map((each) => [each.in, each.name, each.required])).toEqual([
      ["query", "archived", false],
      ["query", "tag", true],
      ["path", "id", true],
      ["header", "X-Since", false],
    ]);
    expect(app.swagger({ yaml: true })).toContain("order_id:");
    expect(Object.keys(Order)).toEqual(Object.keys(t.u8));
    expect((await app.inject("/list")).body).toBe('{"next":null}');
  });

  it("publishes schemas that accept what the route does", async () => {
    const app = Fastify();
    await setUp(app, MODERN);
    const document = await documentOf(app);
    const accepts = acceptor(document, "~1orders~1%7Bid%7D/post/requestBody");
    const tree = (size) => ({ size: 1, children: [{ size, children: [] }] });
    const good = {
      order_id: 1,
      placed_at: "2020-01-02T03:04:05Z",
      ship_to: null,
      line: ["a", { city: "b" }],
      payment: { via: "cash" },
      tree: tree(2),
    };
    const changes = [
      {},
      { ship_to: { city: "c" } },
      { ship_to: {} },
      { tree: tree(0) },
      { order_id: -1 },
      { payment: {} },
    ];
    expect(changes.map((change) => accepts({ ...good, ...change }))).toEqual([true, true, false, false, false, false]);
    const isList = acceptor(document, "~1list/get/responses/200");
    expect([isList({ next: { next: null } }), isList({ next: tree(1) })]).toEqual([true, false]);
  });
});

it("publishes Swagger 2, which is the default", async () => {
  const { app } = await appWith({});
  addRoutes(app);
  const { parameters } = (await documentOf(app)).paths["/orders/{id}"].post;
  expect(parameters.map(({ name, type }) => [name, type])).toEqual([
    ["archived", "boolean"],
    ["tag", "array"],
    ["body", undefined],
    ["id", "string"],
    ["X-Since", "string"],
  ]);
});

it("publishes under another decorator", async () => {
  const { app } = await appWith({ ...MODERN, decorator: "docs" });
  addRoutes(app);
  expect(acceptor(await documentOf(app, "docs"), "~1list/get/responses/200")({})).toBe(false);
});

it("publishes the HEAD route of an operation", async () => {
  const { app } = await appWith({ ...MODERN, exposeHeadRoutes: true });
  app.get("/", { schema: { operationId: "list", response: { 200: List } } }, () => "");
  expect(acceptor(await documentOf(app), "~1/head/responses/200")({})).toBe(false);
});

it("still runs the app's transform, which may convert the types itself", async () => {
  const transform = ({ schema, url }) => ({
    url: `/v1${url}`,
    schema: { body: toJsonSchema(schema.body), hide: url === "/secret" },
  });
  const { app } = await appWith({ ...MODERN, transform });
  for (const url of ["/open", "/secret"]) app.post(url, { schema: { body: t.struct({ n: t.u8 }) } }, () => "");
  expect(Object.keys((await documentOf(app)).paths)).toEqual(["/v1/open"]);
});

it("shows the plugin's aliases and its leniency", async () => {
  const { app } = await appWith(MODERN, { fieldAliases: { city: "town" }, ignoreUnknownFields: true });
  app.post("/", { schema: { body: t.array(Address), response: { 200: t.array(Address) } } }, ({ body }) => body);
  const document = await documentOf(app);
  const verdicts = (pointer) =>
    [{ town: "a" }, { town: "a", x: 1 }, { city: "a" }].map((each) => acceptor(document, pointer)([each]));
  expect(verdicts("~1/post/requestBody")).toEqual([true, true, false]);
  expect(verdicts("~1/post/responses/200")).toEqual([true, false, false]);
});

it("stays valid for a query that is a record or a union, and for a type that OpenAPI 3.0 cannot describe", async () => {
  const { app } = await appWith({ openapi: {} });
  const byKind = t.discriminated("kind", { a: t.struct({ x: t.u8 }), b: t.struct({}) });
  const body = fromJsonSchema({ type: "array", contains: { const: 1 } });
  app.get("/record", { schema: { querystring: t.record(t.string) } }, () => "");
  app.post("/union", { schema: { query: byKind, body } }, () => "");
  const { paths } = await documentOf(app);
  expect(paths["/record"].get.parameters).toBeUndefined();
  expect(paths["/union"].post.parameters.map(({ name }) => name)).toEqual(["kind", "x"]);
});
