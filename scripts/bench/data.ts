// Where the benchmark's inputs come from: the public test data, if it is there, and packages from npm.

import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installLocked } from "../runtimes/tools.ts";
import { CONFIGURATION_INDEX, CONFIGURATION_SAMPLES, STORE_INDEX, STORE_SCHEMAS } from "./workloads.ts";

const PACKAGES = "scripts/bench/packages";
const INDEXES = "zig-out/bench/indexes";

export function installPackages(): void {
  installLocked(PACKAGES);
}

/** The folders in which `readData` looks. A page cannot list a folder, so one of them holds the lists. */
export function dataFolders(publicData: string): string[] {
  const folders = [publicData, "node_modules", `${PACKAGES}/node_modules`];
  const samples = join(publicData, CONFIGURATION_SAMPLES);
  if (!existsSync(samples)) return folders;
  const kinds = readdirSync(samples).map((kind) => readdirSync(join(samples, kind)).map((file) => `${kind}/${file}`));
  mkdirSync(INDEXES, { recursive: true });
  writeFileSync(join(INDEXES, CONFIGURATION_INDEX), JSON.stringify(kinds));
  writeFileSync(join(INDEXES, STORE_INDEX), JSON.stringify(readdirSync(join(publicData, STORE_SCHEMAS))));
  return [...folders, INDEXES];
}
