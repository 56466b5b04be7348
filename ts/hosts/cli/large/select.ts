// Runs a query over a large document. The way through the large arrays and objects is found here, and the library runs
// the rest of the query on each part that it leads to.

import { type ParseOptions, t } from "zigjson";
import { type CompiledPath, compilePath } from "zigjson/jsonpath";
import { boundsOf, normalized, type Segment, type Selector, type Slice } from "../../../lazy/jsonpath/syntax.ts";
import { queriesOf } from "../filters/inspect.ts";
import type { LargeDocument } from "./document.ts";
import type { Container, Part } from "./outline.ts";

/** A large value that was selected, or a query that is left to run on `json`. `pathOf` mends the paths that this gives. */
export type Selection =
  | { readonly large: Container; readonly path: string }
  | { readonly json: Uint8Array; readonly query: CompiledPath; pathOf(inner: string): string };

const MAX_COMPILED = 64;

export class LargeQuery {
  readonly #document: LargeDocument;
  readonly #options: ParseOptions;
  readonly #compiled = new Map<string, CompiledPath>();

  constructor(document: LargeDocument, options: ParseOptions) {
    this.#document = document;
    this.#options = options;
  }

  /** In the order of RFC 9535. `path` leads to `node`. */
  *select(node: Container, segments: readonly Segment[], path: string): Iterable<Selection> {
    if (segments.length === 0) return yield { large: node, path };
    const [{ descends, selectors }, ...rest] = segments;
    for (const selector of selectors) {
      for (const part of selector.kind === "slice" && selector.step < 0 ? [...node.parts].reverse() : node.parts) {
        const within = selectorWithin(part, node, selector);
        if (within !== undefined) yield* this.#selectIn(node, part, within, rest, path);
      }
    }
    if (descends)
      for (const part of node.parts) yield* this.#selectIn(node, part, { kind: "wildcard" }, segments, path);
  }

  *#selectIn(
    node: Container,
    part: Part,
    selector: Selector,
    rest: readonly Segment[],
    path: string,
  ): Iterable<Selection> {
    if (part.large === undefined) {
      const query = this.#compile([{ descends: false, selectors: [selector] }, ...rest]);
      const pathOf = (inner: string): string =>
        path + inner.slice(1).replace(/^\[(\d+)\]/, (_, index) => `[${part.first + Number(index)}]`);
      return yield { json: this.#document.membersOf(node, part), query, pathOf };
    }
    const step = node.isArray ? part.first : (JSON.parse(this.#document.keyOf(part)) as string);
    if (selector.kind === "step" && !node.isArray && selector.step !== step) return;
    if (selector.kind === "filter" && !this.#passes(part.large, selector)) return;
    yield* this.select(part.large, rest, path + normalized(step));
  }

  /** A filter that only asks for members by name needs no others. Any other filter needs all of the value in memory. */
  #passes(value: Container, filter: Extract<Selector, { kind: "filter" }>): boolean {
    const names = queriesOf(filter.test).map(({ segments: [first] }) => {
      const selector = first?.descends === false && first.selectors.length === 1 ? first.selectors[0] : undefined;
      return selector?.kind === "step" && typeof selector.step === "string" ? selector.step : undefined;
    });
    const json = names.includes(undefined)
      ? this.#document.read(value, "[]")
      : `[${value.isArray ? "[]" : this.#membersNamed(value, names as string[])}]`;
    return this.#compile([{ descends: false, selectors: [filter] }]).queryPaths(json, this.#options).length > 0;
  }

  #membersNamed(object: Container, names: readonly string[]): string {
    const members = [...new Set(names)].flatMap((step) =>
      [...this.select(object, [{ descends: false, selectors: [{ kind: "step", step }] }], "$")]
        .flatMap((each) =>
          "large" in each
            ? [`${this.#document.read(each.large)}`]
            : each.query.query(each.json, { ...this.#options, type: t.raw }),
        )
        .map((value) => `${JSON.stringify(step)}:${value}`),
    );
    return `{${members}}`;
  }

  /** Whether two parts of a split object may have the same key, which neither part would show alone. */
  mayRepeatKeys(node: Container): boolean {
    if (node.parts.some(({ large }) => large !== undefined && this.mayRepeatKeys(large))) return true;
    if (node.isArray) return false;
    const hashes = new Float64Array(node.count);
    const members = compilePath("$.*");
    let count = 0;
    for (const part of node.parts) {
      const json =
        part.large === undefined ? this.#document.membersOf(node, part) : `{${this.#document.keyOf(part)}:0}`;
      const options = { ...this.#options, duplicateFieldBehavior: "useFirst" } as const;
      for (const path of members.queryPaths(json, options)) hashes[count++] = hashOf(path);
    }
    return count > 0 && (count < node.count || hashes.sort().some((hash, index) => hash === hashes[index - 1]));
  }

  #compile(segments: readonly Segment[]): CompiledPath {
    const text = `$${segments.map(({ descends, selectors }) => `${descends ? ".." : ""}[${selectors.map(textOf)}]`).join("")}`;
    if (this.#compiled.size > MAX_COMPILED) this.#compiled.clear();
    const compiled = this.#compiled.get(text) ?? compilePath(text);
    this.#compiled.set(text, compiled);
    return compiled;
  }
}

/** The selector that picks the same members from a part, or `undefined` if it picks none of them. */
function selectorWithin({ first, count }: Part, node: Container, selector: Selector): Selector | undefined {
  if (selector.kind === "slice") return node.isArray ? sliceWithin(first, count, node.count, selector) : undefined;
  if (selector.kind !== "step") return selector;
  if (typeof selector.step === "string") return node.isArray ? undefined : selector;
  const step = (selector.step < 0 ? selector.step + node.count : selector.step) - first;
  return node.isArray && step >= 0 && step < count ? { kind: "step", step } : undefined;
}

function sliceWithin(first: number, count: number, length: number, slice: Slice): Slice | undefined {
  const { step } = slice;
  if (step === 0) return undefined;
  const [from, stop] = boundsOf(slice, length).map((index) => index - first);
  const [near, far] = step > 0 ? [0, Math.min(stop, count)] : [count - 1, Math.max(stop, -1)];
  const start = from + step * Math.max(0, Math.ceil((near - from) / step));
  return (far - start) * step > 0 ? { kind: "slice", start, end: far < 0 ? undefined : far, step } : undefined;
}

function textOf(selector: Selector): string {
  if (selector.kind === "step") return JSON.stringify(selector.step);
  if (selector.kind === "slice") return `${selector.start ?? ""}:${selector.end ?? ""}:${selector.step}`;
  return selector.kind === "filter" ? selector.text : "*";
}

/** The hash has 52 bits. A collision only costs the memory of reading the document whole. */
function hashOf(text: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b1];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul((high ^ (high >>> 15)) + text.charCodeAt(at), 0x2c1b3c6d);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}
