// Takes one document through its stages: it is loaded, decoded by the core, and then built or explained.

import { type Block, hasLazyValues } from "../base/core/arena-memory.ts";
import * as core from "../base/core/decode.ts";
import { type Engine, outOfMemory } from "../base/core/engine.ts";
import { acquire, release } from "../base/core/engines.ts";
import { loadText, type Text } from "../base/core/load-text.ts";
import { Failure } from "../base/errors/issue.ts";
import { JsonError } from "../base/errors/json-error.ts";
import { isStackOverflow } from "../base/errors/stack.ts";
import { Code, Flags } from "../base/generated/abi.ts";
import { definitionOf } from "../definitions/definition-of.ts";
import type { ParseOptions } from "../definitions/options.ts";
import type { Settings } from "../definitions/settings.ts";
import { needsArena } from "../definitions/traits.ts";
import type { Type } from "../definitions/type.ts";
import { type Call, type Make, type Piece, stackRanOut } from "./builders/state.ts";
import { buildWhole } from "./builders/values.ts";
import { errorForFault, errorForIssues, type Failed } from "./explain/explain.ts";
import { linkerOf } from "./linker.ts";
import { innerPlanFor, type Plan } from "./plan/plan.ts";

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

/** After a longer document the build is not reused, since it would keep that document's strings and records alive. */
const LONGEST_RECYCLED = 1 << 15;

export class Reading implements Call {
  readonly settings: Readonly<Settings>;
  flags: number;
  bytesRead = 0;
  private readonly home: LazyHome | undefined;
  /** This is set by a failure, and makes its error. */
  private explainer: ((failed: Failed) => JsonError) | undefined = undefined;
  private block: Block | undefined = undefined;
  /** The arena blocks of this call and of its token hooks. A failure frees them all. */
  private blocks: Block[] | undefined = undefined;

  constructor(settings: Readonly<Settings>, home?: LazyHome) {
    this.settings = settings;
    this.flags = settings.flags;
    this.home = home;
  }

  get hasFailed(): boolean {
    return this.explainer !== undefined;
  }

  get options(): ParseOptions {
    return this.settings.options;
  }

  get maxIssues(): number {
    return this.settings.maxIssues;
  }

  /** With `loadPath`, reads only the value at the path which that loads, and gives `undefined` if there is none. */
  read(plan: Plan, text: Text, loadPath?: (engine: Engine) => void): unknown {
    const value = this.attempt(plan, text, loadPath);
    if (this.hasFailed) throw this.explain(text);
    return value;
  }

  /** Like `read`, but where the input is at fault it only sets `hasFailed`. */
  attempt(plan: Plan, text: Text, loadPath?: (engine: Engine) => void): unknown {
    if (plan.hasLazyValues && this.home === undefined) throw needsArena();
    const { settings } = this;
    this.flags |= flagsOfText(text) | (loadPath === undefined ? 0 : Flags.atPath);
    const engine = acquire(text.length);
    try {
      const handle = linkerOf(engine).handleOf(plan);
      loadPath?.(engine);
      const length = loadText(engine, text, settings.maxInputBytes);
      const code = core.readDocument(engine, handle, length, this.flags, settings);
      if (code !== Code.None) return this.fail(engine, code, plan, length);
      this.bytesRead = core.bytesRead(engine);
      return loadPath === undefined || core.wasPathFound(engine) ? this.build(engine, plan, buildWhole) : undefined;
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
    // A hook may call the core, which overwrites the records and may move the memory.
    const views = plan.hasHooks ? engine.copyRecords() : engine.records();
    const linker = linkerOf(engine);
    const isShort = core.bytesRead(engine) <= LONGEST_RECYCLED;
    const build = linker.startBuild(views, this);
    core.readPieces(engine, build.pieces);
    if (this.settings.ownStrings) copyOnSubstring(build.pieces, core.pieceCount(engine));
    const value = buildRoot(build, 0);
    if (plan.hasHooks) engine.recycle(views);
    // A stream's batch may leave issues in its build, so only the build of a whole document is reused.
    linker.endBuild(build, isShort && buildRoot === buildWhole);
    return value;
  }

  /** Makes the error after a failure, from the same text or a copy. A closure over the text would live as long as the error. */
  explain(text: Text): JsonError {
    const engine = acquire(text.length);
    try {
      return (this.explainer as (failed: Failed) => JsonError)({ engine, text, flags: this.flags });
    } finally {
      release(engine);
    }
  }

  private fail(engine: Engine, code: number, plan: Plan, length: number): undefined {
    if (code === Code.OutOfMemory) throw outOfMemory();
    const linker = linkerOf(engine);
    const fault = core.latestFault(engine, code);
    const node = linker.nodeWithId(fault.node);
    this.explainer = (failed) => errorForFault(failed, fault, node, this.settings);
    if (this.maxIssues === 0 || code < Code.UnexpectedToken) return;
    // For `allErrors` the input is read again, going on after each mismatch. No hook has run yet, so none runs twice.
    const again = core.readDocument(engine, linker.handleOf(plan.recovering), length, this.flags, this.settings);
    if (again === Code.None) this.build(engine, plan, buildWhole);
    this.discardBlocks();
  }

  private discardBlocks(): void {
    for (const block of this.blocks?.splice(0).reverse() ?? []) block.discard();
  }

  /** Takes back what the call kept, and notes a failure or throws. */
  private abandon(engine: Engine, thrown: unknown): undefined {
    this.discardBlocks();
    if (thrown instanceof JsonError && thrown.code === "OutOfMemory" && !engine.isBroken) {
      linkerOf(engine).drop();
      core.freeBuffers(engine);
    }
    const failure = isStackOverflow(thrown) ? stackRanOut(thrown) : thrown;
    if (!(failure instanceof Failure)) throw thrown;
    this.explainer = (failed) => errorForIssues(failed, failure.issues, this.maxIssues);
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

/** A substring keeps its parent string alive. Joining makes a new parent, which is only one character longer. */
function copyOnSubstring(pieces: Piece[], count: number): void {
  for (let index = 0; index < count; index++) {
    const piece = pieces[index];
    pieces[index] = { substring: (start, end) => ` ${piece.substring(start, end)}`.slice(1) };
  }
}
