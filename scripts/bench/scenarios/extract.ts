import { extractAt, getString, parseFromSlice, t } from "zigjson";
import { CORPUS, checkAllSame, corpusFile, type Race } from "../scenario.ts";

type Steps = (string | number)[];

/** The way to the string that is last in the document, so that nothing is gained by stopping early. */
function pathToLastString(value: unknown): Steps | undefined {
  if (typeof value !== "object" || value === null) return typeof value === "string" ? [] : undefined;
  for (const [key, member] of Object.entries(value).reverse()) {
    const rest = pathToLastString(member);
    if (rest !== undefined) return [Array.isArray(value) ? Number(key) : key, ...rest];
  }
  return undefined;
}

export default {
  title: "one field of a document that is checked whole",
  cases: CORPUS,
  ratios: [
    { subject: "extractAt", reference: "JSON.parse", target: 3 },
    { subject: "t.value", reference: "JSON.parse" },
  ],
  async prepare(name, host) {
    const { bytes, text } = await corpusFile(host, name);
    const path = pathToLastString(JSON.parse(text)) as Steps;
    return {
      bytes: bytes.length,
      contenders: {
        "JSON.parse": () => path.reduce((value, step) => value[step], JSON.parse(text)),
        extractAt: () => extractAt(t.string, bytes, path),
        "t.value": () => {
          const parsed = parseFromSlice(t.value, bytes);
          const found = getString(parsed.value, path);
          parsed.deinit();
          return found;
        },
      },
      check: checkAllSame,
    };
  },
} satisfies Race;
