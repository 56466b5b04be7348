import { describe, expect, it } from "vitest";
import { t } from "zigjson";
import { JsonParseStream, parseEvents, parseItems, parseLines, parsePartials, parseSequence } from "zigjson/stream";
import { bytesOf, collect } from "./support.ts";

/** A stream that gives `text` and then stays open. */
function live(text) {
  const cancels = [];
  const stream = new ReadableStream({
    start: (controller) => controller.enqueue(bytesOf(text)),
    cancel: (reason) => void cancels.push(reason),
  });
  return { stream, cancels };
}

describe.each([
  ["parseLines", parseLines, "[1]\n", "?\n"],
  ["parseSequence", parseSequence, "[1] ", "? "],
  ["parseItems", parseItems, "[[1],", "?,"],
  ["parseEvents", parseEvents, "data: [1]\n\n", "data: ?\n\n"],
  ["parsePartials", parsePartials, "[1,", "?,"],
])("%s", (_, read, good, bad) => {
  it.each([
    ["a clone", (stream) => new Response(stream).clone()],
    ["a branch", (stream) => stream.tee()[0]],
    ["the iterator of a branch", (stream) => stream.tee()[0].values()],
  ])("throws for a bad record in %s", async (_, branchOf) => {
    await expect(collect(read(t.any, branchOf(live(good + bad).stream)))).rejects.toMatchObject({
      code: "SyntaxError",
    });
  });

  it("leaves a branch, whose sibling can still be read", async () => {
    const { stream, cancels } = live(good);
    const [first, second] = stream.tee();
    for await (const _ of read(t.any, first)) break;
    expect([first.locked, cancels]).toEqual([false, []]);
    for await (const _ of read(t.any, second)) break;
    expect(cancels).toHaveLength(1);
  });

  it.each(["abort", "return"])("settles the calls that wait, and frees the source, on %s", async (way) => {
    const { stream, cancels } = live(good);
    const controller = new AbortController();
    const iterator = read(t.any, stream, { signal: controller.signal })[Symbol.asyncIterator]();
    await iterator.next();
    const waiting = Promise.allSettled([iterator.next(), iterator.next()]);
    await (way === "abort" ? controller.abort("stop") : iterator.return("stop"));
    const outcomes = (await waiting).map(({ value, reason }) => reason ?? value.done);
    expect([outcomes, cancels, stream.locked]).toEqual([[way === "abort" ? "stop" : true, true], ["stop"], false]);
  });

  it("frees the source at an abort before the first read", async () => {
    const { stream, cancels } = live(good);
    const controller = new AbortController();
    const iterator = read(t.any, stream, { signal: controller.signal })[Symbol.asyncIterator]();
    await controller.abort("stop");
    expect(cancels).toEqual(["stop"]);
    await expect(iterator.next()).rejects.toBe("stop");
  });

  it("stops waiting for a source's cleanup at an abort", async () => {
    const controller = new AbortController();
    const source = { next: async () => ({ value: good }), return: () => new Promise(() => controller.abort()) };
    const iterator = read(t.any, { [Symbol.asyncIterator]: () => source }, { signal: controller.signal })[
      Symbol.asyncIterator
    ]();
    await iterator.next();
    expect(await iterator.return()).toEqual({ done: true, value: undefined });
  });
});

describe.each(["before any read", "between reads", "during a read"])("a JsonParseStream, %s,", (moment) => {
  it.each(["signal", "writer", "reader"])("settles both sides when the %s stops it", async (who) => {
    const controller = new AbortController();
    const stream = new JsonParseStream(t.u8, { signal: controller.signal });
    const [reader, writer] = [stream.readable.getReader(), stream.writable.getWriter()];
    if (moment !== "before any read") await Promise.all([writer.write("1\n"), reader.read()]);
    const read = moment === "during a read" ? [reader.read()] : [];
    const outcomes = Promise.allSettled([writer.closed, reader.closed, ...read]);
    await (who === "reader" ? reader.cancel("stop") : (who === "signal" ? controller : writer).abort("stop"));
    const forReader = who === "reader" ? undefined : "stop";
    expect((await outcomes).map(({ reason }) => reason)).toEqual(["stop", forReader, ...read.map(() => forReader)]);
  });
});
