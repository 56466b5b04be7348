// The grammar of I-Regexp (RFC 9485). As in the compliance suite, `^` and `$` are anchors.

import { JsonError } from "../../base/errors/json-error.ts";
import { quote } from "../../base/errors/printable.ts";
import { Cursor, MAX_NESTING } from "./cursor.ts";

export type Accepts = (point: number) => boolean;

export type Pattern =
  | { readonly kind: "character"; readonly accepts: Accepts }
  | { readonly kind: "start" | "end" }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly Pattern[] }
  | { readonly kind: "repeat"; readonly part: Pattern; readonly min: number; readonly max: number };

const NORMAL = /[^()*+.?[\\\]{|}\p{Cs}]/uy;
const IN_CLASS = /[^-[\\\]\p{Cs}]/uy;
const ESCAPE = /\\[-()*+.?[\\\]^nrt{|}]/y;
const CATEGORY = /\\[pP]\{(?:L[lmotu]?|M[cen]?|N[dlo]?|P[c-fios]?|Z[lps]?|S[ckmo]?|C[cfno]?)\}/y;
const QUANTIFIER = /[*+?]|\{\d+(?:,\d*)?\}/y;
const CONTROLS: Readonly<Record<string, string | undefined>> = { n: "\n", r: "\r", t: "\t" };
const ASCII_END = 0x80;

export function patternTooLarge(text: string): JsonError {
  return new JsonError("InvalidPath", `the pattern ${quote(text)} is too large, or too deeply nested`);
}

/** Returns `undefined` if `text` is not a valid I-Regexp. */
export function parsePattern(text: string): Pattern | undefined {
  const parser = new PatternParser(text);
  const pattern = parser.choice(0);
  return parser.isAtEnd ? pattern : undefined;
}

class PatternParser extends Cursor {
  choice(nesting: number): Pattern | undefined {
    if (nesting > MAX_NESTING) throw patternTooLarge(this.text);
    const branches: Pattern[] = [];
    do {
      const parts: Pattern[] = [];
      while (!this.isAtEnd && !this.sees("|") && !this.sees(")")) {
        const atom = this.#atom(nesting);
        const piece = atom && this.#quantified(atom);
        if (piece === undefined) return undefined;
        parts.push(piece);
      }
      branches.push({ kind: "sequence", parts });
    } while (this.take("|"));
    return branches.length === 1 ? branches[0] : { kind: "choice", parts: branches };
  }

  #quantified(part: Pattern): Pattern | undefined {
    const quantifier = this.match(QUANTIFIER);
    if (quantifier === undefined) return part;
    const bounds = { "*": "0,", "+": "1,", "?": "0,1" }[quantifier] ?? quantifier.slice(1, -1);
    const [low, high = low] = bounds.split(",");
    const [min, max] = [Number(low), high === "" ? Number.POSITIVE_INFINITY : Number(high)];
    return min <= max ? { kind: "repeat", part, min, max } : undefined;
  }

  #atom(nesting: number): Pattern | undefined {
    if (this.take("^")) return { kind: "start" };
    if (this.take("$")) return { kind: "end" };
    if (this.take(".")) return { kind: "character", accepts: (point) => point !== 0x0a && point !== 0x0d };
    if (this.take("(")) {
      const group = this.choice(nesting + 1);
      return this.take(")") ? group : undefined;
    }
    const wanted = this.#point(NORMAL);
    if (wanted !== undefined) return { kind: "character", accepts: (point) => point === wanted };
    const members = this.take("[") ? this.#classMembers() : this.match(CATEGORY);
    return members === undefined ? undefined : { kind: "character", accepts: inClass(members) };
  }

  #point(unescaped: RegExp): number | undefined {
    const escaped = this.match(ESCAPE)?.[1];
    return (escaped === undefined ? this.match(unescaped) : (CONTROLS[escaped] ?? escaped))?.codePointAt(0);
  }

  /** Returns the members of a class in JavaScript's syntax, with every character escaped. */
  #classMembers(): string | undefined {
    const negation = this.take("^") ? "^" : "";
    let members = this.take("-") ? "\\-" : "";
    while (members === "" || !this.take("]")) {
      if (this.take("-]")) return `${negation}${members}\\-`;
      const member = this.match(CATEGORY) ?? this.#range();
      if (member === undefined) return undefined;
      members += member;
    }
    return negation + members;
  }

  #range(): string | undefined {
    const low = this.#point(IN_CLASS);
    const high = !this.sees("-]") && this.take("-") ? this.#point(IN_CLASS) : low;
    if (low === undefined || high === undefined || low > high) return undefined;
    return `\\u{${low.toString(16)}}-\\u{${high.toString(16)}}`;
  }
}

/** A RegExp is used because it knows the Unicode categories, and a test of one character cannot backtrack. */
function inClass(members: string): Accepts {
  const native = new RegExp(`[${members}]`, "u");
  const ascii: (boolean | undefined)[] = new Array(ASCII_END);
  return (point) => {
    if (point >= ASCII_END) return native.test(String.fromCodePoint(point));
    ascii[point] ??= native.test(String.fromCharCode(point));
    return ascii[point];
  };
}
