// Gives one core the nodes that input reaches, and keeps their builders. When they outgrow a budget all are dropped,
// and those still in use are linked again: that frees the nodes of unused types without finalizers, which never run
// inside a synchronous loop.

import { dropPlans, forgetShapes, hasStaleShapes, nodeHandle, planBytes, writeNode } from "../base/core/decode.ts";
import type { Engine } from "../base/core/engine.ts";
import { type Builder, Learnt } from "./build/state.ts";
import { buildValue } from "./build/values.ts";
import { builderOf, wordsOf } from "./kinds.ts";
import type { PlanNode } from "./plan/nodes.ts";
import type { Numbering } from "./plan/words.ts";

const FIRST_BUDGET = 4 << 20;

/** What a core has been told since its nodes were last dropped. */
export class Links implements Numbering {
  readonly nodes: PlanNode[] = [];
  readonly builders: Builder[] = [];
  readonly tables = new Map<string, number>();
  readonly #ids = new Map<PlanNode, number>();
  indentation = 0;
  roots = 0;
  /** The roots that had been dropped before. */
  returns = 0;

  idOf(node: PlanNode): number {
    let id = this.#ids.get(node);
    if (id === undefined) {
      id = this.nodes.push(node) - 1;
      this.#ids.set(node, id);
      // The core names the stand-in for a field without asking what it is.
      const { kind } = node.definition;
      this.builders.push(kind === "default" || kind === "missing" ? builderOf(node) : buildValue);
    }
    return id;
  }
}

/** Where a type's first node is, in the core that it was last used with. */
export interface Root {
  readonly node: PlanNode;
  epoch: number;
  handle: number;
}

let epochs = 0;

export class Linker {
  links = new Links();
  learnt: Learnt;
  readonly #engine: Engine;
  readonly #epochOf = new WeakMap<Root, number>();
  #epoch = ++epochs;
  #budget = FIRST_BUDGET;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.learnt = new Learnt(engine);
  }

  /** The core calls this in the middle of a document. */
  describe(id: number, indentation: number): number {
    const { links } = this;
    links.indentation = indentation;
    links.builders[id] = builderOf(links.nodes[id]);
    return writeNode(this.#engine, wordsOf(links.nodes[id], links));
  }

  handleOf(root: Root): number {
    if (root.epoch === this.#epoch) return root.handle;
    const lastLinked = this.#epochOf.get(root);
    if (lastLinked !== this.#epoch) {
      if (planBytes(this.#engine) > this.#budget) this.#makeRoom();
      this.links.roots++;
      if (lastLinked !== undefined) this.links.returns++;
      this.#epochOf.set(root, this.#epoch);
    }
    root.handle = nodeHandle(this.#engine, this.links.idOf(root.node));
    root.epoch = this.#epoch;
    return root.handle;
  }

  #makeRoom(): void {
    // Types that keep coming back are alive, and need a larger budget.
    if (2 * this.links.returns >= this.links.roots) this.#budget *= 2;
    else this.drop();
  }

  /** Also for when memory has run out, after which the core may lack a table that it was told of. */
  drop(): void {
    dropPlans(this.#engine);
    this.links = new Links();
    this.#epoch = ++epochs;
  }

  /** For after a build. An outer build, under a hook, may still be using the shapes. */
  forgetStaleShapes(): void {
    if (!hasStaleShapes(this.#engine)) return;
    forgetShapes(this.#engine);
    this.learnt = new Learnt(this.#engine);
  }
}

export function linkerOf(engine: Engine): Linker {
  engine.linker ??= new Linker(engine);
  return engine.linker as Linker;
}
