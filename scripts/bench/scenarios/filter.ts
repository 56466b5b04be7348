import { t } from "zigjson";
import { parseLines } from "zigjson/stream";
import { eachLine, firehose, isWanted } from "../firehose.ts";
import { chunksOf, Tally, tallyRecords } from "../records.ts";
import { checkAllSame, type Race } from "../scenario.ts";

const where = t.struct({ commit: t.struct({ record: t.struct({ text: t.check(t.string, { includes: "zig" }) }) }) });

export default {
  title: "one event in fifty from 100 MB of NDJSON in memory",
  cases: ["firehose"],
  ratios: [
    { subject: "where", reference: "split + JSON.parse", target: 4.5 },
    { subject: "where", reference: "RegExp + JSON.parse" },
  ],
  async prepare() {
    const bytes = firehose(100);
    const chunks = chunksOf(bytes);
    const byHand = (mayBeWanted: (line: string) => boolean) => async (): Promise<Tally> => {
      const tally = new Tally();
      await eachLine(chunks, (line) => {
        const event = mayBeWanted(line) ? JSON.parse(line) : undefined;
        if (event !== undefined && isWanted(event)) tally.add(event);
      });
      return tally;
    };
    return {
      bytes: bytes.length,
      contenders: {
        "split + JSON.parse": byHand(() => true),
        "RegExp + JSON.parse": byHand((line) => /zig/.test(line)),
        where: () => tallyRecords(parseLines(t.any, chunks, { where })),
      },
      check: checkAllSame,
    };
  },
} satisfies Race;
