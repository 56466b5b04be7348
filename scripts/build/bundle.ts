import { copyFileSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type OutputOptions, type Plugin, type RollupOptions, rollup } from "rollup";
import esbuild from "rollup-plugin-esbuild";
import { WASM_PATH } from "./core.ts";

/** Each file at the top of ts/ is an entry of the package. */
const ENTRIES = readdirSync("ts")
  .filter((name) => name.endsWith(".ts"))
  .map((name) => `ts/${name}`);

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const PACKAGES = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

function isExternal(id: string): boolean {
  return id.startsWith("node:") || PACKAGES.some((name) => id === name || id.startsWith(`${name}/`));
}

function output(format: "es" | "cjs", extension: string): OutputOptions {
  return {
    dir: "dist",
    format,
    entryFileNames: `[name].${extension}`,
    chunkFileNames: `chunks/[name]-[hash].${extension}`,
    generatedCode: "es2015",
    minifyInternalExports: false,
  };
}

async function write(options: RollupOptions, outputs: readonly OutputOptions[]): Promise<void> {
  const bundle = await rollup({
    input: ENTRIES,
    external: isExternal,
    onwarn(warning) {
      throw new Error(warning.message);
    },
    ...options,
  });
  for (const each of outputs) await bundle.write(each);
  await bundle.close();
}

/** Writes `Tag.int` and the like as numbers: a `switch` over properties is a chain of loads. */
async function inlineAbi(): Promise<Plugin> {
  const abi: Record<string, Record<string, number>> = await import(pathToFileURL("ts/generated/abi.ts").href);
  return {
    name: "inline-abi",
    transform(code) {
      const imported = /import \{([^}]*)\} from "[./]*generated\/abi\.ts"/.exec(code)?.[1].split(/[\s,]+/) ?? [];
      return code.replace(/(?<![.\w])([A-Z]\w+)\.(\w+)\b/g, (whole, table: string, name: string) =>
        imported.includes(table) && Object.hasOwn(abi[table], name) ? `(${abi[table][name]})` : whole,
      );
    },
  };
}

export async function bundleCode(): Promise<void> {
  rmSync("dist", { recursive: true, force: true });
  await write({ plugins: [esbuild({ target: "es2022" }), await inlineAbi()] }, [
    output("es", "js"),
    output("cjs", "cjs"),
  ]);
  copyFileSync(WASM_PATH, "dist/zigjson.wasm");
}

export async function bundleTypes(): Promise<void> {
  const { dts } = await import("rollup-plugin-dts");
  const banner = '/// <reference lib="esnext.disposable" />';
  await write({ plugins: [dts()] }, [
    { ...output("es", "d.ts"), banner },
    { ...output("es", "d.cts"), banner },
  ]);
}
