import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterEach, beforeEach } from "vitest";

const root = new URL("../../../", import.meta.url);
export const manifest = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
const COMMAND = fileURLToPath(new URL(manifest.bin.zigjson, root));

/** Makes the command believe that both of its outputs are terminals. */
const AS_TERMINAL = ["--import", "data:text/javascript,process.stdout.isTTY=process.stderr.isTTY=true"];

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "zigjson-command-"));
});
afterEach(() => rmSync(folder, { recursive: true }));

export const pathOf = (name) => join(folder, name);
export const read = (name) => readFileSync(pathOf(name));
export const listFiles = () => readdirSync(folder).sort();

export function given(files) {
  for (const [name, contents] of Object.entries(files)) writeFileSync(pathOf(name), contents);
}

function launch(args, { terminal = false, env = {}, heapMb = 2048 } = {}) {
  const nodeArgs = [`--max-old-space-size=${heapMb}`, ...(terminal ? AS_TERMINAL : []), COMMAND, ...args];
  return [process.execPath, nodeArgs, { cwd: folder, env: { TERM: "xterm", TMPDIR: folder, ...env } }];
}

/** Runs the built command in a folder of this test's own. */
export function zigjson(args, { input = "", ...options } = {}) {
  const [program, nodeArgs, spawnOptions] = launch(args, options);
  const { status, stdout, stderr } = spawnSync(program, nodeArgs, { ...spawnOptions, input, maxBuffer: 1 << 30 });
  return { code: status, out: stdout.toString(), err: stderr.toString() };
}

/** Runs it in a shell, as `"$@"` within `script`. */
export function inShell(script, args) {
  const [program, nodeArgs, options] = launch(args);
  const { status, stderr } = spawnSync("/bin/sh", ["-c", script, "sh", program, ...nodeArgs], options);
  return { code: status, err: stderr.toString() };
}

/** Starts it, for tests that talk to it. `ended` gives its code, signal and standard error. */
export function start(args, options?) {
  const child = spawn(...launch(args, options));
  child.stdin.on("error", () => {});
  let err = "";
  child.stderr.on("data", (chunk) => {
    err += chunk;
  });
  const ended = new Promise((resolve) => child.on("close", (code, signal) => resolve({ code, signal, err })));
  return { child, ended, errSoFar: () => err };
}

export const success = (out) => ({ code: 0, out, err: "" });
