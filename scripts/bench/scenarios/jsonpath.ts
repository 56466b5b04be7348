import { jsonpath } from "json-p3";
import { compilePath } from "zigjson/jsonpath";
import { checkAllSame, corpusFile, type Race } from "../scenario.ts";

const QUERIES: Readonly<Record<string, string>> = {
  "all ids": "$..id",
  "a filter": "$.statuses[?@.retweet_count > 1 && @.lang == 'ja'].user.screen_name",
  "a pattern": "$.statuses[?search(@.text, '@[a-z_]+')].id_str",
};

export default {
  title: "JSONPath over twitter.json",
  cases: Object.keys(QUERIES),
  ratios: [
    { subject: "$..id", reference: "JSON.parse + json-p3", target: 6 },
    { subject: "other queries", reference: "JSON.parse + json-p3" },
  ],
  async prepare(name, host) {
    const { bytes, text } = await corpusFile(host, "twitter");
    const [ours, theirs] = [compilePath(QUERIES[name]), jsonpath.compile(QUERIES[name])];
    return {
      bytes: bytes.length,
      contenders: {
        "JSON.parse + json-p3": () => theirs.query(JSON.parse(text)).values(),
        [name === "all ids" ? "$..id" : "other queries"]: () => ours.query(bytes),
      },
      check: checkAllSame,
    };
  },
} satisfies Race;
