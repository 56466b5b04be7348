import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { labelOf } from "./label.ts";
import { runZig, type Zig } from "./zig.ts";

export const WASM_PATH = "zig-out/bin/zigjson.wasm";

/** Compiles the module, and writes it and its ABI as TypeScript. `ZIGJSON_NAMES=1` keeps names for a profiler. */
export async function buildCore(zig: Zig): Promise<void> {
  if ((await runZig(zig, ["build", ...(process.env.ZIGJSON_NAMES ? ["-Dnames"] : [])])) !== 0)
    throw new Error("zig build failed");
  mkdirSync("ts/base/generated", { recursive: true });
  copyFileSync("zig-out/abi.ts", "ts/base/generated/abi.ts");
  const wasm = readFileSync(WASM_PATH);
  const label = `export const WASM_LABEL: string = "${labelOf(wasm)}";\n`;
  writeFileSync("ts/base/generated/wasm.ts", `${label}export const WASM_HEX: string = "${wasm.toString("hex")}";\n`);
}
