// Runs one case in this process, and prints its row as the last line: `node case.mjs SCENARIO_URL CASE DATA_FOLDER`.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { runCase } from "./timing.ts";

const [scenarioUrl, name, dataFolder] = process.argv.slice(2);
const { default: scenario } = await import(scenarioUrl);
const row = await runCase(scenario, name, { readData: (path) => readFile(join(dataFolder, path)) });
console.log(`\n${JSON.stringify(row)}`);
