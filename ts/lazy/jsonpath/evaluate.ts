// Runs a query over a tape. A node is the number of its entry, so nothing is built on the way.

import { OPEN_BRACKET } from "../../base/ascii.ts";
import { JsonError } from "../../base/errors/json-error.ts";
import type { LazyDocument } from "../lazy-document.ts";
import { Automaton } from "./automaton.ts";
import { compare, type Datum, datumAt } from "./compare.ts";
import { boundsOf, type Operand, type Query, type Segment, type Selector, type Slice, type Test } from "./syntax.ts";

/** A query may select a node many times over: each `[*,*]` doubles the list. Past this, it is refused. */
const MAX_NODES = 2 ** 24;

export class Evaluation {
  readonly #document: LazyDocument;
  readonly #root: number;
  readonly #maxNodes: number;
  /** A query from `$` within a filter gives the same nodes for every candidate, so they are cached. */
  readonly #absoluteNodes = new Map<Query, readonly number[]>();
  readonly #absoluteData = new Map<Operand, Datum>();
  /** The latest pattern of each call of `match` or `search`. */
  readonly #automata = new Map<Test, { readonly text: string; readonly automaton: Automaton }>();

  constructor(document: LazyDocument, root: number) {
    this.#document = document;
    this.#root = root;
    this.#maxNodes = Math.max(MAX_NODES, document.tape.after(root) - root);
  }

  select(segments: readonly Segment[], start: number): readonly number[] {
    let nodes = [start];
    for (const { descends, selectors } of segments) {
      const selected: number[] = [];
      for (const node of nodes) {
        if (descends) this.#descend(selectors, node, selected);
        else this.#apply(selectors, node, selected);
      }
      nodes = selected;
    }
    return nodes;
  }

  #descend(selectors: readonly Selector[], top: number, selected: number[]): void {
    const document = this.#document;
    const pending = [top];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      this.#apply(selectors, node, selected);
      const children = document.children(node);
      for (let index = children.length - 1; index >= 0; index--) {
        // No selector finds anything in a scalar or in an empty container.
        if (document.tape.after(children[index]) > children[index] + 1) pending.push(children[index]);
      }
    }
  }

  #apply(selectors: readonly Selector[], node: number, selected: number[]): void {
    const document = this.#document;
    for (const selector of selectors) {
      if (selector.kind === "step") {
        const child = this.#child(node, selector.step);
        if (child !== undefined) selected.push(child);
      } else if (selector.kind === "slice") {
        if (this.#isArray(node)) addSlice(document.elements(node), selector, selected);
      } else {
        for (const child of document.children(node)) {
          if (selector.kind === "wildcard" || this.#holds(selector.test, child)) selected.push(child);
        }
      }
      if (selected.length > this.#maxNodes) {
        throw new JsonError("OutOfMemory", `the query selects more than ${this.#maxNodes} nodes`);
      }
    }
  }

  #isArray(node: number): boolean {
    return this.#document.tape.firstByte(node) === OPEN_BRACKET;
  }

  #child(node: number, step: string | number): number | undefined {
    if (typeof step === "string" || step >= 0) return this.#document.child(node, step);
    return this.#isArray(node) ? this.#document.elements(node).at(step) : undefined;
  }

  #holds(test: Test, current: number): boolean {
    switch (test.kind) {
      case "or":
        return test.tests.some((each) => this.#holds(each, current));
      case "and":
        return test.tests.every((each) => this.#holds(each, current));
      case "not":
        return !this.#holds(test.test, current);
      case "exists":
        return this.#nodes(test.query, current).length > 0;
      case "compare":
        return compare(
          this.#document,
          this.#datum(test.left, current),
          test.comparator,
          this.#datum(test.right, current),
        );
      default: {
        const subject = stringOf(this.#datum(test.subject, current));
        const pattern = stringOf(this.#datum(test.pattern, current));
        if (subject === undefined || pattern === undefined) return false;
        return this.#automaton(test, pattern).test(subject, test.kind === "search");
      }
    }
  }

  #automaton(test: Test, text: string): Automaton {
    const latest = this.#automata.get(test);
    if (latest?.text === text) return latest.automaton;
    const automaton = new Automaton(text);
    this.#automata.set(test, { text, automaton });
    return automaton;
  }

  #nodes(query: Query, current: number): readonly number[] {
    if (!query.isAbsolute) return this.select(query.segments, current);
    const nodes = this.#absoluteNodes.get(query) ?? this.select(query.segments, this.#root);
    this.#absoluteNodes.set(query, nodes);
    return nodes;
  }

  #datum(operand: Operand, current: number): Datum {
    if ("text" in operand) return operand;
    if (!isAbsolute(operand)) return this.#compute(operand, current);
    if (!this.#absoluteData.has(operand)) this.#absoluteData.set(operand, this.#compute(operand, current));
    return this.#absoluteData.get(operand);
  }

  #compute(operand: Exclude<Operand, { text: string }>, current: number): Datum {
    if (operand.kind === "length") {
      const datum = this.#datum(operand.operand, current);
      if (typeof datum === "number") return numberDatum(this.#document.count(datum));
      return datum?.kind === "string" ? numberDatum(countCodePoints(datum.text)) : undefined;
    }
    const nodes = this.#nodes(operand.query, current);
    if (operand.kind === "count") return numberDatum(nodes.length);
    return nodes.length === 1 ? datumAt(this.#document, nodes[0]) : undefined;
  }
}

function isAbsolute(operand: Operand): boolean {
  return operand.kind === "length" ? isAbsolute(operand.operand) : "text" in operand || operand.query.isAbsolute;
}

function stringOf(datum: Datum): string | undefined {
  return typeof datum === "object" && datum.kind === "string" ? datum.text : undefined;
}

function numberDatum(count: number): Datum {
  return { kind: "number", text: String(count) };
}

function countCodePoints(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; count++) at += (text.codePointAt(at) as number) > 0xffff ? 2 : 1;
  return count;
}

function addSlice(elements: readonly number[], slice: Slice, selected: number[]): void {
  const [first, stop] = boundsOf(slice, elements.length);
  for (let index = first; (stop - index) * slice.step > 0; index += slice.step) selected.push(elements[index]);
}
