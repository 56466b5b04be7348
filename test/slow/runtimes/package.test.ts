import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { bundled, SMALL_STRUCT } from "../../../scripts/runtimes/bundlers.ts";
import { toolPath } from "../../../scripts/runtimes/tools.ts";
import { manifest, Project, ROOT } from "./project.ts";

const project = new Project();
let tarball: string;

beforeAll(async () => {
  tarball = await project.pack();
  await project.install(tarball);
});
afterAll(() => project.remove());

async function expectToParse(app) {
  const job = `console.log(parse(t.struct({ id: t.u64 }), '{"_id":9007199254740993}', { fieldAliases: { id: "_id" } }));`;
  const scripts = [
    app.write("main.js", `import { parse, t } from "zigjson"; ${job}`),
    app.write("main.cjs", `const { parse, t } = require("zigjson"); ${job}`),
  ];
  for (const script of scripts) {
    expect(await app.run(process.execPath, script)).toEqual({ stdout: "{ id: 9007199254740993n }", stderr: "" });
  }
}

describe("the tarball", () => {
  it("parses under import and require", () => expectToParse(project));

  it.each([
    [
      "mjs",
      'import { createRequire } from "node:module"; import * as z from "zigjson"; const { cache } = createRequire(import.meta.url);',
    ],
    ["cjs", 'const z = require("zigjson"); const { cache } = require;'],
  ])("loads what explains a fault only at the first fault, from .%s", async (extension, head) => {
    const job = `const isLoaded = () => Object.keys(cache).some((path) => path.includes("rest-"));
      const Post = z.t.struct({ by: z.t.email, at: z.t.date, tags: z.t.record(z.t.union([z.t.u64, z.t.any])) });
      z.parseFromSlice(Post, '{"by":"a@b.c","at":"2001-02-03","tags":{"a":1,"b":[]}}');
      console.log(isLoaded(), z.safeParse(Post, "{").error.code, isLoaded());`;
    const { stdout } = await project.run(process.execPath, project.write(`late.${extension}`, head + job));
    expect(stdout).toBe("false UnexpectedEndOfInput true");
  });

  it.each(["esm", "cjs"])("works as one %s file from a bundler that ignores the `module` condition", async (format) => {
    const contents = 'import { safeParse, t } from "zigjson"; console.log(safeParse(t.u8, "{").error.code);';
    const outfile = project.path(`moved/app.${format === "esm" ? "mjs" : "cjs"}`);
    const stdin = { contents, resolveDir: project.folder };
    await build({ stdin, bundle: true, platform: "node", conditions: ["custom"], format, outfile });
    expect((await project.run(process.execPath, outfile)).stdout).toBe("UnexpectedEndOfInput");
  });

  it("maps a stack trace to the sources", async () => {
    const job =
      'import { parse, t } from "zigjson"; try { parse(t.u8, "{"); } catch ({ stack }) { console.log(stack); }';
    const { stdout } = await project.run(process.execPath, "--enable-source-maps", project.write("mapped.js", job));
    expect(stdout).toMatch(/ts\/read\/explain\/explain\.ts:\d+.*ts\/read\/calls\.ts:\d+/s);
  });

  it("installs the command", async () => {
    const args = ["query", "$.id", project.write("post.json", '{"id":9007199254740993}')];
    expect((await project.run(project.path("node_modules/.bin/zigjson"), ...args)).stdout).toBe("9007199254740993");
  });

  it("brings one dependency, and no install script", () => {
    const { "": _app, ...installed } = JSON.parse(readFileSync(project.path("package-lock.json"), "utf8")).packages;
    expect(Object.keys(installed)).toEqual(["node_modules/@cfworker/json-schema", "node_modules/zigjson"]);
    expect(Object.values(installed).filter((each) => each.hasInstallScript)).toEqual([]);
  });

  it("holds only the build, the licence and the README", () => {
    const names = readdirSync(project.path("node_modules/zigjson")).filter((name) => name !== "README.md");
    expect(names).toEqual(["LICENSE", "dist", "package.json"]);
  });

  it("has every file that package.json names", () => {
    const named = JSON.stringify({ ...manifest, scripts: {} }).match(/dist\/[^"]+/g);
    expect(named.filter((path) => !existsSync(project.path(`node_modules/zigjson/${path}`)))).toEqual([]);
  });

  it("satisfies publint", () => project.run(toolPath("publint"), "run", tarball, "--strict"));

  it("satisfies arethetypeswrong", () =>
    project.run(toolPath("attw"), tarball, "--no-definitely-typed", "--exclude-entrypoints", "zigjson.wasm"));

  it.each(["mts", "cts"])("type-checks in a .%s file that emits declarations", async (extension) => {
    const source = `import { type Infer, parse, t } from "zigjson"; import { parseLines } from "zigjson/stream";
      export const Post = t.struct({ id: t.u64, tags: t.optional(t.array(t.string)), at: t.typedArray(t.f32) });
      export const post: Infer<typeof Post> = parse(Post, "");
      export const posts = parseLines(Post, "");
      export const Id = t.meta(t.field(t.optional(t.brand(t.u64, "Id")), { name: "ID" }), { id: "Id" });
      export const Patch = t.partial(t.extend(Post, { by: t.check(t.email, { test: () => true }), Id }));
      // @ts-expect-error An id is a bigint.
      export const id: number = post.id;`;
    const flags = ["--strict", "--declaration", "--module", "node16", "--target", "es2022", "--outDir", "typed"];
    await project.run(join(ROOT, "node_modules/.bin/tsc"), ...flags, project.write(`post.${extension}`, source));
  });
});

// npm warns of `prepare` in a tarball, though it does not run it. So `prepack` builds for packing, and `postprepare` for a
// git URL, whose clone gets a plain `npm install`.
describe("installing the tarball runs no script and raises no warning", () => {
  const REGISTRY = execFileSync("npm", ["config", "get", "registry"], { encoding: "utf8" }).trim();
  const YARN_SETTINGS = { nodeLinker: "node-modules", npmRegistryServer: REGISTRY, enableTelemetry: false };

  it.each([
    ["npm", () => ["npm", "install", "--foreground-scripts", "--prefer-offline", "--no-audit", "--no-fund"]],
    ["pnpm", () => [toolPath("pnpm"), "add", "--store-dir", ".store"]],
    ["Yarn", () => [process.execPath, toolPath("yarn"), "add"]],
    [
      "Yarn 1",
      () => [process.execPath, toolPath("yarnClassic"), "add", "--registry", REGISTRY, "--cache-folder", ".store"],
    ],
    ["Bun", () => [toolPath("bun"), "add", "--cache-dir", ".store"]],
  ])("with %s", async (_, command) => {
    const app = new Project();
    onTestFinished(() => app.remove());
    app.write(
      ".yarnrc.yml",
      JSON.stringify({ ...YARN_SETTINGS, enableScripts: true, globalFolder: app.path(".store") }),
    );
    app.write(".yarnrc", "disable-self-update-check true");
    // The tarball has no scripts/, so a script that ran would also fail the install.
    const { stdout, stderr } = await app.run(...command(), `zigjson@file:${tarball}`);
    const output = `${stdout}\n${stderr}`;
    expect(output).not.toMatch(/script|blocked|untrusted|must be built/i);
    expect(output).not.toMatch(/warn.*zigjson/i);
    await expectToParse(app);
  });
});

describe("a minified app", () => {
  const appWith = (names, types) => `import { ${names}, t } from "zigjson"; globalThis.used = [${names}, ${types}];`;

  // esbuild keeps all of a namespace that is exported again, so it gets the whole of `t` in any case.
  it.each([
    ["decode", "Vite", SMALL_STRUCT, 17_500],
    ["parse", "Vite", SMALL_STRUCT, 71_500],
    ["decode", "esbuild", "t", 31_000],
    ["parse", "esbuild", "t", 99_000],
  ])("stays within its gzipped size for t and %s, by %s", async (name, bundler, types, most) => {
    const code = await bundled(bundler, appWith(name, types), project.folder);
    expect(code.includes("0061736d")).toBe(name === "parse");
    expect(gzipSync(code).length).toBeLessThanOrEqual(most);
  });

  // Each case reaches functions of the module that a plain struct does not, so its bundle must bring them.
  it.each([
    `parse(t.struct({ a: t.array(t.f32), b: t.record(t.any), c: t.enum(["x"]) }), '{"a":[1.1],"b":{"é":1e99},"c":"x"}')`,
    `safeParse(t.array(t.struct({ a: t.bigint })), '[{"a":""},{"b":1}]', { allErrors: true }).error.issues`,
    `safeParse(t.set(t.raw), "[1,]").error.message`,
    `parse(t.array(t.email), '["a@b.c", "b@b.c"]')`,
    `safeParse(t.check(t.any, { test: () => ({ message: "no", path: ["a"] }) }), '{"a":1}').error.column`,
    `parse(t.date, '"2001-02-03"')`,
    `parse(t.bytes, '"AQI="')`,
    `parse(t.tuple([t.int]), "[1]")`,
    `parse(t.map(t.int, t.int), '{"1":2}')`,
    `parse(t.record(t.int, { keys: t.enum(["a"]) }), '{"a":2}')`,
    `parse(t.union([t.int, t.string]), "1")`,
    `parse(t.taggedUnion({ a: t.int }), '{"a":1}')`,
    `parse(t.discriminated("k", { a: t.struct({}) }), '{"k":"a"}')`,
    `parse(t.fromTokens({ parse: (tokens) => tokens.next() }), "1")`,
    `parseFromSlice(t.value, "[1]").value.index(0).unpack(t.int)`,
    `extractAt(t.int, '{"a":1}', "a")`,
    `format("[1]", { whitespace: 1 })`,
    `[parse(t.int, "1"), stringify(t.array(t.string), Array(2000).fill("\\n".repeat(99))).length]`,
    `[parse(t.int, "1"), (await import("zigjson/stream")).parsePartial("[1,")]`,
    `[parse(t.int, "1"), parse((await import("zigjson/schema")).fromJsonSchema({ prefixItems: [{ minimum: 1 }] }), "[1]")]`,
  ])("gives what the whole package gives for %s", async (expression) => {
    const names = "extractAt, format, parse, parseFromSlice, safeParse, stringify, t";
    const source = `import { ${names} } from "zigjson"; (async () => console.log(${expression}))();`;
    const expected = await project.run(process.execPath, project.write("whole.mjs", source));
    const bundle = project.write("bundled.mjs", await bundled("Vite", source, project.folder));
    expect(await project.run(process.execPath, bundle)).toEqual(expected);
  });

  it.each(["Vite", "esbuild"])(
    "holds no module for decode and is, and runs without WebAssembly, by %s",
    async (bundler) => {
      const source = `import { decode, is, t } from "zigjson";
      const Post = t.struct({ at: t.date, by: t.union([t.email, t.u64]), tags: t.set(t.string) });
      const post = decode(Post, { at: "2001-02-03", by: "7", tags: "a" }, { coerce: true });
      console.log(post.by, is(Post, post), Post["~standard"].validate({}).issues.length);`;
      const code = await bundled(bundler, source, project.folder);
      expect(code).not.toContain("WebAssembly");
      const noModule = project.write("no-module.cjs", "delete globalThis.WebAssembly;");
      for (const script of [project.write("bundled.mjs", code), project.write("unbundled.mjs", source)]) {
        expect((await project.run(process.execPath, "--require", `./${noModule}`, script)).stdout).toBe("7n true 3");
      }
    },
  );

  it("leaves out lazy values and writing unless they are used", async () => {
    const telltales = ["Value <freed>", "emitNullOptionalFields"];
    const telltalesIn = async (names) => {
      const code = await bundled(
        "esbuild",
        `import { ${names} } from "zigjson"; globalThis.used = [${names}];`,
        project.folder,
      );
      return telltales.filter((telltale) => code.includes(telltale));
    };
    expect(await telltalesIn("parse, t")).toEqual([]);
    expect(await telltalesIn("Value, stringify")).toEqual(telltales);
  });
});

it("installs from a git URL, as the last commit has it, and parses under import and require", async () => {
  const app = new Project();
  onTestFinished(() => app.remove());
  const commit = (await app.run("git", "-C", ROOT, "rev-parse", "HEAD")).stdout;
  await app.install(`git+file://${ROOT.replace(/\/$/, "")}#${commit}`);
  await expectToParse(app);
});
