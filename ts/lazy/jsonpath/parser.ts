// The grammar of RFC 9535, with its rules for the types of function arguments and results.

import { isWellFormed } from "../../base/unicode.ts";
import { MAX_NESTING } from "./cursor.ts";
import { Lexer } from "./lexer.ts";
import type { Comparator, Operand, Query, Segment, Selector, Test } from "./syntax.ts";
import { isSingular } from "./syntax.ts";

const NAME = /[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const WORD = /[a-z][a-z\d_]*/y;
const COMPARATOR = /[=!]=|[<>]=?/y;
const WILDCARD: Selector = { kind: "wildcard" };

/** An expression that has been read before it is known whether a comparison follows. */
type Term = Operand | Extract<Test, { kind: "exists" | "match" | "search" }>;

export function parseQuery(text: string): Query {
  const parser = new QueryParser(text);
  if (!isWellFormed(text)) throw parser.invalid("it holds half of a surrogate pair", text.search(/\p{Cs}/u));
  if (!parser.take("$")) throw parser.expected('"$", as in $.items[0].id');
  const segments = parser.segments();
  if (!parser.isAtEnd) throw parser.expected(`".", "[" or the end (write other keys in quotes, as in $['a-b'])`);
  return { isAbsolute: true, segments };
}

class QueryParser extends Lexer {
  #nesting = 0;

  segments(): Segment[] {
    const segments: Segment[] = [];
    for (;;) {
      const end = this.at;
      this.skipBlanks();
      if (this.take("..")) segments.push({ descends: true, selectors: this.#brackets() ?? [this.#shorthand()] });
      else if (this.take(".")) segments.push({ descends: false, selectors: [this.#shorthand()] });
      else if (this.sees("[")) segments.push({ descends: false, selectors: this.#brackets() as Selector[] });
      else {
        this.at = end;
        return segments;
      }
    }
  }

  #shorthand(): Selector {
    if (this.take("*")) return WILDCARD;
    const name = this.match(NAME);
    if (name === undefined) throw this.expected('a name or "*"');
    return { kind: "step", step: name };
  }

  #brackets(): Selector[] | undefined {
    if (!this.take("[")) return undefined;
    this.skipBlanks();
    const selectors = [this.#selector()];
    while (this.takeSpaced(",")) selectors.push(this.#selector());
    this.close("]", '"," or "]"');
    return selectors;
  }

  #selector(): Selector {
    if (this.take("*")) return WILDCARD;
    const from = this.at;
    if (this.takeSpaced("?")) return { kind: "filter", test: this.#either(), text: this.text.slice(from, this.at) };
    const name = this.string();
    if (name !== undefined) return { kind: "step", step: name };
    const start = this.integer();
    if (this.takeSpaced(":")) {
      const end = this.integer();
      return { kind: "slice", start, end, step: (this.takeSpaced(":") ? this.integer() : undefined) ?? 1 };
    }
    if (start === undefined) throw this.expected('a name in quotes, an index, a slice, "*" or a filter');
    return { kind: "step", step: start };
  }

  #nested<T>(read: () => T): T {
    if (++this.#nesting > MAX_NESTING) throw this.invalid(`the nesting is deeper than ${MAX_NESTING}`);
    const result = read();
    this.#nesting--;
    return result;
  }

  #either(): Test {
    return this.#nested(() => this.#chain("or", "||", () => this.#chain("and", "&&", () => this.#test())));
  }

  #chain(kind: "or" | "and", operator: string, read: () => Test): Test {
    const tests = [read()];
    while (this.takeSpaced(operator)) tests.push(read());
    return tests.length === 1 ? tests[0] : { kind, tests };
  }

  #test(): Test {
    if (this.takeSpaced("!")) return { kind: "not", test: this.#group() ?? this.#asTest(this.at, this.#term()) };
    const group = this.#group();
    if (group !== undefined) return group;
    const start = this.at;
    const term = this.#term();
    this.skipBlanks();
    const comparator = this.match(COMPARATOR) as Comparator | undefined;
    if (comparator === undefined) return this.#asTest(start, term);
    this.skipBlanks();
    return { kind: "compare", comparator, left: this.#asOperand(start, term), right: this.#operand() };
  }

  #group(): Test | undefined {
    if (!this.takeSpaced("(")) return undefined;
    const test = this.#either();
    this.close(")");
    return test;
  }

  #asTest(start: number, term: Term): Test {
    if (term.kind === "exists" || "pattern" in term) return term;
    throw this.invalid("a value is no test: compare it with something", start);
  }

  #asOperand(start: number, term: Term): Operand {
    if ("pattern" in term) throw this.invalid(`${term.kind}() is a test, and has no value`, start);
    if (term.kind !== "exists") return term;
    if (isSingular(term.query)) return { kind: "value", query: term.query };
    throw this.invalid("a query that can select several nodes has no value: use it in value() or count()", start);
  }

  #operand(): Operand {
    return this.#asOperand(this.at, this.#term());
  }

  #query(): Query | undefined {
    const isAbsolute = this.take("$");
    return isAbsolute || this.take("@") ? { isAbsolute, segments: this.segments() } : undefined;
  }

  #term(): Term {
    const start = this.at;
    const query = this.#query();
    if (query !== undefined) return { kind: "exists", query };
    const string = this.string();
    if (string !== undefined) return { kind: "string", text: string };
    const number = this.match(NUMBER);
    if (number !== undefined) return { kind: "number", text: number };
    const word = this.match(WORD);
    if (word !== undefined && this.take("(")) return this.#nested(() => this.#call(word, start));
    if (word === "true" || word === "false" || word === "null") return { kind: "word", text: word };
    this.at = start;
    throw this.expected('"@", "$", a literal or a function');
  }

  #call(name: string, start: number): Term {
    this.skipBlanks();
    const call = this.#arguments(name, start);
    this.close(")");
    return call;
  }

  #arguments(name: string, start: number): Term {
    if (name === "length") return { kind: name, operand: this.#operand() };
    if (name === "count" || name === "value") {
      const query = this.#query();
      if (query === undefined) throw this.expected("a query");
      return { kind: name, query };
    }
    if (name !== "match" && name !== "search") {
      throw this.invalid("the functions are length, count, value, match and search", start);
    }
    const subject = this.#operand();
    if (!this.takeSpaced(",")) throw this.expected('"," and a pattern');
    return { kind: name, subject, pattern: this.#operand() };
  }
}
