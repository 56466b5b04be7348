// Fresh projects that install the package as its users do.

import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import { expect } from "vitest";

export const ROOT = fileURLToPath(new URL("../../../", import.meta.url));
export const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

const NO_CALLS_HOME = { DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1", npm_config_update_notifier: "false" };

export class Project {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "zigjson-")));

  constructor() {
    this.write("package.json", '{ "name": "app", "private": true, "type": "module" }');
  }

  path(name) {
    return join(this.folder, name);
  }

  write(name, text) {
    writeFileSync(this.path(name), text);
    return name;
  }

  /** Resolves to all that the command printed, and rejects with it unless the command succeeds. */
  async run(command, ...args) {
    const env = { ...process.env, ...NO_CALLS_HOME, NO_COLOR: "1", DENO_DIR: this.path(".deno"), NODE_PATH: "" };
    const { stdout, stderr } = await promisify(execFile)(command, args, {
      cwd: this.folder,
      env,
      timeout: 300_000,
    }).catch((error) => Promise.reject(new Error(`${error.message}\n${error.stdout}`)));
    return { stdout: stdout.trim(), stderr: stderr.trim() };
  }

  async pack() {
    const { stdout } = await this.run("npm", "pack", ROOT, "--silent");
    return this.path(stdout.split("\n").at(-1));
  }

  install(...specs) {
    return this.run("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...specs);
  }

  /** Installs the tarball and the optional peer, and copies in app/, with a CommonJS copy of each job. */
  async installApp() {
    const peer = "@bufbuild/protobuf";
    await this.install(await this.pack(), `${peer}@${manifest.devDependencies[peer]}`);
    cpSync(new URL("app", import.meta.url), this.folder, { recursive: true });
    for (const name of ["job", "files"]) {
      this.write(`${name}.cjs`, transformSync(readFileSync(this.path(`${name}.js`)), { format: "cjs" }).code);
    }
  }

  remove() {
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** Judges what app/job.js reports. */
export function expectRightReport(report) {
  expect(report).toMatch(/^\{/);
  expect(JSON.parse(report)).toEqual({
    posts: Array(3).fill(["18446744073709551615", "é€😀", "a/b", "-9007199254740993"]),
    changedTexts: [],
    large: 300_000,
    manyObjects: true,
    refusal: [true, "Overflow", ["rows", 1], 2, 5],
    compat: '{"id":9007199254740993}',
    jsonpath: ["€"],
    stream: ["1", "9007199254740993"],
    http: expect.stringMatching(/^(9007199254740993|no web streams)$/),
    schema: ["a"],
    proto: 750_000_000,
  });
}
