// The benchmark: `npm run bench -- [scenario...] [--case name] [--runtime name] [--node path] [--runs count]`.
// With no scenario it runs the races, and with --all the probes too. docs/benchmarks.md gives the method.

import { readdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { BROWSERS } from "../runtimes/browsers.ts";
import { installTools, toolPath } from "../runtimes/tools.ts";
import { chart } from "./chart.ts";
import { dataFolders, installPackages } from "./data.ts";
import { medianRun, ratioTable, rowTable } from "./report.ts";
import { browserRuntime, compileForNode, type Runtime, serverRuntime } from "./runtimes.ts";
import type { Scenario } from "./scenario.ts";
import type { Row } from "./timing.ts";

const SCENARIOS = "scripts/bench/scenarios";
const RUNTIMES = ["node", "newest-node", "bun", ...BROWSERS];

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    case: { type: "string", multiple: true },
    runtime: { type: "string", default: "node" },
    node: { type: "string", default: process.execPath },
    runs: { type: "string", default: "1" },
    all: { type: "boolean", default: false },
    chart: { type: "string" },
    data: { type: "string", default: "../shared/data" },
  },
});

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

async function chosenRuntime(): Promise<Runtime> {
  const folders = dataFolders(options.data);
  const browser = BROWSERS.find((name) => name === options.runtime);
  if (browser !== undefined) return browserRuntime(browser, folders);
  if (options.runtime === "node") return serverRuntime("Node", options.node, folders);
  installTools();
  if (options.runtime === "bun") return serverRuntime("Bun", toolPath("bun"), folders);
  return serverRuntime("Node", toolPath("node"), folders);
}

const known = readdirSync(SCENARIOS).map((file) => file.replace(/\.ts$/, ""));
const unknown = positionals.find((name) => !known.includes(name));
if (unknown !== undefined) refuse(`There is no scenario ${unknown}. There are: ${known.join(", ")}`);
if (!RUNTIMES.includes(options.runtime)) refuse(`The runtime must be one of ${RUNTIMES.join(", ")}`);

const runCount = Number(options.runs);
if (!Number.isInteger(runCount) || runCount < 1) refuse("The count of runs must be a whole number from 1");

const runtime = await chosenRuntime();
console.log(`${runtime.version}, ${cpus()[0].model}`);
for (const name of positionals.length > 0 ? positionals : known) {
  const entry = `${SCENARIOS}/${name}.ts`;
  const scenario: Scenario = (await import(pathToFileURL(await compileForNode(entry, name)).href)).default;
  if ("measure" in scenario && positionals.length === 0 && !options.all) continue;
  console.log(`\n## ${name}: ${scenario.title}\n`);
  const runCase = await runtime.load(entry, name);
  if (runCase === undefined) {
    console.log("Skipped: this scenario needs Node.");
    continue;
  }
  if (scenario.needsPackages) installPackages();
  const runs = Array.from({ length: runCount }, () => new Map<string, Row>());
  for (const rows of runs) {
    for (const each of scenario.cases.filter((one) => options.case?.includes(one) ?? true)) {
      const row = await runCase(each);
      if (!("leftOut" in row)) rows.set(each, row);
      else console.log(`Left out ${each}. ${row.leftOut} in ${options.data}; --data names another folder.`);
    }
    if (rows.size > 0) console.log(`${rowTable("ratios" in scenario ? "MB/s" : "", rows)}\n`);
  }
  if (runs[0].size === 0 || !("ratios" in scenario)) continue;
  console.log(ratioTable(scenario, runs, options.runtime !== "node"));
  if (name === "service" && options.chart !== undefined) {
    writeFileSync(options.chart, chart(medianRun(scenario.ratios[0], runs), runtime.version));
  }
}
