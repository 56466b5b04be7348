// Restates the library's errors for someone who has flags and files, and no options or functions.

import { JsonError } from "zigjson";
import { formatPath } from "../../base/errors/printable.ts";
import { BAD_DATA, codeOf, Failure, fileFailure } from "./failure.ts";

/** Advice ends a message, so these cannot match text that was quoted from the input. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/([Pp]ass) jsonc( to allow comments[^"]*)?$/, "$1 --jsonc$2"],
  [/Pass invalidUtf8: "replace" to read it\. (?=If the input is in a legacy code page[^"]*"windows-1252"$)/, ""],
  [/\. Pass ignoreKeyCase to read it(?=[^"]*$)/, ""],
  [
    /(JSON has no NaN or Infinity)\. Pass nonFiniteNumbers to read them$/,
    "Pass --non-finite to validate, query, fmt or infer, since $1",
  ],
  [/pass encoding$/, "pass --encoding"],
  [/encoding: "windows-1252"$/, "--encoding windows-1252"],
  [/NDJSON: read it with parseLines[^"]*$/, "NDJSON: pass --ndjson"],
  [/Read a run of documents with[^"]*$/, "For one document after another, pass --sequence"],
  [/Read documents that span lines[^"]*$/, "For documents that span lines, pass --json or --sequence"],
  [
    /Pass duplicateFieldBehavior: "useFirst" or "useLast" to allow that$/,
    "To choose one, validate and query take --duplicate-keys",
  ],
  [/pass that in remotes, as nothing is fetched$/, "name its file with --ref, as nothing is fetched"],
  [/or draft "7"$/, "or --draft 7"],
  [/use fromOpenApi, or name one schema[^$]*\$ref: .*$/, "name one schema of that document, by its pointer"],
  [/Raise maxInputBytes[^"]*$/, "Only NDJSON can be larger"],
  [
    /\.? (Pass nonFiniteNumbers|Pass looseEmpty|Pass skipPrefix|Pass ignoreUnknownFields|Use t\.quoted|maxDepth can be|t\.nullable allows)[^"]*$/,
    "",
  ],
  [/\. Pass numbers: "lossless" to keep its text, or "double" to round it$/, ""],
  [/\. Pass (embedded to parse[^"]*|controlCharacters: "allow" to read it)$/, ""],
  [/\. Read the elements of one array with parseItems$/, ""],
];

function messageOf({ message, line, column }: JsonError): string {
  const placeless = message.replace(` (line ${line}, column ${column}): `, ": ");
  return ADVICE.reduce((text, [theirs, ours]) => text.replace(theirs, ours), placeless);
}

function renumbered(frame: string, line: number): string {
  const gutters = [String(line), " ".repeat(String(line).length)];
  return frame.replace(/^[\d ]+?(?= \| )/gm, () => gutters.shift() ?? "");
}

function dataFailure(error: JsonError, file: string): Failure {
  // A stream handles each record in a hook, whose errors count their position from the start of that record.
  const inner = error.code === "HookFailed" && error.cause instanceof JsonError ? error.cause : undefined;
  if (inner === undefined || inner.line === 0) {
    const where = error.line === 0 ? file : `${file}:${error.line}:${error.column}`;
    return new Failure(BAD_DATA, messageOf(inner ?? error), { where, frame: error.frame() });
  }
  const line = error.line + inner.line - 1;
  const column = inner.line === 1 ? error.column + inner.column - 1 : inner.column;
  return new Failure(BAD_DATA, messageOf(inner), {
    where: `${file}:${line}:${column}`,
    frame: renumbered(inner.frame(), line),
  });
}

/** The issues after the first, which the error itself describes. */
export function laterIssues({ issues }: JsonError, file: string): Failure[] {
  return issues.slice(1).map(({ code, path, message, line, column }) => {
    const where = line === 0 ? file : `${file}:${line}:${column}`;
    return new Failure(BAD_DATA, `${code} at ${formatPath(path)}: ${message}`, { where });
  });
}

/** Restates an error that came up while `file` was being read. An error that is our own bug is returned unchanged. */
export function explained(error: unknown, file: string): unknown {
  if (error instanceof JsonError) return dataFailure(error, file);
  const code = codeOf(error);
  if (code?.startsWith("Z_")) {
    return new Failure(BAD_DATA, `the gzip data is damaged or cut short: ${(error as Error).message}`, { where: file });
  }
  if (code === "ERR_STRING_TOO_LONG" || (error instanceof RangeError && /string length/.test(error.message))) {
    return new Failure(BAD_DATA, "the result is too long for one string", { where: file });
  }
  return fileFailure(error, "read", file);
}
