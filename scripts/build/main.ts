// Builds up to a stage: `core` (the module and ts/base/generated), `bundle` (dist's JavaScript) or `package` (all of dist).

import { buildCore } from "./core.ts";
import { whenStale } from "./stamps.ts";
import { announceZig, identityOf } from "./zig.ts";

const STAGES = ["core", "bundle", "package"];
const stage = STAGES.indexOf(process.argv[2] ?? "package");
if (stage < 0) throw new Error(`The stage must be one of ${STAGES.join(", ")}`);

const SOURCES = ["ts", "scripts/build", "package.json"];

const zig = announceZig();
await whenStale(
  "ts/base/generated/wasm.ts",
  ["zig", "build.zig", "scripts/build/core.ts", "scripts/build/embed.ts", "scripts/build/module-parts.ts"],
  () => buildCore(zig),
  identityOf(zig),
);
await whenStale(
  "ts/base/generated/string-bridge.ts",
  ["ts/base/core/string-bridge.wat", "scripts/build/string-bridge.ts"],
  async () => (await import("./string-bridge.ts")).buildStringBridge(),
);
if (stage >= 1) await whenStale("dist/index.js", SOURCES, async () => (await import("./bundle.ts")).bundleCode());
if (stage >= 1) await whenStale("dist/cli.js", SOURCES, async () => (await import("./command.ts")).bundleCommand());
if (stage >= 2) await whenStale("dist/index.d.ts", SOURCES, async () => (await import("./bundle.ts")).bundleTypes());
if (stage >= 2) await whenStale("dist/edge/index.js", SOURCES, async () => (await import("./bundle.ts")).bundleEdge());
