import { parse, t } from "zigjson";
import { CORPUS, checkAllSame, corpusFile, type Race } from "../scenario.ts";

export default {
  title: "parsing without a type",
  cases: CORPUS,
  ratios: [{ subject: "t.any", reference: "JSON.parse", target: 1.8, floor: 1 }],
  async prepare(name, host) {
    const { bytes, text } = await corpusFile(host, name);
    return {
      bytes: bytes.length,
      contenders: { "JSON.parse": () => JSON.parse(text), "t.any": () => parse(t.any, bytes) },
      check: checkAllSame,
    };
  },
} satisfies Race;
