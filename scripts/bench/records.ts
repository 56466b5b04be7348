// Generated records for the benchmarks of streams.

import { type Type, t } from "zigjson";
import type { Host } from "./scenario.ts";

export const LogEvent = t.struct({
  id: t.int,
  time: t.string,
  level: t.enum(["debug", "info", "warn", "error"]),
  service: t.string,
  message: t.string,
  request: t.struct({ method: t.string, url: t.string, status: t.u16, bytes: t.u32, seconds: t.f64 }),
  user: t.struct({ id: t.u32, name: t.string, agent: t.string, isAdmin: t.bool }),
  tags: t.array(t.string),
  trace: t.nullable(t.string),
});

const WORDS = "cache request timeout upstream retry session payment queue index replica café token".split(" ");

/** A number from 0 to `limit` that looks random and depends only on its arguments. */
export function scatter(id: number, salt: number, limit: number): number {
  const mixed = Math.imul(id + 1, 0x9e3779b1) ^ Math.imul(salt + 1, 0x85ebca6b);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) >>> 4) % limit;
}

/** About 500 bytes of JSON. */
export function logEvent(id: number): string {
  const words = (salt: number, count: number): string[] =>
    Array.from({ length: count }, (_, index) => WORDS[scatter(id, salt + index, WORDS.length)]);
  return JSON.stringify({
    id,
    time: new Date(1.7e12 + 137 * id).toISOString(),
    level: ["debug", "info", "warn", "error"][scatter(id, 1, 4)],
    service: words(2, 2).join("-"),
    message: words(10, 6 + scatter(id, 3, 10)).join(" "),
    request: {
      method: scatter(id, 4, 3) === 0 ? "POST" : "GET",
      url: `https://example.com/${words(30, 3).join("/")}`,
      status: 200 + scatter(id, 5, 4) * 100,
      bytes: scatter(id, 6, 1e6),
      seconds: scatter(id, 7, 1e5) / 1e4,
    },
    user: {
      id: scatter(id, 8, 1e7),
      name: words(40, 2).join("."),
      agent: `Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/${100 + scatter(id, 9, 40)}.0`,
      isAdmin: scatter(id, 50, 9) === 0,
    },
    tags: words(60, scatter(id, 51, 5)),
    trace:
      scatter(id, 52, 4) === 0
        ? null
        : scatter(id, 53, 2 ** 28)
            .toString(16)
            .repeat(4),
  });
}

export function logEvents(count: number): string[] {
  return Array.from({ length: count }, (_, id) => logEvent(id));
}

const Phone = t.tuple([t.string, t.string, t.string, t.string, t.string, t.f64, t.string, t.u32, t.string]);

export const RECORD_CASES = ["500-byte records", "amazon_cellphones"];

/** The text of each record of a case, and their type. */
export async function recordsFor(name: string, host: Host): Promise<{ type: Type; records: string[] }> {
  if (name !== "amazon_cellphones") return { type: LogEvent, records: logEvents(4000) };
  const text = new TextDecoder().decode(await host.readData("corpus/amazon_cellphones.ndjson"));
  // The first line holds the names of the columns.
  return { type: Phone, records: text.trimEnd().split("\n").slice(1) };
}

/** As a file stream gives them. */
export function chunksOf(bytes: Uint8Array, size = 1 << 16): Uint8Array[] {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
}

/** What a consumer that keeps nothing can show of the records that it saw. */
export class Tally {
  count = 0;
  last: unknown;

  add(record: unknown): void {
    this.count++;
    this.last = record;
  }
}

export async function tallyBatches(batches: AsyncIterable<readonly unknown[]>): Promise<Tally> {
  const tally = new Tally();
  for await (const batch of batches) for (const record of batch) tally.add(record);
  return tally;
}

export async function tallyRecords(records: AsyncIterable<unknown>): Promise<Tally> {
  const tally = new Tally();
  for await (const record of records) tally.add(record);
  return tally;
}
