import type { Race } from "../scenario.ts";
import { configurations, typedAndUntypedTraffic } from "../workloads.ts";

export default {
  title: "small configuration files of many types, shuffled",
  cases: ["schemastore"],
  ratios: [
    { subject: "typed", reference: "JSON.parse", target: 1.5 },
    { subject: "t.any", reference: "JSON.parse", target: 1.5 },
  ],
  prepare: async (_, host) => typedAndUntypedTraffic(await configurations(host)),
} satisfies Race;
