import type { Race } from "../scenario.ts";
import { CHECKED, serviceRace, UNCHECKED } from "../service/race.ts";

export default {
  title: "a service's short messages with rules, from bytes, which the others decode first",
  cases: ["service"],
  needsPackages: true,
  ratios: [
    { subject: "zigjson", reference: CHECKED, target: 1.8, targetElsewhere: 1.6 },
    { subject: "zigjson", reference: UNCHECKED, target: 1.3 },
  ],
  prepare: async () => serviceRace("bytes"),
} satisfies Race;
