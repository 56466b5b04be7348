import { gzipSync } from "node:zlib";
import { bundled, SMALL_STRUCT } from "../../runtimes/bundlers.ts";
import type { Probe } from "../scenario.ts";

const TARGETS_KB: Readonly<Record<string, number>> = { decode: 20, parse: 72 };

export default {
  title: "KB that an app with one small struct gains by these functions, minified and gzipped",
  cases: ["decode", "decode, is", "parse", "parse, stringify"],
  async measure(names) {
    const source = `import { ${names}, t } from "zigjson"; globalThis.used = [${names}, ${SMALL_STRUCT}];`;
    const kilobytesBy = async (bundler: "Vite" | "esbuild") =>
      gzipSync(await bundled(bundler, source, "zig-out/bench/size")).length / 1000;
    const row = { Vite: await kilobytesBy("Vite"), esbuild: await kilobytesBy("esbuild") };
    const target = TARGETS_KB[names];
    const verdicts = Object.entries(row).map(([bundler, size]) => `${size <= target ? "met" : "MISSED"} by ${bundler}`);
    return { ...row, target: target === undefined ? "" : `${target}: ${verdicts.join(", ")}` };
  },
} satisfies Probe;
