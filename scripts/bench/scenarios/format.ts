import { format } from "zigjson";
import { CORPUS, checkSame, corpusFile, type Race } from "../scenario.ts";

export default {
  title: "indenting a document by two spaces, from bytes",
  cases: CORPUS,
  ratios: [{ subject: "format", reference: "JSON.parse + JSON.stringify" }],
  async prepare(name, host) {
    const { bytes, text } = await corpusFile(host, name);
    const decoder = new TextDecoder();
    return {
      bytes: bytes.length,
      contenders: {
        "JSON.parse + JSON.stringify": () => JSON.stringify(JSON.parse(decoder.decode(bytes)), null, 2),
        format: () => format(bytes, { whitespace: 2 }),
      },
      check(results) {
        for (const json of Object.values(results)) checkSame(JSON.parse(json as string), JSON.parse(text));
      },
    };
  },
} satisfies Race;
