import { JsonError } from "../../base/errors/json-error.ts";
import { quote } from "../../base/errors/printable.ts";
import { isWellFormed } from "../../base/unicode.ts";
import { Cursor } from "./cursor.ts";

const BLANKS = /[ \t\n\r]*/y;
const INTEGER = /-?\d+/y;
const PLAIN_CHARACTERS = /[ !#-&(-[\]-\uffff]+/y;
const ESCAPE = /\\(?:[bfnrt/\\]|u[\da-fA-F]{4})/y;

/** Reads the tokens of RFC 9535. */
export class Lexer extends Cursor {
  invalid(detail: string, at = this.at): JsonError {
    const column = [...this.text.slice(0, at)].length + 1;
    return new JsonError("InvalidPath", `the query ${quote(this.text)} goes wrong at character ${column}: ${detail}`);
  }

  expected(what: string): JsonError {
    const [next] = this.text.slice(this.at, this.at + 2);
    return this.invalid(`expected ${what}, found ${next === undefined ? "the end" : quote(next)}`);
  }

  skipBlanks(): void {
    this.match(BLANKS);
  }

  /** Passes `token` and the blanks around it, if it comes next. */
  takeSpaced(token: string): boolean {
    this.skipBlanks();
    if (!this.take(token)) return false;
    this.skipBlanks();
    return true;
  }

  /** Passes the blanks before `token`, and `token`, which must come next. */
  close(token: string, alternatives = `"${token}"`): void {
    this.skipBlanks();
    if (!this.take(token)) throw this.expected(alternatives);
  }

  integer(): number | undefined {
    const start = this.at;
    const digits = this.match(INTEGER);
    if (digits === undefined) return undefined;
    if (/^(-0|0\d)/.test(digits)) throw this.invalid("an index has no leading zero, and zero has no sign", start);
    if (!Number.isSafeInteger(Number(digits))) throw this.invalid("the index is too large", start);
    return Number(digits);
  }

  string(): string | undefined {
    const start = this.at;
    const delimiter = this.text[start];
    if (!this.take("'") && !this.take('"')) return undefined;
    let value = "";
    while (!this.take(delimiter)) value += this.#piece(delimiter);
    if (!isWellFormed(value)) throw this.invalid("the string holds half of a surrogate pair", start);
    return value;
  }

  #piece(delimiter: string): string {
    const other = delimiter === '"' ? "'" : '"';
    if (this.take(other)) return other;
    if (this.take(`\\${delimiter}`)) return delimiter;
    const escaped = this.match(ESCAPE);
    if (escaped !== undefined) return JSON.parse(`"${escaped}"`);
    const plain = this.match(PLAIN_CHARACTERS);
    if (plain !== undefined) return plain;
    throw this.sees("\\") ? this.invalid("there is no such escape") : this.expected("the closing quote");
  }
}
