import { inspect } from "node:util";
import type { RaceSetup } from "../../scripts/bench/scenario.ts";
import { race } from "../../scripts/bench/timing.ts";

const MAX_LINES = 60;

/** The start of a value. `inspect` escapes the control characters of its strings. */
export function showValue(value: unknown): void {
  const colors = process.stdout.isTTY && process.stdout.hasColors();
  const lines = inspect(value, { depth: 4, maxArrayLength: 2, maxStringLength: 80, colors }).split("\n");
  console.log(`${lines.slice(0, MAX_LINES).join("\n")}${lines.length > MAX_LINES ? "\n…" : ""}\n`);
}

/** Measures as the benchmark does, and compares each contender with the first. */
export async function showSpeeds(setup: RaceSetup): Promise<void> {
  console.log("Speed, as the median of alternating rounds after a warm-up:\n");
  const speeds = Object.entries(await race(setup));
  const width = Math.max(...speeds.map(([name]) => name.length));
  for (const [name, speed] of speeds) {
    console.log(`  ${name.padEnd(width)} ${speed.toFixed(0).padStart(6)} MB/s  ${(speed / speeds[0][1]).toFixed(2)}×`);
  }
  console.log();
}
