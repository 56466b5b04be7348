import { parse as parsePartialJson } from "partial-json";
import { type Type, t } from "zigjson";
import { parsePartials } from "zigjson/stream";
import { LogEvent, logEvents, tallyRecords } from "../records.ts";
import { checkAllSame, type Race } from "../scenario.ts";

const PEER = "partial-json after each chunk";
const CHUNK_LENGTH = 20;

/** Each is about 100 KB. */
const CASES: Readonly<Record<string, () => readonly [Type, string]>> = {
  records: () => [t.struct({ events: t.array(LogEvent) }), `{"events":[${logEvents(220).join()}]}`],
  "one long text": () => [
    t.struct({ title: t.string, text: t.string }),
    JSON.stringify({ title: "An answer", text: 'It goes on, with a "quote" in a café.\n'.repeat(2400) }),
  ],
};

export default {
  title: "the value so far of a 100 KB document, after each chunk of 20 characters",
  cases: Object.keys(CASES),
  ratios: [{ subject: "parsePartials", reference: PEER, target: 20 }],
  async prepare(name) {
    const [type, text] = CASES[name]();
    const chunks: string[] = [];
    for (let at = 0; at < text.length; at += CHUNK_LENGTH) chunks.push(text.slice(at, at + CHUNK_LENGTH));
    return {
      bytes: new TextEncoder().encode(text).length,
      contenders: {
        [PEER]() {
          let soFar = "";
          let last: unknown;
          for (const chunk of chunks) {
            soFar += chunk;
            last = parsePartialJson(soFar);
          }
          return { count: chunks.length, last };
        },
        parsePartials: () => tallyRecords(parsePartials(type, chunks)),
      },
      check: checkAllSame,
    };
  },
} satisfies Race;
