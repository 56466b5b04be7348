import type { Race } from "../scenario.ts";
import { typedAndUntyped } from "../typed-and-untyped.ts";
import { REAL_FILES, realFile } from "../workloads.ts";

export default {
  title: "real files from npm",
  cases: Object.keys(REAL_FILES),
  needsPackages: true,
  ratios: [
    { subject: "typed", reference: "JSON.parse", target: 2, floor: 0.9 },
    { subject: "t.any", reference: "JSON.parse", target: 2, floor: 0.9 },
  ],
  prepare: async (name, host) => typedAndUntyped(await realFile(host, name)),
} satisfies Race;
