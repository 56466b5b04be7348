// The entry that needs Node.

import { writeFileSync } from "node:fs";
import { t } from "zigjson";
import { mapLines, parseFile } from "zigjson/node";

export async function report() {
  const name = `data-${process.pid}`;
  writeFileSync(`${name}.json`, '["é", 9007199254740993]');
  writeFileSync(`${name}.ndjson`, "1\n2\n9007199254740993\n");
  const sums = await mapLines(`${name}.ndjson`, `${process.cwd()}/sum.js`, { threads: 2 });
  const pair = parseFile(t.tuple([t.string, t.u64]), `${name}.json`);
  return [...pair, sums.reduce((a, b) => a + b)].join(" ");
}
