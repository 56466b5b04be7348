import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, relative, resolve, sep } from "node:path";
import { transformSync } from "esbuild";
import {
  type ManualChunkMeta,
  type OutputOptions,
  type Plugin,
  type PreRenderedChunk,
  type RollupOptions,
  rollup,
  type TransformHook,
} from "rollup";
import esbuild from "rollup-plugin-esbuild";
import { minify } from "terser";
import { WASM_PATH } from "./core.ts";
import { inlineConstants } from "./inline-constants.ts";
import { labelled } from "./label.ts";
import { serverChunkOf, splitRoot } from "./server-split.ts";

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
    sourcemap: !extension.startsWith("d."),
    // One copy of the sources is enough for a debugger. A stack trace needs none.
    sourcemapExcludeSources: true,
  };
}

async function write(options: RollupOptions, outputs: readonly OutputOptions[]): Promise<void> {
  const bundle = await rollup({
    input: ENTRIES,
    external: isExternal,
    onwarn(warning) {
      // The two parts of the build for servers use each other, but only once both are loaded.
      if (warning.code !== "CIRCULAR_CHUNK") throw new Error(warning.message);
    },
    ...options,
  });
  for (const each of outputs) await bundle.write(each);
  await bundle.close();
}

/**
 * Only shortens names and drops space. Rewriting would inline functions, which changes what the engine optimises and how
 * deep the stack reaches. V8 reads a file that is all ASCII faster, and no page can misread its charset.
 */
function minified(publicNames: readonly string[]): Plugin {
  return {
    name: "minified",
    async renderChunk(source, _, { format }) {
      const { code = "", map } = await minify(source, {
        compress: false,
        module: format === "es",
        toplevel: true,
        mangle: { reserved: [...publicNames], keep_classnames: true },
        format: {
          ascii_only: true,
          // Node prints the whole line at which an uncaught error was thrown.
          max_line_len: 120,
          // An app's bundler needs the annotations, and the comments that hide an import from it.
          preserve_annotations: true,
          comments: /^!|webpackIgnore|@vite-ignore/,
        },
        sourceMap: true,
      });
      return { code, map: map as string };
    },
  };
}

/** The names that an entry exports at run time. */
function exportsOf(entry: string): string[] {
  const { code } = transformSync(readFileSync(entry, "utf8"), { loader: "ts" });
  const lists = [...code.matchAll(/^export (?:\{([^}]*)\}|\* as (\w+))/gm)].map(([, list, name]) => list ?? name);
  return lists.flatMap((list) => list.split(",").map((name) => name.trim()));
}

function isInRoot(id: string, graph: ManualChunkMeta, top: string): boolean {
  const importers = new Set([id]);
  for (const each of importers) for (const next of graph.getModuleInfo(each)?.importers ?? []) importers.add(next);
  return importers.has(resolve(top));
}

const FACTORIES = "ts/factories/index.ts";

/** For bundlers the root entry is split into chunks that can be dropped whole. A file goes in the first that needs it. */
const ROOT_CHUNKS = {
  types: FACTORIES,
  is: "ts/write/encode/is.ts",
  parse: "ts/read/calls.ts",
  rest: ENTRIES.index,
};

function rootChunk(id: string, graph: ManualChunkMeta): string | undefined {
  if (id === resolve(ENTRIES.index) || id === resolve(FACTORIES)) return undefined;
  return Object.entries(ROOT_CHUNKS).find(([, top]) => isInRoot(id, graph, top))?.[0];
}

/** Keeps `t` a module namespace. Rollup would build it as an object, from which an app's bundler can drop nothing. */
const realNamespace: Plugin = {
  name: "real-namespace",
  buildStart() {
    this.emitFile({ type: "chunk", id: FACTORIES, fileName: "t.js" });
  },
  resolveId: (id, importer) =>
    importer === resolve(ENTRIES.index) && id.endsWith("factories/index.ts") ? { id: "./t.js", external: true } : null,
};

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

/** `edits` are applied to each chunk before it is minified. */
async function codePlugins(...edits: Plugin[]): Promise<Plugin[]> {
  // A literal with `\p{...}` costs a look-up in Unicode's tables at import. As `new RegExp` it waits until it is used.
  // esbuild rewrites only a literal that has one outside square brackets.
  const supported = { "regexp-unicode-property-escapes": false };
  const compiled = esbuild({ target: "es2022", supported });
  return [
    metaSchemas,
    compiled,
    await inlineConstants(),
    ...edits,
    minified(Object.values(ENTRIES).flatMap(exportsOf)),
  ];
}

/** Puts `source` in the place of ts/base/core/bundled.ts. */
function moduleFrom(source: string): Plugin {
  const STAND_IN = "\0bundled";
  return {
    name: "module-from",
    resolveId: (id) => (id === "#module" ? { id, external: true } : id === "./bundled.ts" ? STAND_IN : undefined),
    load: (id) => (id === STAND_IN ? source : undefined),
  };
}

export async function bundleCode(): Promise<void> {
  rmSync("dist", { recursive: true, force: true });
  await write({ plugins: [realNamespace, ...(await codePlugins())] }, [
    { ...output("es", "js"), manualChunks: rootChunk, sourcemapExcludeSources: false },
  ]);
  await bundleForServers();
  writeFileSync("dist/zigjson.wasm", labelled(readFileSync(WASM_PATH)));
}

/** Where nothing is downloaded, the time to start counts and the size does not. */
async function bundleForServers(): Promise<void> {
  const base64 = moduleFrom(`const BASE64 = "${readFileSync(WASM_PATH, "base64")}";
export function bundledModule() {
  return globalThis.Buffer?.from(BASE64, "base64") ?? Uint8Array.from(atob(BASE64), (byte) => byte.charCodeAt(0));
}`);
  const plugins = [base64, ...(await codePlugins(splitRoot(exportsOf(ENTRIES.index))))];
  const manualChunks = (id: string, graph: ManualChunkMeta) =>
    isInRoot(id, graph, ENTRIES.index) ? serverChunkOf(id) : undefined;
  const chunkFileNames = ({ name }: PreRenderedChunk) => `chunks/[name]-[hash].${name === "rest" ? "cjs" : "js"}`;
  await write({ plugins, preserveEntrySignatures: "allow-extension" }, [
    { ...output("es", "js"), dir: "dist/server", manualChunks, chunkFileNames },
    { ...output("cjs", "cjs"), manualChunks },
  ]);
}

/** For edge runtimes, which compile only a module that is imported. */
export async function bundleEdge(): Promise<void> {
  const { node: _needsNode, ...input } = ENTRIES;
  // package.json's `imports` spells `#module` as each runtime wants it.
  const imported = moduleFrom('import compiled from "#module"; export const bundledModule = () => compiled;');
  await write({ input, plugins: [imported, realNamespace, ...(await codePlugins())] }, [
    { ...output("es", "js"), dir: "dist/edge", manualChunks: rootChunk },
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
