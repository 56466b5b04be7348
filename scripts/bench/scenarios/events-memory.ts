import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { memoryStats } from "zigjson";
import { parseEvents } from "zigjson/stream";
import { ChatChunk, chatEvent } from "../chat.ts";
import { checkSame, type Probe } from "../scenario.ts";

const EVENTS = 1_000_000;
const MOST_GROWTH_MB = 1;
const EVENTS_PER_CHUNK: Readonly<Record<string, number>> = { "an event a chunk": 1, "250 events a chunk": 250 };

function* source(perChunk: number): Iterable<string> {
  for (let first = 0; first < EVENTS; first += perChunk) {
    yield Array.from({ length: perChunk }, (_, index) => `id: ${first + index}\n${chatEvent(first + index)}`).join("");
  }
}

export default {
  title: "the memory that is held while a million server-sent events are read",
  cases: Object.keys(EVENTS_PER_CHUNK),
  async measure(name) {
    setFlagsFromString("--expose-gc");
    const collect: () => void = runInNewContext("gc");
    const held: number[] = [];
    let count = 0;
    for await (const _ of parseEvents(ChatChunk, source(EVENTS_PER_CHUNK[name]))) {
      if (++count % (EVENTS / 10) !== 0) continue;
      collect();
      const { heapUsed, arrayBuffers } = process.memoryUsage();
      held.push(Math.round((heapUsed + arrayBuffers + memoryStats().linearMemoryBytes) / 1e5) / 10);
    }
    checkSame(count, EVENTS);
    if (held[9] - held[0] > MOST_GROWTH_MB) throw new Error(`Memory grows: ${held.join(", ")} MB`);
    return { "MB after 100,000": held[0], "MB after 1,000,000": held[9] };
  },
} satisfies Probe;
