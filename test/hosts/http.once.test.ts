import { once } from "node:events";
import { get } from "node:http";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import express from "express";
import Fastify from "fastify";
import { describe, expect, it, onTestFinished } from "vitest";
import { safeParse, t } from "zigjson";
import { fastifyZigjson, jsonBody, parseBody, problemDetails } from "zigjson/http";
import { serve } from "../../scripts/runtimes/file-server.ts";

const headers = { "content-type": "application/json" };
const posted = (body) => new Request("http://localhost/", { method: "POST", headers, body, duplex: "half" });
const ID = "9007199254740993";

async function serving(listener) {
  const server = await serve(listener);
  onTestFinished(server.close);
  return server.url;
}

describe("parseBody", () => {
  it.each([
    ["gzip", gzipSync],
    ["deflate", deflateSync],
    ["br", brotliCompressSync],
  ])("inflates a response in %s once, whoever received it", async (coding, compress) => {
    const init = { headers: { "content-encoding": coding } };
    const url = await serving((_, res) => res.writeHead(200, init.headers).end(compress("80")));
    const messages = [await fetch(url), new Response(compress("80"), init), (await once(get(url), "response"))[0]];
    for (const message of messages) expect(await parseBody(t.u8, message)).toBe(80);
  });

  it("reads a response in a coding that only fetch knows", async () => {
    const url = await serving((_, res) => res.writeHead(200, { "content-encoding": "br" }).end(brotliCompressSync(ID)));
    expect(await parseBody(t.u64, await fetch(url))).toBe(BigInt(ID));
  });

  it.each(["3", ID, "[1]", '{"a":1}', '"text"'])(
    "reads %s from a copy of a response that fetch has inflated",
    async (text) => {
      expect(await parseBody(t.raw, new Response(text, { headers: { "content-encoding": "br" } }))).toBe(text);
    },
  );

  it("gives undefined for a 204 only under an optional type", async () => {
    const url = await serving((_, res) => res.writeHead(204).end());
    expect(await parseBody(t.optional(t.u8), await fetch(url))).toBeUndefined();
    expect(await parseBody(t.nullish(t.u8), (await once(get(url), "response"))[0])).toBeUndefined();
    await expect(parseBody(t.nullable(t.u8), await fetch(url))).rejects.toMatchObject({ code: "UnexpectedEndOfInput" });
  });

  it.each([
    ["iso-8859-1", Buffer.from('"é"'), "é"],
    ["iso-8859-1", Buffer.from('"é"', "latin1"), "é"],
    ["windows-1251", Buffer.from('"Б"'), "Р‘"],
  ])("follows the label %s unless it is Latin-1 on UTF-8", async (label, bytes, text) => {
    const response = new Response(bytes, { headers: { "content-type": `application/json; charset=${label}` } });
    expect(await parseBody(t.string, response)).toBe(text);
  });

  it("leaves a request of another media type for the caller to read", async () => {
    const request = new Request("http://localhost/", { method: "POST", body: new URLSearchParams("a=1") });
    const form = await parseBody(t.any, request).catch(() => request.formData());
    expect(form.get("a")).toBe("1");
  });

  it("takes no number from a response that is cut short, and passes on the caller's own abort", async () => {
    const responses = [];
    const url = await serving((_, res) => responses.push(res) && res.writeHead(200).write("12"));
    const truncated = parseBody(t.int, await fetch(url));
    responses[0].destroy();
    await expect(truncated).rejects.toMatchObject({ code: "UnexpectedEndOfInput" });
    const controller = new AbortController();
    const aborted = parseBody(t.int, await fetch(url, { signal: controller.signal }));
    controller.abort();
    await expect(aborted).rejects.toMatchObject({ name: "AbortError" });
  });

  it("limits a request to 1 MiB by default, but not a response", async () => {
    const text = "1".padEnd(1 << 20);
    expect(await parseBody(t.u8, posted(text))).toBe(1);
    await expect(parseBody(t.u8, posted(`${text} `))).rejects.toMatchObject({ code: "InputTooLarge" });
    expect(await parseBody(t.u8, new Response(`${text} `))).toBe(1);
  });

  it("stops pulling at the limit, and does not wait for the other branch of a clone", async () => {
    let pulled = 0;
    const endless = () => new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(++pulled && 100)) });
    for (const message of [posted(endless()), new Response(endless()).clone()]) {
      await expect(parseBody(t.any, message, { maxInputBytes: 1000 })).rejects.toMatchObject({ code: "InputTooLarge" });
    }
    expect(pulled).toBeLessThan(30);
  });

  it("lets the option encoding overrule a charset", async () => {
    const response = new Response('"é"', { headers: { "content-type": "text/plain; charset=latin1" } });
    expect(await parseBody(t.string, response, { encoding: "utf-8" })).toBe("é");
  });

  it("throws a TypeError for the developer's own mistakes", async () => {
    const used = posted("1");
    await used.text();
    await expect(parseBody(t.u8, used)).rejects.toThrow(/already been read/);
    await expect(parseBody(t.u8, Promise.resolve(used))).rejects.toThrow(/takes a Request/);
    await expect(parseBody(t.u8, posted("1"), { limit: 1 })).rejects.toThrow(/Unknown option/);
    expect(() => jsonBody(t.u8, { limit: 1 })).toThrow(/Unknown option/);
    const app = express()
      .use(express.json(), jsonBody(t.any))
      .use((error, _req, res, _next) => res.status(500).send(error.message));
    const response = await fetch(await serving(app), { method: "POST", headers, body: "{}" });
    expect(await response.text()).toMatch(/already been read/);
  });
});

it.each([
  ["~/%", "#/~0~1%25"],
  ["\u001b[2J<b>\u202e", "#/%1B%5B2J%3Cb%3E%E2%80%AE"],
  ["\ud800😀", "#/%EF%BF%BD%F0%9F%98%80"],
  ["k".repeat(2000), "#"],
])("problemDetails points at key %#", (key, pointer) => {
  const { error } = safeParse(t.record(t.u8), JSON.stringify({ [key]: null }));
  expect(problemDetails(error).errors).toMatchObject([{ pointer }]);
});

describe("fastifyZigjson", () => {
  const Item = t.struct({ id: t.quoted(t.u64) });
  const post = (app, payload, type = "application/json") =>
    app.inject({ method: "POST", url: "/", payload, headers: { "content-type": type } });

  it("checks parameters, and writes only what the response declares", async () => {
    const app = Fastify().register(fastifyZigjson);
    app.get("/:id", { schema: { params: Item, response: { 200: Item } } }, ({ params }) => ({ ...params, secret: 1 }));
    expect((await app.inject(`/${ID}`)).body).toBe(`{"id":"${ID}"}`);
    expect((await app.inject("/x")).json()).toMatchObject({
      statusCode: 400,
      message: expect.stringMatching(/^params.id/),
    });
  });

  it.each([
    [t.string, 'a"b', '"a\\"b"'],
    [t.enum({ low: 1 }), "low", "1"],
    [t.typedArray(t.u16), Uint16Array.of(1, 2), "[1,2]"],
    [t.bytes, Buffer.from("abc"), '"YWJj"'],
  ])("writes a string or a typed array by its type", async (type, value, json) => {
    const content = { "application/json": { schema: type } };
    for (const response of [{ 200: type }, { "2xx": type }, { default: type }, { 200: { content } }]) {
      const app = Fastify().register(fastifyZigjson);
      app.get("/", { schema: { response } }, async () => value);
      const { body, headers } = await app.inject("/");
      expect([body, headers["content-type"]]).toEqual([json, "application/json; charset=utf-8"]);
    }
  });

  it("sends a string as it is only under a content type, or a status without a type", async () => {
    const app = Fastify().register(fastifyZigjson);
    const options = { schema: { response: { 200: Item } } };
    app.get("/csv", options, (_, reply) => reply.type("text/csv").send("a,b"));
    app.get("/gone", options, (_, reply) => reply.code(410).send("gone"));
    app.get("/mismatch", options, () => "s3cr3t");
    expect((await app.inject("/csv")).body).toBe("a,b");
    expect((await app.inject("/gone")).body).toBe("gone");
    expect((await app.inject("/mismatch")).json()).toMatchObject({ message: "The response does not fit its type" });
  });

  it("reads a query's key that comes once as a list, where the type has one", async () => {
    const Query = t.struct({
      tag: t.optional(t.array(t.string)),
      q: t.optional(t.union([t.string, t.array(t.string)])),
    });
    const app = Fastify().register(fastifyZigjson);
    app.get("/", { schema: { querystring: t.check(Query, { test: () => true }) } }, ({ query }) => query);
    expect((await app.inject("/?tag=a&q=b")).json()).toEqual({ tag: ["a"], q: "b" });
    expect((await app.inject("/?tag=a&tag=b")).json()).toEqual({ tag: ["a", "b"] });
  });

  it("tells the client no value of a response that does not fit, and keeps the cause", async () => {
    const causes = [];
    const app = Fastify().register(fastifyZigjson);
    app.addHook("onError", async (_request, _reply, error) => void causes.push(error.cause.path));
    app.get("/", { schema: { response: { 200: Item } } }, () => ({ id: "s3cr3t" }));
    const { statusCode, body } = await app.inject("/");
    expect([statusCode, body.includes("s3cr3t"), causes]).toEqual([500, false, [["id"]]]);
  });

  it("heeds a route's bodyLimit", async () => {
    const app = Fastify().register(fastifyZigjson);
    app.post("/", { bodyLimit: 8, schema: { body: Item } }, () => "");
    expect([(await post(app, '{"id":1}')).statusCode, (await post(app, '{"id":10}')).statusCode]).toEqual([200, 413]);
  });

  it("leaves a route without a type as Fastify has it", async () => {
    const app = Fastify({ bodyLimit: 20 }).register(fastifyZigjson);
    app.post("/", ({ body }) => ({ body }));
    expect((await post(app, '{"a":1,"a":2}')).json()).toEqual({ body: { a: 2 } });
    expect((await post(app, "hi", "text/plain")).json()).toEqual({ body: "hi" });
    expect((await post(app, '{"__proto__":{}}')).statusCode).toBe(400);
    expect((await post(app, " ".repeat(21))).statusCode).toBe(413);
  });

  it("never hands a handler a body that another parser took", async () => {
    const app = Fastify().register(fastifyZigjson);
    app.addContentTypeParser("application/x+json", { parseAs: "string" }, (_, text, done) => done(null, text));
    app.post("/", { schema: { body: Item } }, () => "reached");
    expect((await post(app, "{}", "application/x+json")).statusCode).toBe(500);
  });

  it("refuses at the start a body schema that it would not enforce", async () => {
    const body = { content: { "application/json": { schema: Item } } };
    const app = Fastify().register(fastifyZigjson);
    await expect(app.post("/", { schema: { body } }, () => "").ready()).rejects.toThrow(/schema.body itself/);
  });
});
