// The module that ships with the package. It is inlined, because bundlers lose a file that is found by URL.
// scripts/build/embed.ts has its spelling. A tiny module unpacks it, since cold JavaScript would take many times as long.
// The builds for servers and for edge runtimes have other files in this one's place: see scripts/build/bundle.ts.

import { UNPACKER_HEX, WASM_LENGTH, WASM_TEXT } from "../generated/wasm.ts";
import { textEncoder } from "../unicode.ts";

interface Unpacker {
  readonly memory: WebAssembly.Memory;
  textAddress(): number;
  unpack(length: number): number;
}

export function bundledModule(): WebAssembly.Module | Uint8Array {
  const code = new Uint8Array(UNPACKER_HEX.length / 2);
  for (let at = 0; at < code.length; at++) code[at] = Number.parseInt(UNPACKER_HEX.slice(2 * at, 2 * at + 2), 16);
  const { memory, textAddress, unpack } = new WebAssembly.Instance(new WebAssembly.Module(code))
    .exports as unknown as Unpacker;
  textEncoder().encodeInto(WASM_TEXT, new Uint8Array(memory.buffer, textAddress()));
  return new Uint8Array(memory.buffer, unpack(WASM_LENGTH), WASM_LENGTH);
}
