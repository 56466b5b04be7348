import jsonBigint from "json-bigint";
import { JSONParse } from "json-with-bigint";
import { parse as losslessParse, parseNumberAndBigInt } from "lossless-json";
import { parse, t } from "zigjson";
import { CORPUS, checkSame, corpusFile, type Race } from "../scenario.ts";

const RIVALS = ["lossless-json", "json-bigint", "json-with-bigint"];

/** As `t.any` reads a number. */
function exactly(text: string): unknown {
  const number = Number(text);
  return Number.isSafeInteger(number) ? number : parseNumberAndBigInt(text);
}

export default {
  title: "parsing without a type, with exact integers",
  cases: CORPUS,
  ratios: [{ subject: "t.any", reference: RIVALS, target: 8 }],
  async prepare(name, host) {
    const { bytes, text } = await corpusFile(host, name);
    // With useNativeBigInt it throws on a long fraction. Its own big numbers are turned to doubles for the check.
    const bigintParser = jsonBigint({ protoAction: "preserve", constructorAction: "preserve" });
    return {
      bytes: bytes.length,
      contenders: {
        "t.any": () => parse(t.any, bytes),
        "lossless-json": () => losslessParse(text, undefined, exactly),
        "json-bigint": () => bigintParser.parse(text),
        "json-with-bigint": () => JSONParse(text),
      },
      check(results) {
        checkSame(results["t.any"], results["lossless-json"]);
        checkSame(results["t.any"], results["json-with-bigint"]);
        checkSame(results["t.any"], JSON.parse(bigintParser.stringify(results["json-bigint"])));
      },
    };
  },
} satisfies Race;
