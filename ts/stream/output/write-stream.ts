import { invalidOption } from "../../base/option-checks.ts";
import { toAliasTable } from "../../definitions/aliases.ts";
import type { StringifyOptions } from "../../definitions/options.ts";
import type { TokenWriter } from "../../definitions/tokens.ts";
import { compilerFor } from "../../write/compile.ts";
import { Finisher } from "../../write/finisher.ts";
import { settingsOf } from "../../write/options.ts";
import { Output } from "../../write/output.ts";
import { TokenOutput } from "../../write/token-output.ts";

/** A chunk is handed on once it has this many bytes. */
export const CHUNK_BYTES = 16 << 10;

/**
 * What `writeStream` returns.
 *
 * @example
 * const writer: WriteStream = writeStream((bytes) => response.write(bytes));
 */
export interface WriteStream extends TokenWriter {
  /** Hands what has been written so far to the sink. */
  flush(): void;
  /** Checks that the document is complete, and hands the rest of it to the sink. */
  end(): void;
}

/**
 * Writes one document a piece at a time. `sink` gets it in chunks, and may keep them.
 *
 * @example
 * const writer = writeStream((bytes) => response.write(bytes));
 * writer.beginArray();
 * for (const row of rows) writer.write(Row, row);
 * writer.endArray();
 * writer.end();
 */
export function writeStream(
  sink: (bytes: Uint8Array<ArrayBuffer>) => unknown,
  options?: StringifyOptions,
): WriteStream {
  if (typeof sink !== "function") throw new TypeError("writeStream takes a function that takes bytes");
  const settings = settingsOf(options);
  if (settings.options.sortKeys)
    throw invalidOption("sortKeys", "left out: writeStream hands on a key before it sees the next");
  const { fieldAliases } = settings.options;
  const out = new Output(settings);
  const finisher = new Finisher(settings);
  const tokens = new TokenOutput(out, compilerFor(fieldAliases && toAliasTable(fieldAliases)).writerOf);

  const flush = (): void => {
    if (out.at === 0) return;
    const chunk = finisher.bytes(out);
    out.clear();
    try {
      sink(chunk);
    } catch (error) {
      // The chunk may be lost, so nothing may follow it.
      tokens.close();
      throw error;
    }
  };
  return {
    ...tokens.writer(() => out.size >= CHUNK_BYTES && flush()),
    flush,
    end() {
      tokens.checkOpen();
      tokens.checkComplete();
      tokens.close();
      flush();
    },
  };
}
