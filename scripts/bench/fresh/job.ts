// A program that lives for one job: `node job.mjs (native | typed | untyped) JOB_FILE`. It prints its milliseconds, from
// before the import of zigjson to the last result, and a digest of the results.

import { readFileSync } from "node:fs";
import { type Outline, typeOf } from "../../corpus/outline.ts";

export interface Job {
  readonly outlines: readonly Outline[];
  /** Each is an index of `outlines`, and a file. */
  readonly messages: readonly (readonly [kind: number, path: string])[];
  readonly passes: number;
}

const [way, jobFile] = process.argv.slice(2);
const job: Job = JSON.parse(readFileSync(jobFile, "utf8"));
const messages = job.messages.map(([kind, path]) => ({ kind, bytes: readFileSync(path) }));

async function reader(): Promise<(kind: number, bytes: Uint8Array) => unknown> {
  if (way === "native") {
    const decoder = new TextDecoder();
    return (_, bytes) => JSON.parse(decoder.decode(bytes));
  }
  const { parse, t } = await import("zigjson");
  const types = job.outlines.map((outline) => (way === "typed" ? typeOf(outline, t) : t.any));
  return (kind, bytes) => parse(types[kind], bytes);
}

const start = performance.now();
const read = await reader();
const kept: unknown[] = [];
let keys = 0;
for (let pass = 0; pass < job.passes; pass++) {
  for (let index = 0; index < messages.length; index++) {
    const value = read(messages[index].kind, messages[index].bytes);
    keys += Object.keys(value as object).length;
    if (index % 16 === 0) kept[index / 16] = value;
  }
}
const took = performance.now() - start;
console.log(JSON.stringify({ took, digest: `${keys} ${JSON.stringify(kept).length}` }));
