// Compares the public interface of the built package with the reports in api/. `--update` rewrites them.

import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { reportsOf } from "./report.ts";

const KEPT = "api";
const BUILT = "zig-out/api";

const { update } = parseArgs({ options: { update: { type: "boolean" } } }).values;
const reports = reportsOf(process.cwd());

const folder = update ? KEPT : BUILT;
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const [name, report] of reports) writeFileSync(join(folder, name), report);

if (update) {
  console.error(`Wrote ${reports.size} reports to ${KEPT}/`);
} else {
  const { status, error } = spawnSync("git", ["--no-pager", "diff", "--no-index", "--exit-code", KEPT, BUILT], {
    stdio: "inherit",
  });
  if (error) throw error;
  console.error(
    status === 0
      ? `The ${reports.size} entries are as ${KEPT}/ has them`
      : `The public interface is not as ${KEPT}/ has it. If that is meant, run npm run api:update`,
  );
  process.exitCode = status ?? 1;
}
