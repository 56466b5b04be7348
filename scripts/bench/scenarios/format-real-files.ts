import { INDENTING_RATIOS, indenting } from "../indenting.ts";
import type { Race } from "../scenario.ts";
import { REAL_FILES, realFile } from "../workloads.ts";

export default {
  title: "indenting real files from npm by two spaces, from bytes",
  cases: Object.keys(REAL_FILES),
  needsPackages: true,
  ratios: INDENTING_RATIOS,
  prepare: async (name, host) => indenting(await realFile(host, name)),
} satisfies Race;
