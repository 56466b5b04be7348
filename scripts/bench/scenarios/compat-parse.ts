import { parse } from "zigjson/compat";
import { CORPUS, checkAllSame, corpusFile, type Race } from "../scenario.ts";

const TINY = '{"id":1,"ok":true}';
const keep = (_key: string, value: unknown): unknown => value;

export default {
  title: "compat's parse, which leaves a tiny string to JSON.parse",
  cases: [...CORPUS, "tiny"],
  ratios: [
    { subject: "a string", reference: "JSON.parse" },
    { subject: "bytes", reference: "JSON.parse" },
    { subject: "a reviver", reference: "JSON.parse, a reviver" },
  ],
  async prepare(name, host) {
    const { bytes, text } =
      name === "tiny" ? { bytes: new TextEncoder().encode(TINY), text: TINY } : await corpusFile(host, name);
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
