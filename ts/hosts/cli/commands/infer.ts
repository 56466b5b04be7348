import { stringify, t } from "zigjson";
import type { InputFlags } from "../open-input.ts";
import { type OutputFlags, withOutput } from "../output.ts";
import { withSamples } from "../samples.ts";

export async function infer(files: readonly string[], flags: InputFlags & OutputFlags): Promise<void> {
  const { inferSchema } = await import("zigjson/schema");
  const schema = await withSamples(files, flags, inferSchema);
  await withOutput(flags, (write) => write(`${stringify(t.any, schema, { whitespace: 2 })}\n`, "json"));
}
