// Node loads this before each sample of the manual. It compares the sample's results, and stands in for the network.
import { deepStrictEqual } from "node:assert";

const results = new Map();

globalThis.shown = {
  expect(lines) {
    for (const line of lines) results.set(line, { actual: [], expected: undefined });
  },
  add(line, values, expected) {
    results.get(line).actual.push(...values);
    results.get(line).expected = expected;
  },
};

process.on("exit", (status) => {
  if (status !== 0) return;
  for (const [line, { actual, expected }] of results) {
    try {
      if (expected === undefined) throw new Error("The statement never gave a result.");
      deepStrictEqual(actual, expected);
    } catch (error) {
      console.error(`Line ${line}: ${error.message}`);
      process.exitCode = 1;
    }
  }
});

const event = (text) => `data: ${JSON.stringify({ text })}\n\n`;

/** The chunks that each address sends. */
const SITES = {
  "https://example.com/events.ndjson": [
    '{"id":1,"post":{"text":"I like tea"}}\n{"id":2,"po',
    'st":{"text":"I like zig"}}\n{"id":3,"like":{}}\n',
  ],
  "https://example.com/chat": [
    event('Here it is:\n```json\n{"title":"Pan'),
    event('cakes","steps":["Mi'),
    event('x"]}\n```'),
    "data: [DONE]\n\n",
  ],
  "wss://example.com/trades": ['{"symbol":"TEA","price":1.5}{"symbol":', '"JAM","price":2}'],
};

function chunksOf(url) {
  if (!Object.hasOwn(SITES, url)) throw new Error(`${url} has no stand-in in test/slow/docs/preload.mjs`);
  return SITES[url];
}

globalThis.fetch = async (url) => new Response(ReadableStream.from(chunksOf(url).map((chunk) => Buffer.from(chunk))));

globalThis.WebSocket = class {
  constructor(url) {
    setImmediate(() => {
      for (const data of chunksOf(url)) this.onmessage?.({ data });
      this.onclose?.({ wasClean: true });
    });
  }

  close() {}
};
