import process from "node:process";
import { parseFromSlice, type Type, t } from "zigjson";
import { typeFor } from "../../corpus/schemas.ts";
import { arrayOf, MB, peakLinearBytes, rounded, type Workload } from "../probes/workload.ts";
import { corpusFile, type Host, type Probe } from "../scenario.ts";

const SIZE = 20 * MB;

const TYPES: Record<string, (sample: Uint8Array) => Type> = {
  typed: (sample) => t.array(typeFor(sample)),
  "t.any": () => t.any,
  "t.value": () => t.value,
  "all skipped": () => t.array(t.struct({}, { unknownFields: "ignore" })),
};

const OPTIONAL_FIELDS = Object.fromEntries(Array.from({ length: 64 }, (_, index) => [`f${index}`, t.optional(t.u8)]));

const DENSEST: Record<string, Workload> = {
  "[0,0,…], typed": { type: t.array(t.u8), make: arrayOf("0") },
  "[0,0,…], t.any": { type: t.any, make: arrayOf("0") },
  "[0,0,…], t.value": { type: t.value, make: arrayOf("0") },
  "[0,0,…], an array of t.value": { type: t.array(t.value), make: arrayOf("0") },
  "[{},{},…], 64 optional fields": { type: t.array(t.struct(OPTIONAL_FIELDS)), make: arrayOf("{}") },
};

async function workloadOf(name: string, host: Host): Promise<Workload> {
  if (name in DENSEST) return DENSEST[name];
  const [file, how] = name.split(", ");
  const { bytes, text } = await corpusFile(host, file);
  return { type: (TYPES[how] ?? TYPES["t.any"])(bytes), make: arrayOf(text) };
}

export default {
  title: "peak memory for each byte of a 20 MB input, the input itself not counted",
  cases: [
    ...["twitter", "canada"].flatMap((file) => [...Object.keys(TYPES), "JSON.parse"].map((how) => `${file}, ${how}`)),
    ...Object.keys(DENSEST),
  ],
  async measure(name, host) {
    const workload = await workloadOf(name, host);
    const input = workload.make(SIZE);
    const isNative = name.endsWith("JSON.parse");
    globalThis.gc?.();
    const before = process.memoryUsage.rss();
    if (isNative) JSON.parse(new TextDecoder().decode(input));
    else parseFromSlice(workload.type, input).deinit();
    const resident = 1024 * process.resourceUsage().maxRSS - before;
    return {
      "linear memory": isNative ? "" : rounded(peakLinearBytes(workload, input) / input.length),
      "whole process": rounded(resident / input.length),
    };
  },
} satisfies Probe;
