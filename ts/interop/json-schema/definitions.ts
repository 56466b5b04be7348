// Helpers that build definitions, for the importers of JSON Schema and of Standard Schema.

import type { Constraints, Definition } from "../../definitions/definition.ts";
import type { ParseOptions } from "../../definitions/options.ts";
import type { Meta } from "../../definitions/unnamed.ts";
import { inDependencyOrder } from "./graph.ts";

/** Builds a definition for each item that `root` leads to, and ties cycles with `recursive`. */
export function defineGraph<T>(
  root: T,
  childrenOf: (item: T) => readonly T[],
  define: (item: T, definitionOf: (child: T) => Definition) => Definition,
): Definition {
  const built = new Map<T, Definition>();
  const definitionOf = (item: T): Definition =>
    built.get(item) ?? { kind: "recursive", resolve: () => definitionOf(item) };
  for (const item of inDependencyOrder([root], childrenOf).order) built.set(item, define(item, definitionOf));
  return definitionOf(root);
}

/** Wraps `inner` in a check, unless `constraints` is empty. */
export function constrained(inner: Definition, constraints: Constraints): Definition {
  return isBlank(constraints) ? inner : { kind: "check", inner, constraints };
}

/** Attaches a schema's annotations to `inner` for `toJsonSchema`, unless there are none. */
export function annotated(inner: Definition, meta: Meta | undefined): Definition {
  return meta === undefined || isBlank(meta) ? inner : { kind: "meta", inner, meta };
}

function isBlank(settings: object): boolean {
  for (const name in settings) if (settings[name as keyof object] !== undefined) return false;
  return true;
}

/** Throws under a `numbers` option that makes untyped numbers strings or objects, which rules would misjudge. */
export function requireNumbers(options: ParseOptions | undefined): void {
  const numbers = options?.numbers;
  if (numbers === "string" || numbers === "lossless") {
    throw new TypeError(`This schema cannot be checked under numbers: "${numbers}"`);
  }
}
