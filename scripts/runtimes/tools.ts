// Other runtimes and packaging checkers. They are large, so they have a manifest of their own, installed on demand.

import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { condaPath, installFromConda } from "./conda.ts";

const TOOLS = "test/slow/tools";
const folder = fileURLToPath(new URL(`../../${TOOLS}/`, import.meta.url));

export const requireTool: NodeJS.Require = createRequire(folder);

/** Installs what the lock file in `folder` lists, unless that has been done. */
export function installLocked(folder: string): void {
  const lock = join(folder, "package-lock.json");
  const installed = join(folder, "node_modules/.installed-lock.json");
  if (existsSync(installed) && readFileSync(installed).equals(readFileSync(lock))) return;
  const args = ["ci", "--prefix", folder, "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  execFileSync("npm", args, { stdio: ["ignore", 2, 2] });
  copyFileSync(lock, installed);
}

export function installTools(): void {
  installLocked(folder);
  if (!process.env.NEWEST_NODE) installFromConda("node");
}

const { platform, arch } = process;
const isArm = arch === "arm64";

/** Binaries are taken from their platform packages, so that no install script has to run. */
const EXECUTABLES = {
  bun: `@oven/bun-${platform}-${isArm ? "aarch64" : arch}/bin/bun`,
  deno: `@deno/${platform}-${arch}${platform === "linux" ? "-glibc" : ""}/deno`,
  workerd: `@cloudflare/workerd-${platform}-${isArm ? arch : "64"}/bin/workerd`,
  pnpm: `@pnpm/exe.${platform}-${arch}/pnpm`,
  yarn: "@yarnpkg/cli-dist/bin/yarn.js",
  yarnClassic: "yarn/bin/yarn.js",
  jest: ".bin/jest",
  publint: ".bin/publint",
  attw: ".bin/attw",
};

function newestNode(): string {
  const named = process.env.NEWEST_NODE;
  const path = named ? resolve(named) : condaPath("node");
  if (existsSync(path)) return path;
  throw new Error(
    named ? `NEWEST_NODE names ${named}, which is not a file` : `There is no ${path}. npm run test:slow installs it`,
  );
}

export function toolPath(name: keyof typeof EXECUTABLES | "node"): string {
  if (name === "node") return newestNode();
  const path = join(folder, "node_modules", EXECUTABLES[name]);
  if (!existsSync(path))
    throw new Error(`${TOOLS} has no ${name} for ${platform} on ${arch}. npm run test:slow installs it`);
  return path;
}
