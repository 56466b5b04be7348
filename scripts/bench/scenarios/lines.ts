import { once } from "node:events";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { t } from "zigjson";
import { parseLines } from "zigjson/stream";
import { chunksOf, RECORD_CASES, recordsFor, Tally, tallyBatches, tallyRecords } from "../records.ts";
import { checkAllSame, type Race } from "../scenario.ts";

export default {
  title: "NDJSON from a Node stream of 64 KB chunks",
  cases: RECORD_CASES,
  ratios: [
    { subject: "typed batches", reference: "readline + JSON.parse", target: 2.5, floor: 2.5 },
    { subject: "typed, one at a time", reference: "readline + JSON.parse" },
    { subject: "t.any batches", reference: "readline + JSON.parse" },
  ],
  async prepare(name, host) {
    const { type, records } = await recordsFor(name, host);
    const bytes = Buffer.from(`${records.join("\n")}\n`);
    const chunks = chunksOf(bytes);
    return {
      bytes: bytes.length,
      contenders: {
        // By events, which is faster than readline's iterator.
        async "readline + JSON.parse"() {
          const tally = new Tally();
          await once(
            createInterface({ input: Readable.from(chunks) }).on("line", (line) => tally.add(JSON.parse(line))),
            "close",
          );
          return tally;
        },
        "typed batches": () => tallyBatches(parseLines(type, Readable.from(chunks)).batches()),
        "typed, one at a time": () => tallyRecords(parseLines(type, Readable.from(chunks))),
        "t.any batches": () => tallyBatches(parseLines(t.any, Readable.from(chunks)).batches()),
      },
      check: checkAllSame,
    };
  },
} satisfies Race;
