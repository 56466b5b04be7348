import { format, parse, type StringifyOptions, t, validate } from "zigjson";
import { parseItems, Scanner } from "zigjson/stream";
import { BAD_DATA, BAD_USAGE, Failure } from "../failure.ts";
import { filesOrStdin, type Input, type InputFlags, STDIN, withEach, withInput } from "../open-input.ts";
import { type OutputFlags, type Write, withOutput, writeFile } from "../output.ts";
import { note } from "../terminal.ts";

type Whitespace = StringifyOptions["whitespace"];

interface FmtFlags extends InputFlags, OutputFlags {
  readonly indent: Whitespace;
  readonly minify?: boolean | undefined;
  readonly write?: boolean | undefined;
}

export async function fmt(files: readonly string[], flags: FmtFlags): Promise<void> {
  if (!flags.write) {
    return withOutput(flags, async (write) => {
      for (const file of filesOrStdin(files)) await withInput(file, flags, (input) => formatInput(input, flags, write));
    });
  }
  if (files.length === 0 || files.includes(STDIN)) throw new Failure(BAD_USAGE, "--write needs files to write");
  await withEach(files, flags, (input) =>
    writeFile(input.file, input.isGzip, (write) => formatInput(input, flags, write)),
  );
}

async function formatInput(input: Input, flags: FmtFlags, write: Write): Promise<void> {
  const whitespace = flags.minify || input.layout === "ndjson" ? "minified" : flags.indent;
  const { jsonc, encoding, nonFiniteNumbers } = input.options;
  const style = { whitespace, nonFiniteNumbers };
  if (input.layout !== "json") {
    if (jsonc) loseComments(input, flags);
    for await (const batch of input.records(t.raw).batches()) {
      await write(batch.map((record) => `${format(record, style)}\n`).join(""), "json");
    }
  } else if (!jsonc && (await input.isLarge()) && (await isArray(input))) {
    await formatElements(input, whitespace, write);
  } else {
    const bytes = await input.bytes();
    const text = format(jsonc || encoding ? parse(t.raw, bytes, input.options) : bytes, style);
    if (jsonc && !validate(bytes, { encoding, nonFiniteNumbers })) loseComments(input, flags);
    await write(`${text}\n`, "json");
  }
}

function loseComments({ name }: Input, flags: FmtFlags): void {
  const fact = "the output is plain JSON, without comments or trailing commas";
  if (flags.write)
    throw new Failure(BAD_DATA, `left as it is, since ${fact}. To convert it, use --output`, { where: name });
  note(name, fact);
}

async function isArray({ chunks, options }: Input): Promise<boolean> {
  const scanner = new Scanner({ encoding: options.encoding, nonFiniteNumbers: options.nonFiniteNumbers });
  for await (const chunk of chunks.peek()) {
    scanner.feedInput(chunk);
    const first = scanner.peekNextTokenType();
    if (first !== undefined) return first === "arrayBegin";
  }
  return false;
}

/** Each batch is formatted as an array of its own, and loses its brackets. */
async function formatElements({ chunks, options }: Input, whitespace: Whitespace, write: Write): Promise<void> {
  const closer = whitespace === "minified" ? "]" : "\n]";
  const style = { whitespace, nonFiniteNumbers: options.nonFiniteNumbers };
  let lead = "[";
  for await (const batch of parseItems(t.raw, chunks.read(), options).batches()) {
    await write(lead + format(`[${batch.join()}]`, style).slice(1, -closer.length), "json");
    lead = ",";
  }
  await write(`${lead === "[" ? "[]" : closer}\n`, "json");
}
