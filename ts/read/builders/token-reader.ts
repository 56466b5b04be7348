import { outOfMemory } from "../../base/core/engine.ts";
import type { Issue } from "../../base/errors/issue.ts";
import { Failure } from "../../base/errors/issue.ts";
import { factsOfError, JsonError } from "../../base/errors/json-error.ts";
import { DEPTH_CEILING, Expected, Flags } from "../../base/generated/abi.ts";
import { decodeUtf8, encodeUtf8 } from "../../base/unicode.ts";
import type { Token, TokenReader, TokenType } from "../../definitions/tokens.ts";
import type { Type } from "../../definitions/type.ts";
import type { Call } from "./state.ts";
import { BATCH_BYTES, startsValue, TokenBatch } from "./token-batch.ts";

/** The tokens of a value that the core has already checked. */
export class TextTokens implements TokenReader {
  /** The core's offsets count bytes, so text beyond ASCII is kept as UTF-8. */
  readonly #text: Uint8Array | string;
  readonly #call: Call;
  readonly #batch = new TokenBatch();
  /** Where in the text the batch starts, and where the latest token ends. */
  #origin = 0;
  #end = 0;
  /** The latest error of `parse`, and where its value started. */
  #failure: { readonly error: JsonError; readonly start: number } | undefined;

  constructor(text: string, call: Call) {
    this.#text = /[\u0080-\uffff]/.test(text) ? encodeUtf8(text) : text;
    this.#call = call;
  }

  get stackHeight(): number {
    return this.#batch.depth;
  }

  peekNextTokenType(): TokenType {
    const batch = this.#batch;
    for (let size = BATCH_BYTES; batch.expected !== Expected.end; size *= 2) {
      const type = batch.peek();
      if (batch.end > 0) return type as TokenType;
      this.#origin += batch.start;
      const text = this.#text.slice(this.#origin, this.#origin + size);
      batch.load(text, this.#call.flags | Flags.loneSurrogates, DEPTH_CEILING, size, text.length < size);
      // Only a lack of memory keeps the core from reading checked text to its end.
      if (batch.end === 0 && text.length < size) throw outOfMemory();
    }
    return "endOfDocument";
  }

  next(): Token {
    if (this.peekNextTokenType() === "endOfDocument") return { type: "endOfDocument" };
    this.#end = this.#origin + this.#batch.end;
    return this.#batch.take();
  }

  skipValue(): void {
    this.#passValue();
  }

  parse<T>(type: Type<T>): T {
    const start = this.#passValue();
    const part = this.#text.slice(start, this.#end);
    const text = typeof part === "string" ? part : decodeUtf8(part);
    try {
      return this.#call.parseInner(type, text) as T;
    } catch (error) {
      if (error instanceof JsonError) this.#failure = { error, start };
      throw error;
    }
  }

  /** If `thrown` came from `parse`, the same issues at their places in the document, where this value is at `offset`. */
  failureFor(thrown: unknown, offset: number): Failure | undefined {
    if (this.#failure === undefined || thrown !== this.#failure.error) return undefined;
    const { error, start } = this.#failure;
    const { detail, expected, found, cause } = factsOfError(error);
    const [first, ...later] = error.issues.map(({ code, path, message, rule, offset: inner }): Issue => {
      // The offset of a missing key is that of its object.
      return {
        code,
        path: code === "MissingField" ? path.slice(-1) : [],
        offset: offset + start + inner,
        message,
        rule,
      };
    });
    return new Failure([{ ...first, detail, expected, found, ...("cause" in error && { cause }) }, ...later]);
  }

  /** Skips a value, and returns where it started. */
  #passValue(): number {
    const first = this.peekNextTokenType();
    const start = this.#origin + this.#batch.start;
    if (!startsValue(first)) {
      const error = new JsonError("UnexpectedToken", `expected a value, found ${first}`, {
        expected: "a value",
        found: first,
      });
      this.#failure = { error, start };
      throw error;
    }
    const height = this.stackHeight;
    do this.next();
    while (this.stackHeight > height);
    return start;
  }
}
