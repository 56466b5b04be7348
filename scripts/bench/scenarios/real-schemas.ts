import { parse } from "zigjson";
import { decodeAndParse, describedSamples, IMPORTED, webhookEvents } from "../imported.ts";
import type { Race } from "../scenario.ts";
import { shuffled, trafficRace } from "../workloads.ts";

export default {
  title: "documents under their published JSON Schemas, shuffled, from bytes",
  cases: IMPORTED,
  ratios: [{ subject: "fromJsonSchema", reference: "decode + JSON.parse + ajv", target: 2.5, floor: 2.5 }],
  async prepare(name, host) {
    const described = name === "webhooks" ? await webhookEvents(host) : await describedSamples(name, host);
    const types = described.map(({ type }) => type);
    const validators = described.map(({ validate }) => validate);
    return trafficRace(shuffled(described.map(({ samples }) => [...samples])), {
      "decode + JSON.parse + ajv": ({ kind, bytes }) => {
        const value = decodeAndParse(bytes);
        return validators[kind](value) ? value : undefined;
      },
      fromJsonSchema: ({ kind, bytes }) => parse(types[kind], bytes),
    });
  },
} satisfies Race;
