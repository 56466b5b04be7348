import { spawnSync } from "node:child_process";
import { appendFileSync, closeSync, mkdirSync, openSync, rmSync, statSync, writeFileSync } from "node:fs";
import { logEvents } from "../records.ts";
import type { Probe } from "../scenario.ts";

const FILE = "zig-out/bench/large.json";
const OUTPUT = "zig-out/bench/large.out";
const TARGET_MB = 200;
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** The arguments, and whether the array is wrapped. Without a file, the document comes from standard input. */
const CASES: Readonly<Record<string, readonly [args: string[], isWrapped: boolean]>> = {
  "fmt, bare": [["fmt", FILE], false],
  "fmt, wrapped": [["fmt", FILE], true],
  "fmt --sort-keys, wrapped, piped": [["fmt", "--sort-keys"], true],
  "query $[0], bare": [["query", "$[0]", FILE], false],
  "query $..url, wrapped": [["query", "$..url", FILE], true],
  "query $.data.events[?@.level=='error'].id, piped": [["query", "$.data.events[?@.level=='error'].id"], true],
};

export default {
  title: "the command on one document of 200 MB",
  cases: Object.keys(CASES),
  async measure(name) {
    const [args, isWrapped] = CASES[name];
    const block = logEvents(1000).join();
    mkdirSync("zig-out/bench", { recursive: true });
    writeFileSync(FILE, `${isWrapped ? '{"data":{"events":' : ""}[${block}`);
    while (statSync(FILE).size < 200e6) appendFileSync(FILE, `,${block}`);
    appendFileSync(FILE, isWrapped ? '],"next":"c2"}}' : "]");
    const input = openSync(FILE, "r");
    const started = performance.now();
    const { stderr, status } = spawnSync(
      process.execPath,
      ["--import", REPORT_PEAK, "dist/cli.js", ...args, "-o", OUTPUT],
      {
        stdio: [input, "ignore", "pipe"],
      },
    );
    const seconds = (performance.now() - started) / 1000;
    closeSync(input);
    if (status !== 0 || statSync(OUTPUT).size === 0) throw new Error(String(stderr));
    for (const path of [FILE, OUTPUT]) rmSync(path);
    const peak = Math.round((Number(stderr) * 1024) / 1e6);
    return { seconds, "peak resident MB": peak, target: `${TARGET_MB}: ${peak <= TARGET_MB ? "met" : "MISSED"}` };
  },
} satisfies Probe;
