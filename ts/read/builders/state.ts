import type { Engine, RecordViews } from "../../base/core/engine.ts";
import type { Issue, JsonErrorCode } from "../../base/errors/issue.ts";
import { Failure } from "../../base/errors/issue.ts";
import { Code } from "../../base/generated/abi.ts";
import type { Origins } from "../../definitions/equality.ts";
import type { ParseOptions } from "../../definitions/options.ts";
import type { Type } from "../../definitions/type.ts";

/** A long string that holds many of the result's strings, which are its substrings. */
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

/** The tables that the numbers in a record refer to. */
export interface Tables {
  readonly builders: readonly (Builder | undefined)[];
  readonly constants: readonly unknown[];
}

/** The nodes of the type that is being read, by their numbers. */
export interface NodeFinder {
  find(id: number, links: Tables): { readonly builder: Builder } | undefined;
}

/** One decoded document, while its JavaScript value is being made. The next document may use the same object. */
export class Build {
  views = undefined as unknown as RecordViews;
  words = undefined as unknown as Int32Array;
  floats = undefined as unknown as Float64Array;
  readonly pieces: Piece[] = ["", ""];
  readonly links: Tables;
  readonly builders: readonly (Builder | undefined)[];
  readonly constants: readonly unknown[];
  readonly learnt: Learnt;
  call = undefined as unknown as Call;
  /** The engine has a scope too, but a hook that parses replaces that one. */
  private scope: NodeFinder | undefined = undefined;
  /** How many generated functions are on the call stack. */
  fusedDepth = 0;
  /** What hooks made each value from. It is recorded once a `unique` rule is met. */
  origins: Origins | undefined = undefined;
  /** The earliest failures so far, if all issues are being listed. */
  failures: Failure[] | undefined = undefined;
  /** How many failures there have been, and how many of those left no value. */
  failureCount = 0;
  missingValues = 0;
  /** A failure is thrown unless this is 0, which it is within `buildWhole` while no union or table is being built. */
  throwingLevels = 1;
  /** How many of the union arms that are being built have a later arm to fall back on. */
  armsWithFallback = 0;
  /** What the unions within such arms gave, by record. */
  outcomes: Map<number, { readonly value: unknown } | Failure> | undefined = undefined;

  constructor(links: Tables, learnt: Learnt) {
    this.links = links;
    this.builders = links.builders;
    this.constants = links.constants;
    this.learnt = learnt;
  }

  start(views: RecordViews, scope: NodeFinder | undefined, call: Call): void {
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

  nodeWithId(id: number): { readonly builder: Builder } | undefined {
    return (this.scope ?? (this.learnt.engine.scope as NodeFinder | undefined))?.find(id, this.links);
  }

  /** The builder of a node that input has reached. */
  builderWithId(id: number): Builder {
    return this.builders[id] ?? (this.nodeWithId(id)?.builder as Builder);
  }

  /** Records issues that leave the value whole. It throws them, unless all issues are being listed. */
  note(found: Issue | Failure): void {
    const { maxIssues } = this.call;
    const failure = found instanceof Failure ? found : new Failure([found]);
    if (maxIssues === 0 || this.throwingLevels > 0 || failure.issues[0].code === "TooDeep") throw failure;
    this.failureCount++;
    this.failures ??= [];
    // Failures mostly come in the order of the input, so one comparison drops each that is too late to be listed.
    if (this.failureCount > 2 * maxIssues + 1 && byOffset(failure, this.failures[maxIssues - 1]) >= 0) return;
    if (this.failures.push(failure) > 2 * maxIssues) this.failures.sort(byOffset).length = maxIssues;
  }

  /** Records issues that leave no value. */
  refuse(found: Issue | Failure): undefined {
    this.note(found);
    this.missingValues++;
  }
}

/** Makes a value from the low word of its slot, which mostly refers to a record. */
export type Make = (build: Build, low: number) => unknown;

/** Makes objects that all have the same keys. `make` may be generated code, and `loop` never is. */
export interface ObjectMaker {
  make(build: Build, record: number): unknown;
  loop(build: Build, record: number): unknown;
}

/** What builds the values of a node: a shape, if all are objects with the same keys, or else a function. */
export type Builder = ObjectMaker | Make;

/** Caches the keys and shapes that the core has learnt from untyped objects, by the core's numbers for them. */
export class Learnt {
  readonly engine: Engine;
  readonly keys: (string | undefined)[] = [];
  readonly shapes: (ObjectMaker | undefined)[] = [];

  constructor(engine: Engine) {
    this.engine = engine;
  }
}

export function stackRanOut(cause: unknown): Failure {
  const detail = "the nesting is too deep for what is left of the call stack";
  return new Failure([{ code: "TooDeep", path: [], detail, cause }]);
}

const CODE_NAMES = /* @__PURE__ */ Object.keys(Code) as JsonErrorCode[];

/** The issue for a fault that the core has found at `node`. */
export function issueOfFault(code: number, offset: number, node: object | undefined, coreDetail: number): Issue {
  return { code: CODE_NAMES[code], path: [], offset, type: node, coreDetail };
}

/** Compares failures by where they are in the text. All issues of one failure start at the same value. */
export function byOffset(a: Failure, b: Failure): number {
  return (a.issues[0].offset ?? 0) - (b.issues[0].offset ?? 0);
}
