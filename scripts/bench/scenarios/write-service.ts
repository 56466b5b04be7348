import * as zigjson from "zigjson";
import type { Race } from "../scenario.ts";
import { serviceTraffic, VALIDATORS } from "../service/race.ts";
import { zigjsonTypes } from "../service/types.ts";
import { type Message, trafficRace } from "../workloads.ts";

const CHECKED = Object.keys(VALIDATORS).map((name) => `${name} + JSON.stringify`);

type Parsed = Message & { readonly value?: unknown };

export default {
  title: "checking and writing the service's short messages",
  cases: ["service"],
  needsPackages: true,
  ratios: [{ subject: "stringify", reference: CHECKED, target: 0.9, targetElsewhere: 0.65 }],
  async prepare() {
    const types = zigjsonTypes(zigjson);
    const traffic = serviceTraffic();
    const messages = traffic.messages.map((each) => ({ ...each, value: zigjson.parse(types[each.kind], each.text) }));
    const checked = Object.values(VALIDATORS).map((compile, index) => {
      const validators = compile();
      return [CHECKED[index], ({ kind, value }: Parsed) => JSON.stringify(validators[kind](value))];
    });
    const stringify = ({ kind, value }: Parsed) => zigjson.stringify(types[kind], value);
    return trafficRace({ ...traffic, messages }, { stringify, ...Object.fromEntries(checked) });
  },
} satisfies Race;
