// Reads a file of the user's: with a type if it holds tweets, and otherwise without one.

import assert from "node:assert";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { JsonError, parse, safeParse, t, validate } from "zigjson";
import { parseLines } from "zigjson/stream";
import { showSpeeds, showValue } from "./report.ts";
import { SearchResults } from "./tweets.ts";

/** Repeated keys are read as JSON.parse reads them. */
const options = { ignoreUnknownFields: true, duplicateFieldBehavior: "useLast" } as const;

export async function showFile(name: string): Promise<void> {
  try {
    // npm runs a script in the package's folder, and says in INIT_CWD where it was called.
    const bytes = readFileSync(resolve(process.env.INIT_CWD ?? "", name));
    await (holdsLines(name, bytes) ? showLines(name, bytes) : showDocument(name, bytes));
  } catch (error) {
    if (error instanceof JsonError) console.error(`${name}: ${error.message}\n${error.frame()}`);
    else if (error instanceof Error && "code" in error) console.error(`Cannot read ${name}: ${error.message}`);
    else throw error;
    process.exitCode = 1;
  }
}

function holdsLines(name: string, bytes: Buffer): boolean {
  if (/\.(ndjson|jsonl)$/i.test(name)) return true;
  return validate(bytes.subarray(0, bytes.indexOf("\n") + 1)) && !validate(bytes);
}

async function showDocument(name: string, bytes: Buffer): Promise<void> {
  const untyped = { "zigjson, every field as t.any": () => parse(t.any, bytes, options) };
  const typed = { "zigjson, the typed fields only": () => parse(SearchResults, bytes, options) };
  const { value: results } = safeParse(SearchResults, bytes, options);
  if (results === undefined) {
    const value = parse(t.any, bytes, options);
    console.log(`${name}, as t.any ("zigjson gen --lang ts" writes a type for it):\n`);
    showValue(value);
  } else {
    console.log(`${name}: ${results.tweets.length} tweets, typed, checked and renamed:\n`);
    showValue({ ...results, tweets: results.tweets.slice(0, 2) });
  }
  await compare(bytes, JSON.parse, { ...untyped, ...(results && typed) });
}

async function showLines(name: string, bytes: Buffer): Promise<void> {
  const readAll = async (): Promise<unknown[]> => {
    const records: unknown[] = [];
    for await (const batch of parseLines(t.any, bytes, options).batches()) {
      for (const record of batch) records.push(record);
    }
    return records;
  };
  const records = await readAll();
  console.log(`${name}: ${records.length} lines, as t.any:\n`);
  showValue(records);
  const parseEach = (text: string): unknown[] =>
    text
      .split("\n")
      .filter((line) => line.trim() !== "")
      .map((line) => JSON.parse(line));
  if (records.length > 0) await compare(bytes, parseEach, { "zigjson, every field as t.any": readAll });
}

async function compare(
  bytes: Buffer,
  parseNatively: (text: string) => unknown,
  ours: Record<string, () => unknown>,
): Promise<void> {
  let text: string;
  try {
    text = bytes.toString();
    parseNatively(text);
  } catch {
    // UTF-16, a byte-order mark, or more than a string can hold.
    console.log("JSON.parse cannot read this file as it is, so there is no speed to compare.");
    return;
  }
  await showSpeeds({
    bytes: bytes.length,
    contenders: {
      "JSON.parse, from a string": () => parseNatively(text),
      "JSON.parse, from bytes": () => parseNatively(bytes.toString()),
      ...ours,
    },
    check(results) {
      const [theirs, , untyped] = Object.values(results);
      assert(withDoubles(untyped) === withDoubles(theirs), "The results differ");
    },
  });
  console.log("zigjson starts from bytes.");
}

/** The value as text, with its integers rounded as JSON.parse rounds them. */
function withDoubles(value: unknown): string {
  return JSON.stringify(value, (_, member) => (typeof member === "bigint" ? Number(member) : member));
}
