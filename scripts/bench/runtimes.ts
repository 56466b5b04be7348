// Where cases run. Each case gets a process, or a browser, of its own.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { type BrowserName, browserVersion } from "../runtimes/browsers.ts";
import { serveFiles } from "../runtimes/file-server.ts";
import { pageOutcome, REPORTER } from "../runtimes/outcome.ts";
import type { Row } from "./timing.ts";

const OUT = "zig-out/bench";

export interface Runtime {
  readonly version: string;
  /** Gives what runs one case of the scenario in `entry`, or nothing if the scenario cannot run here. */
  load(entry: string, name: string): Promise<((caseName: string) => Promise<Row>) | undefined>;
}

async function compile(entry: string, name: string, options: BuildOptions): Promise<string> {
  const outfile = resolve(OUT, `${name}.mjs`);
  await build({ entryPoints: [entry], outfile, bundle: true, format: "esm", ...options });
  return outfile;
}

/** Node imports JSON only with an attribute, which the library's source does not give. */
const INLINE_JSON: Plugin = {
  name: "inline-json",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^[^.].*\.json$/ }, ({ path, importer }) => ({ path: createRequire(importer).resolve(path) })),
};

/** Plain JavaScript that imports the built package, so that what is measured is what ships, on any Node. */
export function compileForNode(entry: string, name: string): Promise<string> {
  const external = ["zigjson", "zigjson/*"];
  return compile(entry, name, { platform: "node", packages: "external", external, plugins: [INLINE_JSON] });
}

/** Without tsconfig.json's paths, `zigjson` is the built package here too. */
function compileForBrowser(entry: string, name: string): Promise<string> {
  return compile(entry, `browser/${name}`, { tsconfigRaw: {}, logLevel: "silent" });
}

const FLAGS = { Node: ["--expose-gc"], Bun: ["--expose-gc", "--no-install"] };

export async function serverRuntime(
  title: "Node" | "Bun",
  executable: string,
  dataFolders: readonly string[],
): Promise<Runtime> {
  const runner = await compileForNode("scripts/bench/node-case.ts", "case");
  // Otherwise Bun would follow the paths of the repository's tsconfig.json to the source.
  writeFileSync(`${OUT}/tsconfig.json`, "{}");
  return {
    version: `${title} ${execFileSync(executable, ["--version"], { encoding: "utf8" }).trim()}`,
    async load(entry, name) {
      const url = pathToFileURL(await compileForNode(entry, name)).href;
      return async (caseName) => {
        const args = [...FLAGS[title], runner, url, caseName, ...dataFolders];
        const output = execFileSync(executable, args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
        return JSON.parse(output.trimEnd().split("\n").at(-1) as string);
      };
    },
  };
}

/** Only an isolated page has a timer of microseconds. */
const ISOLATION = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };

const PAGE = `<!doctype html><script>${REPORTER}</script><script type="module" src="/case.mjs"></script>`;

export async function browserRuntime(browser: BrowserName, dataFolders: readonly string[]): Promise<Runtime> {
  await compileForBrowser("scripts/bench/browser-case.ts", "case");
  writeFileSync(`${OUT}/browser/index.html`, PAGE);
  return {
    version: browserVersion(browser),
    async load(entry, name) {
      try {
        await compileForBrowser(entry, name);
      } catch (error) {
        if (String(error).includes("Could not resolve")) return undefined;
        throw error;
      }
      return async (caseName) => {
        const server = await serveFiles([`${OUT}/browser`, ...dataFolders], ISOLATION);
        const query = new URLSearchParams({ scenario: `/${name}.mjs`, case: caseName });
        return pageOutcome<Row>(browser, `${server.url}/?${query}`).finally(server.close);
      };
    },
  };
}
