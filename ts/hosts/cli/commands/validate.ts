import { validate as isWellFormed, JsonError, parse, type Type, t } from "zigjson";
import { Scanner } from "zigjson/stream";
import { explained, laterIssues } from "../explain.ts";
import { BAD_DATA, BAD_USAGE, Failure } from "../failure.ts";
import { type Input, STDIN, withEach } from "../open-input.ts";
import { checkKeys } from "../repeated-keys.ts";
import { asUsage, isOpenApi, namedSchema, pointersOf, type SchemaFlags, splitPointer } from "../schema-files.ts";
import { colorsFor, harmlessLine, hideProgress, report } from "../terminal.ts";

interface ValidateFlags extends SchemaFlags {
  readonly schema?: string | undefined;
  readonly maxErrors: number;
  readonly quiet?: boolean | undefined;
}

export async function validate(files: readonly string[], flags: ValidateFlags): Promise<void> {
  const type = await typeFor(files, flags);
  await withEach(files, flags, async (input) => {
    let count: number | undefined;
    try {
      if (input.layout === "json") await checkDocument(input, type);
      else count = await checkRecords(input, type ?? t.raw, flags.maxErrors);
    } catch (error) {
      if (error instanceof JsonError) return reportFaults(error, input);
      throw error;
    }
    if (flags.quiet) return;
    hideProgress();
    const verdict = colorsFor(process.stdout).green("valid");
    // Nothing waits for this write: the exit code must cover every file, also when no one is reading.
    process.stdout.write(
      `${harmlessLine(input.name)}: ${verdict}${count === undefined ? "" : `, ${records(count)}`}\n`,
    );
  });
}

async function typeFor(files: readonly string[], flags: ValidateFlags): Promise<Type | undefined> {
  if (flags.schema === undefined) {
    if (flags.ref !== undefined || flags.draft !== undefined || flags.formats)
      throw new Failure(BAD_USAGE, "--ref, --draft and --formats need --schema");
    // Repeated keys are well-formed, and are looked for only on request.
    if (flags.duplicateKeys !== "error") return undefined;
    return t.custom(t.raw, { parse: (text) => checkKeys(text, { nonFiniteNumbers: flags.nonFinite }) });
  }
  const { file } = splitPointer(flags.schema);
  if (file === STDIN && (files.length === 0 || files.includes(STDIN))) {
    throw new Failure(BAD_USAGE, "standard input cannot hold both the schema and the data");
  }
  const { fromJsonSchema } = await import("zigjson/schema");
  try {
    const [schema, options] = await namedSchema(flags.schema, flags);
    if (!isOpenApi(schema) || "$ref" in schema) return fromJsonSchema(schema, options);
    const message = `this is an OpenAPI document, which holds many schemas${pointersOf(schema, file)}`;
    throw new Failure(BAD_USAGE, message, { where: file });
  } catch (error) {
    throw asUsage(error, file);
  }
}

function reportFaults(error: JsonError, { name, options }: Input): void {
  report(explained(error, name) as Failure);
  if (options.allErrors) for (const failure of laterIssues(error, name)) report(failure);
}

async function checkDocument(input: Input, type: Type | undefined): Promise<void> {
  if (type === undefined && (await input.isLarge())) return scan(input);
  const bytes = await input.bytes();
  if (type !== undefined || !isWellFormed(bytes, input.options)) parse(type ?? t.raw, bytes, input.options);
}

async function scan({ chunks, options: { jsonc, encoding, nonFiniteNumbers } }: Input): Promise<void> {
  const scanner = new Scanner({ jsonc, encoding, nonFiniteNumbers });
  let isPassed = false;
  const advance = (): void => {
    isPassed ||= scanner.skipValue();
    // This throws unless only space follows.
    if (isPassed) scanner.peekNextTokenType();
  };
  for await (const chunk of chunks.read()) {
    scanner.feedInput(chunk);
    advance();
  }
  scanner.endInput();
  advance();
}

/** Returns the count of records, if all are good. */
async function checkRecords(input: Input, type: Type, maxErrors: number): Promise<number> {
  let [good, bad] = [0, 0];
  const stream = input.records(type, (error) => {
    if (++bad <= maxErrors) reportFaults(error, input);
  });
  for await (const batch of stream.batches()) good += batch.length;
  if (bad === 0) return good;
  const unshown = bad > maxErrors ? `; raise --max-errors to see the other ${bad - maxErrors}` : "";
  throw new Failure(BAD_DATA, `${bad} of ${records(good + bad)} failed${unshown}`, { where: input.name });
}

function records(count: number): string {
  return `${count} ${count === 1 ? "record" : "records"}`;
}
