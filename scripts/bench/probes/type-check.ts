// Runs the compiler on one module, against the built package.

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

const FLAGS = ["--strict", "--skipLibCheck", "--module", "node16", "--target", "es2022", "--types", "node"];

/** Gives the seconds that it took. The package's declarations must have been built. */
export function typeCheck(path: string, source: string, ...flags: string[]): number {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, source);
  const start = performance.now();
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...FLAGS, ...flags, path], { encoding: "utf8" });
  return (performance.now() - start) / 1000;
}
