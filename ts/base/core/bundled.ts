// The module that ships with the package. It is inlined, because bundlers lose a file that is found by URL.
// scripts/build/embed.ts has its spelling. A tiny module unpacks it, since a loop in cold JavaScript takes milliseconds.

import { UNPACKER_HEX, WASM_TEXT, WASM_TEXT_AT } from "../generated/wasm.ts";
import { textEncoder } from "../unicode.ts";

export function bundledModule(): WebAssembly.Module | Uint8Array {
  const code = new Uint8Array(UNPACKER_HEX.length / 2);
  for (let at = 0; at < code.length; at++) code[at] = Number.parseInt(UNPACKER_HEX.slice(2 * at, 2 * at + 2), 16);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code));
  const bytes = new Uint8Array((exports.memory as WebAssembly.Memory).buffer, WASM_TEXT_AT);
  textEncoder().encodeInto(WASM_TEXT, bytes);
  return bytes.subarray(0, (exports.unpack as () => number)());
}
