// Bundles an app as its author would, minified, for the test and the benchmark of its size.

import { mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build as esbuild } from "esbuild";
import { type Rollup, build as vite } from "vite";

export const SMALL_STRUCT = "t.struct({ id: t.u64, name: t.string, tags: t.optional(t.array(t.string)) })";

/** `folder` is where the imports of `source` are resolved. */
export async function bundled(bundler: "esbuild" | "Vite", source: string, folder: string): Promise<string> {
  mkdirSync(folder, { recursive: true });
  const input = resolve(folder, "app-to-bundle.js");
  writeFileSync(input, source);
  if (bundler === "esbuild") {
    const options = { bundle: true, minify: true, format: "esm", write: false, tsconfigRaw: {} } as const;
    return (await esbuild({ entryPoints: [input], ...options })).outputFiles[0].text;
  }
  const build = {
    write: false,
    target: "es2022",
    modulePreload: false,
    rollupOptions: { input, output: { inlineDynamicImports: true } },
  };
  const result = await vite({ configFile: false, root: folder, logLevel: "silent", build });
  return (result as Rollup.RollupOutput).output[0].code;
}
