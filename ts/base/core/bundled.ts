// The module that ships with the package. It is inlined, because bundlers lose a file that is found by URL.
// As hex, which is longer than base64 but gzips smaller: a run of bytes is spelt the same wherever it starts.

import { WASM_HEX } from "../generated/wasm.ts";
import { nodeBuffer } from "../unicode.ts";

export function bundledModule(): WebAssembly.Module | Uint8Array {
  return (
    nodeBuffer()?.from(WASM_HEX, "hex") ??
    (Uint8Array as { fromHex?(hex: string): Uint8Array }).fromHex?.(WASM_HEX) ??
    fromHex(WASM_HEX)
  );
}

function fromHex(hex: string): Uint8Array {
  const bytes = new Uint8Array(hex.length / 2);
  // "0" to "9" are 48 to 57, and "a" to "f" are 97 to 102.
  for (let at = 0; at < bytes.length; at++) {
    const high = hex.charCodeAt(2 * at);
    const low = hex.charCodeAt(2 * at + 1);
    bytes[at] = ((high - (high > 57 ? 87 : 48)) << 4) | (low - (low > 57 ? 87 : 48));
  }
  return bytes;
}
