import { parse as losslessParse, stringify as losslessStringify } from "lossless-json";
import { parse, stringify, t } from "zigjson";
import { CORPUS, checkSame, corpusFile, type Race } from "../scenario.ts";

const SUBJECT = 'numbers: "lossless"';

export default {
  title: "parsing without a type, so that every number is written back as it came",
  cases: CORPUS,
  ratios: [{ subject: SUBJECT, reference: "lossless-json", target: 8 }],
  async prepare(name, host) {
    const { bytes, text } = await corpusFile(host, name);
    return {
      bytes: bytes.length,
      contenders: {
        [SUBJECT]: () => parse(t.any, bytes, { numbers: "lossless" }),
        "lossless-json": () => losslessParse(text),
      },
      check: (results) => checkSame(stringify(t.any, results[SUBJECT]), losslessStringify(results["lossless-json"])),
    };
  },
} satisfies Race;
