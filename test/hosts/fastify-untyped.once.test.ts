// All that has no zigjson type must behave as it does without the plugin.

import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import underPressure from "@fastify/under-pressure";
import Fastify from "fastify";
import rawBody from "fastify-raw-body";
import { describe, expect, it } from "vitest";
import { t } from "zigjson";
import { fastifyZigjson } from "zigjson/http";

const Count = { type: "object", properties: { n: { type: "integer" } }, required: ["n"], additionalProperties: false };
const echo = (request) => ({ body: request.body, raw: request.rawBody, query: request.query });
const tagging = (tag) => (_request, text, done) => done(null, { [tag]: String(text) });

function addRoutes(app) {
  app.post("/", echo);
  app.post("/small", { bodyLimit: 8 }, echo);
  app.post("/schema", { schema: { body: Count, querystring: { ...Count, required: [] } } }, echo);
  app.post("/attached", { attachValidation: true, schema: { body: Count } }, (request) => ({
    validation: request.validationError?.validation,
    verdict: request.validateInput({ n: "x" }, "body"),
  }));
  app.post(
    "/headers",
    { schema: { headers: { type: "object", properties: { "X-Token": {} }, required: ["X-Token"] } } },
    echo,
  );
  app.post("/response", { schema: { response: { 200: Count } } }, ({ body }) => body ?? "text");
  const preParsing = async (_request, _reply, payload) => Readable.from(stringsOf(payload));
  app.post("/strings", { preParsing, config: { rawBody: false } }, echo);
  app.register(async (scope) => {
    scope.addSchema({ ...Count, $id: "count" });
    scope.post(
      "/shared",
      { schema: { body: { $ref: "count" }, response: { 200: { $ref: "count" } } } },
      ({ body }) => body,
    );
  });
  app.get("/status-of-app", () => app.hasContentTypeParser("application/problem+json"));
}

async function* stringsOf(payload) {
  for await (const chunk of payload) yield String(chunk);
}

const json = { "content-type": "application/json" };
const BODIES = [
  ['{"n":1}', json],
  ['{"n":"2","extra":9007199254740993}', { ...json, "x-token": "t" }],
  ['{"n":1,"n":2}', { "content-type": "Application/JSON; charset=latin1" }],
  ['{"__proto__":{}}', json],
  ["{nope", json],
  ["", json],
  [undefined, {}],
  ['{"n":1}', {}],
  ['{"n":1}', { "content-type": "application/merge-patch+json" }],
  ["plain", { "content-type": "text/plain" }],
  [gzipSync('{"n":1}'), { ...json, "content-encoding": "gzip" }],
  [" ".repeat(300), json],
  ['{"n":1}', { ...json, "content-length": "5" }],
];
const URLS = "/ /small /schema?n=3 /schema?n=x /attached /headers /response /strings /shared /missing".split(" ");

async function answersOf(app) {
  const requests = URLS.flatMap((url) =>
    BODIES.map(([payload, headers]) => ({ method: "POST", url, payload, headers })),
  );
  const answers = [];
  for (const request of [...requests, { url: "/status" }, { url: "/status-of-app" }]) {
    const { statusCode, headers, body } = await app.inject(request);
    answers.push({ request, statusCode, headers: { ...headers, date: undefined }, body });
  }
  await app.close();
  return answers;
}

const acceptAll = () => (value) => ({ value });

const SET_UPS = {
  nothing() {},
  "a JSON parser": (app) => app.addContentTypeParser("application/json", { parseAs: "string" }, tagging("json")),
  "a parser for all types": (app) =>
    app.removeAllContentTypeParsers() ?? app.addContentTypeParser("*", { parseAs: "buffer" }, tagging("any")),
  "fastify-raw-body": (app) => app.register(rawBody),
  "fastify-raw-body with a parser of its own": (app) => app.register(rawBody, { encoding: false }),
  "@fastify/under-pressure": (app) => app.register(underPressure, { exposeStatusRoute: true }),
  "other compilers": (app) => app.setValidatorCompiler(acceptAll).setSerializerCompiler(() => (value) => `<${value}>`),
  "an error formatter": (app) => app.setSchemaErrorFormatter(([first], part) => new Error(`${part} ${first.keyword}`)),
};

describe.each(["before", "after"])("with the plugin %s", (order) => {
  it.each(Object.entries(SET_UPS))("%s, untyped routes answer as without it", async (_, setUp) => {
    async function build(plugin) {
      const app = Fastify({ bodyLimit: 200, ajv: { customOptions: { allErrors: true } } });
      const register = () => app.register(plugin, { maxInputBytes: 4, logLevel: "warn", prefix: "/unused" });
      for (const step of order === "before" ? [register, setUp] : [setUp, register]) await step(app);
      addRoutes(app);
      return app;
    }
    const expected = await answersOf(await build(async () => {}));
    expect(new Set(expected.map(({ statusCode }) => statusCode))).toContain(200);
    expect(await answersOf(await build(fastifyZigjson))).toEqual(expected);
  });
});

it("serves types and JSON Schemas in one route", async () => {
  const app = Fastify().register(fastifyZigjson);
  const schema = { body: t.u64, querystring: Count, response: { 200: t.u64, 201: Count } };
  app.post("/", { schema }, ({ body, query }, reply) =>
    query.n === 1 ? body : reply.code(201).send({ ...query, x: 1 }),
  );
  const post = (url) => app.inject({ method: "POST", url, headers: json, payload: "9007199254740993" });
  expect((await post("/?n=1")).body).toBe("9007199254740993");
  expect((await post("/?n=2")).body).toBe('{"n":2}');
  expect((await post("/")).json().message).toBe("querystring must have required property 'n'");
});
