// The benchmark: `npm run bench -- [scenario...] [--case name] [--node path]`. docs/benchmarks.md gives the method.

import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { ratioTable, rowTable } from "./report.ts";
import type { Scenario } from "./scenario.ts";
import type { Row } from "./timing.ts";

const SCENARIOS = "scripts/bench/scenarios";
const OUT = "zig-out/bench";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    case: { type: "string", multiple: true },
    node: { type: "string", default: process.execPath },
    data: { type: "string", default: "../shared/data" },
  },
});

/** Plain JavaScript that imports the built package, so that what is measured is what ships, on any Node. */
async function compile(entry: string, name: string): Promise<string> {
  const outfile = resolve(OUT, `${name}.mjs`);
  const external = ["zigjson", "zigjson/*"];
  await build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    external,
  });
  return outfile;
}

function runInNode(runner: string, scenarioUrl: string, name: string): Row {
  const args = ["--expose-gc", runner, scenarioUrl, name, options.data];
  const output = execFileSync(options.node, args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  return JSON.parse(output.trimEnd().split("\n").at(-1) as string);
}

const known = readdirSync(SCENARIOS).map((file) => file.replace(/\.ts$/, ""));
const unknown = positionals.find((name) => !known.includes(name));
if (unknown !== undefined || !existsSync(options.data)) {
  const noData = `The test data is not in ${options.data}: name its folder with --data`;
  console.error(unknown === undefined ? noData : `There is no scenario ${unknown}. There are: ${known.join(", ")}`);
  process.exit(2);
}

const runner = await compile("scripts/bench/node-case.ts", "case");
console.log(`Node ${execFileSync(options.node, ["--version"], { encoding: "utf8" }).trim()}, ${cpus()[0].model}`);
for (const name of positionals.length > 0 ? positionals : known) {
  const url = pathToFileURL(await compile(`${SCENARIOS}/${name}.ts`, name)).href;
  const scenario: Scenario = (await import(url)).default;
  const cases = scenario.cases.filter((each) => options.case?.includes(each) ?? true);
  const rows = new Map(cases.map((each) => [each, runInNode(runner, url, each)]));
  console.log(`\n## ${name}: ${scenario.title}\n`);
  console.log("ratios" in scenario ? `${rowTable("MB/s", rows)}\n\n${ratioTable(scenario, rows)}` : rowTable("", rows));
}
