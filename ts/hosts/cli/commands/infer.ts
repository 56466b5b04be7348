import { stringify, t } from "zigjson";
import type { InputFlags } from "../open-input.ts";
import { type OutputFlags, withOutput } from "../output.ts";
import { withSamples } from "../samples.ts";

interface InferFlags extends InputFlags, OutputFlags {
  readonly dictionaries: boolean;
}

export async function infer(files: readonly string[], flags: InferFlags): Promise<void> {
  const { inferSchema } = await import("zigjson/schema");
  const schema = await withSamples(files, flags, (samples) =>
    inferSchema(samples, { dictionaries: flags.dictionaries }),
  );
  await withOutput(flags, (write) => write(`${stringify(t.any, schema, { whitespace: 2 })}\n`, "json"));
}
