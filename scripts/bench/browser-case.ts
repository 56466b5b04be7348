// Runs the case that the query of this page names.

import { MISSING_DATA } from "./scenario.ts";
import { type Row, runCase } from "./timing.ts";

async function readData(path: string): Promise<Uint8Array> {
  const response = await fetch(`/${path.split("/").map(encodeURIComponent).join("/")}`);
  if (!response.ok) throw new Error(MISSING_DATA + path);
  return new Uint8Array(await response.arrayBuffer());
}

async function run({ scenario, case: name }: Record<string, string>): Promise<Row> {
  if (!crossOriginIsolated) throw new Error("The page is not isolated, so its timer is coarse");
  return runCase((await import(scenario)).default, name, { readData });
}

Object.assign(globalThis, { outcome: run(Object.fromEntries(new URLSearchParams(location.search))) });
