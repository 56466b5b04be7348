// The reference reader: slow, plain, and sharing no code with the library. It keeps every value as it was written.

import type { ParseOptions } from "zigjson";

export type Exact = { readonly raw: string } & (
  | { readonly kind: "null" | "bool" | "number" }
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "array"; readonly items: readonly Exact[] }
  | { readonly kind: "object"; readonly members: readonly (readonly [string, Exact])[] }
);

export const NUMBER = /^(-?)(0(?!\d)|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
export const NON_FINITE = /^(?:NaN|-?Infinity)$/;

const SPACE = /[ \t\r\n]*/y;
const SPACE_OR_COMMENTS = /(?:[ \t\r\n]|\/\/[^\r\n]*|\/\*.*?\*\/)*/sy;
const STRING = /"(?:[ !#-[\]-\uffff]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"/y;
const LIKE_NUMBER = /-?(?:0(?!\d)|[1-9]\d*)(?:\.\d*)?(?:[eE][+-]?\d*)?/y;

const MALFORMED = Symbol("malformed");

class Reader {
  at = 0;
  readonly text: string;
  readonly options: ParseOptions;

  constructor(text: string, options: ParseOptions) {
    this.text = text;
    this.options = options;
  }

  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  skipSpace(): void {
    this.match(this.options.jsonc ? SPACE_OR_COMMENTS : SPACE);
  }

  take(character: string): boolean {
    this.skipSpace();
    if (this.text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  checkLength(source: string): void {
    if (Buffer.byteLength(source) > (this.options.maxValueLen ?? 2 ** 28)) throw MALFORMED;
  }

  value(depth: number): Exact {
    this.skipSpace();
    const start = this.at;
    if (this.take("[")) {
      const items = this.list("]", depth, () => this.value(depth + 1));
      return { kind: "array", items, raw: this.text.slice(start, this.at) };
    }
    if (!this.take("{")) return this.scalar();
    const members = this.list("}", depth, () => {
      this.skipSpace();
      const key = this.scalar();
      if (key.kind !== "string" || !this.take(":")) throw MALFORMED;
      return [key.value, this.value(depth + 1)] as const;
    });
    return { kind: "object", members, raw: this.text.slice(start, this.at) };
  }

  list<T>(closer: string, depth: number, read: () => T): T[] {
    if (depth >= (this.options.maxDepth ?? 1024)) throw MALFORMED;
    const list: T[] = [];
    if (this.take(closer)) return list;
    do {
      if (list.length > 0 && this.options.jsonc && this.take(closer)) return list;
      list.push(read());
    } while (this.take(","));
    if (!this.take(closer)) throw MALFORMED;
    return list;
  }

  scalar(): Exact {
    const word = this.match(/null|true|false/y);
    if (word !== undefined) return { kind: word === "null" ? "null" : "bool", raw: word };
    const nonFinite = this.options.nonFiniteNumbers ? this.match(/NaN|-?Infinity/y) : undefined;
    if (nonFinite !== undefined) return { kind: "number", raw: nonFinite };
    const string = this.match(STRING);
    const raw = string ?? this.match(LIKE_NUMBER) ?? "";
    if (string === undefined && !NUMBER.test(raw)) throw MALFORMED;
    this.checkLength(string?.slice(1, -1) ?? raw);
    return string === undefined ? { kind: "number", raw } : { kind: "string", value: JSON.parse(raw), raw };
  }
}

/** The first value of a text, and whether more follows that should not. `undefined` if it is malformed or past a limit. */
export function readExact(text: string, options: ParseOptions): { root: Exact; hasTrail: boolean } | undefined {
  const reader = new Reader(text.replace(/^\ufeff/, ""), options);
  try {
    const root = reader.value(0);
    reader.skipSpace();
    return { root, hasTrail: reader.at < reader.text.length && !options.allowTrailingData };
  } catch (thrown) {
    if (thrown === MALFORMED) return undefined;
    throw thrown;
  }
}
