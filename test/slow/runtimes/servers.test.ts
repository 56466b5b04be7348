import { copyFileSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { requireTool, toolPath } from "../../../scripts/runtimes/tools.ts";
import { expectRightReport, Project } from "./project.ts";

/** CI runs these tests under the newest Node, and names the machine's own here. */
const oldestNode = process.env.OLDEST_NODE || process.execPath;

const project = new Project();
beforeAll(() => project.installApp());
afterAll(() => project.remove());

/** A script that prints the report of a job of app/. */
function starter(job, how) {
  return how === "import"
    ? project.write(`start-${job}.js`, `import { report } from "./${job}.js"; console.log(await report());`)
    : project.write(`start-${job}.cjs`, `require("./${job}.cjs").report().then(console.log);`);
}

describe.each([
  ["the oldest Node", oldestNode, [], []],
  ["the newest Node", toolPath("node"), [], []],
  ["Bun", toolPath("bun"), ["--no-install"], []],
  ["Deno", toolPath("deno"), ["run", "--cached-only", "--allow-read=."], ["--allow-write=.", "--allow-sys=cpus"]],
])("%s", (_, executable, args, argsForFiles) => {
  it.each(["import", "require"])("runs the job by %s, and warns of nothing", async (how) => {
    const { stdout, stderr } = await project.run(executable, ...args, starter("job", how));
    expectRightReport(stdout);
    expect(stderr).toBe("");
  });

  it.each(["import", "require"])("reads files by %s", async (how) => {
    const { stdout } = await project.run(executable, ...args, ...argsForFiles, starter("files", how));
    expect(stdout).toBe("é 9007199254740993 9007199254740996");
  });
});

describe("Node", () => {
  const node = (...args) => project.run(process.execPath, ...args);

  it("runs without code generation", async () => {
    expectRightReport((await node("--disallow-code-generation-from-strings", starter("job", "import"))).stdout);
  });

  it.each([
    ["neither Buffer nor string builtins, as in an older browser", oldestNode],
    ["no Buffer", toolPath("node")],
  ])("runs with %s", async (_, executable) => {
    // Node's own Response cannot work without Buffer.
    const script = `delete globalThis.Buffer; delete globalThis.Response; console.log(await (await import("./job.js")).report());`;
    expectRightReport((await project.run(executable, project.write("no-buffer.js", script))).stdout);
  });

  it.each(["esm", "cjs"])("runs bundled and minified as %s", async (format) => {
    const outfile = project.path(`out/server.${format === "esm" ? "mjs" : "cjs"}`);
    const stdin = {
      contents: 'import { report } from "./job.js"; report().then(console.log);',
      resolveDir: project.folder,
    };
    await build({ stdin, outfile, format, bundle: true, minify: true, platform: "node" });
    expectRightReport((await node(outfile)).stdout);
  });

  it("says so when WebAssembly is turned off", async () => {
    await expect(node("--jitless", starter("job", "import"))).rejects.toThrow(/has no WebAssembly\. Turn it on/);
  });

  it.runIf(process.arch === "x64")("says so when the processor has no SIMD", async () => {
    await expect(node("--no-enable-sse4-1", starter("job", "import"))).rejects.toThrow(
      /has no WebAssembly SIMD\. It needs/,
    );
  });

  it("shares types and errors between the two builds", async () => {
    const script = `import { createRequire } from "node:module"; import * as esm from "zigjson";
      const cjs = createRequire(import.meta.url)("zigjson");
      const Row = cjs.t.struct({ id: esm.t.u64 });
      console.log(esm.parse !== cjs.parse, esm.parse(Row, '{"id":1}'), cjs.safeParse(Row, "[").error instanceof esm.JsonError);`;
    expect((await node(project.write("both.js", script))).stdout).toBe("true { id: 1n } true");
  });
});

it.each(["node", "jest-environment-jsdom"])("runs under Jest in %s, with no configuration", async (environment) => {
  const save = 'require("node:fs").writeFileSync("jest.json", await require("./job.cjs").report())';
  // protobuf-es needs the two classes to load. zigjson must do without, so they are taken away again.
  const peer = `const before = { TextEncoder: globalThis.TextEncoder, TextDecoder: globalThis.TextDecoder };
    Object.assign(globalThis, { TextEncoder: require("node:util").TextEncoder, TextDecoder: require("node:util").TextDecoder });
    require("@bufbuild/protobuf/wkt");
    Object.assign(globalThis, before);`;
  project.write("job.test.cjs", `${peer} test("the job", async () => ${save}, 100_000);`);
  project.write("jest.json", "");
  const env = environment === "node" ? environment : requireTool.resolve(environment);
  await project.run(toolPath("jest"), `--env=${env}`, "--no-watchman", `--cacheDirectory=${project.path(".jest")}`);
  expectRightReport(readFileSync(project.path("jest.json"), "utf8"));
});

it("reads a Blob of jsdom", async () => {
  const body = `const lines = require("zigjson/stream").parseLines(require("zigjson").t.string, new Blob(['"é"\\n', '"b"']));
    const all = [];
    for await (const line of lines) all.push(line);
    expect(all).toEqual(["é", "b"]);`;
  project.write("blob.test.cjs", `test("a Blob", async () => { ${body} });`);
  const env = `--env=${requireTool.resolve("jest-environment-jsdom")}`;
  await project.run(toolPath("jest"), env, "--no-watchman", `--cacheDirectory=${project.path(".jest")}`, "blob.test");
  rmSync(project.path("blob.test.cjs"));
});

describe("workerd", () => {
  /** Bundles as wrangler does: by export conditions, and with the `.wasm` as a module beside the script. */
  async function bundle(condition, wasmImport) {
    const imports = [];
    const wasm = {
      name: "wasm",
      setup: (plugin) =>
        plugin.onResolve({ filter: /\.wasm(\?module)?$/ }, ({ path, resolveDir }) => {
          imports.push(path);
          copyFileSync(`${resolveDir}/${path.replace("?module", "")}`, project.path("edge/core.wasm"));
          return { path: "./core.wasm", external: true };
        }),
    };
    mkdirSync(project.path("edge"), { recursive: true });
    const [entry, outfile] = [project.path("edge.js"), project.path("edge/main.js")];
    const conditions = [condition, "worker", "browser"];
    await build({ entryPoints: [entry], outfile, conditions, bundle: true, format: "esm", plugins: [wasm] });
    expect(imports).toEqual([wasmImport]);
  }

  it.each([
    ["workerd", "../zigjson.wasm", "2024-01-01", ""],
    ["workerd", "../zigjson.wasm", "2026-01-01", '"nodejs_compat"'],
    ["edge-light", "../zigjson.wasm?module", "2026-01-01", ""],
  ])("runs the %s export (%s) as of %s %s", async (condition, wasmImport, date, flags) => {
    await bundle(condition, wasmImport);
    const config = `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "main", worker = (
        modules = [(name = "main.js", esModule = embed "main.js"), (name = "core.wasm", wasm = embed "core.wasm")],
        compatibilityDate = "${date}", compatibilityFlags = [${flags}]))]);`;
    const { stdout } = await project.run(toolPath("workerd"), "test", project.write("edge/config.capnp", config));
    expectRightReport(stdout);
  });
});
