// A service that has just started: `node fresh-job.mjs LIBRARY COUNT MESSAGES_FILE`. It prints its milliseconds, from
// before the import of the library to the last result, and a digest of the results.

import { readFileSync } from "node:fs";
import { valibotTypes, zigjsonTypes, zodTypes } from "./types.ts";

type Read = (kind: number, bytes: Uint8Array) => unknown;

const decoder = new TextDecoder();

const STARTERS: Readonly<Record<string, () => Promise<Read>>> = {
  async zigjson() {
    const zigjson = await import("zigjson");
    const [types, { parse }] = [zigjsonTypes(zigjson), zigjson];
    return (kind, bytes) => parse(types[kind], bytes);
  },
  async valibot() {
    const valibot = await import("valibot");
    const [types, { parse }] = [valibotTypes(valibot), valibot];
    return (kind, bytes) => parse(types[kind], JSON.parse(decoder.decode(bytes)));
  },
  async zod() {
    const types = zodTypes(await import("zod"));
    return (kind, bytes) => types[kind].parse(JSON.parse(decoder.decode(bytes)));
  },
};

const [library, count, file] = process.argv.slice(2);
const texts: [kind: number, text: string][] = JSON.parse(readFileSync(file, "utf8")).slice(0, Number(count));
const messages = texts.map(([kind, text]) => ({ kind, bytes: Buffer.from(text) }));
const kept: unknown[] = [];

const start = performance.now();
const read = await STARTERS[library]();
for (let index = 0, end = Number(count); index < end; index++) {
  const { kind, bytes } = messages[index % messages.length];
  kept[index % 256] = read(kind, bytes);
}
const took = performance.now() - start;
console.log(JSON.stringify({ took, digest: JSON.stringify(kept) }));
