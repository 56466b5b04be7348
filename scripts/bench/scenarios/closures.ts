import { configure, parse, t } from "zigjson";
import { typeFor } from "../../corpus/schemas.ts";
import { CORPUS, checkAllSame, corpusFile, type Race } from "../scenario.ts";

export default {
  title: "parsing without new Function",
  cases: CORPUS,
  ratios: [
    { subject: "typed", reference: "JSON.parse", target: 1.2 },
    { subject: "t.any", reference: "JSON.parse" },
  ],
  async prepare(name, host) {
    configure({ codegen: false });
    const { bytes, text } = await corpusFile(host, name);
    const type = typeFor(bytes);
    return {
      bytes: bytes.length,
      contenders: {
        "JSON.parse": () => JSON.parse(text),
        typed: () => parse(type, bytes),
        "t.any": () => parse(t.any, bytes),
      },
      check: checkAllSame,
    };
  },
} satisfies Race;
