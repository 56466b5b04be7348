import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { ROOT } from "./runtimes/project.ts";

/** Runs the check on a copy of the built package, once `change` has had its way with it. */
function checkAfter(change: (folder: string) => void): { status: number | null; stdout: string } {
  const folder = mkdtempSync(join(tmpdir(), "zigjson-api-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ["package.json", "dist", "api"]) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  change(folder);
  return spawnSync(process.execPath, ["--import", "tsx", join(ROOT, "scripts/api/main.ts")], {
    cwd: folder,
    encoding: "utf8",
  });
}

function edit(file: string, change: (text: string) => string): void {
  writeFileSync(file, change(readFileSync(file, "utf8")));
}

it("shows a new name, a changed signature in t, and a new entry", () => {
  const { status, stdout } = checkAfter((folder) => {
    edit(join(folder, "dist/stream.d.ts"), (text) => `${text}export declare const added: number;\n`);
    edit(join(folder, "dist/index.d.ts"), (text) => text.replace("): Type<Set<T>,", "): Type<ReadonlySet<T>,"));
    writeFileSync(join(folder, "dist/extra.d.ts"), "export declare function extra(): void;\n");
    edit(join(folder, "package.json"), (text) =>
      text.replace('"exports": {', '$& "./extra": { "types": "./dist/extra.d.ts" },'),
    );
  });
  expect(status).toBe(1);
  expect(stdout).toContain("+export const added: number;");
  expect(stdout).toMatch(/^\+export function t\.set<.*\): Type<ReadonlySet<T>,/m);
  expect(stdout).toContain("+export function extra(): void;");
});

it("passes when only the names of chunks change", () => {
  const result = checkAfter((folder) => {
    const dist = join(folder, "dist");
    renameSync(join(dist, "chunks"), join(dist, "moved"));
    for (const name of readdirSync(dist).filter((each) => each.endsWith(".d.ts"))) {
      edit(join(dist, name), (text) => text.replaceAll("./chunks/", "./moved/"));
    }
  });
  expect(result).toMatchObject({ status: 0, stdout: "" });
});
