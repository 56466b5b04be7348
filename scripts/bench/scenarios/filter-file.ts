import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { firehose } from "../firehose.ts";
import { compileForNode } from "../runtimes.ts";
import { MISSING_DATA, type Probe } from "../scenario.ts";
import { median, type Row } from "../timing.ts";

const FILE = "zig-out/bench/firehose.ndjson";
const RUNS = 15;

/** Whole processes, which alternate, and must print the same. */
function race(ours: readonly string[], theirs: readonly string[], target: number): Row {
  const times: number[][] = [[], []];
  const outputs = new Set<string>();
  for (let run = 0; run < RUNS; run++) {
    for (const [index, [program, ...args]] of [ours, theirs].entries()) {
      const started = performance.now();
      const { stdout, stderr, status, error } = spawnSync(program, args, { encoding: "utf8" });
      times[index].push(performance.now() - started);
      if (error !== undefined) throw new Error(`${MISSING_DATA}${program} on the PATH`);
      if (status !== 0) throw new Error(stderr);
      outputs.add(stdout);
    }
  }
  if (outputs.size > 1) throw new Error("The results differ");
  const [own, peer] = times.map(median);
  return {
    "zigjson, ms": own,
    "peer, ms": peer,
    ratio: peer / own,
    target: `${target}: ${peer / own >= target ? "met" : "MISSED"}`,
  };
}

export default {
  title: "one event in fifty from a file of 100 MB, as a whole process",
  cases: ["a script, against a RegExp before JSON.parse", "the command, against jq"],
  async measure(name) {
    mkdirSync("zig-out/bench", { recursive: true });
    writeFileSync(FILE, firehose(100));
    if (name.endsWith("jq")) {
      const ours = [
        process.execPath,
        "dist/cli.js",
        "query",
        "$.did",
        "--where",
        "search(@.commit.record.text, 'zig')",
        FILE,
      ];
      return race(ours, ["jq", 'select(.commit.record.text // "" | contains("zig")) | .did', FILE], 2);
    }
    const script = await compileForNode("scripts/bench/fresh/filter-job.ts", "filter-job");
    return race([process.execPath, script, "where", FILE], [process.execPath, script, "pattern", FILE], 1.3);
  },
} satisfies Probe;
