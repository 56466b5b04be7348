import { once } from "node:events";
import { createReadStream, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { PassThrough, Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { runInNewContext } from "node:vm";
import { createGunzip, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { memoryStats, parse, t } from "zigjson";
import { JsonParseStream, parseItems, parseLines, parseSequence } from "zigjson/stream";
import { codeOf } from "../support/errors.ts";
import { bytesOf, collect, inPieces } from "./support.ts";

const TEXT = "1\n2\n3\n";

/** A stream of `chunk` for ever, which tells what was done to it. */
function endless(chunk) {
  const state = { pulls: 0, isCancelled: false };
  const pull = (controller) => {
    state.pulls++;
    controller.enqueue(chunk);
  };
  const cancel = () => {
    state.isCancelled = true;
  };
  return { state, stream: new ReadableStream({ pull, cancel }, { highWaterMark: 0 }) };
}

describe("sources", () => {
  it.each(
    Object.entries({
      "a string": () => TEXT,
      "an ArrayBuffer": () => bytesOf(TEXT).buffer,
      "a DataView": () => new DataView(bytesOf(`x${TEXT}`).buffer, 1),
      "bytes of another realm": () => runInNewContext("Uint8Array").from(bytesOf(TEXT)),
      "a Blob": () => new Blob([TEXT]),
      "a Response": () => new Response(TEXT),
      "a ReadableStream of text": () => new Blob([TEXT]).stream().pipeThrough(new TextDecoderStream()),
      "text and bytes mixed": () => ["1", bytesOf("\n2"), "\n", bytesOf("3")],
      "a Node stream": () => Readable.from([gzipSync(TEXT)]).pipe(createGunzip()),
    }),
  )("reads %s", async (_, source) => {
    expect(await collect(parseLines(t.int, source()))).toEqual([1, 2, 3]);
  });

  it("reads a response as it arrives, and closes the connection when the loop is left", async () => {
    const server = createServer((_, response) => response.write("1\n")).listen(0, "127.0.0.1");
    await once(server, "listening");
    const closed = once(server, "request").then(([, response]) => once(response, "close"));
    const seen = [];
    for await (const record of parseLines(t.int, await fetch(`http://127.0.0.1:${server.address().port}`))) {
      seen.push(record);
      break;
    }
    await closed;
    server.close().closeAllConnections();
    expect(seen).toEqual([1]);
  });

  it("finds no record in a response without a body", async () => {
    expect(await collect(parseLines(t.int, new Response(null)))).toEqual([]);
  });

  it("refuses a wrong argument at once", async () => {
    expect(() => parseLines(t.int, Promise.resolve(TEXT))).toThrow(/await it/);
    expect(() => parseLines(t.int, null)).toThrow(TypeError);
    expect(() => parseLines(t.int, TEXT, { onErorr() {} })).toThrow(/did you mean "onError"/);
    expect(() => parseLines(t.int, TEXT, { path: "a" })).toThrow(TypeError);
    expect(() => parseLines(t.int, TEXT, { signal: true })).toThrow(/AbortSignal/);
    expect(codeOf(() => parseItems(t.int, TEXT, { path: "a[" }))).toBe("InvalidPath");
    await expect(collect(parseLines(t.int, [{ a: 1 }]))).rejects.toThrow(/string or bytes/);
  });

  it("can be read only once", async () => {
    const records = parseLines(t.int, TEXT);
    await collect(records);
    expect(() => records.batches()).toThrow(/only once/);
  });

  it("throws what the source throws, after the records before it", async () => {
    const seen = [];
    async function* failing() {
      yield "1\n2";
      throw new Error("connection reset");
    }
    const reading = async () => {
      for await (const record of parseLines(t.int, failing())) seen.push(record);
    };
    await expect(reading()).rejects.toThrow("connection reset");
    expect(seen).toEqual([1]);
  });
});

describe("flow", () => {
  it.each([
    [parseLines, "1\n", 1],
    [parseItems, '[{"a":1}', { a: 1 }],
    [parseSequence, "[]", []],
  ])("delivers a record as soon as it is whole (%#)", async (read, text, value) => {
    const source = new PassThrough();
    source.write(bytesOf(text));
    const iterator = read(t.any, source)[Symbol.asyncIterator]();
    expect(await iterator.next()).toEqual({ done: false, value });
    await iterator.return();
    expect(source.destroyed).toBe(true);
  });

  it("reads no further than it is asked to, and cancels the source when the loop is left", async () => {
    const { state, stream } = endless("1\n2\n");
    let count = 0;
    for await (const _ of parseLines(t.int, stream)) {
      await nextTurn();
      if (++count === 5) break;
    }
    expect(state).toEqual({ pulls: 3, isCancelled: true });
    expect(stream.locked).toBe(false);
  });

  it("cancels the source at an error, also one that onError throws", async () => {
    const { state, stream } = endless("x\n");
    const onError = () => {
      throw new Error("enough");
    };
    await expect(collect(parseLines(t.int, stream, { onError }))).rejects.toThrow("enough");
    expect(state.isCancelled).toBe(true);
  });

  it("answers calls of next that overlap in order", async () => {
    const iterator = parseLines(t.int, ["1\n2\n", "3\n"])[Symbol.asyncIterator]();
    const steps = await Promise.all(Array.from({ length: 5 }, () => iterator.next()));
    expect(steps.map(({ value }) => value)).toEqual([1, 2, 3, undefined, undefined]);
  });

  it("keeps apart streams that take turns with each other and with parse", async () => {
    const text = Array.from({ length: 50 }, (_, index) => `{"v":"${index}"}\n`).join("");
    const read = async (size) => {
      const values = [];
      for await (const { v } of parseLines(t.struct({ v: t.value }), inPieces(text, size)))
        values.push(parse(t.int, v.unpack(t.string)));
      return values;
    };
    expect(await Promise.all([read(7), read(90)])).toEqual([0, 1].map(() => [...Array(50).keys()]));
  });

  it("reports progress", async () => {
    const reports = [];
    await collect(parseLines(t.any, ['"é"\n2', "\n3"], { onProgress: (progress) => reports.push(progress) }));
    expect(reports).toEqual([
      { bytesRead: 6, records: 1 },
      { bytesRead: 8, records: 2 },
      { bytesRead: 8, records: 3 },
    ]);
  });

  it("reads an endless array in flat memory", async () => {
    const chunk = bytesOf('{"t":1},'.repeat(8192));
    function* source() {
      yield "[";
      for (;;) yield chunk;
    }
    const held = [];
    for await (const batch of parseItems(t.struct({ t: t.value }), source()).batches()) {
      expect(batch.length).toBe(8192);
      if (held.push(memoryStats().linearMemoryBytes) === 60) break;
    }
    expect(held.at(-1)).toBe(held[5]);
  });
});

describe("signal", () => {
  it("does not read at all if it is already aborted", async () => {
    const { state, stream } = endless("1\n");
    await expect(collect(parseLines(t.int, stream, { signal: AbortSignal.abort("stop") }))).rejects.toBe("stop");
    expect(state).toEqual({ pulls: 0, isCancelled: true });
  });

  it("stops within a batch", async () => {
    const controller = new AbortController();
    const iterator = parseLines(t.int, TEXT, { signal: controller.signal })[Symbol.asyncIterator]();
    await iterator.next();
    controller.abort();
    await expect(iterator.next()).rejects.toMatchObject({ name: "AbortError" });
    expect((await iterator.next()).done).toBe(true);
  });

  it("stops a wait for a source that never answers", async () => {
    async function* silent() {
      yield await new Promise(() => {});
    }
    const node = new PassThrough();
    for (const source of [silent(), new ReadableStream(), node]) {
      const controller = new AbortController();
      setTimeout(() => controller.abort("late"), 1);
      await expect(collect(parseLines(t.int, source, { signal: controller.signal }))).rejects.toBe("late");
    }
    expect(node.destroyed).toBe(true);
  });
});

describe("lazy values", () => {
  it("live until the next batch, and the arena ends with the loop", async () => {
    const { liveArenas } = memoryStats();
    const batches = parseLines(t.value, ['{"a":1}\n[2]\n{"cut":', "3}\n4\n"]).batches();
    const first = (await batches.next()).value;
    expect(first.map((value) => value.raw())).toEqual(['{"a":1}', "[2]"]);
    const second = (await batches.next()).value;
    expect(codeOf(() => first[0].raw())).toBe("UseAfterFree");
    expect(second[0].get("cut").unpack(t.int)).toBe(3);
    await batches.return();
    expect(codeOf(() => second[0].raw())).toBe("UseAfterFree");
    expect(memoryStats().liveArenas).toBeLessThanOrEqual(liveArenas);
  });
});

describe("JsonParseStream", () => {
  it.each([
    [undefined, "1\nnull\n"],
    [{ format: "items", path: "a" }, '{"a":[1,null]}'],
    [{ format: "sequence" }, "1 null"],
  ])("transforms under %j", async (options, text) => {
    const transform = new JsonParseStream(t.nullable(t.int), options);
    expect(transform).toBeInstanceOf(TransformStream);
    expect(await collect(new Blob([text]).stream().pipeThrough(transform))).toEqual([1, null]);
  });

  it("delivers the records before an error to a slow reader, and cancels the source", async () => {
    const { state, stream } = endless("1\n2\nx\n");
    const reader = stream.pipeThrough(new JsonParseStream(t.int)).getReader();
    for (const value of [1, 2]) {
      await nextTurn();
      expect((await reader.read()).value).toBe(value);
    }
    await expect(reader.read()).rejects.toMatchObject({ code: "SyntaxError", line: 3 });
    await nextTurn();
    expect(state.isCancelled).toBe(true);
  });

  it("holds the source back, and passes a cancellation on", async () => {
    const { state, stream } = endless("1\n");
    const reader = stream.pipeThrough(new JsonParseStream(t.int)).getReader();
    await reader.read();
    await nextTurn();
    expect(state.pulls).toBeLessThan(4);
    await reader.cancel();
    await nextTurn();
    expect(state.isCancelled).toBe(true);
  });

  it("can be cancelled while it waits for input", async () => {
    const reader = new JsonParseStream(t.int).readable.getReader();
    const reading = reader.read();
    await nextTurn();
    await reader.cancel();
    expect((await reading).done).toBe(true);
  });

  it("lets a writer reuse its buffer, and keeps lazy values past their batch", async () => {
    const { readable, writable } = new JsonParseStream(t.value);
    const values = collect(readable);
    const writer = writable.getWriter();
    const buffer = new Uint8Array(4);
    for (const text of ["[1]\n", "[2]\n"]) {
      buffer.set(bytesOf(text));
      await writer.write(buffer);
    }
    await writer.close();
    expect((await values).map((value) => value.raw())).toEqual(["[1]", "[2]"]);
  });

  it("refuses an unknown format", () => {
    expect(() => new JsonParseStream(t.int, { format: "csv" })).toThrow(/"lines", "items" or "sequence"/);
  });
});

describe("a file stream", () => {
  const path = createRequire(import.meta.url).resolve("@octokit/webhooks-examples");
  const expected = JSON.parse(readFileSync(path, "utf8"));

  async function readItems(options, prepare = async () => {}) {
    const file = createReadStream(path, options);
    await prepare(file);
    const sizes = [];
    const read = file.read.bind(file);
    file.read = (size) => {
      const chunk = read(size);
      if (chunk !== null) sizes.push(chunk.length);
      return chunk;
    };
    expect(await collect(parseItems(t.any, file))).toEqual(expected);
    return Math.max(...sizes);
  }

  it("is read in larger chunks than Node's default", async () => {
    expect(await readItems()).toBeGreaterThan(1 << 17);
  });

  it("keeps a size that the user has chosen", async () => {
    expect(await readItems({ highWaterMark: 4096 })).toBeLessThanOrEqual(8192);
  });

  it("loses nothing that it has already buffered", async () => {
    expect(await readItems({}, (file) => once(file, "readable"))).toBeGreaterThan(0);
  });
});
