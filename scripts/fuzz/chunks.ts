// A stream must give what whole documents give, wherever its chunks are split.

import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { JsonError, type ParseOptions, safeParse, type Type, validate } from "zigjson";
import { parseEvents, parseItems, parseLines, parsePartials, parseSequence } from "zigjson/stream";
import { isMismatch } from "../../ts/stream/formats/format.ts";
import { assertSame, type Trial } from "./judges.ts";
import type { Model, Random } from "./model.ts";

/** Through one buffer, as some sources do. */
function* chunksOf(text: string | Uint8Array, random: Random): Iterable<Uint8Array> {
  const bytes = Buffer.from(text);
  const buffer = Buffer.alloc(Math.max(random.pick([1, 5, 70, 4000]), bytes.length >> 7));
  for (let at = 0; at < bytes.length; ) {
    const length = bytes.copy(buffer, 0, at, at + 1 + random.below(buffer.length));
    yield buffer.subarray(0, length);
    at += length;
  }
}

/** The records, and then the code of the error that ended them, if one did. */
async function drain(records: AsyncIterable<unknown>): Promise<unknown[]> {
  const found: unknown[] = [];
  try {
    for await (const record of records) found.push({ record });
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    found.push(error.code);
  }
  return found;
}

function expectedOf(type: Type, documents: readonly string[], options: ParseOptions): unknown[] {
  const results = documents.map((text) => safeParse(type, Buffer.from(text), options));
  const end = results.findIndex(({ ok }) => !ok) + 1 || results.length;
  return results.slice(0, end).map((result) => (result.ok ? { record: result.value } : result.error.code));
}

export async function judgeChunks(type: Type, texts: readonly string[], options: ParseOptions, random: Random) {
  const documents = texts.filter(
    (text) => /^[^\ufeff]/.test(text) && validate(Buffer.from(text), options) && !text.includes("\0"),
  );
  const expected = expectedOf(type, documents, options);
  assertSame(await drain(parseItems(type, chunksOf(`[${documents.join("\n,")}\n]`, random), options)), expected);
  assertSame(await drain(parseSequence(type, chunksOf(documents.join("\n"), random), options)), expected);

  // Damaged lines too: each is a record or an error of its own.
  const lines = ["0 ", ...texts.map((text) => text.replace(/[\r\n]/g, " "))].filter(
    (line) => /^\s*[^\s/]/.test(line) && !/^\s*\ufeff/.test(line),
  );
  const results = lines.map((line) => safeParse(type, Buffer.from(line), { ...options, encoding: "utf-8" }));
  const values = results.flatMap(({ ok, value }) => (ok ? [value] : []));
  const failures = results.flatMap(({ error }, index) => (error ? [[index, mismatchesOf(error)]] : []));
  const end = random.pick(["\n", "\r\n"]);
  const skipPrefix = random.pick([undefined, ")]}'", "while(1);"]);
  const sourceOf = (parts: readonly string[]) => chunksOf((skipPrefix ?? "") + parts.join(end), random);
  const reported: unknown[] = [];
  const optionsFor = (linesEach: number) => ({
    ...options,
    skipPrefix,
    onError: (error: JsonError) => void reported.push([(error.line - 1) / linesEach, mismatchesOf(error)]),
  });
  assertSame(
    await drain(parseLines(type, sourceOf(lines), optionsFor(1))),
    values.map((record) => ({ record })),
  );
  assertSame(reported.splice(0), failures);
  assertSame(
    await drain(parseEvents(type, sourceOf([...lines.map((line) => `data: ${line}${end}`), ""]), optionsFor(2))),
    values.map((data) => ({ record: { event: "message", id: "", data } })),
  );
  assertSame(reported, failures);
}

/** Bad syntax is left out: a stream may name it otherwise, or meet a mismatch before it. */
function mismatchesOf(error: JsonError): unknown {
  return isMismatch(error) ? error.issues.map((issue) => [issue.code, issue.path]) : [];
}

/**
 * Under `allErrors`, these types list one issue however many faults they hold. For example, if an arm of a union has a
 * failed check and then a mismatch, `parse` reports the mismatch, while a stream has run the check before that arrives.
 */
const LISTS_ONE_ISSUE = /t\.(union|tuple|any|typedArray|columns)|"keep"|\brest: /;

/** The last snapshot is what `parse` gives. Of several faults, the two may meet different ones first. */
export async function judgePartials({ type, name }: Model, trial: Trial, random: Random): Promise<void> {
  const bytes = Buffer.from(trial.input);
  // Without the label, `parse` takes a NUL at the start for UTF-16, and a stream for the padding of a log.
  const options = bytes[0] === 0 ? { ...trial.options, encoding: "utf-8" } : trial.options;
  const { ok, value, error } = safeParse(type, bytes, options);
  let last: unknown;
  try {
    for await (const snapshot of parsePartials(type, chunksOf(bytes, random), options)) last = snapshot;
  } catch (thrown) {
    // A stream holds a number or a word up to the next delimiter, so data that trails it directly counts as its length.
    if (options.allowTrailingData && thrown instanceof JsonError && thrown.code === "ValueTooLong") return;
    if (ok || !(thrown instanceof JsonError)) throw thrown;
    if (!validate(bytes, options)) return;
    const all = safeParse(type, bytes, { ...options, allErrors: true }).error?.issues;
    // If `allErrors` lists more, the document has several faults, and each reader may stop at another.
    if (!isDeepStrictEqual(all, error.issues)) return;
    if (options.allErrors || !LISTS_ONE_ISSUE.test(name)) assert.deepEqual(thrown.issues, all);
    // One issue does not prove one fault here, so the readers must agree only where they stop at the same offset.
    else if (thrown.offset === error.offset) assert.deepEqual([thrown.code, thrown.path], [error.code, error.path]);
    return;
  }
  if (!ok) throw new Error("parsePartials took what parse refuses", { cause: error });
  assertSame(last, value);
}
