import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { runZig } from "./zig.ts";

export const WASM_PATH = "zig-out/bin/zigjson.wasm";

/** Compiles the module, and writes it and its ABI as TypeScript. `ZIGJSON_NAMES=1` keeps names for a profiler. */
export async function buildCore(): Promise<void> {
  if ((await runZig(["build", ...(process.env.ZIGJSON_NAMES ? ["-Dnames"] : [])])) !== 0)
    throw new Error("zig build failed");
  mkdirSync("ts/generated", { recursive: true });
  copyFileSync("zig-out/abi.ts", "ts/generated/abi.ts");
  const hex = readFileSync(WASM_PATH).toString("hex");
  writeFileSync("ts/generated/wasm.ts", `export const WASM_HEX: string = "${hex}";\n`);
}
