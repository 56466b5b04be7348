import { configure } from "zigjson";
import type { Race } from "../scenario.ts";
import { typedAndUntypedTraffic, webhooks } from "../workloads.ts";

export default {
  title: "the webhook messages, without new Function",
  cases: ["webhooks"],
  ratios: [
    { subject: "typed", reference: "JSON.parse", target: 1.4 },
    { subject: "t.any", reference: "JSON.parse" },
  ],
  async prepare(_, host) {
    configure({ codegen: false });
    return typedAndUntypedTraffic(await webhooks(host));
  },
} satisfies Race;
