import type { Type } from "./type.ts";
import type { Writable } from "./unnamed.ts";

/**
 * One piece of a JSON document. A key is a `string` token; a number's `value` is its source text.
 *
 * @example
 * const token: Token = { type: "number", value: "1.50" };
 */
export type Token =
  | { readonly type: "objectBegin" | "objectEnd" | "arrayBegin" | "arrayEnd"; readonly value?: undefined }
  | { readonly type: "true" | "false" | "null" | "endOfDocument"; readonly value?: undefined }
  | { readonly type: "string" | "number"; readonly value: string };

/**
 * The kind of a token.
 *
 * @example
 * const next: TokenType = tokens.peekNextTokenType();
 */
export type TokenType = Token["type"];

/**
 * The tokens of one value, as a `t.fromTokens` hook reads them.
 *
 * @example
 * t.fromTokens({ parse: (tokens: TokenReader) => tokens.parse(t.u8) });
 */
export interface TokenReader {
  next(): Token;
  peekNextTokenType(): TokenType;
  /** Passes over the next value, with all that it holds. */
  skipValue(): void;
  /** Reads the next value as `type`, with the options of the call. */
  parse<T>(type: Type<T>): T;
  /** How many arrays and objects are open. */
  readonly stackHeight: number;
}

/**
 * Writes JSON a piece at a time, and refuses a piece that would make it malformed.
 *
 * @example
 * const writeCount = (writer: TokenWriter, count: number) => writer.write(t.u32, count);
 */
export interface TokenWriter {
  beginObject(): void;
  objectField(key: string): void;
  endObject(): void;
  beginArray(): void;
  endArray(): void;
  write<T>(type: Type<T>, value: Writable<T>): void;
}
