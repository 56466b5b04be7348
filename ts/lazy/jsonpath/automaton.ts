// Runs a pattern as a Thompson automaton. A pattern may come from the document, and RegExp could take exponential time
// over it; this takes at most the length of the text times the count of states.

import { type Accepts, type Pattern, parsePattern, patternTooLarge } from "./pattern-syntax.ts";

/** Counted repeats are expanded, so this limit stops a pattern such as `a{1000}{1000}`. */
const MAX_PARTS = 100_000;

interface State {
  readonly kind: "character" | "fork" | "start" | "end" | "accept";
  readonly accepts: Accepts | undefined;
  readonly next: State[];
  /** The latest round in which it was reached. */
  round: number;
}

function state(kind: State["kind"], next: State[], accepts?: Accepts): State {
  return { kind, accepts, next, round: 0 };
}

export class Automaton {
  readonly #text: string;
  readonly #accept = state("accept", []);
  readonly #first: State;
  #parts = 0;
  #round = 0;

  constructor(text: string) {
    this.#text = text;
    const pattern = parsePattern(text);
    // By RFC 9535, an invalid pattern matches nothing.
    this.#first = pattern === undefined ? state("fork", []) : this.#compile(pattern, this.#accept);
  }

  /** Returns a state that matches `pattern` and then continues at `next`. */
  #compile(pattern: Pattern, next: State): State {
    if (++this.#parts > MAX_PARTS) throw patternTooLarge(this.#text);
    switch (pattern.kind) {
      case "character":
        return state("character", [next], pattern.accepts);
      case "sequence":
        return pattern.parts.reduceRight((rest, part) => this.#compile(part, rest), next);
      case "choice":
        return state(
          "fork",
          pattern.parts.map((part) => this.#compile(part, next)),
        );
      case "repeat":
        return this.#repeat(pattern.part, pattern.min, pattern.max, next);
      default:
        return state(pattern.kind, [next]);
    }
  }

  #repeat(part: Pattern, min: number, max: number, next: State): State {
    let first = next;
    let copies = min;
    if (max === Number.POSITIVE_INFINITY) {
      const loop = state("fork", [next]);
      loop.next.push(this.#compile(part, loop));
      // The body of the loop serves as the last of the required copies.
      first = copies-- > 0 ? loop.next[1] : loop;
    } else {
      for (let count = min; count < max; count++) first = state("fork", [next, this.#compile(part, first)]);
    }
    for (; copies > 0; copies--) first = this.#compile(part, first);
    return first;
  }

  /** Whether the pattern matches all of `text`, or with `anywhere` a part of it. */
  test(text: string, anywhere: boolean): boolean {
    const pending = [this.#first];
    const waiting: State[] = [];
    for (let at = 0; ; ) {
      const count = this.#spread(pending, waiting, at === 0, at === text.length);
      if (this.#accept.round === this.#round && (anywhere || at === text.length)) return true;
      if (at === text.length || (count === 0 && !anywhere)) return false;
      const point = text.codePointAt(at) as number;
      at += point > 0xffff ? 2 : 1;
      for (let index = 0; index < count; index++) {
        if (waiting[index].accepts?.(point)) pending.push(waiting[index].next[0]);
      }
      if (anywhere) pending.push(this.#first);
    }
  }

  /** Empties `pending` into the states that wait for a character, and returns their count. */
  #spread(pending: State[], waiting: State[], isAtStart: boolean, isAtEnd: boolean): number {
    const round = ++this.#round;
    let count = 0;
    for (let reached = pending.pop(); reached !== undefined; reached = pending.pop()) {
      if (reached.round === round) continue;
      reached.round = round;
      const { kind } = reached;
      if (kind === "character") waiting[count++] = reached;
      else if (kind === "start" ? isAtStart : kind !== "end" || isAtEnd)
        for (const next of reached.next) pending.push(next);
    }
    return count;
  }
}
