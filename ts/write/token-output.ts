import { COLON, COMMA, OPEN_BRACE, OPEN_BRACKET } from "../base/ascii.ts";
import type { Issue } from "../base/errors/issue.ts";
import type { Definition } from "../definitions/definition.ts";
import { definitionOf } from "../definitions/definition-of.ts";
import type { TokenWriter } from "../definitions/tokens.ts";
import { traitsOf } from "../definitions/traits.ts";
import type { Type } from "../definitions/type.ts";
import { errorFor, issueUnder } from "./errors.ts";
import type { Output, Writer } from "./output.ts";

export type WriterLookup = (definition: Definition) => Writer;

interface Open {
  readonly bracket: number;
  count: number;
  /** In an object, the key that waits for its value. */
  key: string | undefined;
}

/** Writes one JSON value piece by piece. A piece that is refused throws, and leaves the output as it was. */
export class TokenOutput {
  readonly #out: Output;
  readonly #writerOf: WriterLookup;
  /** The value that a hook is writing, by which a cycle is recognised. */
  readonly #subject: unknown;
  readonly #open: Open[] = [];
  #complete = false;
  #closed = false;
  #thrown: { readonly error: unknown; readonly issue: Issue } | undefined;

  constructor(out: Output, writerOf: WriterLookup, subject?: unknown) {
    this.#out = out;
    this.#writerOf = writerOf;
    this.#subject = typeof subject === "object" ? subject : undefined;
  }

  /** The part that users see. `after` runs after each piece. */
  writer(after?: () => void): TokenWriter {
    const piece =
      <Args extends unknown[]>(write: (...args: Args) => void) =>
      (...args: Args): void => {
        this.checkOpen();
        write(...args);
        after?.();
      };
    return {
      beginObject: piece(() => this.#begin(OPEN_BRACE)),
      objectField: piece((key: string) => this.#field(key)),
      endObject: piece(() => this.#end(OPEN_BRACE)),
      beginArray: piece(() => this.#begin(OPEN_BRACKET)),
      endArray: piece(() => this.#end(OPEN_BRACKET)),
      write: piece((type: Type, value: unknown) => this.#write(type, value)),
    };
  }

  checkOpen(): void {
    if (this.#closed) this.#misuse("the writer has ended");
  }

  checkComplete(): void {
    const top = this.#open.at(-1);
    if (top !== undefined) this.#misuse(`${top.bracket === OPEN_BRACKET ? "an array" : "an object"} is still open`);
    if (!this.#complete) this.#misuse("no value was written");
  }

  close(): void {
    this.#closed = true;
  }

  /** The issue that `error` reports, if this writer threw it. */
  issueBehind(error: unknown): Issue | undefined {
    return this.#thrown?.error === error ? this.#thrown?.issue : undefined;
  }

  #begin(bracket: number): void {
    this.#putValue((out, holder) => out.enter(holder), this.#open.length === 0 ? this.#subject : undefined);
    this.#out.byte(bracket);
    this.#open.push({ bracket, count: 0, key: undefined });
  }

  #write(type: Type, value: unknown): void {
    // This throws for a type that is malformed.
    traitsOf(definitionOf(type));
    this.#putValue(this.#writerOf(definitionOf(type)), value);
    this.#countValue();
  }

  #putValue(put: Writer, value: unknown): void {
    const out = this.#out;
    const top = this.#open.at(-1);
    if (this.#complete) this.#misuse("a JSON document has one value at the top, and it has been written");
    if (top?.bracket === OPEN_BRACE && top.key === undefined)
      this.#misuse("a value in an object needs objectField first");
    const needsComma = top?.bracket === OPEN_BRACKET && top.count > 0;
    const putNext: Writer = () => {
      if (needsComma) out.byte(COMMA);
      return put(out, value);
    };
    if (!out.attempt(putNext, value)) this.#refuse(out.issue, this.#open.length);
  }

  #countValue(): void {
    const top = this.#open.at(-1);
    if (top === undefined) this.#complete = true;
    else {
      top.count++;
      top.key = undefined;
    }
  }

  #field(key: string): void {
    const top = this.#open.at(-1);
    if (typeof key !== "string") this.#misuse("objectField takes a string");
    if (top?.bracket !== OPEN_BRACE) this.#misuse("objectField needs an open object");
    if (top.key !== undefined) this.#misuse("the last key has no value yet");
    if (top.count > 0) this.#out.byte(COMMA);
    this.#out.string(key);
    this.#out.byte(COLON);
    top.key = key;
  }

  #end(bracket: number): void {
    const top = this.#open.at(-1);
    if (top?.bracket !== bracket) {
      this.#misuse(bracket === OPEN_BRACKET ? "endArray needs an open array" : "endObject needs an open object");
    }
    if (top.key !== undefined) this.#misuse("the last key has no value yet");
    this.#open.pop();
    this.#out.byte(bracket + 2);
    this.#out.depth--;
    this.#countValue();
  }

  #misuse(detail: string): never {
    this.#refuse({ code: "InvalidValue", path: [], detail }, this.#open.length - 1);
  }

  /** Throws `inner`, under the keys of the first `levels` open arrays and objects. */
  #refuse(inner: Issue, levels: number): never {
    let issue = inner;
    for (let level = levels - 1; level >= 0; level--) {
      const { key, count } = this.#open[level];
      issue = issueUnder(issue, key ?? count, level === 0 ? this.#subject : undefined);
    }
    this.#thrown = { error: errorFor(issue), issue };
    throw this.#thrown.error;
  }
}
