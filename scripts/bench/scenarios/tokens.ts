import { Scanner } from "zigjson/stream";
import { CORPUS, checkSame, corpusFile, type Race } from "../scenario.ts";

const CHUNK_BYTES = 1 << 16;

function countTokens(bytes: Uint8Array): number {
  const scanner = new Scanner();
  for (let count = 0, fed = 0; ; ) {
    const token = scanner.next();
    if (token?.type === "endOfDocument") return count;
    if (token !== undefined) count++;
    else if (fed >= bytes.length) scanner.endInput();
    else {
      scanner.feedInput(bytes.subarray(fed, fed + CHUNK_BYTES));
      fed += CHUNK_BYTES;
    }
  }
}

function tokensIn(value: unknown): number {
  if (typeof value !== "object" || value === null) return 1;
  const perMember = Array.isArray(value) ? 0 : 1;
  return Object.values(value).reduce<number>((sum, member) => sum + perMember + tokensIn(member), 2);
}

export default {
  title: "every token of a document that arrives in chunks",
  cases: CORPUS,
  ratios: [{ subject: "Scanner", reference: "JSON.parse" }],
  async prepare(name, host) {
    const { bytes } = await corpusFile(host, name);
    const decoder = new TextDecoder();
    return {
      bytes: bytes.length,
      contenders: { "JSON.parse": () => JSON.parse(decoder.decode(bytes)), Scanner: () => countTokens(bytes) },
      check: (results) => checkSame(results.Scanner, tokensIn(results["JSON.parse"])),
    };
  },
} satisfies Race;
