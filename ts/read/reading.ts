// One document on its way through: loaded, decoded by the core, then built or explained.

import { type Block, hasLazyValues } from "../base/core/arena-memory.ts";
import * as core from "../base/core/decode.ts";
import { type Engine, outOfMemory } from "../base/core/engine.ts";
import { acquire, release, withEngine } from "../base/core/engines.ts";
import { loadText, type Text } from "../base/core/load-text.ts";
import { JsonError } from "../base/errors/json-error.ts";
import { isStackOverflow } from "../base/errors/stack.ts";
import { Code, Flags } from "../base/generated/abi.ts";
import type { ParseOptions } from "../definitions/options.ts";
import { definitionOf, type Type } from "../definitions/type.ts";
import { Build, type Call, type Make, type Piece, Refusal, stackRanOut } from "./build/state.ts";
import { buildWhole } from "./build/values.ts";
import { errorForFault, errorForRefusals, type Failed } from "./explain/explain.ts";
import { linkerOf } from "./linker.ts";
import { innerPlanFor, type Plan } from "./plan/plan.ts";
import type { Settings } from "./settings.ts";

/** Where the lazy values of a call go. */
export interface LazyHome {
  keep(engine: Engine): Block;
  valueAt(block: Block, header: number, reading: Reading): unknown;
}

/** The flags that follow from what kind of text it is. */
export function flagsOfText(text: Text): number {
  const isFromString = typeof text === "string" || (!ArrayBuffer.isView(text) && text.mayHoldSurrogates);
  return isFromString ? Flags.loneSurrogates : 0;
}

export class Reading implements Call {
  readonly settings: Readonly<Settings>;
  flags: number;
  bytesRead = 0;
  /** After a failure: makes the error, from the same text or a copy. */
  explain: ((text: Text) => JsonError) | undefined = undefined;
  // Not # fields, which V8 sets up in a call of their own: one of these is made for every message.
  private readonly home: LazyHome | undefined;
  private block: Block | undefined = undefined;
  /** Of the whole call, the parts that token hooks read included: a failure takes them all back. */
  private blocks: Block[] | undefined = undefined;

  constructor(settings: Readonly<Settings>, home?: LazyHome) {
    this.settings = settings;
    this.flags = settings.flags;
    this.home = home;
  }

  get options(): ParseOptions {
    return this.settings.options;
  }

  get maxIssues(): number {
    return this.settings.maxIssues;
  }

  /** With a `path`, reads only the value there, and gives `undefined` if there is none. */
  read(plan: Plan, text: Text, path?: readonly (string | number)[]): unknown {
    const value = this.attempt(plan, text, path);
    if (this.explain !== undefined) throw this.explain(text);
    return value;
  }

  /** Like `read`, but where the input is at fault it only sets `explain`. */
  attempt(plan: Plan, text: Text, path?: readonly (string | number)[]): unknown {
    if (plan.hasLazyValues && this.home === undefined) throw needsArena();
    const { settings } = this;
    this.flags |= flagsOfText(text) | (path === undefined ? 0 : Flags.atPath);
    const engine = acquire(text.length);
    try {
      const handle = linkerOf(engine).handleOf(plan);
      if (path !== undefined) core.loadPath(engine, path);
      const length = loadText(engine, text, settings.maxInputBytes);
      const code = core.readDocument(engine, handle, length, this.flags, settings);
      if (code !== Code.None) return this.fail(engine, code, plan, length);
      this.bytesRead = core.bytesRead(engine);
      return path === undefined || core.wasPathFound(engine) ? this.build(engine, plan, buildWhole) : undefined;
    } catch (thrown) {
      return this.abandon(engine, thrown);
    } finally {
      release(engine);
    }
  }

  /** Makes the value of what `engine` has just decoded. */
  build(engine: Engine, plan: Plan, buildRoot: Make): unknown {
    if (hasLazyValues(engine)) {
      this.block = (this.home as LazyHome).keep(engine);
      this.blocks = [this.block];
    }
    const pieces = core.readPieces(engine);
    // A hook may call the core, which overwrites the records and may move the memory.
    const views = plan.hasHooks ? engine.copyRecords() : engine.records();
    const linker = linkerOf(engine);
    const cut = this.settings.ownStrings ? pieces.map(copying) : pieces;
    const value = buildRoot(new Build(views, cut, linker.links, linker.learnt, this), 0);
    if (plan.hasHooks) engine.recycle(views);
    linker.forgetStaleShapes();
    return value;
  }

  private fail(engine: Engine, code: number, plan: Plan, length: number): undefined {
    if (code === Code.OutOfMemory) throw outOfMemory();
    const linker = linkerOf(engine);
    const fault = core.latestFault(engine, code);
    const node = linker.links.nodes[fault.node];
    this.explainLater((failed) => errorForFault(failed, fault, node, this.settings));
    if (this.maxIssues === 0 || code < Code.UnexpectedToken) return;
    // Only now is the input read in the way that goes on after a misfit. No hook has run yet.
    const again = core.readDocument(engine, linker.handleOf(plan.recovering), length, this.flags, this.settings);
    if (again === Code.None) this.build(engine, plan, buildWhole);
    this.discardBlocks();
  }

  private discardBlocks(): void {
    for (const block of this.blocks?.splice(0).reverse() ?? []) block.discard();
  }

  private explainLater(explain: (failed: Failed) => JsonError): void {
    this.explain = (text) => withEngine(text.length, (engine) => explain({ engine, text, flags: this.flags }));
  }

  /** Takes back what the call kept, and notes a refusal or throws. */
  private abandon(engine: Engine, thrown: unknown): undefined {
    this.discardBlocks();
    if (thrown instanceof JsonError && thrown.code === "OutOfMemory" && !engine.isBroken) {
      linkerOf(engine).drop();
      core.freeBuffers(engine);
    }
    const refusal = isStackOverflow(thrown) ? stackRanOut(thrown) : thrown;
    if (!(refusal instanceof Refusal)) throw thrown;
    this.explainLater((failed) => errorForRefusals(failed, refusal.all, this.maxIssues));
  }

  lazyValue(header: number): unknown {
    return this.home?.valueAt(this.block as Block, header, this);
  }

  parseInner(type: Type, text: string): unknown {
    const inner = new Reading(this.settings, this.home);
    const value = inner.read(innerPlanFor(definitionOf(type), this.settings.aliases), text);
    this.blocks ??= [];
    for (const block of inner.blocks ?? []) this.blocks.push(block);
    return value;
  }
}

/** A cut refers to the string that it was cut from. Joining makes a new one, which is only one character longer. */
function copying(piece: string): Piece {
  return { substring: (start, end) => ` ${piece.substring(start, end)}`.slice(1) };
}

export function needsArena(): TypeError {
  return new TypeError("A type that holds t.value needs an arena: use parseFromSlice or parseFromSliceLeaky");
}
