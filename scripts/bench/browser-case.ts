// Runs one case in this page.

import { MISSING_DATA } from "./scenario.ts";
import { type Row, runCase } from "./timing.ts";

async function readData(path: string): Promise<Uint8Array> {
  const response = await fetch(`/${path}`);
  if (!response.ok) throw new Error(MISSING_DATA + path);
  return new Uint8Array(await response.arrayBuffer());
}

export async function run(scenarioUrl: string, name: string): Promise<Row> {
  if (!crossOriginIsolated) throw new Error("The page is not isolated, so its timer is coarse");
  return runCase((await import(scenarioUrl)).default, name, { readData });
}
