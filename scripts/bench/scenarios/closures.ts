import { configure } from "zigjson";
import { CORPUS, corpusFile, type Race } from "../scenario.ts";
import { typedAndUntyped } from "../typed-and-untyped.ts";

export default {
  title: "parsing without new Function",
  cases: CORPUS,
  ratios: [
    { subject: "typed", reference: "JSON.parse", target: 1.2 },
    { subject: "t.any", reference: "JSON.parse" },
  ],
  async prepare(name, host) {
    configure({ codegen: false });
    return typedAndUntyped((await corpusFile(host, name)).bytes);
  },
} satisfies Race;
