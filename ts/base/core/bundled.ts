// The module that ships with the package. It is inlined, because bundlers lose a file that is found by URL.
// scripts/build/embed.ts encodes it. A tiny module unpacks it, since cold JavaScript would take many times as long. The
// builds for servers and for edge runtimes replace this file: see scripts/build/bundle.ts.

import { BASE_TEXT, KINDS_TEXT, PART_ENDS, RULES_TEXT, STREAMS_TEXT, UNPACKER_HEX } from "../generated/wasm.ts";
import { textEncoder } from "../unicode.ts";
import { partsInUse } from "./parts.ts";

interface Unpacker {
  readonly memory: WebAssembly.Memory;
  textAddress(): number;
  unpack(moduleLength: number, streamLength: number): number;
}

export function bundledModule(): WebAssembly.Module | Uint8Array {
  const code = new Uint8Array(UNPACKER_HEX.length / 2);
  for (let at = 0; at < code.length; at++) code[at] = Number.parseInt(UNPACKER_HEX.slice(2 * at, 2 * at + 2), 16);
  const { memory, textAddress, unpack } = new WebAssembly.Instance(new WebAssembly.Module(code))
    .exports as unknown as Unpacker;
  const [text, streamLength] = partsToUnpack();
  textEncoder().encodeInto(text, new Uint8Array(memory.buffer, textAddress()));
  return new Uint8Array(memory.buffer, unpack(PART_ENDS[0], streamLength), PART_ENDS[0]);
}

/** Returns as much of the compressed stream as the parts in use need, and its length once it is unpacked. */
function partsToUnpack(): [text: string, length: number] {
  if (partsInUse.streams) return [BASE_TEXT + RULES_TEXT + KINDS_TEXT + STREAMS_TEXT, PART_ENDS[3]];
  if (partsInUse.kinds) return [BASE_TEXT + RULES_TEXT + KINDS_TEXT, PART_ENDS[2]];
  if (partsInUse.rules) return [BASE_TEXT + RULES_TEXT, PART_ENDS[1]];
  return [BASE_TEXT, PART_ENDS[0]];
}
