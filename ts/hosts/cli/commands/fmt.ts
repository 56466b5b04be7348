import { format, parse, t, validate } from "zigjson";
import { BAD_DATA, BAD_USAGE, Failure } from "../failure.ts";
import { type Where, whereOf } from "../filters/where.ts";
import { type Style, withLarge } from "../large/document.ts";
import { filesOrStdin, type Input, type InputFlags, STDIN, withEach, withInput } from "../open-input.ts";
import { type OutputFlags, type Write, withOutput, writeFile } from "../output.ts";
import { note } from "../terminal.ts";

interface FmtFlags extends InputFlags, OutputFlags {
  readonly indent: Style["whitespace"];
  readonly minify?: boolean | undefined;
  readonly write?: boolean | undefined;
  readonly sortKeys?: boolean | undefined;
  readonly where?: string | undefined;
}

export async function fmt(files: readonly string[], flags: FmtFlags): Promise<void> {
  if (!flags.write) {
    const where = flags.where === undefined ? undefined : whereOf(flags.where);
    return withOutput(flags, async (write) => {
      for (const file of filesOrStdin(files))
        await withInput(file, flags, (input) => formatInput(input, flags, write, where));
    });
  }
  if (files.length === 0 || files.includes(STDIN)) throw new Failure(BAD_USAGE, "--write needs files to write");
  await withEach(files, flags, (input) =>
    writeFile(input.file, input.isGzip, (write) => formatInput(input, flags, write)),
  );
}

async function formatInput(input: Input, flags: FmtFlags, write: Write, where?: Where): Promise<void> {
  const whitespace = flags.minify || input.layout === "ndjson" ? "minified" : flags.indent;
  const { jsonc, encoding, nonFiniteNumbers } = input.options;
  const style = { whitespace, nonFiniteNumbers, sortKeys: flags.sortKeys };
  if (input.layout !== "json") {
    if (jsonc) loseComments(input, flags);
    const batches = where === undefined ? input.records(t.raw).batches() : input.map((record) => record, where);
    for await (const batch of batches)
      await write(batch.map((record) => `${format(record, style)}\n`).join(""), "json");
  } else if (where === undefined && (await input.isLarge())) {
    await withLarge(input, async (document) => {
      const { root } = document;
      for (const piece of root === undefined ? [format(document.read(), style)] : document.formatted(root, style))
        await write(piece, "json");
      await write("\n", "json");
    });
  } else {
    for await (const [bytes] of input.map((document) => document, where)) {
      const text = format(jsonc || encoding ? parse(t.raw, bytes, input.options) : bytes, style);
      if (jsonc && !validate(bytes, { encoding, nonFiniteNumbers })) loseComments(input, flags);
      await write(`${text}\n`, "json");
    }
  }
}

function loseComments({ name }: Input, flags: FmtFlags): void {
  const fact = "the output is plain JSON, without comments or trailing commas";
  if (flags.write)
    throw new Failure(BAD_DATA, `left as it is, since ${fact}. To convert it, use --output`, { where: name });
  note(name, fact);
}
