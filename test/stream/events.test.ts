import { once } from "node:events";
import { createServer } from "node:http";
import { createParser } from "eventsource-parser";
import { describe, expect, it } from "vitest";
import { t } from "zigjson";
import { parseEvents } from "zigjson/stream";
import { rounds, seededRandom } from "../support/random.ts";
import { atRandom, bytesOf, collect, mutate, outcomeOf, randomValue, stableOutcome } from "./support.ts";

const message = (data, id = "") => ({ event: "message", id, data });
const briefly = ({ records }) =>
  records.map(({ reported, data }) => (reported ? `${reported.code} ${reported.line}:${reported.column}` : data));

function randomStream(random) {
  const field = (name, value) => `${name}:${value.startsWith(" ") || random.chance(0.7) ? " " : ""}${value}`;
  const noise = () =>
    random.pick([
      ": é data: 1",
      ":",
      field("event", random.pick(["delta", "dé", " x", ""])),
      field("id", random.pick(["7", "", "é", "a\0b", "an id of more than twelve bytes"])),
      "event",
      "retry: 10",
      "datas: x",
      "Data: x",
      " data: x",
      "idle",
    ]);
  const lines = random.list(8, () => {
    const text = random.pick(["", "", " ", "\t"]) + JSON.stringify(randomValue(random), null, random.pick([0, 0, 1]));
    const data = random.chance(0.1) ? [] : text.split("\n").map((line) => field("data", line));
    return [...data.flatMap((line) => [...random.list(1, noise), line]), ...random.list(1, noise), ""];
  });
  const ending = random.pick(["\n", "\r\n", "\r"]);
  return `${lines.flat().join(ending)}${ending}${random.pick([":", "data: 1", `data: 1${ending}:`])}`;
}

describe("parseEvents", () => {
  it("agrees with eventsource-parser, however the stream is split", async () => {
    const random = seededRandom(15);
    for (let round = 0; round < rounds(1500); round++) {
      const text = randomStream(random);
      const expected = [];
      let id = "";
      createParser({ onEvent: ({ event, data }) => expected.push({ event: event ?? "message", data }) }).feed(text);
      // That parser gives only an event's own id, so the standard's lasting one is worked out here.
      const ids = text.split(/\r\n\r\n|\n\n|\r\r/).flatMap((block) => {
        for (const [, value] of block.matchAll(/^id: ?([^\0\r\n]*)$/gm)) id = value;
        return /^data:/m.test(block) ? [id] : [];
      });
      const Text = t.custom(t.raw, { parse: (raw) => raw });
      for (const source of [text, atRandom(bytesOf(`\ufeff${text}`), random, random.pick([2, 40]))]) {
        expect(await collect(parseEvents(Text, source))).toEqual(
          expected.map(({ event, data }, index) => ({ event, id: ids[index], data: data.trim() })),
        );
      }
    }
  });

  it("gives the same values and errors however a damaged stream is split", async () => {
    const random = seededRandom(16);
    const Picky = t.check(t.any, { test: (value) => value !== true });
    for (let round = 0; round < rounds(1000); round++) {
      const bytes = mutate(mutate(bytesOf(randomStream(random)), random), random);
      const options = { goesOn: true, maxValueLen: random.pick([30, 1000]), jsonc: random.chance(0.2) };
      const whole = await outcomeOf(parseEvents, Picky, bytes, options);
      expect(await outcomeOf(parseEvents, Picky, atRandom(bytes, random, 9), options)).toEqual(whole);
    }
  });

  it.each([
    ["mixed line ends", "data: 1\r\n\rdata: 2\n\r\ndata:3\r\r", [message(1), message(2), message(3)]],
    ["an unfinished last event", "data: 1\n\ndata: 2\n", [message(1)]],
    ["an id that lasts", "id: a\n\ndata: 1\n\nid\ndata: 2\n\n", [message(1, "a"), message(2)]],
    ["a name that does not", "event: a\n\ndata: 1\n\n", [message(1)]],
    ["empty data", "id: 1\ndata:\n\ndata\n\ndata: 2\n\n", [message(2, "1")]],
    ["only one byte-order mark", "\ufeff\ufeffdata: 1\n\ndata: 2\n\n", [message(2)]],
  ])("reads %s", async (_, text, records) => {
    expect(await stableOutcome(parseEvents, t.u8, text)).toEqual({ records });
  });

  it("skips other events, and ends at the marker", async () => {
    const text = "event: ping\ndata: ?\n\nevent: delta\ndata: 1\n\ndata: [DONE]\n\nevent: delta\ndata: ?\n\n";
    expect(await stableOutcome(parseEvents, t.u8, text, { events: ["delta"], until: "[DONE]" })).toEqual({
      records: [{ event: "delta", id: "", data: 1 }],
    });
    await expect(collect(parseEvents(t.any, "data: [DONE]\n\n"))).rejects.toThrow('Pass until: "[DONE]"');
  });

  it("places each error in the stream, and goes on", async () => {
    const text =
      'data: [1]\n\ndata:  \n\ndata: [1,\n: c\ndata: 300]\n\ndata: ["a\ndata: b"]\n\ndata: [2] 3\n\ndata: [4]\n\n';
    expect(briefly(await stableOutcome(parseEvents, t.array(t.u8), text, { goesOn: true }))).toEqual([
      [1],
      "UnexpectedEndOfInput 3:8",
      "Overflow 7:7",
      "SyntaxError 9:10",
      "TrailingData 12:11",
      [4],
    ]);
  });

  it("refuses an event over the limit without holding it, but no comment between events", async () => {
    const text = `:${"c".repeat(50)}\ndata: 1\n\ndata: "${"x".repeat(30)}"\nid: 9\ndata: 5\n\ndata: 2\n\n`;
    const outcome = await stableOutcome(parseEvents, t.any, text, { goesOn: true, maxValueLen: 20 });
    expect(briefly(outcome)).toEqual([1, "ValueTooLong 4:1", 2]);
    expect(outcome.records[2].id).toBe("9");
    function* endless() {
      for (;;) yield "data: 1\n";
    }
    await expect(collect(parseEvents(t.any, endless(), { maxInputBytes: 999 }))).rejects.toThrow("maxInputBytes");
  });

  it("keeps values with their events over many runs", async () => {
    const ids = Array.from({ length: 9000 }, (_, id) => id);
    const text = ids.map((id) => `id: ${id}\ndata: ${id % 1000 === 0 ? "\ndata: " : ""}${id}\n\n`).join("");
    expect(await collect(parseEvents(t.u16, text))).toEqual(ids.map((id) => message(id, String(id))));
  });

  it("reads an event that follows skipPrefix on its line", async () => {
    expect(await stableOutcome(parseEvents, t.u8, ")]}'data: 1\n\n", { skipPrefix: ")]}'" })).toEqual({
      records: [{ event: "message", id: "", data: 1 }],
    });
  });

  it("checks its options", () => {
    expect(() => parseEvents(t.any, "", { events: "delta" })).toThrow("an array of names");
    expect(() => parseEvents(t.any, "", { until: 1 })).toThrow("a string");
  });

  it.each(["until", "break", "abort"])("reads from an HTTP server, and hangs up on %s", async (way) => {
    const server = createServer().listen(0, "127.0.0.1");
    await once(server, "listening");
    try {
      const fetched = fetch(`http://127.0.0.1:${server.address().port}/`);
      const [, response] = await once(server, "request");
      const closed = once(response, "close");
      response.writeHead(200, { "content-type": "text/event-stream" }).write('data: {"n":0}\n\ndata: {"n"');
      const controller = new AbortController();
      const seen = [];
      const options = { until: "[DONE]", signal: controller.signal };
      const loop = async () => {
        // The server goes on only when an event has been delivered, and never ends the response.
        for await (const { data } of parseEvents(t.struct({ n: t.u8 }), await fetched, options)) {
          if (seen.push(data.n) === 1) response.write(":1}\r\n\r");
          else if (way === "break") break;
          else if (way === "until") response.write("\ndata: [DONE]\n\n");
          else setTimeout(() => controller.abort("enough"));
        }
      };
      expect(await loop().catch((reason) => reason)).toBe(way === "abort" ? "enough" : undefined);
      expect(seen).toEqual([0, 1]);
      await closed;
    } finally {
      server.closeAllConnections();
      server.close();
    }
  });
});
