import type { ParseOptions } from "../../definitions/options.ts";
import { settingsOf } from "../../definitions/settings.ts";
import { definitionOf, type Type } from "../../definitions/type.ts";
import { parse } from "../../read/calls.ts";

/** What becomes of a body's bytes, and how many there may be. */
export interface BodyReader<T> {
  readonly limit: number;
  readonly heedsCharset: boolean;
  parse(bytes: Uint8Array, charset: string | undefined): T;
}

export const REQUEST_LIMIT = 1 << 20;

/** How much more of a refused request is let pass unread, for the sake of its connection. */
export const MOST_DISCARDED = 16 << 20;

/** Throws for a mistake in the type or the options, before any byte is read. */
export function readerOf<T>(type: Type<T>, options: ParseOptions | undefined, defaultLimit?: number): BodyReader<T> {
  definitionOf(type);
  const { maxInputBytes, encoding } = settingsOf(options);
  return {
    limit:
      options?.maxInputBytes === undefined ? Math.min(defaultLimit ?? maxInputBytes, maxInputBytes) : maxInputBytes,
    heedsCharset: encoding === undefined,
    parse: (bytes, charset) =>
      // The limit is on the bytes that were counted, and the same text may take more as UTF-8.
      parse(type, bytes, charset === undefined ? options : { ...options, encoding: charset, maxInputBytes: undefined }),
  };
}
