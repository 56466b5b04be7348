// Runs one case in this process, and prints its row as the last line: `node case.mjs SCENARIO_URL CASE DATA_FOLDER...`.

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { MISSING_DATA } from "./scenario.ts";
import { runCase } from "./timing.ts";

const [scenarioUrl, name, ...folders] = process.argv.slice(2);

async function readData(path: string): Promise<Uint8Array> {
  const found = folders.map((folder) => join(folder, path)).find(existsSync);
  if (found === undefined) throw new Error(MISSING_DATA + path);
  return readFile(found);
}

const { default: scenario } = await import(scenarioUrl);
console.log(`\n${JSON.stringify(await runCase(scenario, name, { readData }))}`);
