import type { Engine, RecordViews } from "../../base/core/engine.ts";
import type { JsonErrorCode } from "../../base/errors/json-error.ts";
import type { ParseOptions } from "../../definitions/options.ts";
import type { Type } from "../../definitions/type.ts";

import type { Shape } from "./shapes.ts";

/** A run of many strings. */
export type Piece = Pick<string, "substring">;

export type BuildValue = (build: Build, at: number) => unknown;

/** What builders need of the call that they serve. */
export interface Call {
  readonly flags: number;
  readonly options: ParseOptions;
  /** Makes the `Value` whose tape has its header at that entry of the document's block. */
  lazyValue(header: number): unknown;
  /** Parses a part of the input again, for a token hook. */
  parseInner(type: Type, text: string): unknown;
}

/** One decoded document, while its JavaScript value is being made. */
export class Build {
  readonly words: Int32Array;
  readonly floats: Float64Array;
  readonly views: RecordViews;
  readonly pieces: readonly Piece[];
  /** By the number of the node. */
  readonly builders: readonly Builder[];
  readonly learnt: Learnt;
  readonly call: Call;
  /** The union arms being built that may yet lose to a later one. */
  contests = 0;
  /** What the unions within such arms gave, by record. */
  outcomes: Map<number, { readonly value: unknown } | Refusal> | undefined = undefined;

  constructor(views: RecordViews, pieces: readonly Piece[], builders: readonly Builder[], learnt: Learnt, call: Call) {
    this.words = views.words;
    this.floats = views.floats;
    this.views = views;
    this.pieces = pieces;
    this.builders = builders;
    this.learnt = learnt;
    this.call = call;
  }
}

/** Makes a value from the low word of its slot, which mostly refers to a record. */
export type Make = (build: Build, low: number) => unknown;

/** For a node: the shape of its objects, if that is always the same, or else what makes its values. */
export type Builder = Shape | Make;

/** The binding's side of the keys and shapes that a core has learnt, by their numbers there. */
export class Learnt {
  readonly engine: Engine;
  readonly keys: (string | undefined)[] = [];
  readonly shapes: (Shape | undefined)[] = [];

  constructor(engine: Engine) {
    this.engine = engine;
  }
}

interface RefusalFacts {
  readonly expected?: string | undefined;
  readonly found?: string | undefined;
  readonly cause?: unknown;
  readonly notice?: string | undefined;
  /** Steps from the place at the offset down to the fault. */
  readonly below?: readonly (string | number)[] | undefined;
}

/** Thrown by a builder, and made a JsonError only if no other arm of a union fits. Not an Error, which is slow to make. */
export class Refusal {
  readonly code: JsonErrorCode;
  readonly offset: number | undefined;
  /** Without one, the message says what was expected and found. */
  readonly detail: string | undefined;
  readonly facts: RefusalFacts;

  constructor(code: JsonErrorCode, offset: number | undefined, detail: string | undefined, facts: RefusalFacts = {}) {
    this.code = code;
    this.offset = offset;
    this.detail = detail;
    this.facts = facts;
  }
}

export function stackRanOut(cause: unknown): Refusal {
  return new Refusal("TooDeep", undefined, "the nesting is too deep for what is left of the call stack", { cause });
}
