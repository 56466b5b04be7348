import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, relative, resolve, sep } from "node:path";
import {
  type ManualChunkMeta,
  type OutputOptions,
  type Plugin,
  type RollupOptions,
  rollup,
  type TransformHook,
} from "rollup";
import esbuild from "rollup-plugin-esbuild";
import { WASM_PATH } from "./core.ts";
import { inlineConstants } from "./inline-constants.ts";
import { labelled } from "./label.ts";

/** Each file in ts/entries is an entry of the package. */
const ENTRIES = Object.fromEntries(
  readdirSync("ts/entries")
    .filter((name) => name.endsWith(".ts"))
    .map((name) => [basename(name, ".ts"), `ts/entries/${name}`]),
);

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
    hoistTransitiveImports: false,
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

/** V8 reads a file that is all ASCII faster, and no page can misread its charset. Only regular expressions hold more. */
const asciiOnly: Plugin = {
  name: "ascii-only",
  renderChunk: (code) =>
    code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
};

/**
 * The root entry is two chunks: what `t` and `parse` need, and the rest, which a bundler can then drop as a whole.
 * Each further file would slow the import.
 */
function rootChunk(id: string, graph: ManualChunkMeta): string | undefined {
  const importers = new Set([id]);
  for (const each of importers) for (const next of graph.getModuleInfo(each)?.importers ?? []) importers.add(next);
  if (importers.has(resolve("ts/factories/index.ts")) || importers.has(resolve("ts/read/calls.ts"))) return "core";
  return importers.has(resolve("ts/entries/index.ts")) && id !== resolve("ts/entries/index.ts") ? "rest" : undefined;
}

/** The standard's meta-schemas, from the packages that publish them. */
const metaSchemas: Plugin = {
  name: "meta-schemas",
  resolveId: (id) => (/^ajv.*\.json$/.test(id) ? `\0${id}` : undefined),
  load(id) {
    if (!id.startsWith("\0ajv")) return undefined;
    const json = JSON.stringify(JSON.parse(readFileSync(`node_modules/${id.slice(1)}`, "utf8")));
    const licence = readFileSync(`node_modules/${id.slice(1).split("/")[0]}/LICENSE`, "utf8").trim();
    const notice = /draft-0[47]\.json$/.test(id) ? `/*! The meta-schemas, from ajv.\n\n${licence}\n*/` : "";
    return `${notice}\nexport default /* @__PURE__ */ JSON.parse(${JSON.stringify(json)});`;
  },
};

async function codePlugins(): Promise<Plugin[]> {
  // A literal with `\p{...}` costs a look-up in Unicode's tables at import. As `new RegExp` it waits until it is used.
  // esbuild rewrites only a literal that has one outside square brackets.
  const supported = { "regexp-unicode-property-escapes": false };
  return [metaSchemas, esbuild({ target: "es2022", supported }), await inlineConstants(), asciiOnly];
}

export async function bundleCode(): Promise<void> {
  rmSync("dist", { recursive: true, force: true });
  await write({ plugins: await codePlugins() }, [
    { ...output("es", "js"), manualChunks: rootChunk },
    { ...output("cjs", "cjs"), manualChunks: rootChunk },
  ]);
  writeFileSync("dist/zigjson.wasm", labelled(readFileSync(WASM_PATH)));
}

/** In place of ts/base/core/bundled.ts. package.json's `imports` spells `#module` as each runtime wants it. */
const importedModule: Plugin = {
  name: "imported-module",
  resolveId: (id) => (id === "#module" ? { id, external: true } : undefined),
  load: (id) =>
    id === resolve("ts/base/core/bundled.ts")
      ? 'import compiled from "#module"; export const bundledModule = () => compiled;'
      : undefined,
};

/** For edge runtimes, which compile only a module that is imported. */
export async function bundleEdge(): Promise<void> {
  const { node: _needsNode, ...input } = ENTRIES;
  await write({ input, plugins: [importedModule, ...(await codePlugins())] }, [
    { ...output("es", "js"), dir: "dist/edge" },
  ]);
  writeFileSync("dist/edge/workerd.js", 'import compiled from "../zigjson.wasm";\nexport default compiled;\n');
  writeFileSync(
    "dist/edge/edge-light.js",
    'import compiled from "../zigjson.wasm?module";\nexport default compiled;\n',
  );
}

const UNNAMED = resolve("ts/definitions/unnamed.ts");

/** A type that entries share must be exported from a chunk, where a user's declarations cannot name it. */
function withPrivateCopies(declarations: Plugin): Plugin[] {
  const declare = declarations.transform as TransformHook;
  const copies: Plugin = {
    name: "private-copies",
    resolveId(id, importer) {
      if (importer === undefined || resolve(dirname(importer), id) !== UNNAMED) return undefined;
      return `${UNNAMED}?${relative("ts", importer).split(sep)[0]}`;
    },
    load: (id) => (id.startsWith(`${UNNAMED}?`) ? readFileSync(UNNAMED, "utf8") : undefined),
    transform(code, id) {
      return id.startsWith(`${UNNAMED}?`) ? declare.call(this, code, UNNAMED) : undefined;
    },
  };
  return [copies, declarations];
}

/** The bundler puts `const index_array: typeof array` between `t` and its member, which hides the member's comment. */
const directMembers: Plugin = {
  name: "direct-members",
  renderChunk: (code) =>
    code.replace(/^declare const index_([\w$]+): typeof \1;\n/gm, "").replace(/\bindex_([\w$]+) as /g, "$1 as "),
};

export async function bundleTypes(): Promise<void> {
  const { dts } = await import("rollup-plugin-dts");
  const banner = '/// <reference lib="esnext.disposable" />';
  await write({ plugins: [...withPrivateCopies(dts()), directMembers] }, [
    { ...output("es", "d.ts"), banner },
    { ...output("es", "d.cts"), banner },
  ]);
}
