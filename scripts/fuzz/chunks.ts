// A stream must give what whole documents give, wherever its chunks are cut.

import { JsonError, type ParseOptions, safeParse, type Type, validate } from "zigjson";
import { parseItems, parseLines, parseSequence } from "zigjson/stream";
import { assertSame } from "./judges.ts";
import type { Random } from "./model.ts";

/** Through one buffer, as some sources do. */
function* chunksOf(text: string, random: Random): Iterable<Uint8Array> {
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
  const badLines: number[] = [];
  const source = chunksOf(lines.join(random.pick(["\n", "\r\n"])), random);
  const records = await drain(
    parseLines(type, source, { ...options, onError: ({ line }) => void badLines.push(line) }),
  );
  assertSame(
    records,
    results.flatMap(({ ok, value }) => (ok ? [{ record: value }] : [])),
  );
  assertSame(
    badLines,
    results.flatMap(({ ok }, index) => (ok ? [] : [index + 1])),
  );
}
