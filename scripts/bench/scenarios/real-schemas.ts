import { parse } from "zigjson";
import { fromJsonSchema } from "zigjson/schema";
import { compileWithAjv, decodeAndParse, describedSamples, IMPORTED } from "../imported.ts";
import type { Race } from "../scenario.ts";
import { shuffled, trafficContest } from "../workloads.ts";

export default {
  title: "documents under their published JSON Schemas, shuffled, from bytes",
  cases: IMPORTED,
  ratios: [{ subject: "fromJsonSchema", reference: "decode + JSON.parse + ajv", target: 1.5, floor: 1.5 }],
  async prepare(name, host) {
    const described = await describedSamples(name, host);
    const types = described.map(({ schema }) => fromJsonSchema(schema));
    const validators = described.map(({ schema }) => compileWithAjv(schema));
    return trafficContest(shuffled(described.map(({ samples }) => [...samples])), {
      "decode + JSON.parse + ajv": ({ kind, bytes }) => {
        const value = decodeAndParse(bytes);
        return validators[kind](value) ? value : undefined;
      },
      fromJsonSchema: ({ kind, bytes }) => parse(types[kind], bytes),
    });
  },
} satisfies Race;
