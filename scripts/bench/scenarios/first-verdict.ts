import { safeParse } from "zigjson";
import { fromJsonSchema } from "zigjson/schema";
import { compileWithAjv, decodeAndParse, describedSamples, IMPORTED } from "../imported.ts";
import { checkAllSame, type Race } from "../scenario.ts";

/** ajv takes many seconds over all of the store, so a round has only every eighth schema. */
const STRIDE = 8;

export default {
  title: "from a published JSON Schema to its first verdict",
  cases: IMPORTED,
  ratios: [{ subject: "fromJsonSchema", reference: "ajv", target: 5, floor: 5 }],
  async prepare(name, host) {
    const described = await describedSamples(name, host, STRIDE);
    return {
      bytes: described.reduce((sum, { schema }) => sum + JSON.stringify(schema).length, 0),
      contenders: {
        ajv: () => described.map(({ schema, samples }) => compileWithAjv(schema)(decodeAndParse(samples[0]))),
        fromJsonSchema: () => described.map(({ schema, samples }) => safeParse(fromJsonSchema(schema), samples[0]).ok),
      },
      check: checkAllSame,
    };
  },
} satisfies Race;
