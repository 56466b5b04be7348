// Programs from conda-forge. Each has a folder of its own, so that one can be installed without the other.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const PROGRAMS = {
  node: { spec: "nodejs=26", setting: "NEWEST_NODE" },
  zig: { spec: "zig=0.15.2", setting: "ZIG" },
};

export type Program = keyof typeof PROGRAMS;

const folderOf = (name: Program): string => fileURLToPath(new URL(`../../.conda/${name}`, import.meta.url));

export const condaPath = (name: Program): string => join(folderOf(name), "bin", name);

export function installFromConda(name: Program): void {
  const { spec, setting } = PROGRAMS[name];
  const folder = folderOf(name);
  const installed = join(folder, ".installed-spec");
  if (existsSync(installed) && readFileSync(installed, "utf8") === spec) return;
  rmSync(folder, { recursive: true, force: true });
  const args = [
    "create",
    "--yes",
    "--quiet",
    "--prefix",
    folder,
    "--override-channels",
    "--channel",
    "conda-forge",
    spec,
  ];
  const { status, error } = spawnSync("micromamba", args, { stdio: ["ignore", 2, 2] });
  if (error)
    throw new Error(`Installing ${spec} needs micromamba on the PATH. Or name your own in ${setting}`, {
      cause: error,
    });
  if (status !== 0) throw new Error(`micromamba could not install ${spec}`);
  writeFileSync(installed, spec);
}
