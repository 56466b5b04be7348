// Binds a type and its options into a reader of bodies, which every HTTP host shares.

import { newDecoder } from "../../base/unicode.ts";
import { definitionOf } from "../../definitions/definition-of.ts";
import { isOptional } from "../../definitions/fields.ts";
import type { ParseOptions } from "../../definitions/options.ts";
import { settingsOf } from "../../definitions/settings.ts";
import type { Presence, Type } from "../../definitions/type.ts";
import { parse } from "../../read/calls.ts";
import { resolveEncoding } from "../../read/input/encodings.ts";

/** The result of reading a body, which may be `undefined` if the type is optional. */
export type Body<T, P extends Presence> = [P] extends ["optional"] ? T | undefined : T;

/** Says how to parse a body's bytes, and how many to accept. */
export interface BodyReader<T = unknown> {
  readonly limit: number;
  readonly heedsCharset: boolean;
  readonly isOptional: boolean;
  parse(bytes: Uint8Array, charset: string | undefined): T;
}

export const REQUEST_LIMIT = 1 << 20;

/** The most bytes of a refused request that are drained to keep its connection usable. */
export const MOST_DISCARDED = 16 << 20;

/** Throws for a mistake in the type or the options, before any byte is read. */
export function readerOf<T, P extends Presence>(
  type: Type<T, P>,
  options: ParseOptions | undefined,
  defaultLimit?: number,
): BodyReader<Body<T, P>> {
  const definition = definitionOf(type);
  const { maxInputBytes, encoding } = settingsOf(options);
  return {
    limit:
      options?.maxInputBytes === undefined ? Math.min(defaultLimit ?? maxInputBytes, maxInputBytes) : maxInputBytes,
    heedsCharset: encoding === undefined,
    // This is a getter, since a `t.recursive` may name a type that is declared after the middleware is made.
    get isOptional() {
      return isOptional(definition);
    },
    parse(bytes, charset) {
      if (charset === undefined || isMislabelledUtf8(bytes, charset)) return parse(type, bytes, options);
      // The limit was already applied to the original bytes, and the same text may be longer in UTF-8.
      return parse(type, bytes, { ...options, encoding: charset, maxInputBytes: undefined });
    },
  };
}

/** Many clients label every body ASCII or Latin-1. Real Latin-1 text with accents is almost never valid UTF-8. */
function isMislabelledUtf8(bytes: Uint8Array, charset: string): boolean {
  if (resolveEncoding(charset, bytes) !== "windows-1252") return false;
  try {
    newDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
