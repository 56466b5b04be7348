import { t } from "zigjson";
import { typeFor } from "../../corpus/schemas.ts";
import { arrayOf, MB, nanosecondsPerByte, rounded, timeOf } from "../probes/workload.ts";
import { corpusFile, type Probe } from "../scenario.ts";

export default {
  title: "time for each byte at 100 MB against 10 MB, of an array of copies of a file",
  cases: ["twitter", "citm_catalog", "canada"],
  async measure(name, host) {
    const { bytes, text } = await corpusFile(host, name);
    const workload = { type: t.array(typeFor(bytes)), make: arrayOf(text) };
    const [small, large] = [10 * MB, 100 * MB].map((size) => {
      const input = workload.make(size);
      const decoded = new TextDecoder().decode(input);
      const calls = size > 10 * MB ? 3 : 9;
      return {
        own: timeOf(workload, input, calls),
        native: nanosecondsPerByte(input.length, () => JSON.parse(decoded), calls),
      };
    });
    return {
      "ns/byte at 10 MB": rounded(small.own),
      "ns/byte at 100 MB": rounded(large.own),
      ratio: rounded(large.own / small.own),
      "JSON.parse at 100 MB": rounded(large.native),
      "its ratio": rounded(large.native / small.native),
    };
  },
} satisfies Probe;
