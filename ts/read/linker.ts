// Gives one core the nodes that input reaches. When they outgrow a budget all are dropped, and those still in use are
// linked again: that frees the core's copy of unused types without finalizers, which never run inside a synchronous loop.

import { dropPlans, forgetShapes, hasStaleShapes, nodeHandle, planBytes, writeWords } from "../base/core/decode.ts";
import type { Engine, RecordViews } from "../base/core/engine.ts";
import { Build, type Call, Learnt } from "./builders/state.ts";
import { plainBuilderOf, wordsOf } from "./kinds.ts";
import { Links, Scope } from "./plan/links.ts";
import type { PlanNode } from "./plan/nodes.ts";

const FIRST_BUDGET = 2 << 20;

/** Where a type's first node is, in the core that it was last used with. */
export class Root {
  readonly node: PlanNode;
  epoch = 0;
  handle = 0;
  scope: Scope | undefined = undefined;

  constructor(node: PlanNode) {
    this.node = node;
  }
}

let epochs = 0;

export class Linker {
  links = new Links();
  learnt: Learnt;
  /** A build to reuse for the next document. If a hook parses meanwhile, that call finds none and makes its own. */
  #idleBuild: Build | undefined = undefined;
  #shortBuild: Build | undefined = undefined;
  readonly #engine: Engine;
  readonly #epochOf = new WeakMap<Root, number>();
  #epoch = ++epochs;
  #budget = FIRST_BUDGET;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.learnt = new Learnt(engine);
  }

  /** The nodes of the type that the core is reading, or has just read. */
  get scope(): Scope | undefined {
    return this.#engine.scope as Scope | undefined;
  }

  nodeWithId(id: number): PlanNode | undefined {
    return this.scope?.find(id, this.links);
  }

  /** Tells the core what a node is. The core calls this when a document first reaches that node. */
  describe(id: number, indentation: number): number {
    const { links } = this;
    const node = this.nodeWithId(id) as PlanNode;
    links.indentation = indentation;
    links.builders[id] = plainBuilderOf(node);
    const words = wordsOf(node, links);
    links.isDescribed[id] = true;
    this.scope?.open(node, links);
    return writeWords(this.#engine, words);
  }

  /** Gives the core's handle for `root`. It must be called before each time that the core reads by it. */
  handleOf(root: Root): number {
    if (root.epoch !== this.#epoch) this.#link(root);
    this.#engine.scope = root.scope;
    return root.handle;
  }

  #link(root: Root): void {
    const lastLinked = this.#epochOf.get(root);
    if (lastLinked !== this.#epoch) {
      if (planBytes(this.#engine) > this.#budget) this.#makeRoom();
      this.links.roots++;
      if (lastLinked !== undefined) this.links.returns++;
      this.#epochOf.set(root, this.#epoch);
    }
    root.handle = nodeHandle(this.#engine, this.links.idOf(root.node));
    root.scope = new Scope(root.node, this.links);
    root.epoch = this.#epoch;
  }

  #makeRoom(): void {
    // If most types were linked again after the last drop, they are still in use, and the budget is too small.
    if (2 * this.links.returns >= this.links.roots) this.#budget *= 2;
    else this.drop();
  }

  /** Drops all nodes. That is also needed after memory ran out, since the core may then lack a table that it was sent. */
  drop(): void {
    dropPlans(this.#engine);
    this.links = new Links();
    this.forgetBuilds();
    this.#epoch = ++epochs;
  }

  /** Starts the build of the document that the core has just decoded. */
  startBuild(views: RecordViews, call: Call): Build {
    const build = this.#idleBuild ?? new Build(this.links, this.learnt);
    this.#idleBuild = undefined;
    build.start(views, this.scope, call);
    return build;
  }

  /** Like `startBuild`, for a type without hooks or lazy values. It needs no `endBuild`, and stops at the first fault. */
  shortBuild(flags: number): Build {
    const views = this.#engine.records();
    if (this.#shortBuild?.views !== views) {
      this.#shortBuild = new Build(this.links, this.learnt);
      this.#shortBuild.start(views, undefined, { flags, maxIssues: 0 } as Call);
    }
    const build = this.#shortBuild;
    (build.call as { flags: number }).flags = flags;
    build.origins = build.outcomes = undefined;
    build.fusedDepth = 0;
    return build;
  }

  forgetBuilds(): void {
    this.#idleBuild = this.#shortBuild = undefined;
  }

  endBuild(build: Build, isReusable: boolean): void {
    build.end();
    if (isReusable && build.links === this.links) this.#idleBuild = build;
    // An outer build, under a hook, may still be using the shapes.
    if (!hasStaleShapes(this.#engine)) return;
    forgetShapes(this.#engine);
    this.learnt = new Learnt(this.#engine);
    this.forgetBuilds();
  }
}

export function linkerOf(engine: Engine): Linker {
  engine.linker ??= new Linker(engine);
  return engine.linker as Linker;
}
