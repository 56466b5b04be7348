import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import binaryen from "binaryen";

export function buildStringBridge(): void {
  const module = binaryen.parseText(readFileSync("ts/base/core/string-bridge.wat", "utf8"));
  module.setFeatures(binaryen.Features.GC | binaryen.Features.ReferenceTypes);
  if (!module.validate()) throw new Error("ts/base/core/string-bridge.wat is not valid");
  mkdirSync("ts/base/generated", { recursive: true });
  writeFileSync(
    "ts/base/generated/string-bridge.ts",
    `export const STRING_BRIDGE: number[] = [${module.emitBinary()}];\n`,
  );
}
