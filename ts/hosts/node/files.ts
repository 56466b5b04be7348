import { readSync } from "node:fs";
import { resolveEncoding } from "../../read/input/encodings.ts";
import type { Decoding } from "../../read/input/text-of.ts";

/** Fills `target` from `position`, or with `null` from where the file is. Returns less only at the end of the file. */
export function readInto(descriptor: number, target: Uint8Array, position: number | null): number {
  let filled = 0;
  while (filled < target.length) {
    const count = readSync(
      descriptor,
      target,
      filled,
      target.length - filled,
      position === null ? null : position + filled,
    );
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

/** Whether the bytes of a regular file are the very text that is parsed. */
export function isReadAsIs(
  descriptor: number,
  { encoding: label, replacesInvalid, skipPrefix, isEmbedded }: Decoding,
): boolean {
  if (replacesInvalid || isEmbedded || skipPrefix !== undefined) return false;
  const head = new Uint8Array(4);
  return resolveEncoding(label, head.subarray(0, readInto(descriptor, head, 0))) === "utf-8";
}
