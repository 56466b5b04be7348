// Makes the values and the paths of the nodes that a query selected.

import { JsonError } from "../../base/errors/json-error.ts";
import type { Definition } from "../../definitions/definition.ts";
import type { Settings } from "../../definitions/settings.ts";
import { planFor } from "../../read/plan/plan.ts";
import { Reading } from "../../read/reading.ts";
import type { LazyDocument } from "../lazy-document.ts";
import { unpackWith } from "../value.ts";
import { normalized } from "./syntax.ts";

/** Matches may overlap, and together be far longer than the document. So only this much is decoded at a time. */
const BATCH_BYTES = 1 << 19;

const arrays = new WeakMap<Definition, Definition>();

function arrayOf(element: Definition): Definition {
  const array = arrays.get(element) ?? { kind: "array", element };
  arrays.set(element, array);
  return array;
}

export function valuesOf(
  document: LazyDocument,
  nodes: readonly number[],
  definition: Definition,
  settings: Readonly<Settings>,
): unknown[] {
  const plan = planFor(definition, settings.aliases);
  const oneByOne = (some: readonly number[]): unknown[] =>
    some.map((node) => unpackWith(plan, settings, document, node));
  // A batch that fails is read again, so a type with hooks, which must not run twice, is never batched.
  if (nodes.length < 2 || plan.hasHooks || plan.hasLazyValues) return oneByOne(nodes);
  const batchPlan = planFor(arrayOf(definition), settings.aliases);
  const values: unknown[] = [];
  for (const batch of batchesOf(document, nodes)) {
    let built: unknown[];
    try {
      built = new Reading(settings).read(batchPlan, document.tape.textOfAll(batch)) as unknown[];
    } catch (thrown) {
      if (!(thrown instanceof JsonError)) throw thrown;
      // Reading singly finds the fault's true position, or succeeds if only the batch's own brackets broke a limit.
      built = oneByOne(batch);
    }
    if (batch.length === nodes.length) return built;
    for (const value of built) values.push(value);
  }
  return values;
}

function* batchesOf({ tape }: LazyDocument, nodes: readonly number[]): Iterable<readonly number[]> {
  for (let start = 0, end = 0; start < nodes.length; start = end) {
    for (let bytes = 0; end < nodes.length && bytes < BATCH_BYTES; end++) {
      bytes += tape.end(nodes[end]) - tape.start(nodes[end]) + 1;
    }
    yield nodes.slice(start, end);
  }
}

/** The normalized path of each node, from `root`. */
export function pathsOf(document: LazyDocument, nodes: readonly number[], root: number): string[] {
  return nodes.map((node) => `$${document.pathTo(node, root).map(normalized).join("")}`);
}
