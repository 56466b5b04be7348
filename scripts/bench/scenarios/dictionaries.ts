import { parse, t } from "zigjson";
import { checkAllSame, type Race } from "../scenario.ts";

const COUNT = 20_000;
const rows = (row: (index: number) => string): string => Array.from({ length: COUNT }, (_, index) => row(index)).join();

const DOCUMENTS: Readonly<Record<string, () => string>> = {
  "one large object": () => `{${rows((index) => `"user-${index}":{"score":${index}}`)}}`,
  "integer keys": () => `{${rows((index) => `"${index * 7919}":${index}`)}}`,
  "keys that never recur": () => `[${rows((index) => `{"a${index}":1,"b${index}":2,"c${index}":3}`)}]`,
  "keys in every order": () => `[${rows((index) => `{${[7, 11, 13, 17].map((n) => `"k${n}-${index % n}":1`)}}`)}]`,
};

export default {
  title: "t.any on objects whose shapes cannot be learnt",
  cases: Object.keys(DOCUMENTS),
  ratios: [{ subject: "t.any", reference: "JSON.parse", floor: 0.9 }],
  async prepare(name) {
    const text = DOCUMENTS[name]();
    const bytes = new TextEncoder().encode(text);
    return {
      bytes: bytes.length,
      contenders: { "JSON.parse": () => JSON.parse(text), "t.any": () => parse(t.any, bytes) },
      check: checkAllSame,
    };
  },
} satisfies Race;
