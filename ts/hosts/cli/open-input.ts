// Opens a file or standard input, unpacks gzip, and decides how many documents it holds.

import { open } from "node:fs/promises";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { type Input as Json, JsonError, type ParseOptions, parse, type Type, t } from "zigjson";
import { parseLines, parseSequence, type RecordStream, type StreamOptions } from "zigjson/stream";
import { Chunks } from "./chunks.ts";
import { explained } from "./explain.ts";
import { BAD_DATA, BAD_USAGE, Failure } from "./failure.ts";
import type { Where } from "./filters/where.ts";
import { hideProgress, progressBar, report } from "./terminal.ts";

export interface InputFlags {
  readonly json?: boolean | undefined;
  readonly ndjson?: boolean | undefined;
  readonly sequence?: boolean | undefined;
  readonly jsonc?: boolean | undefined;
  readonly nonFinite?: boolean | undefined;
  readonly skipInvalid?: boolean | undefined;
  readonly encoding?: string | undefined;
  readonly duplicateKeys?: keyof typeof DUPLICATES | undefined;
  readonly allErrors?: boolean | undefined;
}

export const STDIN = "-";
export const DUPLICATES = { error: "error", first: "useFirst", last: "useLast" } as const;

const GZIP_MAGIC = Uint8Array.of(0x1f, 0x8b);
const CHUNK_BYTES = 1 << 18;
const MAX_DOCUMENT_BYTES = 1 << 30;
/** A longer document is read in parts, by the commands that can. */
const LARGE_BYTES = 8 << 20;
/** A longer first line is taken for a document. */
const LONGEST_FIRST_LINE = 32 << 20;
const BEYOND_MENDING = ["SyntaxError", "TrailingData", "InvalidUtf8"];

type Layout = "json" | "ndjson" | "sequence";

export class Input {
  readonly file: string;
  readonly name: string;
  readonly options: ParseOptions;
  layout: Layout = "json";
  isGzip = false;
  chunks!: Chunks;

  readonly #flags: InputFlags;
  #stream: Readable | undefined;

  constructor(file: string, flags: InputFlags) {
    this.name = nameOf(file);
    this.file = file;
    this.#flags = flags;
    this.options = {
      jsonc: flags.jsonc === true || /\.jsonc(\.gz)?$/i.test(file),
      nonFiniteNumbers: flags.nonFinite,
      encoding: flags.encoding,
      duplicateFieldBehavior: DUPLICATES[flags.duplicateKeys ?? "error"],
      ...(flags.allErrors && { allErrors: true }),
    };
  }

  async open(): Promise<void> {
    const handle = this.file === STDIN ? undefined : await open(this.file);
    this.#stream = handle?.createReadStream({ highWaterMark: CHUNK_BYTES }) ?? process.stdin;
    const stored = new Chunks(withProgress(this.#stream, (await handle?.stat())?.size));
    this.isGzip = (await stored.head(2)).equals(GZIP_MAGIC);
    // A fault anywhere in the pipeline reaches whoever reads its last stream, so the callback has nothing to do.
    this.chunks = this.isGzip
      ? new Chunks(pipeline(stored.read(), createGunzip({ chunkSize: CHUNK_BYTES }), () => {}))
      : stored;
    this.layout = statedLayout(this.file, this.#flags) ?? ((await this.#startsLikeNdjson()) ? "ndjson" : "json");
  }

  close(): void {
    this.#stream?.destroy();
    hideProgress();
  }

  /**
   * Whether the first line is a whole document and something follows it, or, as in a log that has lost its start,
   * the first line is beyond mending and the second is a whole object.
   */
  async #startsLikeNdjson(): Promise<boolean> {
    // Reading a line that proves too long would take three times its size in memory.
    if (!(await this.chunks.hasLineEndWithin(LONGEST_FIRST_LINE))) return false;
    let count = 0;
    let isFirstBad = false;
    const onError = (error: JsonError): void => {
      if (count > 0 || isFirstBad || !BEYOND_MENDING.includes(error.code)) throw error;
      isFirstBad = true;
    };
    try {
      const options = { ...this.options, maxValueLen: LONGEST_FIRST_LINE, onError };
      for await (const line of parseLines(t.raw, this.chunks.peek(), options)) {
        if (isFirstBad) return line.startsWith("{");
        if (++count === 2) return true;
      }
      return false;
    } catch (error) {
      if (error instanceof JsonError) return count === 1;
      throw error;
    }
  }

  /** Whether it is one document that can be read in parts, and should be. */
  async isLarge(): Promise<boolean> {
    return this.layout === "json" && !this.options.jsonc && this.chunks.isLongerThan(LARGE_BYTES);
  }

  async bytes(): Promise<Uint8Array> {
    if (!(await this.chunks.isLongerThan(MAX_DOCUMENT_BYTES))) return this.chunks.join();
    throw new Failure(BAD_DATA, "InputTooLarge: this needs the whole document in memory, and it is over 1 GiB", {
      where: this.name,
    });
  }

  /** Streams the records of an input that holds many documents. */
  records<T>(type: Type<T>, onError = this.#skipper(), where?: Type): RecordStream<T> {
    return (this.layout === "sequence" ? parseSequence : parseLines)(type, this.chunks.read(), {
      ...this.options,
      // The core's filter would pass over a repeated key in silence. The query reports it.
      ...(where && { where, duplicateFieldBehavior: "useFirst" }),
      onError,
    });
  }

  #skipper(): StreamOptions["onError"] {
    return this.#flags.skipInvalid ? (error) => report(explained(error, this.name) as Failure) : undefined;
  }

  /** What `read` makes of each document that passes `where`, in batches. What it throws is placed in the file. */
  async *map<T>(read: (document: Json, options: ParseOptions) => T, where?: Where): AsyncIterable<T[]> {
    const { options } = this;
    if (this.layout === "json") {
      const bytes = await this.bytes();
      if (where?.holds(parse(t.raw, bytes, options), options) !== false) yield [read(bytes, options)];
      return;
    }
    const results = t.custom(t.raw, {
      parse: (text) => (where?.holds(text, options) === false ? [] : [read(text, options)]),
    });
    // Where a repeated key is allowed, the core would hold both of its values to the type.
    const type = options.duplicateFieldBehavior === "error" ? where?.type : undefined;
    for await (const batch of this.records(results, undefined, type).batches()) yield batch.flat();
  }
}

export function nameOf(file: string): string {
  return file === STDIN ? "<stdin>" : file;
}

function statedLayout(file: string, { json, ndjson, sequence }: InputFlags): Layout | undefined {
  if (json || ndjson || sequence) return json ? "json" : ndjson ? "ndjson" : "sequence";
  if (/\.(ndjson|jsonl|ldjson)(\.gz)?$/i.test(file)) return "ndjson";
  return /\.jsonc?(\.gz)?$/i.test(file) ? "json" : undefined;
}

async function* withProgress(stream: Readable, size: number | undefined): AsyncIterable<Uint8Array> {
  const show = progressBar(size);
  let done = 0;
  for await (const chunk of stream) {
    done += chunk.length;
    show(done);
    yield chunk;
  }
}

/** The files to read, which without any is standard input. */
export function filesOrStdin(files: readonly string[]): readonly string[] {
  if (files.filter((file) => file === STDIN).length > 1)
    throw new Failure(BAD_USAGE, "standard input can be read only once");
  if (files.length > 0) return files;
  if (process.stdin.isTTY) throw new Failure(BAD_USAGE, "name a file, or pipe JSON to standard input");
  return [STDIN];
}

/** Runs `use` on one open file, and states its errors as that file's. */
export async function withInput<T>(file: string, flags: InputFlags, use: (input: Input) => Promise<T>): Promise<T> {
  const input = new Input(file, flags);
  try {
    await input.open();
    return await use(input);
  } catch (error) {
    throw explained(error, input.name);
  } finally {
    input.close();
  }
}

/** Runs `use` on every file, also after one has failed. */
export async function withEach(
  files: readonly string[],
  flags: InputFlags,
  use: (input: Input) => Promise<void>,
): Promise<void> {
  for (const file of filesOrStdin(files)) {
    try {
      await withInput(file, flags, use);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      report(error);
    }
  }
}
