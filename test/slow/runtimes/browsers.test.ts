import { mkdirSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { build } from "esbuild";
import * as vite from "vite";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { serveFiles } from "../../../scripts/runtimes/file-server.ts";
import { pageOutcome, REPORTER } from "../../../scripts/runtimes/outcome.ts";
import { requireTool } from "../../../scripts/runtimes/tools.ts";
import { expectRightReport, Project } from "./project.ts";

const project = new Project();
const browser = process.env.TESTED_BROWSER ?? "chromium";

beforeAll(async () => {
  await project.installApp();
  mkdirSync(project.path("public"));
  project.write("public/reporter.js", REPORTER);
});
afterAll(() => project.remove());

/** What the page at `url` leaves in `outcome`. */
function outcomeAt(url) {
  const test = new AbortController();
  onTestFinished(() => test.abort());
  return pageOutcome(browser, url, test.signal);
}

async function outcomeOf(folder, headers) {
  const server = await serveFiles([project.path(folder), project.path("public")], headers);
  onTestFinished(server.close);
  return outcomeAt(server.url);
}

const html = (script, head = "") =>
  `<!doctype html>${head}<script src="/reporter.js"></script><script type="module" src="/${script}"></script>`;

/** Bundles with esbuild into `folder`, beside a page that loads the first entry. */
async function bundlePage(folder, entries, options = {}) {
  const [entryPoints, outdir] = [entries.map((name) => project.path(name)), project.path(folder)];
  const { warnings } = await build({ entryPoints, outdir, bundle: true, minify: true, format: "esm", ...options });
  expect(warnings).toEqual([]);
  project.write(`${folder}/index.html`, html(entries[0]));
  return folder;
}

describe.each([
  ["a page", "page.js"],
  ["a Web Worker", "page-with-worker.js"],
])("in %s", (_, entry) => {
  const viteConfig = () => {
    project.write("index.html", html(entry));
    return { root: project.folder, configFile: false, logLevel: "error", cacheDir: project.path(`.vite-${entry}`) };
  };

  it("runs under Vite's development server", async () => {
    // Vite does not look inside workers for what to prebundle, and would reload the page on finding it.
    const optimizeDeps = { entries: ["job.js"] };
    const server = await vite.createServer({ ...viteConfig(), optimizeDeps, server: { host: "127.0.0.1", port: 0 } });
    onTestFinished(() => server.close());
    await server.listen();
    expectRightReport(await outcomeAt(server.resolvedUrls.local[0]));
  });

  it("runs as built by Vite", async () => {
    await vite.build({ ...viteConfig(), build: { outDir: "vite" } });
    expectRightReport(await outcomeOf("vite"));
  });

  it("runs as built by webpack", async () => {
    const output = { path: project.path("webpack"), publicPath: "/" };
    const config = { mode: "production", context: project.folder, entry: `./${entry}`, output, performance: false };
    const { errors, warnings } = (await promisify(requireTool("webpack"))(config)).toJson();
    expect([...errors, ...warnings]).toEqual([]);
    project.write("webpack/index.html", html("main.js"));
    expectRightReport(await outcomeOf("webpack"));
  });

  it("runs as built by esbuild", async () => {
    expectRightReport(await outcomeOf(await bundlePage("esbuild", [entry, "worker.js"])));
  });
});

it("runs with no bundler, from an import map", async () => {
  const imports = {};
  for (const name of ["zigjson", "@cfworker/json-schema", "@bufbuild/protobuf"]) {
    const { exports } = JSON.parse(readFileSync(project.path(`node_modules/${name}/package.json`), "utf8"));
    for (const [subpath, { import: target }] of Object.entries(exports)) {
      if (target) imports[name + subpath.slice(1)] = `/node_modules/${name}/${target.default ?? target}`;
    }
  }
  project.write("index.html", html("page.js", `<script type="importmap">${JSON.stringify({ imports })}</script>`));
  expectRightReport(await outcomeOf("."));
});

describe("under a Content Security Policy", () => {
  /** The job's report or error, and the directives that were violated meanwhile. */
  async function underPolicy(sources, setUp = "") {
    const script = `import * as zigjson from "zigjson"; import { report } from "./job.js";
      const violations = [];
      addEventListener("securitypolicyviolation", (event) => violations.push(event.blockedURI));
      globalThis.outcome = (async () => { ${setUp}; return report(); })().catch(String).then(async (result) => {
        // Violations are reported in order, so once this one is in, all before it are.
        const last = new Promise((resolve) => addEventListener("securitypolicyviolation", (event) => event.blockedURI.endsWith("/last") && resolve()));
        new Image().src = "/last";
        await last;
        return { result, violations: violations.slice(0, -1) };
      });`;
    const folder = await bundlePage("policy", [project.write("policy.js", script)]);
    return outcomeOf(folder, { "content-security-policy": `default-src 'none'; script-src 'self' ${sources}` });
  }

  it("works with only 'wasm-unsafe-eval', after one probe", async () => {
    const { result, violations } = await underPolicy("'wasm-unsafe-eval'");
    expectRightReport(result);
    expect(violations).toEqual(["eval"]);
  });

  it("raises no violation with codegen off", async () => {
    const { result, violations } = await underPolicy("'wasm-unsafe-eval'", "zigjson.configure({ codegen: false })");
    expectRightReport(result);
    expect(violations).toEqual([]);
  });

  it.each(["", "await zigjson.init()"])("says what to add where WebAssembly is forbidden (%s)", async (setUp) => {
    const { result } = await underPolicy("", setUp);
    expect(result).toMatch(/compiling WebAssembly is forbidden here\. Add 'wasm-unsafe-eval'/);
  });
});

it("starts from zigjson/zigjson.wasm, fetched by its URL", async () => {
  const script = `import { init } from "zigjson"; import url from "zigjson/zigjson.wasm"; import { report } from "./job.js";
    globalThis.outcome = init(url).then(report);`;
  const folder = await bundlePage("fetched", [project.write("fetched.js", script)], { loader: { ".wasm": "file" } });
  expectRightReport(await outcomeOf(folder));
});
