import { parse } from "zigjson";
import { typeFor } from "../../corpus/schemas.ts";
import { MB } from "../probes/workload.ts";
import type { Probe } from "../scenario.ts";
import { type Message, webhooks } from "../workloads.ts";

const COUNT = 20_000;
const TARGET_MB = 25;

function heapBytes(): number {
  // Memory outside the heap is given back a collection after its owner.
  for (let round = 0; round < 3; round++) globalThis.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

export default {
  title: `the heap after keeping one URL from each of ${COUNT} webhook messages`,
  cases: ["JSON.parse", "zigjson", "zigjson with ownStrings"],
  async measure(name, host) {
    const { kinds, messages } = await webhooks(host);
    const types = kinds.map((samples) => typeFor(...samples));
    const options = { ownStrings: name.endsWith("ownStrings") };
    const urlOf = ({ kind, bytes, text }: Message): string | undefined =>
      (name === "JSON.parse" ? JSON.parse(text) : parse(types[kind], bytes, options)).sender?.html_url;
    const withUrl = messages.filter((message) => urlOf(message)?.startsWith("http"));
    const before = heapBytes();
    const kept = Array.from({ length: COUNT }, (_, index) => urlOf(withUrl[index % withUrl.length]));
    const grown = (heapBytes() - before) / MB;
    if (!kept.every((url) => url?.startsWith("http"))) throw new Error("A wrong result");
    return { MB: grown, target: name === "zigjson" ? `${TARGET_MB}: ${grown <= TARGET_MB ? "met" : "MISSED"}` : "" };
  },
} satisfies Probe;
