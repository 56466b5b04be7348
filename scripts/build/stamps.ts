import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const STAMPS = "zig-out/stamps";

function filesOf(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesOf(join(path, name)));
}

/** Runs `make` unless `output` exists and was made from `inputs` as they are now, by the same `tool`. */
export async function whenStale(
  output: string,
  inputs: readonly string[],
  make: () => Promise<void>,
  tool = "",
): Promise<void> {
  const hash = createHash("sha256").update(`${tool}\0`);
  for (const file of inputs.flatMap(filesOf)) hash.update(`${file}\0`).update(readFileSync(file));
  const digest = hash.digest("hex");
  const stamp = join(STAMPS, output.replaceAll("/", "-"));
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  console.error(`Building ${output}`);
  rmSync(stamp, { force: true });
  await make();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, digest);
}
