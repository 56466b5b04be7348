import { Collector } from "./collector.ts";
import type { Coding } from "./head.ts";
import { badlyCompressed, tooLarge } from "./refusals.ts";

/** Deflate turns one byte into at most this many. */
const LARGEST_RATIO = 1032;

const ignore = (): void => {};

/** No JSON text starts as either format does. */
export function looksCompressed([first, second]: Uint8Array, coding: Coding): boolean {
  if (coding === "gzip") return first === 0x1f && second === 0x8b;
  return (first & 0x0f) === 8 && (second & 0x20) === 0 && (first * 256 + second) % 31 === 0;
}

export async function inflate(sent: Uint8Array, coding: Coding, limit: number): Promise<Uint8Array> {
  const { readable, writable } = new DecompressionStream(coding);
  const reader = readable.getReader();
  // A fault in the data reaches the reader too.
  feed(writable.getWriter(), sent, Math.max(256, Math.floor(limit / LARGEST_RATIO))).catch(ignore);
  const collector = new Collector(limit);
  for (;;) {
    const { done, value } = await reader.read().catch((cause) => Promise.reject(badlyCompressed(coding, cause)));
    if (done) return collector.bytes();
    if (collector.add(value)) continue;
    reader.cancel().catch(ignore);
    throw tooLarge(limit);
  }
}

/** In small steps, since some runtimes inflate all that they are given before any of it can be counted. */
async function feed(writer: WritableStreamDefaultWriter, sent: Uint8Array, step: number): Promise<void> {
  for (let at = 0; at < sent.length; at += step) await writer.write(sent.subarray(at, at + step));
  await writer.close();
}
