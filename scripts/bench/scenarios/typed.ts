import { parseFromSlice } from "zigjson";
import { typeFor } from "../../corpus/schemas.ts";
import { CORPUS, checkAllSame, corpusFile, type Race } from "../scenario.ts";

export default {
  title: "typed parsing of every field",
  cases: CORPUS,
  ratios: [
    { subject: "from bytes", reference: "JSON.parse", target: 2.2, floor: 1.1, targetElsewhere: 1.7 },
    { subject: "from a string", reference: "JSON.parse", target: 1.5, targetElsewhere: 1.3 },
    { subject: "from bytes", reference: "decode + JSON.parse" },
  ],
  async prepare(name, host) {
    const { bytes, text } = await corpusFile(host, name);
    const type = typeFor(bytes);
    const decoder = new TextDecoder();
    return {
      bytes: bytes.length,
      contenders: {
        "JSON.parse": () => JSON.parse(text),
        "decode + JSON.parse": () => JSON.parse(decoder.decode(bytes)),
        "from bytes": () => parseFromSlice(type, bytes).value,
        "from a string": () => parseFromSlice(type, text).value,
      },
      check: checkAllSame,
    };
  },
} satisfies Race;
