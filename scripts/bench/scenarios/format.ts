import { INDENTING_RATIOS, indenting } from "../indenting.ts";
import { CORPUS, corpusFile, type Race } from "../scenario.ts";

export default {
  title: "indenting a document by two spaces, from bytes",
  cases: CORPUS,
  ratios: INDENTING_RATIOS,
  prepare: async (name, host) => indenting((await corpusFile(host, name)).bytes),
} satisfies Race;
