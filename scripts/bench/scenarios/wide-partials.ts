import { t } from "zigjson";
import { parsePartials } from "zigjson/stream";
import { chunksOf, tallyRecords } from "../records.ts";
import { checkSame, type Probe } from "../scenario.ts";

export default {
  title: "the value so far of a wide record, in chunks of 8 bytes",
  cases: ["4000 keys", "40000 keys"],
  async measure(name) {
    const count = Number.parseInt(name, 10);
    const value = Object.fromEntries(
      Array.from({ length: count }, (_, index) => [`key${index}`, `the value ${index}`]),
    );
    const chunks = chunksOf(new TextEncoder().encode(JSON.stringify(value)), 8);
    const started = performance.now();
    const { count: snapshots, last } = await tallyRecords(parsePartials(t.record(t.string), chunks));
    const seconds = (performance.now() - started) / 1000;
    checkSame(last, value);
    const target = count / 4000;
    return { chunks: chunks.length, snapshots, seconds, target: `${target}: ${seconds <= target ? "met" : "MISSED"}` };
  },
} satisfies Probe;
