import { CR, LF } from "../../base/ascii.ts";

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The index of the first LF or CR from `from` on, or `end` if there is none before it. */
export function lineEndIn(view: DataView, from: number, end: number): number {
  for (let at = from; at < end; at++) {
    for (; at + 8 < end; at += 8) {
      // Subtracting 14 from each byte of a word sets a clear top bit only if some byte is CR (13) or less.
      const low = view.getInt32(at, true);
      const high = view.getInt32(at + 4, true);
      if (((((low - 0x0e0e0e0e) & ~low) | ((high - 0x0e0e0e0e) & ~high)) & 0x80808080) !== 0) break;
    }
    while (at < end - 1 && view.getUint8(at) > CR) at++;
    const byte = view.getUint8(at);
    if (byte === LF || byte === CR) return at;
  }
  return end;
}
