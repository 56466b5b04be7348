import { AsyncLocalStorage } from "node:async_hooks";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { connect } from "node:net";
import { Readable } from "node:stream";
import zlib, { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { getRequestListener } from "@hono/node-server";
import express from "express";
import express4 from "express4";
import Fastify from "fastify";
import { Hono } from "hono";
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { stringify, t } from "zigjson";
import { fastifyZigjson, jsonBody, parseBody, problemDetails } from "zigjson/http";
import { serve } from "../../scripts/runtimes/file-server.ts";

const User = t.struct({ id: t.u64, name: t.string, email: t.optional(t.email) });
const LIMIT = 4096;
const options = { allErrors: true, maxInputBytes: LIMIT };
const PROBLEM = { "content-type": "application/problem+json" };
const GOOD = '{"id":18446744073709551615,"name":"Zoë €"}';

const answerWith = (res, type, reading) =>
  reading.then(
    (user) => res.end(textOf(type, user)),
    (error) => res.writeHead(problemDetails(error).status, PROBLEM).end(JSON.stringify(problemDetails(error))),
  );
const textOf = (type, body) => (body === undefined ? "absent" : stringify(type, body));
const inExpress = (framework) => (type) =>
  framework().post("/", jsonBody(type, options), framework.json(), (req, res) => res.send(textOf(type, req.body)));

/** Each answers a good body with itself. */
const SERVERS = {
  "node:http": (type) => (req, res) => answerWith(res, type, parseBody(type, req, options)),
  "a web Request over Node's stream": (type) => (req, res) => {
    const init = { method: "POST", headers: req.headers, body: Readable.toWeb(req), duplex: "half" };
    return answerWith(res, type, parseBody(type, new Request("http://localhost/", init), options));
  },
  Express: inExpress(express),
  "Express 4": inExpress(express4),
  async Fastify(type) {
    const app = Fastify().register(fastifyZigjson, options);
    app.post("/", { schema: { body: type, response: { 200: type } } }, (req, reply) =>
      req.body === undefined ? reply.type("text/plain").send("absent") : req.body,
    );
    return (await app.ready()).routing;
  },
  Hono(type) {
    const app = new Hono()
      .post("/", async (c) => c.body(textOf(type, await parseBody(type, c.req.raw, options))))
      .onError((error, c) => c.body(JSON.stringify(problemDetails(error)), problemDetails(error).status, PROBLEM));
    return getRequestListener(app.fetch, { overrideGlobalObjects: false });
  },
};

describe.each(Object.entries(SERVERS))("%s", (_, makeListener) => {
  let server = null;
  let latest = null;
  // One connection, so that a request that leaves it stuck stops the next.
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  beforeAll(async () => {
    const [required, optional] = [await makeListener(User), await makeListener(t.optional(User))];
    server = await serve((req, res) => {
      latest = res;
      (req.headers["x-optional"] ? optional : required)(req, res);
    });
  });
  afterAll(() => {
    agent.destroy();
    server.close();
  });

  /** A list is sent in chunks, without a length. */
  async function post(body, headers = {}) {
    const all = Object.entries({ "content-type": "application/json", ...headers }).filter(([, value]) => value);
    const sent = request(server.url, { method: "POST", agent, headers: Object.fromEntries(all) });
    if (Array.isArray(body)) for (const chunk of body) sent.write(chunk);
    sent.end(Array.isArray(body) ? undefined : body);
    const [response] = await once(sent, "response");
    const text = Buffer.concat(await response.toArray()).toString();
    return { status: response.statusCode, type: response.headers["content-type"], text };
  }

  const bytewise = (bytes) => [...Buffer.from(bytes)].map((byte) => Buffer.of(byte));
  const gzip = { "content-encoding": "gzip" };
  const br = { "content-encoding": "br" };
  const typed = (type) => ({ "content-type": type });

  it.each([
    ["whole", GOOD],
    ["a byte at a time", bytewise(GOOD)],
    ["at the limit", Buffer.concat([Buffer.from(GOOD), Buffer.alloc(LIMIT, " ")], LIMIT)],
    ["gzip", gzipSync(GOOD), gzip],
    ["gzip in chunks", bytewise(gzipSync(GOOD)), { "content-encoding": "GZip" }],
    ["deflate", deflateSync(GOOD), { "content-encoding": "deflate" }],
    ["br", brotliCompressSync(GOOD), br],
    ["UTF-8 that is labelled ASCII", GOOD, typed("application/json; charset=us-ascii")],
    ["UTF-8 that is labelled Latin-1", GOOD, typed("application/json; charset=ISO-8859-1")],
    ["a suffix", GOOD, typed("application/merge-patch+json; charset=UTF-8")],
    ["UTF-16", Buffer.from(GOOD, "utf16le"), typed('application/json; charset="utf-16le"')],
    ["Windows-1252", Buffer.from(GOOD.replace("€", "\x80"), "latin1"), typed("application/json;charset=windows-1252")],
    ["a charset in another parameter", GOOD, typed('application/json; a="; charset=latin1"')],
  ])("reads %s", async (_, body, headers) => {
    expect(await post(body, headers)).toMatchObject({ status: 200, text: GOOD });
  });

  it.each([
    ["bad syntax", 400, "SyntaxError", "{nope}"],
    ["an empty body", 400, "UnexpectedEndOfInput", ""],
    ["no body", 400, "UnexpectedEndOfInput", undefined, typed(undefined)],
    ["bad UTF-8", 400, "InvalidUtf8", Buffer.from(GOOD, "latin1")],
    ["text called gzip", 400, "SyntaxError", GOOD, gzip],
    ["gzip without its end", 400, "SyntaxError", gzipSync(GOOD).subarray(0, -4), gzip],
    ["br without its end", 400, "SyntaxError", brotliCompressSync(GOOD).subarray(0, -2), br],
    ["br that inflates too far", 413, "InputTooLarge", brotliCompressSync(Buffer.alloc(LIMIT + 1, " ")), br],
    ["chunks without a media type", 415, "UnsupportedMedia", bytewise(GOOD), typed(undefined)],
    ["empty gzip", 400, expect.any(String), "", gzip],
    ["a byte too many", 413, "InputTooLarge", " ".repeat(LIMIT + 1)],
    ["a great length", 413, "InputTooLarge", " ".repeat(3 << 20)],
    ["too many chunks", 413, "InputTooLarge", Array(300).fill(" ".repeat(10_000))],
    ["what inflates too far", 413, "InputTooLarge", gzipSync(Buffer.alloc(4_000_000, " ")), gzip],
    ["plain text", 415, "UnsupportedMedia", GOOD, typed("text/plain")],
    ["a long form", 415, "UnsupportedMedia", "a".repeat(1 << 20), typed("application/x-www-form-urlencoded")],
    ["no media type", 415, "UnsupportedMedia", GOOD, typed(undefined)],
    ["an unknown charset", 415, "UnsupportedMedia", GOOD, typed("application/json; charset=klingon")],
    ["an unknown coding", 415, "UnsupportedMedia", GOOD, { "content-encoding": "klingon" }],
  ])("answers %s with %i, and serves the next request", async (_, status, code, body, headers) => {
    const answer = await post(body, headers);
    expect(answer).toMatchObject({ status, type: expect.stringMatching(/^application\/problem\+json/) });
    expect(JSON.parse(answer.text)).toMatchObject({ status, errors: [{ code }] });
    expect(answer.text).not.toMatch(/klingon|maxInputBytes/);
    expect((await post(GOOD)).text).toBe(GOOD);
  });

  it("reads zstd where the runtime can", async () => {
    const answer = await post(zlib.zstdCompressSync?.(GOOD) ?? GOOD, { "content-encoding": "zstd" });
    expect(answer).toMatchObject(zlib.zstdCompressSync ? { status: 200, text: GOOD } : { status: 415 });
  });

  it.each([
    ["no body", undefined, undefined, { text: "absent" }],
    ["an empty body that is labelled JSON", "", "application/json", { text: "absent" }],
    ["an empty body that is labelled text", "", "text/plain", { text: "absent" }],
    ["no chunks", [""], undefined, { text: "absent" }],
    ["a body", GOOD, "application/json", { text: GOOD }],
    ["white space", " ", "application/json", { status: 400 }],
    ["text in chunks", [GOOD], "text/plain", { status: 415 }],
  ])("takes %s for an optional type", async (_, body, type, answer) => {
    expect(await post(body, { ...typed(type), "x-optional": "1" })).toMatchObject(answer);
  });

  it("lists every fault, without its value", async () => {
    const { text } = await post('{"id":"s3cr3t","email":"s3cr3t","a/b\\n":1}');
    expect(text).not.toContain("s3cr3t");
    expect(JSON.parse(text)).toMatchObject({ status: 422, title: "Unprocessable Content" });
    expect(JSON.parse(text).errors.map(({ pointer }) => pointer)).toEqual(["#/id", "#/email", "#/a~1b%0A", "#/name"]);
  });

  async function open(headers) {
    const socket = connect(new URL(server.url).port, "127.0.0.1").on("error", () => {});
    onTestFinished(() => socket.destroy());
    await once(socket, "connect");
    latest = undefined;
    socket.write(`POST / HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\n${headers}\r\n\r\n`);
    await vi.waitUntil(() => latest, { interval: 2, timeout: 10_000 });
    return socket;
  }

  it("refuses a body whose sender leaves, although what came is a whole document", async () => {
    const socket = await open("content-length: 100");
    socket.write(GOOD, () => socket.destroy());
    await vi.waitUntil(() => latest.statusCode === 400, { interval: 2, timeout: 10_000 });
  });

  it("answers before a body without end has ended", async () => {
    const socket = await open("transfer-encoding: chunked");
    socket.write(`2000\r\n${" ".repeat(0x2000)}\r\n`);
    expect(String(await once(socket, "data"))).toMatch(/^HTTP\/1.1 413/);
  });
});

it("cuts off a sender that never stops", async () => {
  const server = await serve(SERVERS.Express(User));
  onTestFinished(server.close);
  const socket = connect(new URL(server.url).port, "127.0.0.1").on("error", () => {});
  socket.write("POST / HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\ncontent-length: 99999999999\r\n\r\n");
  const chunk = Buffer.alloc(1 << 20, " ");
  const pour = (error) => error || socket.write(chunk, pour);
  pour();
  expect(String(await once(socket, "data"))).toMatch(/^HTTP\/1.1 413/);
  await new Promise((resolve) => socket.on("close", resolve));
  expect(socket.bytesWritten).toBeLessThan(64 << 20);
});

describe.each([
  ["Express", express],
  ["Express 4", express4],
])("%s", (_, framework) => {
  it.each([
    ["a plain body", Buffer.from(GOOD), {}],
    ["gzip", gzipSync(GOOD), { "content-encoding": "gzip" }],
  ])("keeps the async context across %s, also for the type's own tests", async (_, body, headers) => {
    const storage = new AsyncLocalStorage();
    const Checked = t.check(User, { test: () => storage.getStore() !== undefined });
    const app = framework()
      .use((req, _res, next) => storage.run(req.url, next))
      .use(jsonBody(Checked), (_req, res) => res.send(storage.getStore()));
    const server = await serve(app);
    onTestFinished(server.close);
    const answers = ["/a", "/b"].map(async (path) => {
      const sent = request(server.url + path, {
        method: "POST",
        headers: { "content-type": "application/json", ...headers },
      });
      sent.write(body.subarray(0, 5));
      // The rest comes in an event of the connection, once the middleware has returned.
      setTimeout(() => sent.end(body.subarray(5)), 20);
      return String(await (await once(sent, "response"))[0].toArray());
    });
    expect(await Promise.all(answers)).toEqual(["/a", "/b"]);
  });
});
