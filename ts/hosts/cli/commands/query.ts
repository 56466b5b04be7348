import { format, type Input as Json, JsonError, type ParseOptions, type StringifyOptions, t } from "zigjson";
import { type CompiledPath, compilePath } from "zigjson/jsonpath";
import { BAD_USAGE, Failure } from "../failure.ts";
import { filesOrStdin, type InputFlags, withInput } from "../open-input.ts";
import { type OutputFlags, withOutput } from "../output.ts";

interface QueryFlags extends InputFlags, OutputFlags {
  readonly paths?: boolean | undefined;
  readonly rawOutput?: boolean | undefined;
  readonly indent?: StringifyOptions["whitespace"];
}

const WRITE_LENGTH = 1 << 20;

export async function query(text: string, files: readonly string[], flags: QueryFlags): Promise<void> {
  const path = compiled(text);
  const kind = flags.paths || flags.rawOutput ? "text" : "json";
  const linesOf = (document: Json, options: ParseOptions): string[] =>
    flags.paths
      ? path.queryPaths(document, options)
      : // As source text, so that no number is ever converted.
        path.query(document, { ...options, type: t.raw }).map((match) => lineOf(match, flags));
  await withOutput(flags, async (write) => {
    for (const file of filesOrStdin(files)) {
      await withInput(file, flags, async (input) => {
        for await (const batch of input.map(linesOf)) for (const piece of joined(batch)) await write(piece, kind);
      });
    }
  });
}

function compiled(text: string): CompiledPath {
  try {
    return compilePath(text);
  } catch (error) {
    throw error instanceof JsonError ? new Failure(BAD_USAGE, error.message) : error;
  }
}

function lineOf(match: string, { rawOutput, indent, nonFinite }: QueryFlags): string {
  if (match[0] === "{" || match[0] === "[") return format(match, { whitespace: indent, nonFiniteNumbers: nonFinite });
  if (!rawOutput || match[0] !== '"') return match;
  const text: string = JSON.parse(match);
  if (!/\p{Cs}/u.test(text)) return text;
  throw new JsonError(
    "InvalidUtf8",
    "a match holds half of a surrogate pair, which only JSON can spell: leave out --raw-output",
  );
}

/** In pieces, since matches may overlap, and together be longer than a string can be. */
function* joined(batch: readonly (readonly string[])[]): Iterable<string> {
  let piece = "";
  for (const lines of batch) {
    for (const line of lines) {
      piece += `${line}\n`;
      if (piece.length < WRITE_LENGTH) continue;
      yield piece;
      piece = "";
    }
  }
  if (piece !== "") yield piece;
}
