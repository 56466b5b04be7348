import type { ParseOptions, Type } from "zigjson";
import type { seededRandom } from "../../test/support/random.ts";
import type { Exact } from "./exact.ts";

export type Random = ReturnType<typeof seededRandom>;

/** A type, beside an independent statement of what it means. */
export interface Model {
  readonly type: Type;
  /** For the report of a find. */
  readonly name: string;
  /** The value that the type must give. Throws a `Verdict` if there is none. */
  read(node: Exact, options: ParseOptions): unknown;
  /** A text that mostly fits. At a `depth` of 0 or less it is as small as it can be. */
  sample(depth: number): string;
}

/** The core finds a `misfit`; a `repeat` and a failed `check` may be found later. `open` is left open by the docs. */
export type Verdict = "misfit" | "repeat" | "check" | "open";

export function refuse(verdict: Verdict = "misfit"): never {
  throw verdict;
}

export function attempt(read: () => unknown): { value: unknown } | Verdict {
  try {
    return { value: read() };
  } catch (thrown) {
    if (typeof thrown === "string") return thrown as Verdict;
    throw thrown;
  }
}

/** Applies `duplicateFieldBehavior`. */
export function withoutRepeats<Key, T>(entries: readonly (readonly [Key, T])[], options: ParseOptions): Map<Key, T> {
  const kept = new Map<Key, T>();
  for (const [key, value] of entries) {
    if (!kept.has(key) || options.duplicateFieldBehavior === "useLast") kept.set(key, value);
    else if (options.duplicateFieldBehavior !== "useFirst") refuse("repeat");
  }
  return kept;
}

export const itemsOf = (node: Exact) => (node.kind === "array" ? node.items : refuse());
export const membersOf = (node: Exact) => (node.kind === "object" ? node.members : refuse());
export const stringOf = (node: Exact) => (node.kind === "string" ? node.value : refuse());
