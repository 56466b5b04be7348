// Decompresses a body, and stops at a size limit.

import { Collector } from "./collector.ts";
import { badlyCompressed, tooLarge } from "./refusals.ts";

export type Coding = "gzip" | "deflate" | "br" | "zstd";

/** Deflate turns one byte into at most this many. */
const LARGEST_RATIO = 1032;

const ignore = (): void => {};

type Decompress = (
  sent: Uint8Array,
  options: { maxOutputLength: number },
  done: (error: { code?: string } | null, bytes: Uint8Array) => void,
) => void;

/** A few bytes of these codings can stand for gigabytes, and only Node's zlib can be told where to stop. */
function zlibFunction(coding: "br" | "zstd"): Decompress | undefined {
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib") as Record<string, unknown> | undefined;
  return zlib?.[coding === "br" ? "brotliDecompress" : "zstdDecompress"] as Decompress | undefined;
}

export function availableCodings(): Coding[] {
  return ["gzip", "deflate", ...(["br", "zstd"] as const).filter(zlibFunction)];
}

/** No JSON text starts with the signature of gzip, deflate or zstd. Brotli has none, so any bytes may be Brotli. */
export function mayBeCompressed([first, second]: Uint8Array, coding: Coding): boolean {
  if (coding === "gzip") return first === 0x1f && second === 0x8b;
  if (coding === "zstd") return first === 0x28 && second === 0xb5;
  return coding === "br" || ((first & 0x0f) === 8 && (second & 0x20) === 0 && (first * 256 + second) % 31 === 0);
}

export function inflate(sent: Uint8Array, coding: Coding, limit: number): Promise<Uint8Array> {
  return coding === "br" || coding === "zstd"
    ? inflateByZlib(sent, coding, limit)
    : inflateByStream(sent, coding, limit);
}

function inflateByZlib(sent: Uint8Array, coding: "br" | "zstd", limit: number): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    (zlibFunction(coding) as Decompress)(sent, { maxOutputLength: limit + 1 }, (error, bytes) => {
      if (error ? error.code === "ERR_BUFFER_TOO_LARGE" : bytes.length > limit) reject(tooLarge(limit));
      else if (error) reject(badlyCompressed(coding, error));
      else resolve(bytes);
    });
  });
}

async function inflateByStream(sent: Uint8Array, coding: "gzip" | "deflate", limit: number): Promise<Uint8Array> {
  const { readable, writable } = new DecompressionStream(coding);
  const reader = readable.getReader();
  // Write errors can be ignored, since corrupt data also makes the read below fail.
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

/** Writes in small steps, since some runtimes inflate a whole chunk before any output can be counted. */
async function feed(writer: WritableStreamDefaultWriter, sent: Uint8Array, step: number): Promise<void> {
  for (let at = 0; at < sent.length; at += step) await writer.write(sent.subarray(at, at + step));
  await writer.close();
}
