// A fresh process takes longer to scan our JavaScript than to do all else for its first result. So for servers the root
// entry is one file with what types and good input need, and a second, the rest, is required when it is first used.
//
// The rest and the other entries need the root's internals, which must not become exports. So those hang on a
// function, under a symbol. Each edit here stays within its line, so that source maps keep their lines.

import { basename, relative, sep } from "node:path";
import { transform } from "esbuild";
import type { Plugin, SourceMapInput } from "rollup";

const IN_REST = [
  /^base\/(core\/(fill|layout|string-bridge|tape)|errors\/(describe|spelling)|generated\/string-bridge|proxies)\.ts/,
  /^decode\/(?!calls)/,
  /^definitions\/(equality|inline-tests|key-paths)\.ts/,
  /^factories\/standard-props\//,
  /^lazy\/(?!arena|extract|value)/,
  /^read\/(explain\/|builders\/(columns|token-)|input\/(embedded|prefix))/,
  /^write\/(?!format|stringify|encode\/is)/,
];

/** For a module that the root entry imports. */
export function serverChunkOf(id: string): "index" | "rest" {
  const path = relative("ts", id).replaceAll(sep, "/");
  return IN_REST.some((pattern) => pattern.test(path)) ? "rest" : "index";
}

const INTERNALS = 'configure[Symbol.for("zigjson.internals")]';
const IMPORT_OF_ROOT = /^import \{(.*)\} from ('\.\.?\/index\.js');$/m;
const IMPORT_OF_REST = /^import \{(.*)\} from ('[^']*rest-[^']*\.cjs');$/m;
const REQUIRE_OF_ROOT = /require\('\.\.?\/index\.cjs'\)/;
const REQUIRE_OF_REST = /require\('[^']*rest-[^']*\.cjs'\)/;
const EXPORTS = /^export \{(.*)\};$/m;

/** `a as b, c` gives `[["a", "b"], ["c", "c"]]`. */
function namesIn(list: string): [inner: string, outer: string][] {
  return list.split(",").map((item) => {
    const [first, second = first] = item.trim().split(" as ");
    return [first, second];
  });
}

const patternOf = (imports: string): string => `{ ${namesIn(imports).map(([name, local]) => `${name}: ${local}`)} }`;
const objectOf = (exports: string): string => `{ ${namesIn(exports).map(([local, name]) => `${name}: ${local}`)} }`;

/** No variable of the source has such a name, so none can hide it. */
const REST = "$rest";

/** `name` stands for the exports of the rest, and becomes them at its first use. */
function lazyRest(load: string, name: string): string {
  return `let loadedRest; const loadRest = () => (${name} = loadedRest ??= ${load}); let ${name} = new Proxy({}, { get: (_, key) => loadRest()[key] });`;
}

async function rootModule(
  code: string,
  publicNames: readonly string[],
): Promise<{ code: string; map: SourceMapInput }> {
  const [line, imports, path] = IMPORT_OF_REST.exec(code) as RegExpExecArray;
  // Bundlers resolve the package to other files. One that does come here follows the plain `require`.
  const load = `(() => { try { return createRequire(import.meta.url)(${path}); } catch (error) { if (typeof require !== "function") throw error; return require(${path}); } })()`;
  const linked = code
    .replace(line, `import { createRequire } from "node:module"; ${lazyRest(`${load}(${INTERNALS})`, REST)}`)
    .replace(EXPORTS, (_, list) => {
      const shown = namesIn(list).filter(([, name]) => publicNames.includes(name));
      return `${INTERNALS} = ${objectOf(`${list}, loadRest`)}; export { ${shown.map((names) => names.join(" as "))} };`;
    });
  return transform(linked, { define: usesOfRest(imports), sourcemap: true });
}

/** What takes the place of each name that was imported from the rest. */
function usesOfRest(imports: string | undefined): Record<string, string> {
  return Object.fromEntries(
    (imports === undefined ? [] : namesIn(imports)).map(([name, local]) => [local, `${REST}.${name}`]),
  );
}

function rootScript(code: string, publicNames: readonly string[]): string {
  const hidden = code
    .replace(
      /^(?:var|const) rest = (require\('[^']*'\));$/m,
      (_, load) => `const internals = { }; ${lazyRest(`${load}(${INTERNALS})`, "rest")}`,
    )
    .replace(/(?<![.#\w])exports\.([\w$]+)/g, (whole, name) =>
      publicNames.includes(name) ? whole : `internals.${name}`,
    );
  return `${hidden}\n${INTERNALS} = { ...exports, ...internals, loadRest };`;
}

/** A function of the root's internals, so that it belongs to the very copy of the root that asks for it. */
function restOf(code: string, isModule: boolean): string {
  if (!isModule) {
    const body = code.replace(REQUIRE_OF_ROOT, "internals");
    return `module.exports = (internals) => { "use strict"; const exports = {}; ${body}\nreturn { ...exports }; };`;
  }
  return code
    .replace(IMPORT_OF_ROOT, (_, list) => `"use strict"; module.exports = (${patternOf(list)}) => {`)
    .replace(EXPORTS, (_, list) => `return ${objectOf(list)}; };`);
}

/** As an ES module, another entry loads the rest only when it uses it, as the root does. */
function otherOf(code: string, fileName: string): Promise<{ code: string; map: SourceMapInput }> {
  const root = `'${fileName.includes("/") ? ".." : "."}/index.${fileName.endsWith(".cjs") ? "cjs" : "js"}'`;
  const importing = (alias: string): string => `import { configure as ${alias} } from ${root};`;
  const internals = (alias: string): string => INTERNALS.replace("configure", alias);
  const linked = code
    .replace(REQUIRE_OF_ROOT, `$&.${INTERNALS}`)
    .replace(REQUIRE_OF_REST, `require(${root}).${INTERNALS}.loadRest()`)
    .replace(IMPORT_OF_ROOT, (_, list) => `${importing("ofRoot")} const ${patternOf(list)} = ${internals("ofRoot")};`)
    .replace(IMPORT_OF_REST, () => `${importing("ofRest")} ${lazyRest(`${internals("ofRest")}.loadRest()`, REST)}`);
  return transform(linked, { define: usesOfRest(IMPORT_OF_REST.exec(code)?.[1]), sourcemap: true });
}

export function splitRoot(publicNames: readonly string[]): Plugin {
  return {
    name: "split-root",
    renderChunk(code, { fileName }, { format }) {
      const isModule = format === "es";
      const name = basename(fileName);
      if (name === "index.js") return rootModule(code, publicNames);
      if (name === "index.cjs") return { code: rootScript(code, publicNames), map: null };
      return name.startsWith("rest-") ? { code: restOf(code, isModule), map: null } : otherOf(code, fileName);
    },
  };
}
