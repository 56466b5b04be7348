import type { Race } from "../scenario.ts";
import { typedAndUntypedTraffic, webhooks } from "../workloads.ts";

export default {
  title: "distinct webhook messages of many types, shuffled",
  cases: ["webhooks"],
  ratios: [
    { subject: "typed", reference: "JSON.parse", target: 1.8, targetElsewhere: 1.4 },
    { subject: "t.any", reference: "JSON.parse", target: 1.9 },
  ],
  prepare: async (_, host) => typedAndUntypedTraffic(await webhooks(host)),
} satisfies Race;
