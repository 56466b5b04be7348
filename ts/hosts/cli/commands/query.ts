import { format, type Input as Json, JsonError, type ParseOptions, type StringifyOptions, t } from "zigjson";
import { type CompiledPath, compilePath } from "zigjson/jsonpath";
import type { Query } from "../../../lazy/jsonpath/syntax.ts";
import { checkedQuery, refersToRoot } from "../filters/inspect.ts";
import { whereOf } from "../filters/where.ts";
import { type LargeDocument, withLarge } from "../large/document.ts";
import { LargeQuery } from "../large/select.ts";
import { filesOrStdin, type InputFlags, withInput } from "../open-input.ts";
import { type OutputFlags, withOutput } from "../output.ts";
import { note } from "../terminal.ts";

interface QueryFlags extends InputFlags, OutputFlags {
  readonly paths?: boolean | undefined;
  readonly rawOutput?: boolean | undefined;
  readonly indent?: StringifyOptions["whitespace"];
  readonly where?: string | undefined;
  readonly count?: boolean | undefined;
}

const WRITE_LENGTH = 1 << 20;

export async function query(text: string, files: readonly string[], flags: QueryFlags): Promise<void> {
  const syntax = checkedQuery(text);
  const path = compilePath(text);
  const where = flags.where === undefined ? undefined : whereOf(flags.where);
  const matches = new Matches(flags);
  await withOutput(flags, async (write) => {
    const print = async (pieces: Iterable<string>): Promise<void> => {
      for (const piece of pieces)
        if (!flags.count) await write(piece, flags.paths || flags.rawOutput ? "text" : "json");
    };
    for (const file of filesOrStdin(files)) {
      await withInput(file, flags, async (input) => {
        const before = matches.count;
        if (where === undefined && !refersToRoot(syntax) && (await input.isLarge())) {
          const options = { ...input.options, encoding: "utf-8" };
          return withLarge(input, (document) => print(matches.inLarge(document, path, syntax, options)));
        }
        for await (const batch of input.map((json, options) => matches.linesOf(path, json, options), where)) {
          await print(matches.joined(batch));
        }
        const [first] = syntax.segments;
        if (
          matches.count === before &&
          input.layout !== "json" &&
          first?.descends === false &&
          first.selectors[0].kind === "filter"
        ) {
          note(
            input.name,
            "nothing matched. $[?…] tests the members of each record: to choose among the records, use --where",
          );
        }
      });
    }
    if (flags.count) await write(`${matches.count}\n`, "text");
  });
}

/** Makes the output, and counts the matches in it. */
class Matches {
  count = 0;
  readonly #flags: QueryFlags;

  constructor(flags: QueryFlags) {
    this.#flags = flags;
  }

  linesOf(path: CompiledPath, json: Json, options: ParseOptions): string[] {
    const flags = this.#flags;
    if (flags.paths) return path.queryPaths(json, options);
    // Matches are taken as source text, so that no number is ever converted.
    const found = path.query(json, { ...options, type: t.raw });
    return flags.count ? found : found.map((match) => lineOf(match, flags));
  }

  /** In pieces, since matches may overlap, and together be longer than a string can be. */
  *joined(batch: readonly (readonly string[])[]): Iterable<string> {
    let piece = "";
    for (const lines of batch) {
      this.count += lines.length;
      for (const line of lines) {
        piece += `${line}\n`;
        if (piece.length < WRITE_LENGTH) continue;
        yield piece;
        piece = "";
      }
    }
    if (piece !== "") yield piece;
  }

  *inLarge(document: LargeDocument, path: CompiledPath, { segments }: Query, options: ParseOptions): Iterable<string> {
    const { paths, count, indent: whitespace, nonFinite: nonFiniteNumbers } = this.#flags;
    const large = new LargeQuery(document, options);
    const whole = (): string[] => this.linesOf(path, document.read(), options);
    if (document.root === undefined || large.mayRepeatKeys(document.root)) return yield* this.joined([whole()]);
    try {
      for (const each of large.select(document.root, segments, "$")) {
        if ("json" in each) {
          const lines = this.linesOf(each.query, each.json, options);
          yield* this.joined([paths ? lines.map(each.pathOf) : lines]);
        } else {
          if (!paths && !count) yield* document.formatted(each.large, { whitespace, nonFiniteNumbers });
          yield* this.joined([[paths ? each.path : ""]]);
        }
      }
    } catch (error) {
      // The error's position is within one part. Only reading the whole document gives its path and its line.
      if (error instanceof JsonError && error.code === "DuplicateField") whole();
      throw error;
    }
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
