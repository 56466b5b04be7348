import type { Race } from "../scenario.ts";
import { CHECKED, serviceRace, UNCHECKED } from "../service/race.ts";

export default {
  title: "a service's short messages with rules, from strings",
  cases: ["service"],
  needsPackages: true,
  ratios: [
    { subject: "zigjson", reference: CHECKED, target: 1.4 },
    { subject: "zigjson", reference: UNCHECKED },
  ],
  prepare: async () => serviceRace("text"),
} satisfies Race;
