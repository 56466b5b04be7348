import { appendFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { mapLines } from "zigjson/node";
import { logEvents } from "../records.ts";
import { checkAllSame, type Race } from "../scenario.ts";

/** Beside the compiled scenario, from where `zigjson` can be imported. */
const FILE = new URL("threads.ndjson", import.meta.url);
const WORKER = new URL("threads-worker.mjs", import.meta.url);

export default {
  title: "mapLines on a file of 500 MB, the start of the threads included",
  cases: ["500-byte records"],
  ratios: [{ subject: "two threads", reference: "one thread", target: 1.5 }],
  async prepare() {
    const block = Buffer.from(`${logEvents(10_000).join("\n")}\n`);
    process.on("exit", () => rmSync(FILE));
    writeFileSync(FILE, "");
    while (statSync(FILE).size < 500e6) appendFileSync(FILE, block);
    writeFileSync(
      WORKER,
      `export { LogEvent as type } from ${JSON.stringify(import.meta.url)};
export default (batch) => batch.reduce((sum, event) => sum + event.request.bytes, 0);`,
    );
    const total = async (threads: number): Promise<number> =>
      (await mapLines<number>(FILE, WORKER, { threads })).reduce((sum, part) => sum + part);
    return {
      bytes: statSync(FILE).size,
      contenders: { "one thread": () => total(1), "two threads": () => total(2) },
      check: checkAllSame,
    };
  },
} satisfies Race;

export { LogEvent } from "../records.ts";
