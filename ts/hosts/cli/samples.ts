import { type Input as Json, type ParseOptions, parse, t } from "zigjson";
import { BAD_DATA, Failure } from "./failure.ts";
import { filesOrStdin, type InputFlags, withInput } from "./open-input.ts";
import { checkKeys } from "./repeated-keys.ts";
import { Spool } from "./spool.ts";

/** Returns the document as plain JSON. It is checked now, while an error can still get its position in the file. */
function sampleOf(document: Json, options: ParseOptions): string {
  checkKeys(document, options);
  const text = typeof document === "string" ? document : parse(t.raw, document, options);
  return options.nonFiniteNumbers ? withFiniteNumbers(text) : text;
}

/** To a schema, `NaN` and `Infinity` are numbers that are not integers, as 0.5 is. */
function withFiniteNumbers(text: string): string {
  let isInString = false;
  return text.replace(/\\.|"|NaN|Infinity/g, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString || token === '"' ? token : "0.5";
  });
}

/** Gives `use` every document of the files, of which there is at least one. */
export async function withSamples<T>(
  files: readonly string[],
  flags: InputFlags,
  use: (samples: Spool) => T,
): Promise<T> {
  const samples = new Spool();
  try {
    for (const file of filesOrStdin(files)) {
      await withInput(file, flags, async (input) => {
        for await (const batch of input.map(sampleOf)) for (const sample of batch) samples.add(sample);
      });
    }
    if (samples.count === 0) throw new Failure(BAD_DATA, "the input holds no documents");
    return use(samples);
  } finally {
    samples.close();
  }
}
