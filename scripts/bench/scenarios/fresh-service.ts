import { mkdirSync, writeFileSync } from "node:fs";
import { timeFresh } from "../fresh/run.ts";
import { compileForNode } from "../runtimes.ts";
import type { Probe } from "../scenario.ts";
import { serviceTraffic } from "../service/race.ts";

const FOLDER = "zig-out/bench/fresh";
const RUNS = 21;
const TARGETS: Readonly<Record<string, number | undefined>> = { 1: 0.6, 1000: undefined, 30000: 1.2 };

export default {
  title: "so many of a service's messages in a fresh process, with the import and the making of the types",
  cases: Object.keys(TARGETS),
  async measure(count) {
    const file = `${FOLDER}/service.json`;
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(file, JSON.stringify(serviceTraffic().messages.map(({ kind, text }) => [kind, text])));
    const script = await compileForNode("scripts/bench/service/fresh-job.ts", "fresh-service-job");
    const { zigjson, valibot, zod } = timeFresh(script, ["zigjson", "valibot", "zod"], [count, file], RUNS);
    const target = TARGETS[count];
    return {
      "zigjson, ms": zigjson,
      "valibot, ms": valibot,
      "zod, ms": zod,
      "against valibot": valibot / zigjson,
      target: target === undefined ? "" : `${target}: ${valibot / zigjson >= target ? "met" : "MISSED"}`,
    };
  },
} satisfies Probe;
