// The fuzzer: `npm run fuzz -- [--minutes N | --rounds N] [--seed S] [--runtime node | bun]`.
// It runs the core with safety checks on.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { initSync, memoryStats } from "zigjson";
import { installTools, toolPath } from "../runtimes/tools.ts";
import { runRound } from "./round.ts";
import { runWritingRound } from "./writing.ts";

/** Every cache has a bound, and together they stay under this. It is below the size at which an instance is dropped. */
const MOST_LINEAR_BYTES = 28 << 20;
const ROUNDS_PER_LARGE_INPUT = 250;
const LONGEST_SMALL_TEXT = 1 << 18;

const { values } = parseArgs({
  options: {
    minutes: { type: "string" },
    rounds: { type: "string" },
    seed: { type: "string" },
    runtime: { type: "string", default: "node" },
  },
});
const firstSeed = Number(values.seed ?? Math.floor(Math.random() * 2 ** 31));
const mostRounds = Number(values.rounds ?? Number.POSITIVE_INFINITY);
const minutes = Number(values.minutes ?? (values.rounds === undefined ? 1 : Number.POSITIVE_INFINITY));
if (!(Number.isInteger(firstSeed) && mostRounds > 0 && minutes > 0 && ["node", "bun"].includes(values.runtime))) {
  console.error("Usage: npm run fuzz -- [--minutes N | --rounds N] [--seed S] [--runtime node | bun]");
  process.exit(2);
}

const { bun, node } = process.versions;
if (values.runtime === "bun" && bun === undefined) {
  installTools();
  const { status } = spawnSync(toolPath("bun"), ["--no-install", ...process.argv.slice(1)], { stdio: "inherit" });
  process.exit(status ?? 1);
}
const command = `npm run fuzz -- --runtime ${values.runtime}`;

initSync(readFileSync("zig-out/bin/zigjson-safe.wasm"));
const deadline = performance.now() + minutes * 60_000;
const tally = new Map<string, number>();
const largeWritings: number[] = [];
let rounds = 0;
for (; rounds < mostRounds && performance.now() < deadline; rounds++) {
  try {
    await runRound(firstSeed + rounds, tally);
    if (!runWritingRound(firstSeed + rounds, tally, LONGEST_SMALL_TEXT)) largeWritings.push(firstSeed + rounds);
    if (memoryStats().linearMemoryBytes > MOST_LINEAR_BYTES) throw new Error("Linear memory keeps growing");
  } catch (find) {
    console.error(find);
    console.error(`\nThis round alone: ${command} --seed ${firstSeed + rounds} --rounds 1`);
    console.error(`With all that the core had learnt: ${command} --seed ${firstSeed} --rounds ${rounds + 1}`);
    process.exit(1);
  }
}
const { linearMemoryBytes } = memoryStats();
// These come last, since a large input has an instance of its own, whose size follows that of the input.
async function runLarge(seed: number, run: () => unknown): Promise<void> {
  try {
    await run();
  } catch (find) {
    console.error(find);
    console.error(`\nThis round alone: ${command} --seed ${seed} --rounds 1`);
    process.exit(1);
  }
}
for (let seed = firstSeed; seed < firstSeed + rounds; seed += ROUNDS_PER_LARGE_INPUT) {
  await runLarge(seed, () => runRound(seed, new Map(), true));
}
for (const seed of largeWritings) await runLarge(seed, () => runWritingRound(seed, tally));
const engine = bun === undefined ? `Node ${node}` : `Bun ${bun}`;
const documents = [...tally].map(([outcome, count]) => `${count} ${outcome}`).join(", ");
console.log(`No find in ${rounds} rounds from seed ${firstSeed}, on ${engine}. Documents: ${documents}.`);
console.log(`Linear memory: ${linearMemoryBytes} bytes.`);
