// The fuzzer: `npm run fuzz -- [--minutes N | --rounds N] [--seed S]`. It runs the core with safety checks on.

import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { initSync, memoryStats } from "zigjson";
import { runRound } from "./round.ts";

/** Every cache has a bound, and together they stay under this. It is below the size at which an instance is dropped. */
const MOST_LINEAR_BYTES = 28 << 20;
const ROUNDS_PER_LARGE_INPUT = 250;

const { values } = parseArgs({
  options: { minutes: { type: "string" }, rounds: { type: "string" }, seed: { type: "string" } },
});
const firstSeed = Number(values.seed ?? Math.floor(Math.random() * 2 ** 31));
const mostRounds = Number(values.rounds ?? Number.POSITIVE_INFINITY);
const minutes = Number(values.minutes ?? (values.rounds === undefined ? 1 : Number.POSITIVE_INFINITY));
if (!(Number.isInteger(firstSeed) && mostRounds > 0 && minutes > 0)) {
  console.error("Usage: npm run fuzz -- [--minutes N | --rounds N] [--seed S]");
  process.exit(2);
}

initSync(readFileSync("zig-out/bin/zigjson-safe.wasm"));
const deadline = performance.now() + minutes * 60_000;
const tally = new Map<string, number>();
let rounds = 0;
for (; rounds < mostRounds && performance.now() < deadline; rounds++) {
  try {
    await runRound(firstSeed + rounds, tally);
    if (memoryStats().linearMemoryBytes > MOST_LINEAR_BYTES) throw new Error("Linear memory keeps growing");
  } catch (find) {
    console.error(find);
    console.error(`\nThis round alone: npm run fuzz -- --seed ${firstSeed + rounds} --rounds 1`);
    console.error(`With all that the core had learnt: npm run fuzz -- --seed ${firstSeed} --rounds ${rounds + 1}`);
    process.exit(1);
  }
}
const { linearMemoryBytes } = memoryStats();
// These come last, since a large input has an instance of its own, whose size follows that of the input.
for (let seed = firstSeed; seed < firstSeed + rounds; seed += ROUNDS_PER_LARGE_INPUT) {
  await runRound(seed, new Map(), true).catch((find) => {
    console.error(find);
    console.error(`\nThis round alone: npm run fuzz -- --seed ${seed} --rounds 1`);
    process.exit(1);
  });
}
const documents = [...tally].map(([outcome, count]) => `${count} ${outcome}`).join(", ");
console.log(`No find in ${rounds} rounds from seed ${firstSeed}. Documents: ${documents}.`);
console.log(`Linear memory: ${linearMemoryBytes} bytes.`);
