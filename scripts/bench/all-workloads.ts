// The webhooks, the configuration files and each real file, all as traffic.

import type { Host } from "./scenario.ts";
import { configurations, REAL_FILES, realFile, shuffled, type Traffic, webhooks } from "./workloads.ts";

export const WORKLOADS = ["webhooks", "configurations", ...Object.keys(REAL_FILES)];

export async function workload(host: Host, name: string): Promise<Traffic> {
  if (name === "webhooks") return webhooks(host);
  return name === "configurations" ? configurations(host) : shuffled([[await realFile(host, name)]]);
}
