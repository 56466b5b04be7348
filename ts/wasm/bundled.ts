// The module that ships with the package. It is inlined, because bundlers lose a file that is found by URL.

import { WASM_BASE64 } from "../generated/wasm.ts";
import { nodeBuffer } from "./text.ts";

export function bundledModule(): WebAssembly.Module | Uint8Array {
  const NodeBuffer = nodeBuffer();
  if (NodeBuffer !== undefined) return NodeBuffer.from(WASM_BASE64, "base64");
  const binary = atob(WASM_BASE64);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
