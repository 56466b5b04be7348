import { chmodSync, readFileSync } from "node:fs";
import { build } from "esbuild";

const COMMAND_PATH = "dist/cli.js";
const BUNDLED = ["commander", "picocolors", "yaml"];

/** Their licences ask that the notice goes wherever the code does. */
function notice(name: string): string {
  return `/*! ${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8").trim()}\n*/`;
}

/** The libraries are CommonJS, and load Node's modules with `require`. */
const REQUIRE = 'import { createRequire } from "node:module";\nconst require = createRequire(import.meta.url);';

/** One file with the command and its libraries. It imports zigjson by name, which Node resolves to this package. */
export async function bundleCommand(): Promise<void> {
  await build({
    entryPoints: ["ts/hosts/cli/main.ts"],
    outfile: COMMAND_PATH,
    bundle: true,
    platform: "node",
    target: "node20",
    format: "esm",
    external: ["zigjson", "zigjson/*"],
    // node_modules may be a link, whose target must not show in the bundle's comments.
    preserveSymlinks: true,
    banner: { js: `#!/usr/bin/env node\n${REQUIRE}` },
    footer: { js: BUNDLED.map(notice).join("\n") },
  });
  chmodSync(COMMAND_PATH, 0o755);
}
