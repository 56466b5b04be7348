// The core knows nodes by number. The table from numbers to nodes belongs to each type and not to the core, so that a
// type which nobody holds is collected, with all that its hooks close over.

import type { Builder } from "../builders/state.ts";
import type { PlanNode } from "./nodes.ts";
import type { Numbering } from "./words.ts";

/** What a core has been told since its nodes were last dropped. */
export class Links implements Numbering {
  /** The builders that keep no type alive, by number. The shared loop finds these without a look-up in a `Scope`. */
  readonly builders: (Builder | undefined)[] = [];
  readonly isDescribed: boolean[] = [];
  readonly constants: unknown[] = [];
  readonly tables = new Map<string, number>();
  readonly #ids = new WeakMap<PlanNode, number>();
  indentation = 0;
  roots = 0;
  /** How many of the `roots` that were linked had been linked and dropped before. */
  returns = 0;

  idOf(node: PlanNode): number {
    let id = this.#ids.get(node);
    if (id === undefined) {
      id = this.builders.push(undefined) - 1;
      this.isDescribed.push(false);
      this.#ids.set(node, id);
    }
    return id;
  }
}

/** The nodes of one type, by their numbers in one core. */
export class Scope {
  readonly #nodes = new Map<number, PlanNode>();
  /** The nodes whose parts may not be in `#nodes` yet. */
  #frontier: number[] = [];

  constructor(root: PlanNode, links: Links) {
    this.#add(root, links);
  }

  find(id: number, links: Links): PlanNode | undefined {
    return this.#nodes.get(id) ?? this.#catchUp(id, links);
  }

  /** Adds the nodes that the description of `outer` refers to. */
  open(outer: PlanNode, links: Links): void {
    const { children, standIns } = outer.withoutNull;
    for (let index = 0; index < children.length; index++) this.#add(children[index], links);
    for (let index = 0; index < standIns.length; index++) this.#add(standIns[index], links);
  }

  #add(node: PlanNode | undefined, links: Links): void {
    if (node === undefined) return;
    const id = links.idOf(node);
    if (this.#nodes.has(id)) return;
    this.#nodes.set(id, node);
    this.#frontier.push(id);
  }

  /** Adds parts that the core learnt while it read another type, since it will not ask about those again. */
  #catchUp(id: number, links: Links): PlanNode | undefined {
    if (id >= links.builders.length) return undefined;
    const waiting: number[] = [];
    for (const each of this.#frontier) {
      if (links.isDescribed[each]) this.open(this.#nodes.get(each) as PlanNode, links);
      else waiting.push(each);
    }
    this.#frontier = waiting;
    return this.#nodes.get(id);
  }
}
