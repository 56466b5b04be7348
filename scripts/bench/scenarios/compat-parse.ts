import { parse } from "zigjson/compat";
import { CORPUS, checkAllSame, corpusFile, type Race } from "../scenario.ts";

const keep = (_key: string, value: unknown): unknown => value;

export default {
  title: "compat's parse, which leaves a string as short as demo.json to JSON.parse",
  cases: CORPUS,
  ratios: [
    { subject: "a string", reference: "JSON.parse" },
    { subject: "bytes", reference: "JSON.parse" },
    { subject: "a reviver", reference: "JSON.parse, a reviver" },
  ],
  async prepare(name, host) {
    const { bytes, text } = await corpusFile(host, name);
    return {
      bytes: bytes.length,
      contenders: {
        "JSON.parse": () => JSON.parse(text),
        "a string": () => parse(text),
        bytes: () => parse(bytes),
        "JSON.parse, a reviver": () => JSON.parse(text, keep),
        "a reviver": () => parse(text, keep),
      },
      check: checkAllSame,
    };
  },
} satisfies Race;
