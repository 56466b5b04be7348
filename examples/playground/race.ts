import { type ParseOptions, parse, type Type } from "zigjson";
import type { Speed } from "./messages.ts";

const ROUNDS = 20;
const ROUND_MS = 25;

function speedOf(run: () => unknown, bytes: number): number {
  const start = performance.now();
  let [calls, took] = [0, 0];
  // In growing batches, since reading the clock can cost more than a small parse.
  for (let batch = 1; took < ROUND_MS; batch *= 2) {
    for (let call = 0; call < batch; call++) run();
    calls += batch;
    took = performance.now() - start;
  }
  return (bytes * calls) / 1000 / took;
}

/** The contenders take turns, and each round gives their median speeds so far. The first is the baseline. */
export function* race(type: Type, input: string | Uint8Array, given: ParseOptions): Generator<Speed[]> {
  const options = Object.keys(given).length === 0 ? undefined : given;
  const decoder = new TextDecoder();
  const [text, bytes] =
    typeof input === "string" ? [input, new TextEncoder().encode(input)] : [decoder.decode(input), input];
  const runners = Object.entries({
    "JSON.parse, from a string": () => JSON.parse(text),
    "JSON.parse, from bytes": () => JSON.parse(decoder.decode(bytes)),
    "zigjson, from a string": () => parse(type, text, options),
    "zigjson, from bytes": () => parse(type, bytes, options),
  }).map(([name, run]) => ({ name, run, speeds: [] as number[] }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { run, speeds } of runners) speeds.push(speedOf(run, bytes.length));
    yield runners.map(({ name, speeds }) => ({
      name,
      megabytesPerSecond: speeds.toSorted((a, b) => a - b)[speeds.length >> 1],
    }));
  }
}
