import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { labelOf } from "./label.ts";
import { runZig, type Zig } from "./zig.ts";

export const WASM_PATH = "zig-out/zigjson.wasm";

/** A tenth smaller, and no slower. Nothing is inlined, since the depth of recursion depends on the sizes of frames. */
async function shrunk(wasm: Uint8Array): Promise<Buffer> {
  const { default: binaryen } = await import("binaryen");
  const { Features } = binaryen;
  const module = binaryen.readBinary(wasm);
  module.setFeatures(
    Features.SIMD128 | Features.BulkMemory | Features.BulkMemoryOpt | Features.SignExt | Features.NontrappingFPToInt,
  );
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  binaryen.setOneCallerInlineMaxSize(0);
  binaryen.setTrapsNeverHappen(true);
  binaryen.setZeroFilledMemory(true);
  // The second pass finds what the first has laid bare.
  module.optimize();
  module.optimize();
  if (!module.validate()) throw new Error("The module is not valid after shrinking");
  return Buffer.from(module.emitBinary());
}

/** Compiles the module, and writes it and its ABI as TypeScript. `ZIGJSON_NAMES=1` keeps names for a profiler. */
export async function buildCore(zig: Zig): Promise<void> {
  if ((await runZig(zig, ["build", ...(process.env.ZIGJSON_NAMES ? ["-Dnames"] : [])])) !== 0)
    throw new Error("zig build failed");
  mkdirSync("ts/base/generated", { recursive: true });
  copyFileSync("zig-out/abi.ts", "ts/base/generated/abi.ts");
  const compiled = readFileSync("zig-out/bin/zigjson.wasm");
  const wasm = process.env.ZIGJSON_NAMES ? compiled : await shrunk(compiled);
  writeFileSync(WASM_PATH, wasm);
  const label = `export const WASM_LABEL: string = "${labelOf(wasm)}";\n`;
  const unpacker = await shrunk(readFileSync("zig-out/bin/unpack.wasm"));
  writeFileSync("ts/base/generated/wasm.ts", label + (await import("./embed.ts")).embedded(wasm, unpacker));
}
