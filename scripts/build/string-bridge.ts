import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import binaryen from "binaryen";

export function buildStringBridge(): void {
  const module = binaryen.parseText(readFileSync("ts/wasm/string-bridge.wat", "utf8"));
  module.setFeatures(binaryen.Features.GC | binaryen.Features.ReferenceTypes);
  if (!module.validate()) throw new Error("ts/wasm/string-bridge.wat is not valid");
  mkdirSync("ts/generated", { recursive: true });
  writeFileSync("ts/generated/string-bridge.ts", `export const STRING_BRIDGE: number[] = [${module.emitBinary()}];\n`);
}
