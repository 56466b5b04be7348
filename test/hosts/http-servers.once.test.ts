import { once } from "node:events";
import { Agent, request } from "node:http";
import { connect } from "node:net";
import { deflateSync, gzipSync } from "node:zlib";
import { getRequestListener } from "@hono/node-server";
import express from "express";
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

/** Each answers a good body with itself. */
const SERVERS = {
  "node:http": () => (req, res) =>
    parseBody(User, req, options).then(
      (user) => res.end(stringify(User, user)),
      (error) => res.writeHead(problemDetails(error).status, PROBLEM).end(JSON.stringify(problemDetails(error))),
    ),
  Express: () => express().post("/", jsonBody(User, options), (req, res) => res.send(stringify(User, req.body))),
  async Fastify() {
    const app = Fastify().register(fastifyZigjson, options);
    app.post("/", { schema: { body: User, response: { 200: User } } }, (req) => req.body);
    return (await app.ready()).routing;
  },
  Hono() {
    const app = new Hono()
      .post("/", async (c) => c.body(stringify(User, await parseBody(User, c.req.raw, options))))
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
    const listener = await makeListener();
    server = await serve((req, res) => {
      latest = res;
      listener(req, res);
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
  const typed = (type) => ({ "content-type": type });

  it.each([
    ["whole", GOOD],
    ["a byte at a time", bytewise(GOOD)],
    ["at the limit", Buffer.concat([Buffer.from(GOOD), Buffer.alloc(LIMIT, " ")], LIMIT)],
    ["gzip", gzipSync(GOOD), gzip],
    ["gzip in chunks", bytewise(gzipSync(GOOD)), { "content-encoding": "GZip" }],
    ["deflate", deflateSync(GOOD), { "content-encoding": "deflate" }],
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
  const server = await serve(SERVERS.Express());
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
