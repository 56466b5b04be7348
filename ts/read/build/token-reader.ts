import { JsonError, partsOf } from "../../base/errors/json-error.ts";
import { encodeUtf8 } from "../../base/unicode.ts";
import type { Token, TokenReader, TokenType } from "../../definitions/tokens.ts";
import type { Type } from "../../definitions/type.ts";
import { type Call, Refusal } from "./state.ts";

const TYPES: Readonly<Record<string, TokenType | undefined>> = {
  "{": "objectBegin",
  "}": "objectEnd",
  "[": "arrayBegin",
  "]": "arrayEnd",
  '"': "string",
  t: "true",
  f: "false",
  n: "null",
};

const SEPARATORS = /[ \t\r\n,:]*/y;
const WORD = /[\w.+-]*/y;

/** The tokens of a value that the core has already checked. */
export class TextTokens implements TokenReader {
  readonly #text: string;
  readonly #call: Call;
  /** The start of the next token. */
  #at = 0;
  #height = 0;
  /** The latest error of `parse`, and where its value started. */
  #failure: { readonly error: JsonError; readonly start: number } | undefined;

  constructor(text: string, call: Call) {
    this.#text = text;
    this.#call = call;
  }

  get stackHeight(): number {
    return this.#height;
  }

  peekNextTokenType(): TokenType {
    return this.#at === this.#text.length ? "endOfDocument" : (TYPES[this.#text[this.#at]] ?? "number");
  }

  next(): Token {
    const type = this.peekNextTokenType();
    const start = this.#at;
    const end = this.#pass(type);
    if (type === "number") return { type, value: this.#text.slice(start, end) };
    return type === "string" ? { type, value: JSON.parse(this.#text.slice(start, end)) } : { type };
  }

  skipValue(): void {
    this.#passValue();
  }

  parse<T>(type: Type<T>): T {
    const start = this.#at;
    const text = this.#text.slice(start, this.#passValue());
    try {
      return this.#call.parseInner(type, text) as T;
    } catch (error) {
      if (error instanceof JsonError) this.#failure = { error, start };
      throw error;
    }
  }

  /** If `thrown` came from `parse`, the same fault at its place in the document, where this value is at `offset`. */
  refusalFor(thrown: unknown, offset: number): Refusal | undefined {
    if (this.#failure === undefined || thrown !== this.#failure.error) return undefined;
    const { error, start } = this.#failure;
    const { detail, path, place, ...facts } = partsOf(error);
    const inner = offset + encodeUtf8(this.#text.slice(0, start)).length + error.offset;
    return new Refusal(
      error.code,
      inner,
      detail,
      error.code === "MissingField" ? { ...facts, below: path?.slice(-1) } : facts,
    );
  }

  #passValue(): number {
    const first = this.peekNextTokenType();
    if (first === "objectEnd" || first === "arrayEnd" || first === "endOfDocument") {
      const error = new JsonError("UnexpectedToken", `expected a value, found ${first}`, {
        expected: "a value",
        found: first,
      });
      this.#failure = { error, start: this.#at };
      throw error;
    }
    const height = this.#height;
    let end = this.#pass(first);
    while (this.#height > height) end = this.#pass(this.peekNextTokenType());
    return end;
  }

  /** Moves to the next token, and returns the end of this one. */
  #pass(type: TokenType): number {
    if (type === "endOfDocument") return this.#at;
    let end = this.#at + 1;
    if (type === "objectBegin" || type === "arrayBegin") this.#height++;
    else if (type === "objectEnd" || type === "arrayEnd") this.#height--;
    else if (type !== "string") end = this.#after(WORD, end);
    else {
      while (this.#text[end] !== '"') end += this.#text[end] === "\\" ? 2 : 1;
      end++;
    }
    this.#at = this.#after(SEPARATORS, end);
    return end;
  }

  #after(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    pattern.test(this.#text);
    return pattern.lastIndex;
  }
}
