import type { Engine, RecordViews } from "../../base/core/engine.ts";
import type { BrokenRule, JsonErrorCode } from "../../base/errors/json-error.ts";
import type { Finding } from "../../base/errors/rejection.ts";
import { Code } from "../../base/generated/abi.ts";
import type { Origins } from "../../definitions/equality.ts";
import type { Step } from "../../definitions/key-paths.ts";
import type { ParseOptions } from "../../definitions/options.ts";
import type { Type } from "../../definitions/type.ts";
import type { Links, Scope } from "../plan/links.ts";
import type { PlanNode } from "../plan/nodes.ts";

import type { Shape } from "./shapes.ts";

/** A run of many strings. */
export type Piece = Pick<string, "substring">;

export type BuildValue = (build: Build, at: number) => unknown;

/** What builders need of the call that they serve. */
export interface Call {
  readonly flags: number;
  readonly options: ParseOptions;
  /** How many faults to list, or 0 to stop at the first. */
  readonly maxIssues: number;
  /** Makes the `Value` whose tape has its header at that entry of the document's block. */
  lazyValue(header: number): unknown;
  /** Parses a part of the input again, for a token hook. */
  parseInner(type: Type, text: string): unknown;
}

/** One decoded document, while its JavaScript value is being made. The next document may use the same object. */
export class Build {
  views = undefined as unknown as RecordViews;
  words = undefined as unknown as Int32Array;
  floats = undefined as unknown as Float64Array;
  readonly pieces: Piece[] = ["", ""];
  readonly links: Links;
  readonly builders: readonly (Builder | undefined)[];
  readonly constants: readonly unknown[];
  readonly learnt: Learnt;
  call = undefined as unknown as Call;
  /** Its own, since a hook that parses replaces that of the engine. */
  private scope: Scope | undefined = undefined;
  /** How many generated functions are on the call stack. */
  fusedDepth = 0;
  /** Kept from the first `unique` rule on. */
  origins: Origins | undefined = undefined;
  /** The earliest faults so far, where they are listed. */
  faults: Refusal[] | undefined = undefined;
  /** How many faults there have been, and how many of those left no value. */
  flaws = 0;
  gaps = 0;
  /** Faults are listed only while this is 0: within `buildWhole`, and not while a union tries an arm. */
  trials = 1;
  /** The union arms being built that may yet lose to a later one. */
  contests = 0;
  /** What the unions within such arms gave, by record. */
  outcomes: Map<number, { readonly value: unknown } | Refusal> | undefined = undefined;

  constructor(links: Links, learnt: Learnt) {
    this.links = links;
    this.builders = links.builders;
    this.constants = links.constants;
    this.learnt = learnt;
  }

  start(views: RecordViews, scope: Scope | undefined, call: Call): void {
    this.views = views;
    this.words = views.words;
    this.floats = views.floats;
    this.scope = scope;
    this.call = call;
  }

  /** Lets go of the type, the options and the values. */
  end(): void {
    this.scope = this.origins = this.outcomes = this.call = undefined as never;
  }

  nodeWithId(id: number): PlanNode | undefined {
    return (this.scope ?? (this.learnt.engine.scope as Scope | undefined))?.find(id, this.links);
  }

  /** The builder of a node that input has reached. */
  builderWithId(id: number): Builder {
    return this.builders[id] ?? (this.nodeWithId(id) as PlanNode).builder;
  }

  /** For a fault that leaves the value whole. Throws it, unless faults are being listed. */
  note(refusal: Refusal): void {
    const { maxIssues } = this.call;
    if (maxIssues === 0 || this.trials > 0 || refusal.code === "TooDeep") throw refusal;
    this.flaws++;
    this.faults ??= [];
    // Most come in the order of the input, so that one comparison drops each that is too late to be listed.
    if (this.flaws > 2 * maxIssues + 1 && byOffset(refusal, this.faults[maxIssues - 1]) >= 0) return;
    if (this.faults.push(refusal) > 2 * maxIssues) this.faults.sort(byOffset).length = maxIssues;
  }

  /** For a fault that leaves no value. */
  refuse(refusal: Refusal): undefined {
    this.note(refusal);
    this.gaps++;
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
  readonly rule?: BrokenRule | undefined;
  readonly advice?: string | undefined;
  /** Steps from the place at the offset down to the fault. */
  readonly below?: readonly Step[] | undefined;
  /** All that a hook found, of which `below` and `notice` are the first. */
  readonly findings?: readonly Finding[] | undefined;
  /** For a fault that the core found: its node, and what the core added to the code. */
  readonly misfit?: { readonly node: PlanNode | undefined; readonly detail: number };
}

/** Thrown by a builder, and made a JsonError only if no other arm of a union fits. Not an Error, which is slow to make. */
export class Refusal {
  readonly code: JsonErrorCode;
  readonly offset: number | undefined;
  /** Without one, the message says what was expected and found. */
  readonly detail: string | undefined;
  readonly facts: RefusalFacts;
  /** The faults that it is thrown for. */
  all: readonly Refusal[] = [this];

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

const CODE_NAMES = /* @__PURE__ */ Object.keys(Code) as JsonErrorCode[];

/** `code` is a `Code`. */
export function misfit(code: number, offset: number, node: PlanNode | undefined, detail: number): Refusal {
  return new Refusal(CODE_NAMES[code], offset, undefined, { misfit: { node, detail } });
}

export function byOffset(a: Pick<Refusal, "offset">, b: Pick<Refusal, "offset">): number {
  return (a.offset ?? 0) - (b.offset ?? 0);
}
