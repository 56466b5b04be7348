// The method: check, warm up, alternate the contenders in short rounds, and take medians.

import { type Host, MISSING_DATA, type RaceSetup, type Scenario } from "./scenario.ts";

const WARM_UP_MS = 250;
const ROUND_MS = 30;
const ROUNDS = 15;
/** For contenders so slow that one call outlasts a round many times over. */
const FEWEST_ROUNDS = 5;
const BUDGET_MS = 8000;

/** Keeps the latest result alive, as a program that uses it would. */
export let latestResult: unknown;

async function time(contender: () => unknown, calls: number): Promise<number> {
  const start = performance.now();
  for (let call = 0; call < calls; call++) {
    latestResult = contender();
    if (latestResult instanceof Promise) latestResult = await latestResult;
  }
  return performance.now() - start;
}

/** Returns how many calls fill a round. */
async function warmUp(contender: () => unknown): Promise<number> {
  let calls = 1;
  for (let spent = 0; spent < WARM_UP_MS; ) {
    const took = await time(contender, calls);
    spent += took;
    calls = Math.ceil(Math.min(4 * calls, (calls * ROUND_MS) / took));
  }
  return calls;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

async function checkResults({ contenders, check }: RaceSetup): Promise<void> {
  const results: Record<string, unknown> = {};
  for (const [name, contender] of Object.entries(contenders)) results[name] = await contender();
  check(results);
}

/** Megabytes a second, by contender. */
export async function race(setup: RaceSetup): Promise<Record<string, number>> {
  await checkResults(setup);
  const runners = [];
  for (const [name, run] of Object.entries(setup.contenders)) {
    runners.push({ name, run, calls: await warmUp(run), speeds: [] as number[] });
  }
  const deadline = performance.now() + BUDGET_MS;
  for (let round = 0; round < ROUNDS && (round < FEWEST_ROUNDS || performance.now() < deadline); round++) {
    // In turn forwards and backwards, so that no contender always pays for the garbage of the same other one.
    for (const { run, calls, speeds } of round % 2 === 0 ? runners : runners.toReversed()) {
      speeds.push((setup.bytes * calls) / 1000 / (await time(run, calls)));
    }
  }
  return Object.fromEntries(runners.map(({ name, speeds }) => [name, median(speeds)]));
}

export type Row = Readonly<Record<string, string | number>>;

/** A case whose data is missing gives a row of only `leftOut`, which says why. */
export async function runCase(scenario: Scenario, name: string, host: Host): Promise<Row> {
  try {
    return await ("measure" in scenario ? scenario.measure(name, host) : race(await scenario.prepare(name, host)));
  } catch (error) {
    if (error instanceof Error && error.message.startsWith(MISSING_DATA)) return { leftOut: error.message };
    throw error;
  }
}
