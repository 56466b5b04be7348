import { appendFileSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { JsonError, t } from "zigjson";
import { parseFile } from "zigjson/node";
import { parseItems, parseLines, parseSequence, Scanner } from "zigjson/stream";
import { chunksOf, LogEvent, logEvents, tallyBatches } from "../records.ts";
import { checkSame, type Probe } from "../scenario.ts";
import type { Row } from "../timing.ts";

const BLOCK_RECORDS = 1000;
const MAX_RESIDENT_MB = 150;

function rowFor(bytes: number, started: number): Row {
  return {
    MB: Math.round(bytes / 1e6),
    "MB/s": Math.round(bytes / 1000 / (performance.now() - started)),
    "peak resident MB": Math.round((process.resourceUsage().maxRSS * 1024) / 1e6),
  };
}

/** Ends with a bad record, whose place is past 4 GiB. With `path`, all the good ones are skipped. */
async function fiveGigabytes(isArray: boolean, path?: string): Promise<Row> {
  const separator = isArray ? "," : "\n";
  const text = logEvents(BLOCK_RECORDS).join(separator) + separator;
  const block = Buffer.from(text);
  const blocks = Math.ceil(5e9 / block.length);
  const head = path === undefined ? (isArray ? "[" : "") : '{"skipped":[';
  function* source(): Generator<Uint8Array | string> {
    yield head;
    for (let index = 0; index < blocks; index++) yield* chunksOf(block);
    yield '{"id":?}';
  }
  const started = performance.now();
  const records = isArray ? parseItems(LogEvent, source(), { path }) : parseLines(LogEvent, source());
  let count = 0;
  try {
    for await (const batch of records.batches()) count += batch.length;
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    const total = blocks * BLOCK_RECORDS;
    const [line, column] = isArray ? [1, head.length + blocks * [...text].length + 7] : [total + 1, 7];
    const offset = head.length + blocks * block.length + 6;
    const steps = [...(path === undefined ? [] : ["skipped"]), ...(isArray ? [total] : []), "id"];
    checkSame(
      [count, error.offset, error.line, error.column, error.path],
      [path === undefined ? total : 0, offset, line, column, steps],
    );
    const row = rowFor(offset, started);
    if (Number(row["peak resident MB"]) > MAX_RESIDENT_MB) throw new Error(`Too much memory: ${JSON.stringify(row)}`);
    return row;
  }
  throw new Error("The bad record was not refused");
}

async function timeOneRecord(read: (chunks: Uint8Array[]) => Promise<unknown>, megabytes: number): Promise<Row> {
  const text = 'a "line"\n'.repeat((megabytes * 1e6) / 12);
  const bytes = Buffer.from(JSON.stringify([text]));
  const started = performance.now();
  const value = await read(chunksOf(bytes, 1024));
  const row = rowFor(bytes.length, started);
  checkSame(value, text);
  return row;
}

/** Time is linear if a record of ten times the size is read about as fast. */
async function oneRecord(read: (chunks: Uint8Array[]) => Promise<unknown>): Promise<Row> {
  await timeOneRecord(read, 5);
  const small = await timeOneRecord(read, 5);
  return { ...(await timeOneRecord(read, 50)), "MB/s at a tenth of the size": small["MB/s"] };
}

const Wrapped = t.custom(t.array(t.string), { parse: ([text]) => text, stringify: (text) => [text] });

async function scanString(chunks: Uint8Array[]): Promise<unknown> {
  const scanner = new Scanner();
  let found: string | undefined;
  for (const chunk of chunks) {
    scanner.feedInput(chunk);
    for (let token = scanner.next(); token !== undefined; token = scanner.next()) found ??= token.value;
  }
  return found;
}

async function largeFile(): Promise<Row> {
  const folder = mkdtempSync(join(tmpdir(), "zigjson-"));
  try {
    const path = join(folder, "large.json");
    const block = Buffer.from(logEvents(BLOCK_RECORDS).join(","));
    const blocks = Math.ceil(700e6 / block.length);
    for (let index = 0; index < blocks; index++)
      for (const part of [index === 0 ? "[" : ",", block]) appendFileSync(path, part);
    appendFileSync(path, "]");
    const started = performance.now();
    const rows = parseFile(t.array(t.struct({ id: t.int, service: t.string })), path, { ignoreUnknownFields: true });
    checkSame([rows.length, rows.at(-1)?.id], [blocks * BLOCK_RECORDS, BLOCK_RECORDS - 1]);
    return rowFor(statSync(path).size, started);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const CASES: Readonly<Record<string, () => Promise<Row>>> = {
  "5 GB of lines": () => fiveGigabytes(false),
  "5 GB array": () => fiveGigabytes(true),
  "5 GB skipped": () => fiveGigabytes(true, "wanted"),
  "one line in 1 KB chunks": () =>
    oneRecord(async (chunks) => (await tallyBatches(parseLines(Wrapped, chunks).batches())).last),
  "one document in 1 KB chunks": () =>
    oneRecord(async (chunks) => (await tallyBatches(parseSequence(Wrapped, chunks).batches())).last),
  "one item in 1 KB chunks": () =>
    oneRecord(async (chunks) => (await tallyBatches(parseItems(t.string, chunks).batches())).last),
  "one token in 1 KB chunks": () => oneRecord(scanString),
  "parseFile, two fields of each record": largeFile,
};

export default {
  title: "streams larger than memory, and records larger than chunks",
  cases: Object.keys(CASES),
  measure: (name) => CASES[name](),
} satisfies Probe;
