import { parse } from "zigjson";
import { typeFor } from "../../corpus/schemas.ts";
import { WORKLOADS, workload } from "../all-workloads.ts";
import type { Race } from "../scenario.ts";
import { trafficRace } from "../workloads.ts";

export default {
  title: "typed reading of the webhooks, the configuration files and the real files, both from bytes",
  cases: WORKLOADS,
  needsPackages: true,
  ratios: [{ subject: "typed", reference: "decode + JSON.parse", targetElsewhere: 1.2, floorElsewhere: 0.7 }],
  async prepare(name, host) {
    const traffic = await workload(host, name);
    const types = traffic.kinds.map((messages) => typeFor(...messages));
    const decoder = new TextDecoder();
    return trafficRace(traffic, {
      "decode + JSON.parse": ({ bytes }) => JSON.parse(decoder.decode(bytes)),
      typed: ({ kind, bytes }) => parse(types[kind], bytes),
    });
  },
} satisfies Race;
