import { createParser } from "eventsource-parser";
import type { Type } from "zigjson";
import { parseEvents } from "zigjson/stream";
import { ChatChunk, chatEvent, namedEvent, TextDelta } from "../chat.ts";
import { chunksOf, LogEvent, logEvent, Tally, tallyBatches, tallyRecords } from "../records.ts";
import { checkAllSame, type Race } from "../scenario.ts";

const PEER = "eventsource-parser + JSON.parse";
const EVENTS = 5000;

const CASES: Readonly<Record<string, readonly [Type, (index: number) => string]>> = {
  "chat chunks": [ChatChunk, chatEvent],
  "named deltas": [TextDelta, namedEvent],
  "log events with ids": [LogEvent, (index) => `id: ${index}\ndata: ${logEvent(index)}\n\n`],
};

export default {
  title: "server-sent events from an async source of 64 KB chunks",
  cases: Object.keys(CASES),
  ratios: [
    { subject: "typed batches", reference: PEER, target: 1.5 },
    { subject: "typed, one at a time", reference: PEER },
  ],
  async prepare(name) {
    const [type, eventAt] = CASES[name];
    const bytes = Buffer.from(Array.from({ length: EVENTS }, (_, index) => eventAt(index)).join(""));
    const chunks = chunksOf(bytes);
    async function* source(): AsyncIterable<Uint8Array> {
      yield* chunks;
    }
    return {
      bytes: bytes.length,
      contenders: {
        // By its callback, which is faster than its stream.
        async [PEER]() {
          const tally = new Tally();
          const decoder = new TextDecoder();
          const parser = createParser({
            onEvent: ({ event = "message", id = "", data }) => tally.add({ event, id, data: JSON.parse(data) }),
          });
          for await (const chunk of source()) parser.feed(decoder.decode(chunk, { stream: true }));
          return tally;
        },
        "typed batches": () => tallyBatches(parseEvents(type, source()).batches()),
        "typed, one at a time": () => tallyRecords(parseEvents(type, source())),
      },
      check: checkAllSame,
    };
  },
} satisfies Race;
