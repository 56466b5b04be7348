import { once } from "node:events";
import { Readable } from "node:stream";
import { JSONParser } from "@streamparser/json";
import { streamArray } from "stream-json/streamers/stream-array.js";
import { t } from "zigjson";
import { parseItems } from "zigjson/stream";
import { chunksOf, RECORD_CASES, recordsFor, Tally, tallyBatches, tallyRecords } from "../records.ts";
import { checkAllSame, type Race } from "../scenario.ts";

const OTHERS = ["stream-json", "@streamparser/json"];

export default {
  title: "the elements of one array, from a Node stream of 64 KB chunks",
  cases: RECORD_CASES,
  ratios: [
    { subject: "typed batches", reference: OTHERS, target: 10, floor: 10 },
    { subject: "typed, one at a time", reference: OTHERS },
    { subject: "t.any batches", reference: OTHERS },
  ],
  async prepare(name, host) {
    const { type, records } = await recordsFor(name, host);
    const bytes = Buffer.from(`[${records.join(",")}]`);
    const chunks = chunksOf(bytes);
    return {
      bytes: bytes.length,
      contenders: {
        async "stream-json"() {
          const tally = new Tally();
          const items = Readable.from(chunks).pipe(streamArray.withParserAsStream({ streamValues: false }));
          await once(
            items.on("data", ({ value }) => tally.add(value)),
            "end",
          );
          return tally;
        },
        async "@streamparser/json"() {
          const tally = new Tally();
          const parser = new JSONParser({ paths: ["$.*"], keepStack: false });
          parser.onValue = ({ value }) => tally.add(value);
          for await (const chunk of Readable.from(chunks)) parser.write(chunk);
          return tally;
        },
        "typed batches": () => tallyBatches(parseItems(type, Readable.from(chunks)).batches()),
        "typed, one at a time": () => tallyRecords(parseItems(type, Readable.from(chunks))),
        "t.any batches": () => tallyBatches(parseItems(t.any, Readable.from(chunks)).batches()),
      },
      check: checkAllSame,
    };
  },
} satisfies Race;
