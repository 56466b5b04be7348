import { raceFresh } from "../fresh/run.ts";
import type { Probe } from "../scenario.ts";
import { webhooks } from "../workloads.ts";

const TARGETS: Readonly<Record<string, number>> = { "1 pass": 0.35, "10 passes": 0.75, "128 passes": 1.8 };

export default {
  title: "the webhook messages in a fresh process, with the import and the making of the types",
  cases: Object.keys(TARGETS),
  measure: async (name, host) => raceFresh(await webhooks(host), Number.parseInt(name, 10), TARGETS[name], ["typed"]),
} satisfies Probe;
