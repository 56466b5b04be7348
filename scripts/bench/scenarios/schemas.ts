import { parse } from "zigjson";
import { fromJsonSchema, fromStandardSchema, inferSchema } from "zigjson/schema";
import { jsonSchemaFor, typeFor, zodFor } from "../../corpus/schemas.ts";
import { CORPUS, checkAllSame, corpusFile, type Race } from "../scenario.ts";

export default {
  title: "types that were imported from other schemas, from bytes",
  cases: CORPUS,
  ratios: [
    { subject: "fromJsonSchema", reference: "t", target: 0.85 },
    { subject: "fromJsonSchema, open", reference: "t", target: 0.85 },
    { subject: "fromStandardSchema", reference: "decode + JSON.parse + zod", target: 4 },
  ],
  async prepare(name, host) {
    const { bytes } = await corpusFile(host, name);
    const [written, zod] = [typeFor(bytes), zodFor(bytes)];
    // An inferred schema allows undeclared keys, as most real ones do.
    const [closed, open] = [fromJsonSchema(jsonSchemaFor(bytes)), fromJsonSchema(inferSchema([bytes]))];
    const imported = fromStandardSchema(zod);
    const decoder = new TextDecoder();
    return {
      bytes: bytes.length,
      contenders: {
        "decode + JSON.parse + zod": () => zod.parse(JSON.parse(decoder.decode(bytes))),
        t: () => parse(written, bytes),
        fromJsonSchema: () => parse(closed, bytes),
        "fromJsonSchema, open": () => parse(open, bytes),
        fromStandardSchema: () => parse(imported, bytes),
      },
      check: checkAllSame,
    };
  },
} satisfies Race;
