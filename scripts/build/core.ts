import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import type Binaryen from "binaryen";
import { labelOf } from "./label.ts";
import { runZig, type Zig } from "./zig.ts";

export const WASM_PATH = "zig-out/zigjson.wasm";

/** In Binaryen's count of expressions. */
const DEFAULT_INLINE_SIZE = 2;
const LARGEST_INLINED = 300;

/** Zig leaves these helpers of std.json as calls in a small build, several for each token. */
const INLINED = /^(json\.Scanner\.(skipWhitespace\w*|expectByte|takeValueSlice)|BitStack\.(peek|pop)\w*)$/;

/** A tenth smaller, and no slower. Nothing else is inlined, since the depth of recursion depends on the sizes of frames. */
async function shrunk(path: string, keepsNames = false): Promise<Binaryen.Module> {
  const { default: binaryen } = await import("binaryen");
  const { Features } = binaryen;
  binaryen.setDebugInfo(keepsNames);
  const module = binaryen.readBinary(readFileSync(path));
  module.setFeatures(
    Features.SIMD128 | Features.BulkMemory | Features.BulkMemoryOpt | Features.SignExt | Features.NontrappingFPToInt,
  );
  module.runPasses(["strip-dwarf", "strip-producers", "strip-target-features"]);
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  binaryen.setOneCallerInlineMaxSize(0);
  binaryen.setTrapsNeverHappen(true);
  binaryen.setZeroFilledMemory(true);
  binaryen.setAlwaysInlineMaxSize(DEFAULT_INLINE_SIZE);
  module.optimize();
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const { name } = binaryen.getFunctionInfo(module.getFunctionByIndex(index));
    binaryen.setPassArgument("no-inline", name);
    if (!INLINED.test(name)) module.runPasses(["no-inline"]);
  }
  binaryen.setAlwaysInlineMaxSize(LARGEST_INLINED);
  // The second pass also finds what the first has laid bare.
  module.optimize();
  if (!module.validate()) throw new Error("The module is not valid after shrinking");
  return module;
}

/** Compiles the module, and writes it and its ABI as TypeScript. `ZIGJSON_NAMES=1` keeps names for a profiler. */
export async function buildCore(zig: Zig): Promise<void> {
  // The module is divided into parts by the names of its functions.
  if ((await runZig(zig, ["build", "-Dnames"])) !== 0) throw new Error("zig build failed");
  mkdirSync("ts/base/generated", { recursive: true });
  copyFileSync("zig-out/abi.ts", "ts/base/generated/abi.ts");
  const [{ embedded }, { partNumbersOf, splitModule }] = [
    await import("./embed.ts"),
    await import("./module-parts.ts"),
  ];
  const module = await shrunk("zig-out/bin/zigjson.wasm", Boolean(process.env.ZIGJSON_NAMES));
  const wasm = module.emitBinary();
  writeFileSync(WASM_PATH, wasm);
  const parts = splitModule(wasm, partNumbersOf(module));
  const unpacker = Buffer.from((await shrunk("zig-out/bin/unpack.wasm")).emitBinary());
  const label = `export const WASM_LABEL: string = "${labelOf(wasm)}";\n`;
  writeFileSync("ts/base/generated/wasm.ts", label + embedded(parts, unpacker));
}
