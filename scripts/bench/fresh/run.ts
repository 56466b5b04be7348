// Times one job in fresh processes, which alternate between the ways of doing it.

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { outlineOfTexts } from "../../corpus/schemas.ts";
import { compileForNode } from "../runtimes.ts";
import { median, type Row } from "../timing.ts";
import type { Traffic } from "../workloads.ts";
import type { Job } from "./job.ts";

const FOLDER = "zig-out/bench/fresh";
const RUNS = 9;

function writeJob({ kinds, messages }: Pick<Traffic, "kinds" | "messages">, passes: number): string {
  mkdirSync(FOLDER, { recursive: true });
  const job: Job = {
    outlines: kinds.map(outlineOfTexts),
    messages: messages.map(({ kind, bytes }, index) => {
      writeFileSync(`${FOLDER}/${index}.json`, bytes);
      return [kind, `${FOLDER}/${index}.json`];
    }),
    passes,
  };
  writeFileSync(`${FOLDER}/job.json`, JSON.stringify(job));
  return `${FOLDER}/job.json`;
}

/** The median milliseconds of `node SCRIPT WAY ARGS...` for each way. The script prints its time and a digest. */
export function timeFresh<Way extends string>(
  script: string,
  ways: readonly Way[],
  args: readonly string[],
  runs: number,
): Record<Way, number> {
  const times = ways.map((): number[] => []);
  const digests = new Set<string>();
  for (let run = 0; run < runs; run++) {
    for (const [index, way] of ways.entries()) {
      const { took, digest } = JSON.parse(execFileSync(process.execPath, [script, way, ...args], { encoding: "utf8" }));
      times[index].push(took);
      digests.add(digest);
    }
  }
  if (digests.size > 1) throw new Error("The results differ");
  return Object.fromEntries(ways.map((way, index) => [way, median(times[index])])) as Record<Way, number>;
}

/** `target` is for the way named by `judged`. */
export async function raceFresh(
  traffic: Pick<Traffic, "kinds" | "messages">,
  passes: number,
  target: number,
  judged: readonly ("typed" | "untyped")[],
): Promise<Row> {
  const [script, job] = [await compileForNode("scripts/bench/fresh/job.ts", "fresh-job"), writeJob(traffic, passes)];
  const times = timeFresh(script, ["native", "typed", "untyped"], [job], RUNS);
  const ratioOf = (way: keyof typeof times): number => times.native / times[way];
  return {
    "decode + JSON.parse, ms": times.native,
    "typed, ms": times.typed,
    "t.any, ms": times.untyped,
    typed: ratioOf("typed"),
    "t.any": ratioOf("untyped"),
    target: `${target}: ${judged.every((way) => ratioOf(way) >= target) ? "met" : "MISSED"}`,
  };
}
