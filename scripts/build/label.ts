// zigjson.wasm carries a label, by which `init` refuses a copy that is left over from another release.

import { createHash } from "node:crypto";

export function labelOf(wasm: Uint8Array): string {
  return createHash("sha256").update(wasm).digest("hex").slice(0, 16);
}

/** Appends a custom section: id 0, its size, the length of its name, its name, its content. */
export function labelled(wasm: Uint8Array, label = labelOf(wasm)): Uint8Array {
  const name = "zigjson";
  const head = Uint8Array.of(0, 1 + name.length + label.length, name.length);
  return Buffer.concat([wasm, head, Buffer.from(name + label)]);
}
